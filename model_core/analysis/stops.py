"""A lever at every stop of its slider: solved as one batch, and read as one `Run` a stop.

A run gives the same digits alone as in any batch. So whatever is worked out from a stop, by the functions that
work it out from an ordinary run, is what that value of the lever gives.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from model_core.analysis.runs import Run, Runs
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.checks import allowed_draws
from model_core.scenario.targets import Target, draft
from model_core.scenario.timeline import Period

_NUMBERS_AT_ONCE = 600_000
"""Of trajectory, in one batch: about 5 MB."""


def stops(scenario: Scenario, lever: Target, values: Sequence[float]) -> Iterator[Run | None]:
    """The run at each value of the lever; none where that value is not allowed."""
    free, unchanged = edits.without_lever(scenario, lever), edits.at_baseline(scenario, lever)
    numbers = len(values) * (scenario.days + 1) * len(scenario.declaration.index)
    for part in np.array_split(np.array(values), min(-(-numbers // _NUMBERS_AT_ONCE), len(values))):
        batch = _Batch(lambda some: draft(free, {lever: some}), part)
        for index, value in enumerate(part.tolist()):
            own = free if value == unchanged else draft(free, {lever: value})
            yield _Stop(own, batch, index) if batch.allowed[index] else None


class _Batch:
    """The runs at some values of a lever. `scenario_at` makes the unchecked scenario that holds an array of them."""

    def __init__(self, scenario_at: Callable[[Array], Scenario], values: Array) -> None:
        self._scenario_at, self._values = scenario_at, values
        self.allowed = np.broadcast_to(allowed_draws(scenario_at(values)), len(values))
        self._places: list[int] = (np.cumsum(self.allowed) - 1).tolist()  # among the runs that are solved
        scenario = scenario_at(values[self.allowed])
        self.periods = timeline.periods(scenario)
        self._runs = Runs(scenario, timeline.segments(scenario), int(self.allowed.sum()))
        self._series: dict[str, Array] = {}
        self._numbers: dict[tuple[int, float], list[float]] = {}
        self._variants: dict[tuple[tuple[Target, float], ...], _Batch] = {}

    def series(self, name: str, index: int) -> Array:
        if name not in self._series:
            self._series[name] = np.ascontiguousarray(self._runs.series(name).T)
        row: Array = self._series[name][self._places[index]]
        return row

    def control_number(self, period: Period, day: float, index: int) -> float:
        if (period.number, day) not in self._numbers:
            self._numbers[period.number, day] = self._runs.control_number(period, day).tolist()
        return self._numbers[period.number, day][self._places[index]]

    def varied(self, values: Mapping[Target, float]) -> _Batch:
        if (key := tuple(values.items())) not in self._variants:
            self._variants[key] = _Batch(lambda some: draft(self._scenario_at(some), values), self._values)
        return self._variants[key]


class _Stop(Run):
    """A run that reads its numbers from a batch."""

    def __init__(self, scenario: Scenario, batch: _Batch, index: int) -> None:
        self.scenario, self.model, self.periods = scenario, scenario.declaration, batch.periods
        self._batch, self._index, self._peaks = batch, index, {}

    def __getitem__(self, series: str) -> Array:
        return self._batch.series(series, self._index)

    def control_number(self, period: Period, day: float) -> float:
        return self._batch.control_number(period, day, self._index)

    def varied(self, values: Mapping[Target, float]) -> Run:
        batch = self._batch.varied(values)
        if not batch.allowed[self._index]:
            return super().varied(values)  # which says why not
        return _Stop(draft(self.scenario, values), batch, self._index)
