"""A lever at every stop of its slider: solved as one batch, and read as one `Run` a stop.

A run gives the same digits alone as in any batch. So whatever is worked out from a stop, by the functions that
work it out from an ordinary run, is what that value of the lever gives.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple, TypeVar

import numpy as np

from model_core import solver
from model_core.analysis import outcomes
from model_core.analysis.runs import Peak, Run, Runs
from model_core.lazy import lazy
from model_core.model.declaration import IN_HOSPITAL
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.checks import allowed_draws
from model_core.scenario.targets import Audience, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import Batch, applied

T = TypeVar("T")

_NUMBERS_AT_ONCE = 1_000_000
"""Of trajectory, in one batch: 8 MB."""


class Origin(NamedTuple):
    """What the stops of a slider are made from."""

    scenario: Scenario
    """With the lever at its baseline."""
    lever: Target
    unchanged: float | None
    """The value at which the lever is no part of the intervention."""


def stops(scenario: Scenario, lever: Target, values: Sequence[float]) -> Iterator[Run | None]:
    """The run at each value of the lever; none where that value is not allowed."""
    origin = Origin(scenario, lever, None)
    if not isinstance(lever, Audience):  # which acts on top of its lever's own slider
        origin = Origin(edits.without_lever(scenario, lever), lever, edits.at_baseline(scenario, lever))
    numbers = len(values) * (scenario.days + 1) * len(scenario.declaration.index)
    for part in np.array_split(np.array(values), min(-(-numbers // _NUMBERS_AT_ONCE), len(values))):
        track = _Track(origin, part)
        for value in part.tolist():
            yield Stop(track, value) if value in track.places else None


class Alike:
    """Runs whose scenarios differ in nothing but a lever's number. Each reading has an entry for every run."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs, self.first = runs, runs[0]
        self._places = [run.place for run in runs if isinstance(run, Stop)]

    def __len__(self) -> int:
        return len(self.runs)

    def series(self, name: str) -> Sequence[Array]:
        return self._column(_Track.series, name) or [run[name] for run in self.runs]

    def outcomes(self, name: str) -> list[float]:
        return self._column(_Track.outcomes, name) or [run.outcome(name) for run in self.runs]

    def peaks(self, series: str) -> list[Peak]:
        return self._column(_Track.peaks, series) or [run.peak(series) for run in self.runs]

    def control_numbers(self, period: Period, day: float) -> list[float]:
        batched = self._column(_Track.control_numbers, day, period)
        return batched or [run.control_number(period, day) for run in self.runs]

    def _column(self, work: Callable[..., list[T]], argument: object, period: Period | None = None) -> list[T] | None:
        """Straight from the batch, if they are stops."""
        if not isinstance(self.first, Stop):
            return None
        column = self.first.track.once(work, argument, period=period)
        return [column[place] for place in self._places]


def alike(runs: Iterable[Run], series: Collection[str]) -> Iterator[Alike]:
    """A slider's runs, in order, in as few groups as can be. Besides outcomes, only these `series` will be read."""
    is_counted = all(outcomes.count_of(name) or name == IN_HOSPITAL for name in series)

    def kind(run: Run) -> object:
        return (run.track, run.value == run.origin.unchanged) if isinstance(run, Stop) else run

    for _, group in groupby(runs, kind):
        if isinstance((some := Alike(list(group))).first, Stop) and is_counted:
            some.first.track.count_only()
        yield some


class _CountedRuns(Runs):
    """Their totals and peaks are read with no trajectory held. Any other series has them solved again."""

    @lazy
    def _counts(self) -> Mapping[str, Array]:
        return solver.count(self.scenario, self.course, self.count)

    def series(self, name: str) -> Array:
        return self._counts[name] if outcomes.is_total(name) or name == IN_HOSPITAL else super().series(name)


class _Track:
    """The runs at some values of a lever, with any `further` changes made to each."""

    def __init__(self, origin: Origin, values: Array, further: Sequence[Mapping[Target, float]] = ()) -> None:
        self.origin, self.further = origin, further
        batch = self._batch(values)
        if not (allowed := np.broadcast_to(allowed_draws(batch), len(values))).all():
            batch = self._batch(values := values[allowed])
        self.places = {value: place for place, value in enumerate(values.tolist())}
        self.runs, self.periods = Runs.of(batch), timeline.periods(batch)
        self._values, self._columns = values, dict[object, Any]()

    def _batch(self, values: Array) -> Batch:
        batch = Batch.of(self.origin.scenario, {self.origin.lever: values})
        for change in self.further:
            batch = applied(batch, change)
        return batch

    def count_only(self) -> None:
        if not self._columns:  # nothing has been solved yet
            self.runs = _CountedRuns(self.runs.scenario, self.runs.segments, self.runs.count)

    def once(self, work: Callable[..., T], *arguments: Any, period: Period | None = None) -> T:
        """What one of the methods below gives for all the stops. The first stop to ask has it worked out."""
        if (key := (work, arguments, period and period.number)) not in self._columns:
            self._columns[key] = work(self, period, *arguments)
        found: T = self._columns[key]
        return found

    def series(self, _: None, name: str) -> list[Array]:
        return list(np.ascontiguousarray(self.runs.series(name).T))

    def outcomes(self, period: Period | None, name: str) -> list[float]:
        if outcomes.is_peak(name):
            return [peak.value for peak in self.once(_Track.peaks, outcomes.series_of(name), period=period)]
        total, past = self.runs.series(name), self.origin.scenario.past_rows
        found: list[float] = (total[period.last_row if period else -1] - (total[past - 1] if past else 0)).tolist()
        return found

    def peaks(self, period: Period | None, series: str) -> list[Peak]:
        first = (period or self.periods[0]).first_row
        values = self.runs.series(series)[period.rows if period else slice(first, None)]
        days = np.datetime64(self.origin.scenario.start) + first + values.argmax(axis=0)
        pairs = zip(values.max(axis=0).tolist(), days.tolist(), strict=True)
        return [Peak(highest, day if highest > 0 else None) for highest, day in pairs]

    def control_numbers(self, period: Period, day: float) -> list[float]:
        found: list[float] = self.runs.control_number(period, day).tolist()
        return found

    def varied(self, _: None, *changes: tuple[Target, float]) -> _Track:
        return _Track(self.origin, self._values, [*self.further, dict(changes)])


class Stop(Run):
    """A run that reads its numbers from a batch. Even its scenario is made only if it is asked for."""

    def __init__(self, track: _Track, value: float) -> None:
        self.track, self.origin, self.value, self.place = track, track.origin, value, track.places[value]
        self.model, self.periods = track.origin.scenario.declaration, track.periods

    @lazy
    def scenario(self) -> Scenario:
        """The track has checked all its stops at once."""
        scenario, lever, unchanged = self.origin
        for change in ({} if self.value == unchanged else {lever: self.value}, *self.track.further):
            scenario = applied(scenario, change)
        return scenario

    def __getitem__(self, series: str) -> Array:
        return self.track.once(_Track.series, series)[self.place]

    def outcome(self, name: str, period: Period | None = None) -> float:
        return self.track.once(_Track.outcomes, name, period=period)[self.place]

    def peak(self, series: str, period: Period | None = None) -> Peak:
        return self.track.once(_Track.peaks, series, period=period)[self.place]

    def control_number(self, period: Period, day: float) -> float:
        return self.track.once(_Track.control_numbers, day, period=period)[self.place]

    def varied(self, values: Mapping[Target, float]) -> Run:
        track = self.track.once(_Track.varied, *values.items())
        return Stop(track, self.value) if self.value in track.places else super().varied(values)  # which says why not
