"""R_c, or an outcome, over a grid of two parameters in one phase."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from model_core import deadline, limits
from model_core.analysis import batch, disease_free, outcomes, reproduction
from model_core.analysis.outcomes import R_C
from model_core.analysis.runs import Run
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.model.expressions import Array, Range
from model_core.resources import cached
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import phase_value
from model_core.scenario.slider_terms import SliderTerms, terms_of
from model_core.scenario.targets import Draws, InitialCount, LeverFactor, ProtectedShare, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import Batch, check_distinct, parse_target

if TYPE_CHECKING:
    import pandas as pd

_DEFAULT_POINTS_R_C, _DEFAULT_POINTS_OUTCOME = 101, 41
_CROSSING_POINTS = 2001


@dataclass(frozen=True)
class Axis:
    name: str
    target: Target
    current: float
    span: Range
    terms: SliderTerms | None = None


@dataclass(frozen=True)
class Plane:
    """Two axes through a scenario, and what is read at each point."""

    scenario: Scenario
    x: Axis
    y: Axis
    period: Period
    day: float
    outcome: str

    def at(self, x: Array | float, y: Array | float) -> Array:
        """The outcome at these points; NaN where the pair is not allowed."""
        xs, ys = np.broadcast_arrays(x, y)
        draws = {self.x.target: xs.ravel().astype(float), self.y.target: ys.ravel().astype(float)}
        # R_c needs no state to hold the share, so it can be mapped even where a phase has no restart.
        share = next((draws.pop(t) for t in list(draws) if isinstance(t, ProtectedShare) and self.outcome == R_C), None)
        fine = batch.allowed(self.scenario, draws)
        draws = dict(batch.subset(draws, fine))
        result = np.full(xs.size, np.nan)
        if self.outcome != R_C:
            result[fine] = batch.outcomes(self.scenario, draws, [self.outcome], self.day, self.period)[0]
        elif share is None and any(isinstance(target, InitialCount) for target in draws):
            result[fine] = batch.outcomes(self.scenario, draws, [R_C], self.day, self.period)[0]
        else:
            result[fine] = self._control_numbers(draws, None if share is None else share[fine], int(fine.sum()))
        return result.reshape(xs.shape)

    def _control_numbers(self, draws: Draws, share: Array | None, count: int) -> Array:
        """With no run, and for a large model a part of the grid at a time."""
        model, (start, _) = self.scenario.declaration, Run(self.scenario).disease_free(self.period)
        days = timeline.days_of_r_c(self.scenario, self.period)
        numbers, size = np.empty(count), batch.CHUNK_NUMBERS // reproduction.numbers_held(model)
        for first in range(0, count, size):
            deadline.check()
            part = slice(first, first + size)
            state = start if share is None else disease_free.with_protected_share(model, start, share[part])
            segments = timeline.segments(Batch.of(self.scenario, batch.subset(draws, part)))
            numbers[part] = reproduction.control_number(model, segments, days, state, self.day)
        return numbers

    @lazy
    def current(self) -> float:
        run = Run(self.scenario)
        if self.outcome == R_C:
            return run.control_number(self.period, self.day)
        return run.outcome(self.outcome, self.period)


@dataclass(frozen=True)
class Map:
    plane: Plane
    x: Array
    y: Array
    z: Array
    """`[y, x]`"""

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        xs, ys = np.meshgrid(self.x, self.y, indexing="ij")
        plane = self.plane
        return pd.DataFrame({plane.x.name: xs.ravel(), plane.y.name: ys.ravel(), plane.outcome: self.z.T.ravel()})


def plane(
    scenario: Scenario, x: str, y: str, *, phase: int | None = None, day: float | None = None, outcome: str = R_C
) -> Plane:
    named = {parse_target(name, scenario).phase for name in (x, y) if "@" in str(name)} | ({phase} - {None})
    if len(named) > 1:
        raise InputError(Fact("analysis.map-of-several-phases"))
    period = timeline.period(scenario, next((number for number in named if number is not None), None))
    across, up = (_axis(scenario, name, period) for name in (x, y))
    check_distinct([across.target, up.target])
    day = scenario.declaration.r_c_day if day is None else reproduction.check_day(day)
    return Plane(
        scenario, across, up, period, day, outcomes.check_outcome(outcome, outcomes.names(scenario.declaration))
    )


def draw(plane: Plane, points: int | None = None) -> Map:
    if points is None:
        points = _DEFAULT_POINTS_R_C if plane.outcome == R_C else _DEFAULT_POINTS_OUTCOME
    if points not in range(2, limits.MAP_POINTS + 1):
        raise InputError(Fact("analysis.map-points", most=limits.MAP_POINTS, points=excerpt(points)))
    points = int(points)
    x, y = (np.linspace(*axis.span, points).round(12) for axis in (plane.x, plane.y))
    if plane.outcome == R_C:
        return Map(plane, x, y, plane.at(x, y[:, None]))
    axes = [(str(axis.target), axis.span) for axis in (plane.x, plane.y)]
    question = ["map", plane.scenario.to_dict(), axes, plane.period.number, plane.outcome, points]
    return Map(plane, x, y, cached(question, lambda: plane.at(x, y[:, None])))


def _axis(scenario: Scenario, name: str, period: Period) -> Axis:
    model, target = scenario.declaration, parse_target(name, scenario, period.number)
    if isinstance(target, ProtectedShare):
        return Axis(name, target, Run(scenario).share_on(period, 0), (0.0, 1.0))
    if isinstance(target, InitialCount):
        if scenario.today:
            raise InputError(Fact("analysis.axis-before-today", name=excerpt(name)))
        current = float(timeline.initial_state(scenario)[target.names[0]])
        span = (0.0, min(max(2 * current, 100.0), scenario.population))
        return Axis(name, target, current, span)
    parameters = [model.parameter(name) for name in target.names]
    if isinstance(target, LeverFactor):
        return Axis(name, target, 1.0, (0.0, 2.0))
    (parameter,) = parameters
    current, (low, high) = phase_value(scenario, parameter.name, period), parameter.slider
    if current > high:
        high = min(1.25 * current, parameter.allowed[1])
    terms = terms_of(scenario, parameter.name, period.start)
    return Axis(name, target, current, (min(low, current), high), terms)


@dataclass(frozen=True)
class Crossing:
    """The nearest places in view that are on the other side of R_c = 1 from the scenario."""

    by_x: float | None
    by_y: float | None
    by_both: tuple[float, float] | None


def crossing(drawn: Map) -> Crossing:
    plane = drawn.plane
    x, y, above = plane.x, plane.y, plane.current >= 1

    def crossed(numbers: Array) -> NDArray[np.bool_]:
        return numbers < 1 if above else numbers >= 1

    def along(axis: Axis, values: Array, numbers: Array) -> float | None:
        beyond = values[crossed(numbers)]
        return float(beyond[np.abs(beyond - axis.current).argmin()]) if beyond.size else None

    xs, ys = _round_values(x.span), _round_values(y.span)
    rows, columns = np.nonzero(crossed(drawn.z))
    distance = np.hypot((drawn.x[columns] - x.current) / np.ptp(x.span), (drawn.y[rows] - y.current) / np.ptp(y.span))
    both = (float(drawn.x[columns[distance.argmin()]]), float(drawn.y[rows[distance.argmin()]])) if rows.size else None
    return Crossing(along(x, xs, plane.at(xs, y.current)), along(y, ys, plane.at(x.current, ys)), both)


def _round_values(span: Range) -> Array:
    """Values of at most three figures across a span, so that one that crosses the line still does as printed."""
    values = np.linspace(*span, _CROSSING_POINTS)[1:]
    unit = 10.0 ** (np.floor(np.log10(values)) - 2)
    rounded = np.unique(np.r_[span[0], (np.round(values / unit) * unit).round(12)])
    return rounded[(span[0] <= rounded) & (rounded <= span[1])]
