"""What a fitted setting implies about the outbreak, and whether that can be believed."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from model_core.analysis.outcomes import R_T
from model_core.analysis.runs import Run
from model_core.facts import Fact
from model_core.scenario import Scenario, timeline
from model_core.scenario.fitted import Estimate
from model_core.warning import Warning, warning

_USUAL_NUMBER, _MORE_THAN_KNOWN = 6.0, 1.5
"""A reproduction number is doubted above the first, if it is also the second times that of the setting as given."""
_MOST_SO_FAR, _NEARLY_ALL = 0.5, 0.9
CONSTANT_RATES = warning("constant-rates")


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
    latest: Estimate | None
    """The reproduction number in the last week, if the reports were followed."""

    @property
    def fact(self) -> Fact:
        if not (latest := self.latest):
            return Fact(
                "implied.run",
                first=self.first,
                last=self.last,
                end=self.end,
                number_first=self.number_first,
                number_last=self.number_last,
                infected_last=self.infected_last,
                infected_end=self.infected_end,
            )
        if latest.low > 1:
            return Fact("implied.growing", last=self.last, number=latest.value, low=latest.low, high=latest.high)
        if latest.high < 1:
            return Fact("implied.shrinking", last=self.last, number=latest.value, low=latest.low, high=latest.high)
        return Fact("implied.unclear", last=self.last, number=latest.value, low=latest.low, high=latest.high)


def implied(run: Run, last: date) -> Implied:
    scenario = run.scenario
    first, last = scenario.start, min(max(last, scenario.start), scenario.end)
    row, infected = (last - first).days, run["cumulative_infections"] / scenario.population
    (number_first, number_last), (by_last, by_end) = run[R_T][[0, row]].tolist(), infected[[row, -1]].tolist()
    latest = scenario.fit.estimates.get(R_T) if scenario.fit else None
    return Implied(first, last, scenario.end, number_first, number_last, by_last, by_end, latest)


def implausible(found: Implied, before: Run) -> Iterator[Warning]:
    """`before` is the run of the setting as it was given."""
    known = before.control_number(timeline.period(before.scenario), 0)
    highest = max(found.number_first, found.number_last)
    too_fast = highest > max(_USUAL_NUMBER, _MORE_THAN_KNOWN * known)
    too_many = found.infected_last > _MOST_SO_FAR or found.infected_end > _NEARLY_ALL
    if too_fast and too_many:
        yield warning("implausible-number-and-share", number=highest, share=found.infected_end, end=found.end)
    elif too_fast:
        yield warning("implausible-number", number=highest)
    elif too_many:
        yield warning("implausible-share", share=found.infected_end, end=found.end)


def horizon(scenario: Scenario) -> Warning | None:
    """Where a fitted scenario stops being a projection. Nothing if the run ends before that."""
    if not scenario.fit or scenario.end <= scenario.fit.projected_until:
        return None
    return warning("beyond-projection", until=scenario.fit.projected_until)
