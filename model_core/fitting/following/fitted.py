"""The scenario that follows the reports up to a date. Nothing after that date enters it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from model_core.analysis import concern
from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fields import EMPTY
from model_core.fitting import earlier
from model_core.fitting.following import estimate, outlook
from model_core.fitting.following.disease import Disease
from model_core.fitting.following.estimate import Posterior
from model_core.fitting.following.prior import Prior, prior, rounded
from model_core.fitting.following.reporting import Usable, usable
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.records import Observed
from model_core.fitting.walk import LEAST_RESPONSE
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import RESPONSE_ROW, Fit, Matched, RandomWalk, moving

_ENDS_WITHIN = timedelta(weeks=26)
_MOST_DEATHS = 0.9
"""For each case. With more, cases must be going unreported."""
_DEADLINESS = (0.01, 0.7)
"""The range of deaths for each case from which the share that is reported is then worked out."""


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

    @property
    def primary(self) -> Weeks:
        """All the weeks of the series that sets the outbreak's level."""
        return next(one.weeks for one in self.reports if one.weeks.count == self.prior.series[0].count)


def followed(own: Scenario, observed: Sequence[Observed], until: date | None, since: date | None = None) -> Followed:
    """`own` is the setting with the disease's own values."""
    known = [one.until(until or date.max) for one in observed if one.series.dates[0] <= (until or date.max)]
    known.sort(key=lambda one: count_of(one.output) == "deaths")
    reports = [usable(one) for one in (_with_missed_cases(own, *known) if known[1:] else known)]
    series = [one.weeks for one in reports if len(one.weeks)]
    if not any(max(weeks.observed.series.values) > 0 for weeks in series):
        raise InputError(Fact("fitting.no-count-by", until=until) if until else Fact("fitting.no-count"))
    last = max(one.series.dates[-1] for one in known)
    if since and since > last:
        raise InputError(Fact("fitting.end-too-early", last=last))
    if series[1:] and not _can_be_primary(series[0].observed, last):
        series = series[1:]

    assumed = prior(own, series, last, since)
    found = estimate.posterior(assumed)
    expected = [counts[:, 0] for counts in estimate.expected(assumed, found.centre[:, None])]
    matched = [
        Matched(
            output=f"daily_{weeks.count}",
            fraction=weeks.observed.fraction,
            miss=rounded(np.abs(weeks.counts - counts).sum() / max(weeks.counts.sum(), 1), 3),
            dispersion=rounded(trend.noise**-2, 3),
        )
        for weeks, counts, trend in zip(assumed.series, expected, assumed.trends, strict=True)
    ]
    setting = _able_to_end(assumed, found.centre)
    root = found.root.copy()
    root[RESPONSE_ROW] /= max(1 + found.centre[RESPONSE_ROW], LEAST_RESPONSE)  # now relative to its estimate
    walk = RandomWalk(
        starts=tuple(assumed.starts),
        steps=assumed.steps,
        outlook=outlook.factors(assumed, setting),
        chance=assumed.chance,
        over=round(_chance_that_it_is_over(setting), 3),
        root=tuple(tuple(row[: i + 1]) for i, row in enumerate((root.round(3) + 0.0).tolist())),
        replaced=assumed.replaced,
        made_immune=assumed.made_immune,
    )
    first = setting.start + timedelta(1)
    fit = Fit(first=first, last=last, setting=setting.history(last), series=tuple(matched), estimates={}, walk=walk)
    return Followed(setting.replace(today=last, end=last + timedelta(1), fit=fit), assumed, found, reports, expected)


def totals_side_by_side(cases: Observed, deaths: Observed) -> tuple[float, float]:
    """What each series reports over the dates that both cover, scaled up from the share that is reported."""
    eve = max(one.series.dates[0] for one in (cases, deaths)) - timedelta(1)
    last = min(one.series.dates[-1] for one in (cases, deaths))
    totals = [
        earlier.reported_by(one, last) - (0 if one.series.kind == "cumulative" else earlier.reported_by(one, eve))
        for one in (cases, deaths)
    ]
    return totals[0], totals[1]


def _with_missed_cases(own: Scenario, cases: Observed, deaths: Observed) -> list[Observed]:
    """With more deaths than the cases can give, the disease's severity says what share of its cases is reported."""
    ill, dead = totals_side_by_side(cases, deaths)
    if ill <= 0 or dead - 2 * np.sqrt(max(dead, 0)) <= _MOST_DEATHS * ill:
        return [cases, deaths]
    disease = Disease(own.replace(initial={}))
    deadliness = disease.each_infection("deaths") / max(disease.each_infection(count_of(cases.output) or ""), 1e-9)
    part = float(np.clip(deadliness, *_DEADLINESS)) * ill / dead
    return [cases.model_copy(update={"fraction": rounded(cases.fraction * part, 2)}), deaths]


def _can_be_primary(cases: Observed, last: date) -> bool:
    """Cases that are all 0, or that stopped being reported long before the deaths, say nothing about today."""
    return max(cases.series.values) > 0 and cases.series.dates[-1] > last - timedelta(weeks=4)


def _with_estimates(assumed: Prior, logs: Array, latest: Mapping[str, float] = EMPTY) -> Scenario:
    """What changes in a week becomes a phase. `latest` has more values for the last."""
    setting, runs = assumed.setting, estimate.runs_at(assumed, logs[:, None])
    by_day, response = {segment.start: segment.values for segment in runs.segments}, setting.declaration.response

    def on(day: date, names: Sequence[str]) -> dict[str, float]:
        return {name: rounded(float(np.ravel(by_day[day][name])[0])) for name in names}

    weekly = [on(day, moving(assumed.steps)) for day in assumed.starts]
    weekly[-1] |= latest
    strength = on(setting.start, [response.strength] if response else [])
    phases = {phase.start: phase.model_dump() for phase in setting.phases}
    for day, (before, values) in zip(assumed.starts[1:], pairwise(weekly), strict=True):
        if changed := {name: value for name, value in values.items() if value != before.get(name)}:
            phase = phases.setdefault(day, {"start": day, "parameters": {}})
            phase["parameters"] = {**phase["parameters"], **changed}
    return setting.replace(
        initial={name: rounded(float(np.ravel(count)[0])) for name, count in runs.scenario.initial.items()},
        parameters={**setting.parameters, **strength, **weekly[0]},
        phases=[phases[day] for day in sorted(phases)],
    )


def _able_to_end(assumed: Prior, logs: Array) -> Scenario:
    """Concern that wears off would revive every outbreak. In one that today's care is ending, it is kept up."""
    lasting = _with_estimates(assumed, logs, concern.for_good(assumed.setting.declaration))
    run = Run(lasting.replace(end=lasting.end + _ENDS_WITHIN))
    if run[R_T][lasting.days] < 1 and run.infected()[-1] < 1:
        return lasting
    return _with_estimates(assumed, logs)


def _chance_that_it_is_over(setting: Scenario) -> float:
    """That nobody is left who could infect another, and nobody arrives."""
    disease = Disease(setting.model_copy(update={"start": setting.end, "initial": EMPTY}))
    return 0 if disease.arrivals else float(np.exp(-Run(setting).infected(disease.can_infect)[-1]))
