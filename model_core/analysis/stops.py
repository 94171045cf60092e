"""A lever at every stop of its slider: solved as one batch, and read as one `Run` a stop.

A run gives the same digits alone as in any batch. So whatever is worked out from a stop, by the functions that
work it out from an ordinary run, is what that value of the lever gives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from model_core.analysis.runs import Run, Runs
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.checks import allowed_draws
from model_core.scenario.targets import Audience, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import Batch, applied

_NUMBERS_AT_ONCE = 600_000
"""Of trajectory, in one batch: about 5 MB."""


def stops(scenario: Scenario, lever: Target, values: Sequence[float]) -> Iterator[Run | None]:
    """The run at each value of the lever; none where that value is not allowed."""
    free, unchanged = scenario, None
    if not isinstance(lever, Audience):  # which acts on top of its lever's own slider
        free, unchanged = edits.without_lever(scenario, lever), edits.at_baseline(scenario, lever)
    numbers = len(values) * (scenario.days + 1) * len(scenario.declaration.index)
    for part in np.array_split(np.array(values), min(-(-numbers // _NUMBERS_AT_ONCE), len(values))):
        track = _Track(lambda some: Batch.of(free, {lever: some}), part)
        for index, value in enumerate(part.tolist()):
            own = free if value == unchanged else applied(free, {lever: value})
            yield Stop(own, track, index, Origin(free, lever, value)) if track.allowed[index] else None


class Origin(NamedTuple):
    """How a stop's scenario came about, for whoever would solve more variants of it in a batch."""

    scenario: Scenario
    lever: Target
    value: float


class _Track:
    """The runs at some values of a lever. `batch_at` makes the batch for some of them."""

    def __init__(self, batch_at: Callable[[Array], Batch], values: Array) -> None:
        self._batch_at, self._values = batch_at, values
        self.allowed = np.broadcast_to(allowed_draws(batch_at(values)), len(values))
        self._places: list[int] = (np.cumsum(self.allowed) - 1).tolist()  # among the runs that are solved
        self._runs = Runs.of(batch_at(values[self.allowed]))
        self.periods = timeline.periods(self._runs.scenario)
        self._series: dict[str, Array] = {}
        self._numbers: dict[tuple[int, float], list[float]] = {}
        self._variants: dict[tuple[tuple[Target, float], ...], _Track] = {}

    def series(self, name: str, index: int) -> Array:
        if name not in self._series:
            self._series[name] = np.ascontiguousarray(self._runs.series(name).T)
        row: Array = self._series[name][self._places[index]]
        return row

    def control_number(self, period: Period, day: float, index: int) -> float:
        if (period.number, day) not in self._numbers:
            self._numbers[period.number, day] = self._runs.control_number(period, day).tolist()
        return self._numbers[period.number, day][self._places[index]]

    def varied(self, values: Mapping[Target, float]) -> _Track:
        if (key := tuple(values.items())) not in self._variants:
            self._variants[key] = _Track(lambda some: applied(self._batch_at(some), values), self._values)
        return self._variants[key]


class Stop(Run):
    """A run that reads its numbers from a batch."""

    def __init__(self, scenario: Scenario, track: _Track, index: int, origin: Origin | None = None) -> None:
        self.scenario = scenario  # the track has checked all its stops at once
        self.model, self.periods, self.origin = scenario.declaration, track.periods, origin
        self._track, self._index, self._peaks = track, index, {}

    def __getitem__(self, series: str) -> Array:
        return self._track.series(series, self._index)

    def control_number(self, period: Period, day: float) -> float:
        return self._track.control_number(period, day, self._index)

    def varied(self, values: Mapping[Target, float]) -> Run:
        track = self._track.varied(values)
        if not track.allowed[self._index]:
            return super().varied(values)  # which says why not
        return Stop(applied(self.scenario, values), track, self._index)
