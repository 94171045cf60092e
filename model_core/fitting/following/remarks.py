"""What a fit that followed the reports has to say for itself."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.fitting import verdicts
from model_core.fitting.following.fitted import Followed
from model_core.fitting.following.prior import FEWEST_PEOPLE, FEWEST_WEEKS, infected_by, rounded
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.records import Observed
from model_core.model.expressions import Array
from model_core.scenario import timeline
from model_core.scenario.fitted import Trial
from model_core.warning import Warning, each_once, warning

_LUMP = 2.5
"""A count is named as a lump if it is this many times the model's, beyond chance."""
_POOR = 0.4
"""The part of the counts that the fit may misplace, beyond chance and lumps."""


def warnings(found: Followed) -> Iterator[Warning]:
    """They go into the link, so they repeat no count and no name from the user's file."""
    scenario, assumed = found.scenario, found.prior
    if not assumed.is_estimated:
        noun, number = assumed.series[0].count, Run(scenario)[R_T][0]
        yield warning("too-little-data", weeks=FEWEST_WEEKS, people=FEWEST_PEOPLE, noun=noun, number=rounded(number))
    for reports in found.reports:
        if reports.incomplete and reports.incomplete >= scenario.start:
            yield warning("incomplete-week", noun=reports.weeks.count, week=reports.incomplete)
    if no_room := _no_room(found):
        yield from each_once([verdicts.whose_reports(scenario), no_room])
    for weeks, expected in zip(assumed.series, found.expected, strict=True):
        lumps = _lumps(weeks, expected)
        if lumps[-1]:
            yield warning("last-week-stands-out", noun=weeks.count, week=weeks.dates[-1])
        counts, means = weeks.counts[~lumps], expected[~lumps]
        if assumed.is_estimated and np.abs(counts - means).sum() - np.sqrt(means).sum() > _POOR * counts.sum() + 5:
            yield warning("reports-jump", noun=weeks.count)


def of_track_record(trials: Sequence[Trial]) -> Iterator[Warning]:
    """If the projection has kept missing to one side."""
    for side, code in (("above", "has-run-low"), ("below", "has-run-high")):
        if (misses := sum(trial.reports == side for trial in trials)) >= max(len(trials) / 3, 2):
            yield warning(code, misses=misses, trials=len(trials))


def _no_room(found: Followed) -> Warning | None:
    """The reports need more people at risk than the setting has."""
    scenario, primary = found.scenario, found.prior.series[0]
    at_risk = scenario.population * (1 - (scenario.immune or 0) + found.prior.made_immune)
    highest = scenario.declaration.parameters["R_0"].allowed[1]
    values = {name: float(value) for name, value in timeline.values_on(scenario, scenario.end).items()}
    is_at_the_limit = found.prior.is_estimated and values["R_0"] >= highest
    if infected_by(primary, scenario.end, values) < 0.8 * at_risk and not is_at_the_limit:
        return None
    return warning("too-few-at-risk", at_risk=rounded(at_risk))


def _lumps(weeks: Weeks, expected: Array) -> NDArray[np.bool_]:
    return np.asarray(weeks.counts > _LUMP * (expected + np.sqrt(expected) + 2))


def notes(found: Followed, observed: Sequence[Observed]) -> Iterator[Warning]:
    """How the reports were used."""
    start, fitted = found.scenario.start, {weeks.count for weeks in found.prior.series}
    for one in observed:
        if count_of(one.output) not in fitted:
            yield warning("series-left-out", series=one.series.label)
    for reports in (reports for reports in found.reports if reports.weeks.count in fitted):
        if days := [day for day in reports.corrected if day > start]:
            yield warning("taken-back", noun=reports.weeks.count, weeks=days)
        if days := [day for day in reports.gaps if day > start]:
            yield warning("weeks-without-reports", noun=reports.weeks.count, weeks=days)
    for weeks, expected in zip(found.prior.series, found.expected, strict=True):
        if days := weeks[:-1][_lumps(weeks, expected)[:-1]].dates:
            yield warning("weeks-stand-out", noun=weeks.count, weeks=days)
