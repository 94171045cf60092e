"""Simulated runs, and every series and outcome that is read from them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from model_core.analysis import disease_free, outcomes, reproduction
from model_core.analysis.outcomes import R_T, series_names, series_of
from model_core.lazy import lazy
from model_core.model.declaration import IN_HOSPITAL, PROTECTED_SHARE, TIME, Model
from model_core.model.expressions import Array, Value, Values
from model_core.model.generations import generations
from model_core.resources import cached
from model_core.scenario import Scenario, timeline
from model_core.scenario.offered import offered
from model_core.scenario.schema import Entries
from model_core.scenario.targets import Target
from model_core.scenario.timeline import Period, Segment
from model_core.scenario.varied import Batch, assigned
from model_core.solver import is_warm, solve, summarize

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Runs:
    """One or more runs of a scenario. Series are `[row, run]`, and outcomes `[run]`."""

    scenario: Entries
    segments: list[Segment]
    count: int = 1

    @staticmethod
    def of(batch: Batch) -> Runs:
        return Runs(batch, timeline.segments(batch), batch.count)

    @property
    def model(self) -> Model:
        return self.scenario.declaration

    @lazy
    def course(self) -> list[Segment]:
        """The segments as they are solved."""
        return timeline.with_outlook(self.scenario, self.segments)

    @lazy
    def states(self) -> Array:
        """Solved when first needed, as R_c often does not need it."""
        return solve(self.scenario, self.course, self.count)

    @property
    def _has_states(self) -> bool:
        return "states" in vars(self)

    @lazy
    def _summary(self) -> Array:
        """All that outcomes need, and far quicker than the states."""
        return summarize(self.scenario, self.course, self.count)

    def series(self, name: str) -> Array:
        if name in self.model.index:
            return self.states[:, self.model.index[name]]
        if outcomes.is_daily(name):
            total = self.series(f"cumulative_{outcomes.count_of(name)}")
            daily = np.zeros_like(total)
            np.subtract(total[1:], total[:-1], out=daily[1:])
            return daily
        if outcomes.is_weekly(name):
            total = self.series(f"cumulative_{outcomes.count_of(name)}")
            weekly = np.full_like(total, np.nan)
            weekly[7:] = total[7:] - total[:-7]
            return weekly
        if name == IN_HOSPITAL:
            first, *others = map(self.series, self.model.in_hospital)
            return sum(others, first)
        return self._day_by_day({PROTECTED_SHARE: self._protected_share, R_T: self._effective_number}[name])

    def outcome(self, name: str, period: Period | None = None) -> Array:
        """A total at the end of the period or run, or the peak within it. Only the days after today count."""
        past = self.scenario.past_rows
        first, last = (period.first_row, period.last_row) if period else (past, self.scenario.days)
        if self._has_states:
            values = self.series(series_of(name))
        else:  # a value for each segment, in place of each row
            values = self._summary[:, outcomes.simulated(self.model).index(name)]
            ends = [segment.last_row for segment in self.course]
            past, first, last = (bisect_left(ends, row) for row in (past, first, last))
        if not outcomes.is_total(name):
            return np.asarray(values[first : last + 1].max(axis=0))
        return np.asarray(values[last] - values[past - 1] if past else values[last])

    def disease_free(self, period: Period) -> Values:
        """The state as a period begins, without the infected."""
        if period.first_row == 0:
            return self._disease_free_at_first
        state = timeline.initial_state(self.scenario)
        if reproduction.follows_from_run(self.model, period):
            state = dict(zip(self.model.index, self.states[period.origin], strict=True))
        if period.restart is not None:
            state |= timeline.full_state(self.scenario, period.restart)
        return disease_free.without_infection(self.model, state | {TIME: float(period.origin)})

    @lazy
    def _disease_free_at_first(self) -> Values:
        return disease_free.without_infection(self.model, timeline.initial_state(self.scenario) | {TIME: 0.0})

    def control_number(self, period: Period, day: Value) -> Array:
        """R_c on a campaign day of a period."""
        days = timeline.days_of_r_c(self.scenario, period)
        number = reproduction.control_number(self.model, self.segments, days, self.disease_free(period), day)
        if np.isnan(number).any():
            self.outcome(self.model.totals[0])  # which names the rate that has no value
        return np.broadcast_to(number, self.count)

    def in_store(self) -> Array:
        """On each day, the people whom the reservoirs have yet to infect. It has no limit if they do not decay."""
        program = generations(self.model).infections_in_store
        people = self._day_by_day(lambda state, values: program({**values, **state})[0])
        return np.where(people >= 0, people, np.inf)

    def _day_by_day(self, read: Callable[[Values, Values], Value]) -> Array:
        """`read` takes the state on some days, and the values in force on them."""
        series = np.empty_like(self.states[:, 0])
        for segment in self.course:
            rows = slice(segment.first_row, segment.last_row + 1)
            state = {name: self.states[rows, i] for name, i in self.model.index.items()}
            series[rows] = read(state | {TIME: np.arange(rows.start, rows.stop, dtype=float)[:, None]}, segment.values)
        return series

    def _protected_share(self, state: Values, values: Values) -> Value:
        return disease_free.protected_share(self.model, state, values)

    def _effective_number(self, state: Values, values: Values) -> Value:
        return reproduction.reproduction_number(self.model, values, state)


class _StoredRun(Runs):
    scenario: Scenario

    @lazy
    def states(self) -> Array:
        if is_warm(self.model):  # the kernel is faster than the disk, and a stiff run is cached where it is solved
            return solve(self.scenario, self.course)
        return cached(["run", self.scenario.to_dict()], lambda: solve(self.scenario, self.course))


class Peak(NamedTuple):
    value: float
    date: date | None
    """The first day on which it is reached; none if the series is 0 throughout."""


class Run:
    """The one run of a scenario. Series are `[row]`, and outcomes plain numbers."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.model = scenario.declaration
        self.periods = timeline.periods(scenario)
        self._series: dict[str, Array] = {}
        self._peaks: dict[tuple[str, int | None], Peak] = {}
        self._numbers: dict[tuple[int, float], float] = {}

    @lazy
    def segments(self) -> list[Segment]:
        return timeline.segments(self.scenario)

    @lazy
    def _runs(self) -> Runs:
        return _StoredRun(self.scenario, self.segments)

    def __getitem__(self, series: str) -> Array:
        if series not in self._series:
            self._series[series] = values = np.ascontiguousarray(self._runs.series(series)[:, 0])
            values.flags.writeable = False
        return self._series[series]

    def outcome(self, name: str, period: Period | None = None) -> float:
        """A total at the end of the period or run, or the peak within it. Only the days after today count."""
        if outcomes.is_total(name):
            return float(self[name][period.last_row if period else -1]) - self.by_today(name)
        return self.peak(series_of(name), period).value

    def values_in(self, row: int) -> Values:
        """The parameters with which that day was solved."""
        return next(segment.values for segment in self._runs.course if row <= segment.last_row)

    def total_in(self, compartments: Sequence[str]) -> Array:
        return np.asarray(self._runs.states[:, [self.model.index[name] for name in compartments], 0].sum(axis=1))

    def infected(self, compartments: Sequence[str] = ()) -> Array:
        """The infected, or those in some compartments, and as many more as the reservoirs have yet to infect."""
        reservoirs = self.model.routes.reservoirs
        people = self.total_in([name for name in compartments or self.model.infected if name not in reservoirs])
        return people + self._runs.in_store()[:, 0] if offered(self.scenario, reservoirs) else people

    def by_today(self, total: str) -> float:
        """The part of a running total that has already happened, which outcomes leave out."""
        return float(self[total][self.periods[0].origin]) if self.scenario.today else 0.0

    def as_counted(self, series: str, drawn: Array | None = None) -> Array:
        """A series, or its draws as `[row, draw]`. A total holds only what `outcome` counts: nothing up to a today."""
        values = self[series] if drawn is None else drawn
        if self.scenario.today and outcomes.is_total(series):
            return np.asarray((values - values[self.scenario.past_rows - 1]).clip(0))
        return values

    def peak(self, series: str, period: Period | None = None) -> Peak:
        if (key := (series, period.number if period else None)) not in self._peaks:
            first = (period or self.periods[0]).first_row
            values = self[series][period.rows] if period else self[series][first:]
            row = int(values.argmax())
            highest = float(values[row])
            self._peaks[key] = Peak(highest, self.date(first + row) if highest > 0 else None)
        return self._peaks[key]

    def disease_free(self, period: Period, day: float = 0) -> tuple[Values, Values]:
        """The state and the values in force on a campaign day, were there no disease."""
        start = {name: float(np.ravel(value)[0]) for name, value in self._runs.disease_free(period).items()}
        days = timeline.days_of_r_c(self.scenario, period)
        return reproduction.state_on_day(self.model, self.segments, days, start, day)

    def share_on(self, period: Period, day: float) -> float:
        """The protected share in that state."""
        return float(disease_free.protected_share(self.model, *self.disease_free(period, day)))

    def control_number(self, period: Period, day: float) -> float:
        if (period.number, day) not in self._numbers:
            self._numbers[period.number, day] = float(self._runs.control_number(period, day)[0])
        return self._numbers[period.number, day]

    def varied(self, values: Mapping[Target, float]) -> Run:
        """The run of this scenario with each target given its value."""
        return Run(assigned(self.scenario, values))

    def date(self, row: int) -> date:
        return self.scenario.start + timedelta(row)

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        days = np.arange(self.scenario.days + 1)
        dates = np.datetime64(self.scenario.start) + days
        return pd.DataFrame({"date": dates, "day": days, **{name: self[name] for name in series_names(self.model)}})
