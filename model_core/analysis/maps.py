"""R_c, or an outcome, over a grid of two parameters in one phase."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from model_core import deadline, limits
from model_core.analysis import batch, disease_free, outcomes, reproduction
from model_core.analysis.outcomes import R_C
from model_core.analysis.runs import Run, Runs
from model_core.analysis.stops import Stop
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.model.expressions import Array, Range, Values
from model_core.resources import cached
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import phase_value
from model_core.scenario.slider_terms import SliderTerms, terms_of
from model_core.scenario.targets import Draws, InitialCount, LeverFactor, LeverValue, ProtectedShare, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import Batch, applied, check_distinct, parse_target

if TYPE_CHECKING:
    import pandas as pd

_DEFAULT_POINTS_R_C, _DEFAULT_POINTS_OUTCOME = 101, 41
_AT_ONCE = 4096
"""Points of an R_c map. Any more, and their arrays no longer fit in the processor's cache."""

Places = NDArray[np.int_]
"""In a stack's list of planes."""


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

    run: Run
    x: Axis
    y: Axis
    period: Period
    day: float
    outcome: str
    current: float
    """The scenario's own outcome."""

    @property
    def scenario(self) -> Scenario:
        return self.run.scenario

    def at(self, x: Array | float, y: Array | float) -> Array:
        """The outcome at these points; NaN where the pair is not allowed."""
        return Stack([self], self.scenario).at(x, y, 0)

    def on_days(self, days: Sequence[float]) -> list[Plane]:
        """The same plane on each of these campaign days."""
        currents = [self.current] * len(days)
        if self.outcome == R_C:
            runs = Runs(self.scenario, self.run.segments, len(days))
            currents = runs.control_number(self.period, np.array(days, float)).tolist()
        return [replace(self, day=day, current=current) for day, current in zip(days, currents, strict=True)]


@dataclass(frozen=True)
class Stack:
    """Planes that are read as one batch, as they differ only in one lever or in their day."""

    planes: Sequence[Plane]
    scenario: Scenario
    levers: Draws = field(default_factory=dict)
    """What turns the scenario into each plane's."""

    def at(self, x: Array | float, y: Array | float, places: Places | int) -> Array:
        """The outcome at these points, each in the plane at its place; NaN where the pair is not allowed."""
        xs, ys, every_place = np.broadcast_arrays(x, y, places)
        first, which = self.planes[0], every_place.ravel()
        axes = {first.x.target: xs.ravel().astype(float), first.y.target: ys.ravel().astype(float)}
        draws = {lever: values[which] for lever, values in self.levers.items()} | axes  # an axis acts last
        # R_c needs no state to hold the share, so it can be mapped even where a phase has no restart.
        share = next((draws.pop(t) for t in axes if isinstance(t, ProtectedShare) and first.outcome == R_C), None)
        fine = batch.allowed(self.scenario, draws)
        draws, result = dict(batch.subset(draws, fine)), np.full(xs.size, np.nan)
        if _needs_runs(first):
            result[fine] = batch.outcomes(self.scenario, draws, [first.outcome], first.day, first.period)[0]
        else:
            result[fine] = self._control_numbers(draws, None if share is None else share[fine], which[fine])
        return result.reshape(xs.shape)

    def _control_numbers(self, draws: Draws, share: Array | None, which: Places) -> Array:
        """With no run, and for a large model a part of the grid at a time."""
        model, period = self.scenario.declaration, timeline.days_of_r_c(self.scenario, self.planes[0].period)
        days = np.array([plane.day for plane in self.planes], float)
        numbers, size = np.empty(len(which)), min(batch.CHUNK_NUMBERS // reproduction.numbers_held(model), _AT_ONCE)
        for first in range(0, len(which), size):
            deadline.check()
            part = slice(first, first + size)
            state = {
                name: np.take(each, which[part]) if np.size(each) > 1 else each for name, each in self._starts.items()
            }
            if share is not None:
                state = disease_free.with_protected_share(model, state, share[part])
            segments = timeline.segments(Batch.of(self.scenario, batch.subset(draws, part)))
            day = days[which[part]] if np.ptp(days) else days[0]
            numbers[part] = reproduction.control_number(model, segments, period, state, day)
        return numbers

    @lazy
    def _starts(self) -> Values:
        return Runs.of(Batch.of(self.scenario, self.levers)).disease_free(self.planes[0].period)

    @lazy
    def fields(self) -> list[int]:
        """For each plane, the place of the first that has the same field. A lever on an axis moves only the marker."""
        first, last = self.planes[0], self.planes[-1]
        corner: dict[Target, float] = {a.target: 0.0 for a in (first.x, first.y) if isinstance(a.target, LeverValue)}
        is_same_day = first.day == last.day or first.outcome != R_C
        is_overruled = applied(first.scenario, corner) == applied(last.scenario, corner)
        if not (is_same_day and is_overruled):
            return list(range(len(self.planes)))
        spans = [(plane.x.span, plane.y.span) for plane in self.planes]
        return list(map(spans.index, spans))

    def draw(self, points: int) -> list[Map]:
        """A map of each plane. Those with the same field share their arrays."""
        if len(self.planes) == 1:
            return [draw(self.planes[0], points)]
        places = list(dict.fromkeys(self.fields))
        xs, ys = map(np.array, zip(*(_grid(self.planes[place], points) for place in places), strict=True))
        zs = self.at(xs[:, None, :], ys[:, :, None], np.array(places)[:, None, None])
        drawn = dict(zip(places, zip(xs, ys, zs, strict=True), strict=True))
        return [Map(plane, *drawn[place]) for plane, place in zip(self.planes, self.fields, strict=True)]


def stacked(planes: Sequence[Plane]) -> list[Stack]:
    """The planes of a slider's stops, in order: in one stack if a batch can hold them, and otherwise one in each."""
    first = planes[0]
    stops = [plane.run for plane in planes if isinstance(plane.run, Stop) and not plane.run.track.further]
    if len(stops) == len(planes):
        scenario, lever, _ = stops[0].origin
        return [Stack(planes, scenario, {lever: np.array([stop.value for stop in stops])})]
    if all(plane.run is first.run for plane in planes) and not (first.outcome == R_C and _needs_runs(first)):
        return [Stack(planes, first.scenario)]
    return [Stack([plane], plane.scenario) for plane in planes]


def _needs_runs(plane: Plane) -> bool:
    """Whether each point has a state of its own to start from, or must be simulated."""
    kinds = {type(plane.x.target), type(plane.y.target)}
    return plane.outcome != R_C or (InitialCount in kinds and ProtectedShare not in kinds)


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
    given: Scenario | Run, x: str, y: str, *, phase: int | None = None, day: float | None = None, outcome: str = R_C
) -> Plane:
    run = given if isinstance(given, Run) else Run(given)
    scenario = run.scenario
    named = {parse_target(name, scenario).phase for name in (x, y) if "@" in str(name)} | ({phase} - {None})
    if len(named) > 1:
        raise InputError(Fact("analysis.map-of-several-phases"))
    period = timeline.period(scenario, next((number for number in named if number is not None), None))
    across, up = (_axis(run, name, period) for name in (x, y))
    check_distinct([across.target, up.target])
    day = scenario.declaration.r_c_day if day is None else reproduction.check_day(day)
    outcome = outcomes.check_outcome(outcome, outcomes.names(scenario.declaration))
    current = run.control_number(period, day) if outcome == R_C else run.outcome(outcome, period)
    return Plane(run, across, up, period, day, outcome, current)


def draw(plane: Plane, points: int | None = None) -> Map:
    if points is None:
        points = _DEFAULT_POINTS_R_C if plane.outcome == R_C else _DEFAULT_POINTS_OUTCOME
    if points not in range(2, limits.MAP_POINTS + 1):
        raise InputError(Fact("analysis.map-points", most=limits.MAP_POINTS, points=excerpt(points)))
    points = int(points)
    x, y = _grid(plane, points)
    if plane.outcome == R_C:
        return Map(plane, x, y, plane.at(x, y[:, None]))
    axes = [(str(axis.target), axis.span) for axis in (plane.x, plane.y)]
    question = ["map", plane.scenario.to_dict(), axes, plane.period.number, plane.outcome, points]
    return Map(plane, x, y, cached(question, lambda: plane.at(x, y[:, None])))


def _grid(plane: Plane, points: int) -> tuple[Array, Array]:
    return np.linspace(*plane.x.span, points).round(12), np.linspace(*plane.y.span, points).round(12)


def _axis(run: Run, name: str, period: Period) -> Axis:
    scenario = run.scenario
    model, target = scenario.declaration, parse_target(name, scenario, period.number)
    if isinstance(target, ProtectedShare):
        return Axis(name, target, run.share_on(period, 0), (0.0, 1.0))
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
