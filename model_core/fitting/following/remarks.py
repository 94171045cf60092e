"""What a fit that followed the reports has to say for itself."""

from collections.abc import Iterator, Sequence

import numpy as np

from model_core.analysis.outcomes import count_of, noun
from model_core.fitting import verdicts
from model_core.fitting.following.fitted import Followed, totals_side_by_side
from model_core.fitting.following.prior import rounded
from model_core.fitting.following.reporting import Reason
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.records import Observed
from model_core.scenario import timeline
from model_core.scenario.fitted import Trial
from model_core.warning import Warning, each_once, warning

_FEWEST_WEEKS, _FEWEST_PEOPLE = 3, 10
"""With less, the pace of an outbreak is more assumed than seen."""
_POOR = 0.4
"""The part of the counts that the fit may misplace, beyond chance."""
_LEAST_ROOM = 0.2
_AT_THE_END: tuple[Reason, ...] = ("last-incomplete", "last-stands-out")
"""If such reports are true, the projection is wrong."""


def warnings(found: Followed, observed: Sequence[Observed]) -> Iterator[Warning]:
    """They go into the link, so they repeat no single count and no name from the user's file."""
    scenario, assumed, model = found.scenario, found.prior, found.scenario.declaration
    primary = found.primary
    if are_few(primary):
        yield warning("few-reports", weeks=_FEWEST_WEEKS, people=_FEWEST_PEOPLE, noun=noun(model, primary.count))
    yield from _set_aside(found, at_the_end=True)
    given = {one.output: one for one in observed}
    if (used := primary.observed).fraction < given[used.output].fraction:
        pair = (one.weeks.observed.model_copy(update={"fraction": 1}) for one in found.reports)
        cases, deaths = totals_side_by_side(*pair)
        yield warning("cases-missed", cases=cases, deaths=deaths, noun=noun(model, primary.count), share=used.fraction)
    if no_room := _no_room(found):
        yield from each_once([verdicts.whose_reports(scenario), no_room])
    for weeks, means in zip(assumed.series, found.expected, strict=True):
        if np.abs(weeks.counts - means).sum() - np.sqrt(means).sum() > _POOR * weeks.counts.sum() + 5:
            yield warning("reports-jump", noun=noun(model, weeks.count))


def are_few(weeks: Weeks) -> bool:
    """A handful of cases says little of their pace, unless weeks without any have followed."""
    weeks = weeks.under_way
    is_quiet = not weeks.counts[-4:].any()
    return not is_quiet and (weeks.spans.days.sum() < 7 * _FEWEST_WEEKS or weeks.counts.sum() < _FEWEST_PEOPLE)


def of_track_record(trials: Sequence[Trial]) -> Iterator[Warning]:
    """If the projection has kept missing to one side."""
    for side, code in (("above", "has-run-low"), ("below", "has-run-high")):
        if (misses := sum(trial.reports == side for trial in trials)) >= max(len(trials) / 3, 2):
            yield warning(code, misses=misses, trials=len(trials))


def _no_room(found: Followed) -> Warning | None:
    """The reports need more people at risk than the setting has."""
    scenario, model = found.scenario, found.scenario.declaration
    assert scenario.walk
    state, name = timeline.initial_state(scenario), scenario.walk.transmission
    is_at_the_limit = timeline.values_on(scenario, scenario.end)[name] >= model.parameters[name].allowed[1]
    if found.prior.room > _LEAST_ROOM and not is_at_the_limit:
        return None
    at_risk = sum(float(state[name]) for name in (*model.susceptible, *model.infected))
    return warning("too-few-at-risk", at_risk=rounded(at_risk + found.prior.made_immune * scenario.population))


def notes(found: Followed, observed: Sequence[Observed]) -> Iterator[Warning]:
    """How the reports were used."""
    fitted = {weeks.count for weeks in found.prior.series}
    for one in observed:
        if count_of(one.output) not in fitted:
            yield warning("series-left-out", series=one.series.label)
    yield from _set_aside(found, at_the_end=False)


def _set_aside(found: Followed, *, at_the_end: bool) -> Iterator[Warning]:
    """One for each series and reason, with all its dates that reach the fitted weeks."""
    scenario, fitted = found.scenario, {weeks.count for weeks in found.prior.series}
    for reports in (reports for reports in found.reports if reports.weeks.count in fitted):
        by_reason: dict[Reason, list[object]] = {}
        for one in reports.set_aside:
            if one.last >= scenario.start and (one.reason in _AT_THE_END) == at_the_end:
                by_reason.setdefault(one.reason, []).append([one.first, one.last])
        for reason, dates in by_reason.items():
            yield warning(reason, noun=noun(scenario.declaration, reports.weeks.count), dates=dates)
