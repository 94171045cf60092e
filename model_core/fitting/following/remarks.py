"""What a fit that followed the reports has to say for itself."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from model_core import formatting
from model_core.analysis.outcomes import R_T, count_of
from model_core.analysis.runs import Run
from model_core.errors import quoted
from model_core.fitting import verdicts
from model_core.fitting.following.fitted import Followed
from model_core.fitting.following.prior import FEWEST_PEOPLE, FEWEST_WEEKS, infected_by
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.records import Observed
from model_core.model.expressions import Array
from model_core.scenario import timeline
from model_core.scenario.fitted import Trial

_LUMP = 2.5
"""A count is named as a lump if it is this many times the model's, beyond chance."""
_POOR = 0.4
"""The part of the counts that the fit may misplace, beyond chance and lumps."""


def warnings(found: Followed) -> Iterator[str]:
    """They go into the link, so they repeat no count and no name from the user's file."""
    scenario, assumed = found.scenario, found.prior
    if not assumed.is_estimated:
        number = formatting.reproduction_number(Run(scenario)[R_T][0])
        yield (
            f"The fit has too little data to see how fast the outbreak spreads: that takes {FEWEST_WEEKS} weeks of "
            f"reports and {FEWEST_PEOPLE} {assumed.series[0].count}. It uses the disease's own values instead, with a "
            f"reproduction number of {number}, and takes only the outbreak's size from the reports. Nobody takes "
            "more care in it, so its later weeks are probably far too high. Fit again when there are more reports."
        )
    for reports in found.reports:
        if reports.incomplete and reports.incomplete >= scenario.start:
            yield (
                f"The fit leaves out the {reports.weeks.count} of the week to {formatting.day(reports.incomplete)}. "
                "They are so far below the weeks before that the week looks incomplete. If the fall is real, the "
                "projection is too high: fit again with the next report."
            )
    if no_room := _no_room(found):
        yield from (*verdicts.whose_reports(scenario), no_room)
    for weeks, expected in zip(assumed.series, found.expected, strict=True):
        lumps = _lumps(weeks, expected)
        if lumps[-1]:
            yield (
                f"The fit gives little weight to the {weeks.count} of the week to {formatting.day(weeks.dates[-1])}. "
                "They are far above the weeks before, as a backlog or a single cluster would be. If they are the start "
                "of a real rise, the projection is far too low: fit again with the next report."
            )
        counts, means = weeks.counts[~lumps], expected[~lumps]
        if assumed.is_estimated and np.abs(counts - means).sum() - np.sqrt(means).sum() > _POOR * counts.sum() + 5:
            yield (
                f"The fit to reported {weeks.count} is poor: they jump about from week to week in a way that the model "
                "cannot follow. Rely on the range, and not on the figure in its middle."
            )


def of_track_record(trials: Sequence[Trial]) -> Iterator[str]:
    """If the projection has kept missing to one side."""
    for side, error in (("above", "low"), ("below", "high")):
        if (misses := sum(trial.reports == side for trial in trials)) >= max(len(trials) / 3, 2):
            yield (
                f"The fit has run too {error} here: at {misses} of {len(trials)} earlier dates, the next four weeks' "
                f"reports came {side} its 95% range. It may well do so again."
            )


def _no_room(found: Followed) -> str:
    """The reports need more people at risk than the setting has."""
    scenario, primary = found.scenario, found.prior.series[0]
    at_risk = scenario.population * (1 - (scenario.immune or 0) + found.prior.made_immune)
    highest = scenario.declaration.parameters["R_0"].allowed[1]
    values = {name: float(value) for name, value in timeline.values_on(scenario, scenario.end).items()}
    is_at_the_limit = found.prior.is_estimated and values["R_0"] >= highest
    if infected_by(primary, scenario.end, values) < 0.8 * at_risk and not is_at_the_limit:
        return ""
    return (
        f"The fit cannot keep up with the reports among the {formatting.people(at_risk)} people who were not immune. "
        "Check the population and the share vaccinated: outbreaks run where few are vaccinated."
    )


def _lumps(weeks: Weeks, expected: Array) -> NDArray[np.bool_]:
    return np.asarray(weeks.counts > _LUMP * (expected + np.sqrt(expected) + 2))


def notes(found: Followed, observed: Sequence[Observed]) -> Iterator[str]:
    """How the reports were used."""
    start, fitted = found.scenario.start, {weeks.count for weeks in found.prior.series}
    for one in observed:
        if count_of(one.output) not in fitted:
            yield f"{quoted(one.series.label)} has no counts to follow in the fitted weeks, so it was left out."
    for reports in (reports for reports in found.reports if reports.weeks.count in fitted):
        count = reports.weeks.count
        if days := _weeks_to([day for day in reports.corrected if day > start]):
            yield f"Earlier {count} were taken back in {days}, so the fit passes over that count."
        if days := _weeks_to([day for day in reports.gaps if day > start]):
            yield f"No {count} were reported in {days}. They are taken to have come with the next report."
    for weeks, expected in zip(found.prior.series, found.expected, strict=True):
        if days := _weeks_to(weeks[:-1][_lumps(weeks, expected)[:-1]].dates):
            yield f"The {weeks.count} of {days} stand far out, as a backlog would, so they have little weight."


def _weeks_to(days: Sequence[date]) -> str:
    weeks = "weeks" if days[1:] else "week"
    return f"the {weeks} to {formatting.listed([formatting.day(day) for day in days])}" if days else ""
