"""Reports as counts of about a week each, with their usual faults set aside."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from model_core.analysis.outcomes import count_of
from model_core.data.series import Series
from model_core.fitting.records import Observed
from model_core.model.expressions import Array

Days = NDArray[np.int64]
"""Dates as ordinals."""

_CLEAR_COUNT = 10
"""Between weeks with this many, a week with none is a gap in reporting and not chance."""
_LARGE_CORRECTION = 0.25
"""The part of a week's count that may be taken back before the week says nothing about the outbreak."""
_LUMP = 3
"""A count this many times those around it holds a backlog."""
_INCOMPLETE, _BEYOND_CHANCE = 0.6, 3.0
"""The last week looks incomplete below this part of what was to be expected, and by so many deviations."""
_NOISE_WEEKS, _USUAL_NOISE, _WEIGHT_OF_USUAL, _LEAST_NOISE = 10, 0.15, 2, 0.05


@dataclass(frozen=True)
class Weeks:
    """Each count covers the days after its origin, up to its end. Sparse reports make longer "weeks"."""

    observed: Observed
    origins: Days
    ends: Days
    counts: Array
    corrected: NDArray[np.bool_]
    """Whether much of it was taken back."""

    @classmethod
    def of(cls, observed: Observed, today: date | None = None) -> Weeks:
        """They are counted back, and on, from the last report by `today`. So daily reports leave no part of a week."""
        days, totals = _running_total(observed.series)
        anchor = max(int(np.searchsorted(days, (today or date.max).toordinal(), "right")) - 1, 0)
        edges = np.array([*reversed([*_weekly(days, anchor, -1)]), anchor, *_weekly(days, anchor, 1)])
        taken_back = np.r_[0, np.maximum(-np.diff(totals), 0).cumsum()]
        counts = np.diff(totals[edges])
        corrected = np.diff(taken_back[edges]) > _LARGE_CORRECTION * np.maximum(counts, 0)
        return cls(observed, days[edges[:-1]], days[edges[1:]], counts, corrected)

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, which: slice | NDArray[np.bool_]) -> Weeks:
        return Weeks(self.observed, self.origins[which], self.ends[which], self.counts[which], self.corrected[which])

    @property
    def count(self) -> str:
        """What it counts, such as "deaths"."""
        return count_of(self.observed.output) or ""

    @property
    def dates(self) -> list[date]:
        return [date.fromordinal(day) for day in self.ends.tolist()]

    @property
    def a_week(self) -> Array:
        """Each count, scaled to seven days."""
        return np.asarray(7 * self.counts / (self.ends - self.origins))

    @property
    def without_lumps(self) -> Array:
        """`a_week`, with none far above those around it."""
        pace = self.a_week
        around = [np.median(pace[max(i - 2, 0) : i + 3]) for i in range(len(pace))]
        return np.minimum(pace, _LUMP * np.array(around) + _CLEAR_COUNT)

    @property
    def since_first_count(self) -> Weeks:
        return self[self.counts.cumsum() > 0]

    @property
    def under_way(self) -> Weeks:
        """From the first count, unless a running total shows that the outbreak began before that."""
        series = self.observed.series
        return self if series.kind == "cumulative" and series.values[0] > 0 else self.since_first_count

    @property
    def noise(self) -> float:
        """The deviation of a count's logarithm beyond chance. Second differences leave the trend out of it."""
        recent = self.since_first_count[-_NOISE_WEEKS:]
        if len(recent) < 3:
            return _USUAL_NOISE
        bends = np.diff(np.log(recent.a_week + 0.5), 2)
        chance = 1 / np.convolve(recent.counts + 0.5, np.ones(3) / 3, "valid")
        excess = np.minimum(bends**2 / 6, 0.5) - chance
        weights = (1 + chance / 0.05) ** -2  # small counts say little about anything but chance
        variance = (weights @ excess + _WEIGHT_OF_USUAL * _USUAL_NOISE**2) / (weights.sum() + _WEIGHT_OF_USUAL)
        return float(np.sqrt(max(variance, 0) + _LEAST_NOISE**2))


def total_between(series: Series, after: date, until: date) -> float:
    """What was reported for these days. A report is spread evenly over the days that it covers."""
    before, by = np.interp([after.toordinal(), until.toordinal()], *_running_total(series))
    return float(by - before)


def _running_total(series: Series) -> tuple[Days, Array]:
    """The first of a running total holds whatever came before. A first new count covers the usual gap."""
    days, values = np.array([day.toordinal() for day in series.dates]), np.array(series.values, float)
    if series.kind == "cumulative" and len(days) > 1:
        return days, values
    gap = int(np.median(np.diff(days))) if len(days) > 1 else 7
    return np.r_[days[0] - gap, days], np.r_[0, values.cumsum()]


def _weekly(days: Days, place: int, direction: int) -> Iterator[int]:
    """From one report, each time the one that is nearest to a week further on."""
    while further := [i for i in range(place + direction, place + 9 * direction, direction) if 0 <= i < len(days)]:
        lengths = np.abs(days[further] - days[place])
        if lengths.max() < 4:  # a few days left over say too little
            return
        place = further[int(np.abs(lengths - 7.1).argmin())]
        yield place


@dataclass(frozen=True)
class Usable:
    """The weeks that can be fitted, and the last days of those that were left out or joined to the next."""

    weeks: Weeks
    corrected: list[date]
    gaps: list[date]
    incomplete: date | None


def usable(observed: Observed) -> Usable:
    weeks = Weeks.of(observed)
    if not len(weeks):  # under four days of reports
        days, totals = _running_total(observed.series)
        weeks = Weeks(observed, days[:1], days[-1:], np.maximum(totals[-1:] - totals[0], 0), np.array([False]))
    corrected, weeks = weeks[weeks.corrected].dates, weeks[~weeks.corrected]
    is_gap = np.zeros(len(weeks), np.bool_)
    origins = weeks.origins.copy()
    for i in _gaps(weeks):
        is_gap[i], origins[i + 1] = True, origins[i]
    gaps, weeks = weeks[is_gap].dates, replace(weeks, origins=origins)[~is_gap]
    if _ends_incomplete(weeks):
        return Usable(weeks[:-1], corrected, gaps, weeks.dates[-1])
    return Usable(weeks, corrected, gaps, None)


def _gaps(weeks: Weeks) -> Iterator[int]:
    """Weeks with nothing, between two with plenty."""
    counted = np.flatnonzero(weeks.counts > 0).tolist()
    for before, after in pairwise(counted):
        is_unbroken = (weeks.ends[before:after] == weeks.origins[before + 1 : after + 1]).all()
        if after - before <= 3 and is_unbroken and weeks.counts[[before, after]].min() >= _CLEAR_COUNT:
            yield from range(before + 1, after)


def _ends_incomplete(weeks: Weeks) -> bool:
    if len(weeks) < 4:
        return False
    earlier, before = weeks[:-1].without_lumps[-2:]
    if min(earlier, before) < _CLEAR_COUNT:
        return False
    expected, last = before * min(before / earlier, 1), weeks.a_week[-1] + 0.5
    deviation = np.sqrt(2 * weeks[:-1].noise ** 2 + 1 / before + 1 / expected)
    return bool(last < _INCOMPLETE * expected and np.log(expected / last) > _BEYOND_CHANCE * deviation)
