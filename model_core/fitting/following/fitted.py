"""The scenario that follows the reports up to a date. Nothing after that date enters it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from model_core import formatting
from model_core.analysis import concern
from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.fields import EMPTY
from model_core.fitting.following import estimate
from model_core.fitting.following.estimate import Posterior
from model_core.fitting.following.prior import Prior, prior, rounded
from model_core.fitting.following.weeks import Usable, usable
from model_core.fitting.records import Observed
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.fitted import KAPPA_ROW, Fit, Matched, RandomWalk

_CAN_INFECT = ("E", "P", "A", "I", "Q")
_ENDS_WITHIN = timedelta(weeks=26)


@dataclass(frozen=True)
class Followed:
    scenario: Scenario
    """With its `fit` and no intervention. Today is the date of the last report, and the run ends a day later."""
    prior: Prior
    posterior: Posterior
    reports: Sequence[Usable]
    """Every series that has reports by that date, fitted or not."""
    expected: Sequence[Array]
    """The model's count for each that was fitted."""


def followed(own: Scenario, observed: Sequence[Observed], until: date | None, since: date | None = None) -> Followed:
    """`own` is the setting with the disease's own values."""
    known = [one.until(until or date.max) for one in observed if one.series.dates[0] <= (until or date.max)]
    reports = [usable(one) for one in sorted(known, key=lambda one: count_of(one.output) == "deaths")]
    series = [one.weeks for one in reports if len(one.weeks)]
    if not any(max(weeks.observed.series.values) > 0 for weeks in series):
        by = f" by {formatting.day(until)}" if until else ""
        raise InputError(f"The reports hold no count above 0{by}, so there is nothing to fit.")
    last = max(one.series.dates[-1] for one in known)
    if since and since > last:
        raise InputError(f"The reports end on {formatting.day(last)}, before the first date to fit. Change that date.")
    if series[1:] and not _can_be_primary(series[0].observed, last):
        series = series[1:]

    assumed = prior(own, series, last, since)
    noises = [weeks.noise for weeks in series[: len(assumed.series)]]
    found = estimate.posterior(assumed, noises)
    expected = [counts[:, 0] for counts in estimate.expected(assumed, found.centre[:, None])]
    setting = _able_to_end(assumed, found.centre)
    matched = [
        Matched(
            output=f"daily_{weeks.count}",
            fraction=weeks.observed.fraction,
            miss=rounded(np.abs(weeks.counts - counts).sum() / max(weeks.counts.sum(), 1), 3),
            dispersion=rounded(noise**-2, 3),
        )
        for weeks, counts, noise in zip(assumed.series, expected, noises, strict=True)
    ]
    has_arrivals = timeline.values_on(setting, last)["imports"] > 0
    none_left = 0 if has_arrivals else np.exp(-Run(setting).total_in(_CAN_INFECT)[-1])
    root = found.root.copy()
    root[KAPPA_ROW] /= max(1 + found.centre[KAPPA_ROW], 0.02)  # kappa's row is now relative to its estimate
    walk = RandomWalk(
        starts=tuple(assumed.starts),
        steps=assumed.steps,
        chance=assumed.chance,
        over=round(float(none_left), 3),
        root=tuple(tuple(row[: i + 1]) for i, row in enumerate((root.round(3) + 0.0).tolist())),
        replaced=assumed.replaced,
        made_immune=assumed.made_immune,
    )
    first = setting.start + timedelta(1)
    fit = Fit(first=first, last=last, setting=setting.history(last), series=tuple(matched), estimates={}, walk=walk)
    return Followed(setting.replace(today=last, end=last + timedelta(1), fit=fit), assumed, found, reports, expected)


def _can_be_primary(cases: Observed, last: date) -> bool:
    """Cases that are all 0, or that stopped being reported long before the deaths, say nothing about today."""
    return max(cases.series.values) > 0 and cases.series.dates[-1] > last - timedelta(weeks=4)


def _with_estimates(assumed: Prior, logs: Array, latest: Mapping[str, float] = EMPTY) -> Scenario:
    """What changes in a week becomes a phase. `latest` has more values for the last."""
    setting, runs = assumed.setting, estimate.runs_at(assumed, logs[:, None])
    by_day = {segment.start: segment.values for segment in runs.segments}
    weekly = [
        {name: rounded(float(np.ravel(by_day[day][name])[0])) for name in assumed.steps if assumed.is_estimated}
        for day in assumed.starts
    ]
    weekly[-1] |= latest
    kappa = {"kappa": rounded(float(np.ravel(runs.segments[0].values["kappa"])[0]))} if assumed.is_estimated else {}
    phases = {phase.start: phase.model_dump() for phase in setting.phases}
    for day, (before, values) in zip(assumed.starts[1:], pairwise(weekly), strict=True):
        if changed := {name: value for name, value in values.items() if value != before.get(name)}:
            phase = phases.setdefault(day, {"start": day, "parameters": {}})
            phase["parameters"] = {**phase["parameters"], **changed}
    return setting.replace(
        initial={name: rounded(float(np.ravel(count)[0])) for name, count in runs.scenario.initial.items()},
        parameters={**setting.parameters, **kappa, **weekly[0]},
        phases=[phases[day] for day in sorted(phases)],
    )


def _able_to_end(assumed: Prior, logs: Array) -> Scenario:
    """Concern that wears off would revive every outbreak. In one that today's care is ending, it is kept up."""
    if assumed.is_estimated:
        lasting = _with_estimates(assumed, logs, {"fade_days": concern.FOR_GOOD})
        run = Run(lasting.replace(end=lasting.end + _ENDS_WITHIN))
        if run[R_T][lasting.days] < 1 and run.total_in(run.model.infected)[-1] < 1:
            return lasting
    return _with_estimates(assumed, logs)
