"""What a fitted setting implies about the outbreak, and whether that can be believed."""

from dataclasses import dataclass
from datetime import date

from model_core import formatting
from model_core.analysis.outcomes import R_T
from model_core.analysis.runs import Run
from model_core.scenario import timeline

_USUAL_NUMBER, _MORE_THAN_KNOWN = 6.0, 1.5
"""A reproduction number is doubted above the first, if it is also the second times that of the setting as given."""
_MOST_SO_FAR, _NEARLY_ALL = 0.5, 0.9


@dataclass(frozen=True)
class Implied:
    """At the start of the run, on the last fitted date, and at its end. Infections are parts of the population."""

    first: date
    last: date
    end: date
    number_first: float
    number_last: float
    infected_last: float
    infected_end: float

    @property
    def in_words(self) -> str:
        first, last = (formatting.reproduction_number(number) for number in (self.number_first, self.number_last))
        return (
            f"In the fitted run the reproduction number is {first} on {formatting.day(self.first)}, and {last} on "
            f"{formatting.day(self.last)}. It has infected {formatting.percent(self.infected_last)} of the population "
            f"by then, and {formatting.percent(self.infected_end)} by {formatting.day(self.end)}."
        )


def implied(run: Run, last: date) -> Implied:
    scenario = run.scenario
    first, last = scenario.start, min(max(last, scenario.start), scenario.end)
    row, infected = (last - first).days, run["cumulative_infections"] / scenario.population
    return Implied(first, last, scenario.end, *run[R_T][[0, row]].tolist(), *infected[[row, -1]].tolist())


def implausible(found: Implied, before: Run) -> str:
    """`before` is the run of the setting as it was given."""
    known = before.control_number(timeline.period(before.scenario), 0)
    highest = max(found.number_first, found.number_last)
    reasons = []
    if highest > max(_USUAL_NUMBER, _MORE_THAN_KNOWN * known):
        reasons.append(f"a reproduction number of {formatting.reproduction_number(highest)}")
    if found.infected_last > _MOST_SO_FAR or found.infected_end > _NEARLY_ALL:
        reasons.append(f"{formatting.percent(found.infected_end)} of people infected by {formatting.day(found.end)}")
    if not reasons:
        return ""
    return (
        f"The fit is implausible: it has {formatting.listed(reasons)}. Early reports often rise faster than infections "
        "do, as testing catches up, and people take care long before most are infected. Check the population and the "
        "disease, and fit again when there are more reports."
    )
