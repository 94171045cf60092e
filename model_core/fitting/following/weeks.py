"""Reports added up into counts of about a week each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from model_core.analysis.outcomes import count_of
from model_core.data.series import Series
from model_core.fitting.records import Observed
from model_core.lazy import lazy
from model_core.model.expressions import Array

Days = NDArray[np.int64]
"""Dates as ordinals."""
Mask = NDArray[np.bool_]
FEW_DAYS = 4
"""A span of fewer is no week."""


@dataclass(frozen=True)
class Spans:
    """Counts, each for the days after its origin, up to its end."""

    origins: Days
    ends: Days
    counts: Array

    @classmethod
    def of(cls, series: Series) -> Spans:
        """The first of a running total holds whatever came before. A first new count covers the usual gap."""
        days, values = np.array([day.toordinal() for day in series.dates]), np.array(series.values, float)
        if series.kind == "cumulative" and len(days) > 1:
            return cls(days[:-1], days[1:], np.diff(values))
        gap = int(np.median(np.diff(days))) if len(days) > 1 else 7
        return cls(np.r_[days[0] - gap, days[:-1]], days, values)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, which: slice | Mask) -> Spans:
        return Spans(self.origins[which], self.ends[which], self.counts[which])

    @property
    def days(self) -> Days:
        return self.ends - self.origins

    def total_by(self, days: Days | int) -> Array:
        """What had been reported by the end of each of these days, with each count spread evenly over its own."""
        edges, totals = np.r_[self.origins[0], self.ends], np.r_[0, self.counts.cumsum()]
        return np.asarray(np.interp(days, edges, totals))

    def in_weeks(self, today: date | None = None) -> Spans:
        """They are counted back, and on, from the last report by `today`. Days left over make a shorter span."""
        days = np.r_[self.origins[0], self.ends]
        anchor = max(int(np.searchsorted(days, (today or date.max).toordinal(), "right")) - 1, 0)
        edges = days[[*reversed([*_weekly(days, anchor, -1)]), anchor, *_weekly(days, anchor, 1)]]
        return Spans(edges[:-1], edges[1:], np.diff(self.total_by(edges)))


def _weekly(days: Days, place: int, direction: int) -> Iterator[int]:
    """From one report, each time the one that is nearest to a week further on."""
    listed = days.tolist()
    while further := [i for i in range(place + direction, place + 9 * direction, direction) if 0 <= i < len(days)]:
        place = min((abs(abs(listed[i] - listed[place]) - 7.1), i) for i in further)[1]
        yield place


@dataclass(frozen=True)
class Weeks:
    """The counts of one series that are fitted. Sparse reports make longer "weeks"."""

    observed: Observed
    spans: Spans
    first: int
    weights: Array
    """For each day from `first`, how much of an ordinary day's count it is expected to bring. 0 if it is set aside."""

    def __len__(self) -> int:
        return len(self.spans)

    def __getitem__(self, which: slice | Mask) -> Weeks:
        return replace(self, spans=self.spans[which])

    @property
    def count(self) -> str:
        """What it counts, such as "deaths"."""
        return count_of(self.observed.output) or ""

    @property
    def counts(self) -> Array:
        return self.spans.counts

    @property
    def dates(self) -> list[date]:
        return [date.fromordinal(day) for day in self.spans.ends.tolist()]

    @lazy
    def days(self) -> Array:
        """How many ordinary days each count stands for."""
        return self.expected(np.ones((len(self.weights), 1)), self.first)[:, 0]

    @property
    def a_week(self) -> Array:
        """Each count, scaled to seven days."""
        return np.asarray(7 * self.counts / self.days)

    @property
    def under_way(self) -> Weeks:
        """From the first count, unless a running total shows that the outbreak began before that."""
        series = self.observed.series
        began_earlier = series.kind == "cumulative" and series.values[0] > 0
        return self if began_earlier or not self.counts.any() else self[self.counts.cumsum() > 0]

    def expected(self, daily: Array, first: int) -> Array:
        """`[week, run]`, from the new counts of each day from `first`, as `[day, run]`."""
        origin, end = int(self.spans.origins[0]) + 1, int(self.spans.ends[-1]) + 1
        weighted = self.weights[origin - self.first : end - self.first, None] * daily[origin - first : end - first]
        total = np.vstack([np.zeros_like(weighted[:1]), weighted.cumsum(axis=0)])
        return np.asarray(total[self.spans.ends + 1 - origin] - total[self.spans.origins + 1 - origin])


def total_between(series: Series, after: date, until: date) -> float:
    """What was reported for these days."""
    before, by = Spans.of(series).total_by(np.array([after.toordinal(), until.toordinal()]))
    return float(by - before)
