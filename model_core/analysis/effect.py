"""What a scenario does to one outcome, against a baseline. Every page, file and command shows this one record."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from model_core.analysis.outcomes import cases_and_deaths, is_peak
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample, range_95, relative
from model_core.model.expressions import Range
from model_core.scenario import Scenario
from model_core.scenario.timeline import Period

_FEWEST_AVERTED = 0.05
"""Any fewer are as good as none, so they have no cost for each."""
_ON_BOTH_SIDES = 0.25
"""A range lies on both sides of 0 if its shorter side is at least this part of the longer."""


@dataclass(frozen=True)
class Ranges:
    """Each holds 95% of the draws, which the scenario and its baseline share. None if too few have a value."""

    value: Range | None
    difference: Range | None
    change: Range | None

    @property
    def averted(self) -> Range | None:
        return (0 - self.difference[1], 0 - self.difference[0]) if self.difference else None

    @property
    def columns(self) -> dict[str, float]:
        value, difference, change = (
            ends or (math.nan, math.nan) for ends in (self.value, self.difference, self.change)
        )
        named = {"value": value, "difference": difference, "percent": (100 * change[0], 100 * change[1])}
        return {f"{name}_{end}": ends[i] for name, ends in named.items() for i, end in enumerate(("low", "high"))}


@dataclass(frozen=True)
class Effect:
    outcome: str
    first: date
    last: date
    """The days that count."""
    baseline: float
    value: float
    ranges: Ranges | None = None
    """None without draws."""
    cost: float | None = None
    is_rough: bool = False
    """Whether it is of the weeks after a today, or of a campaign. Its range is then about as wide as it is large."""

    @property
    def is_too_small(self) -> bool:
        """To tell from nothing: it rounds to nobody, or its range lies well on both sides of 0."""
        low, high = (self.ranges and self.ranges.difference) or (0, 0)
        return abs(self.difference) <= 0.5 or min(-low, high) > _ON_BOTH_SIDES * max(-low, high)

    @property
    def difference(self) -> float:
        return self.value - self.baseline

    @property
    def averted(self) -> float:
        return self.baseline - self.value

    @property
    def change(self) -> float | None:
        """The difference as a part of the baseline, unless that is 0."""
        return self.difference / self.baseline if self.baseline else None

    @property
    def columns(self) -> dict[str, float]:
        """As a download names them. What has no value is NaN."""
        percent = 100 * self.difference / self.baseline if self.baseline else math.nan
        figures = {"value": self.value, "difference": self.difference, "percent": percent}
        return figures | self.ranges.columns if self.ranges else figures

    @property
    def cost_for_each(self) -> float | None:
        """For each one averted."""
        return self.cost / self.averted if self.cost is not None and self.averted >= _FEWEST_AVERTED else None


@dataclass(frozen=True)
class Spending:
    """What it costs to contact or to reach people, at the user's own prices."""

    people: float
    cost: float
    price: float | None
    """For each person whom a dated change reaches. A campaign has its own."""
    effects: tuple[Effect, ...]
    """On the cases and the deaths. There are none if sliders, which have no price, have a part in them."""
    outlasts_until: date | None = None
    """The campaign's last day, if that is after the last that counts. There are then no effects either."""


def effect(
    run: Run,
    baseline: Run,
    outcome: str,
    period: Period | None = None,
    samples: Sequence[Sample] = (),
    cost: float | None = None,
) -> Effect:
    """On a total or a peak, by the end of a period or of the run. `samples` are the run's and then the baseline's."""
    scenario, ranges = run.scenario, None
    if samples:
        values, before = (sample.outcome(outcome, period) for sample in samples)
        ranges = Ranges(*map(range_95, (values, values - before, relative(values, before))))
    first = period.start if period and is_peak(outcome) else scenario.first_day
    value, reference = run.outcome(outcome, period), baseline.outcome(outcome, period)
    is_rough = bool(scenario.today or scenario.campaigns)
    return Effect(outcome, first, (period or scenario).end, reference, value, ranges, cost, is_rough)


def leading(scenario: Scenario) -> Sequence[str]:
    """The totals that a headline gives. Where all that is changed aims at another, as care does, it is that one."""
    model = scenario.declaration
    aims = [model.levers[name].averts if name in model.levers else None for name in scenario.changed]
    if aims and all(aims):
        return [f"cumulative_{aims[0]}"]
    return cases_and_deaths(model) if scenario.today else [f"cumulative_{model.headline}"]
