"""One model of how counts are reported, and the reports that it cannot explain.

A report is the outbreak's pace, times the days that it covers as their weekdays usually count, with some noise. The
pace changes smoothly, so the reports on either side say what each should be. One that is far from that is set aside:
its days then count neither for the reports nor for the model.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from model_core.fitting.following.weeks import FEW_DAYS, Mask, Spans, Weeks
from model_core.fitting.losses import deviance
from model_core.fitting.records import Observed
from model_core.lazy import lazy
from model_core.model.expressions import Array

Reason = Literal["no-report", "taken-back", "stands-out", "last-incomplete", "last-stands-out"]

_CLEAR_COUNT, _LONGEST_SILENCE = 10, 21
"""Between reports of so many, up to so many days of nothing are a gap in reporting and not chance."""
_STEADY_WEEK = 30
"""Among fewer a week, a lump may well be a real cluster."""
_FAR, _BEYOND_NOISE = 2.0, 4.0
"""A report stands out if it is this many times off, and by so many deviations."""
_SHORT, _BEYOND_CHANCE, _FILLING_DAYS = 0.6, 3.0, 10
"""The last reports are incomplete below this part of what was to be expected, and by so many deviations."""
_USUAL_NOISE, _WEIGHT_OF_USUAL, _LEAST_NOISE = 0.2, 2, 0.05
_NEIGHBOURS, _FEWEST_NEIGHBOURS, _NEIGHBOUR_DAYS = 14, 3, 28
_REGULAR = 0.7
"""Reports have a rhythm if so many of them keep to it."""
_JUDGED_DAYS = 210
"""Older reports are taken as they are. They are not fitted, and only their broad course is used."""


@dataclass(frozen=True)
class SetAside:
    reason: Reason
    first: date
    last: date


@dataclass(frozen=True)
class Usable:
    weeks: Weeks
    set_aside: list[SetAside]


def usable(observed: Observed) -> Usable:
    given = Spans.of(observed.series)
    spans, follows_zeros = _without_silence(given)
    first, is_judged = int(spans.origins[0]) + 1, (spans.ends > spans.ends[-1] - _JUDGED_DAYS) & (spans.counts >= 0)
    weights = _by_weekday(spans)[np.arange(first, spans.ends[-1] + 1) % 7]
    found: list[tuple[Reason, Spans]] = [("taken-back", spans[spans.counts < 0])]
    if before_reporting := given[(given.ends <= spans.origins[0])]:
        found.append(("no-report", before_reporting))

    reports = _Reports(spans, first, weights)[is_judged]
    if len(reports) > _FEWEST_NEIGHBOURS:
        if observed.series.kind == "new":  # a running total catches up by itself
            silent, reports = reports.as_covered(follows_zeros[is_judged])
            found.append(("no-report", silent))
        incomplete = reports.incomplete()
        found.append(("last-incomplete", reports.spans[incomplete]))
        reports = reports[~incomplete]
        far, is_last = reports.standing_out(), reports.spans.ends == spans.ends[-1]
        found += [("stands-out", reports.spans[far & ~is_last]), ("last-stands-out", reports.spans[far & is_last])]

    weights = reports.weights.copy()
    for _, aside in found:
        for origin, end in zip(aside.origins - first, aside.ends - first, strict=True):
            weights[max(origin + 1, 0) : max(end + 1, 0)] = 0
    is_kept = weights[spans.ends - first] > 0
    kept = replace(spans, counts=spans.counts * is_kept)[: int(np.flatnonzero(is_kept).max(initial=0)) + 1]
    weeks = Weeks(observed, kept.in_weeks(), first, weights)
    return Usable(weeks[weeks.days > 0], [one for reason, aside in found for one in _joined(reason, aside)])


def _joined(reason: Reason, spans: Spans) -> list[SetAside]:
    """Days that follow each other are named as one stretch."""
    firsts, lasts = np.setdiff1d(spans.origins, spans.ends) + 1, np.setdiff1d(spans.ends, spans.origins)
    return [SetAside(reason, *map(date.fromordinal, days)) for days in zip(firsts, lasts, strict=True)]


def _without_silence(spans: Spans) -> tuple[Spans, Mask]:
    """A zero may only mean that nobody reported. Its days then belong to the next report, if there is one.

    The mask marks the reports that follow such zeros.
    """
    counted, keep = np.flatnonzero(spans.counts), np.ones(len(spans), np.bool_)
    if not counted.size:
        return spans, ~keep
    for place in np.flatnonzero(np.diff(counted) > 1):
        before, after = counted[place : place + 2]
        days = spans.origins[after] - spans.ends[before]
        around = spans.total_by(np.array([spans.ends[before] - 7, spans.ends[before], spans.origins[after] + 7]))
        if days < 7 or (days <= _LONGEST_SILENCE and np.diff(around).min() >= _CLEAR_COUNT):
            keep[before + 1 : after] = False
    last, end = spans.ends[counted[-1]], spans.ends[-1]
    same_days, other_days = np.diff(spans.total_by(np.array([last, end, last + 7]) - [[7], [14]])).T
    if end - last < 7 and not same_days.any() and other_days.sum() >= _CLEAR_COUNT:  # as at every weekend
        keep[counted[-1] + 1 :] = False
    ends = spans.ends[keep]
    origins = np.r_[spans.origins[0], ends[:-1]]
    joined = Spans(origins, ends, spans.counts[keep])
    begun = spans.origins[counted[0]]
    is_sudden = spans.total_by(begun + 7) >= _STEADY_WEEK and spans.counts[counted[0]] >= _CLEAR_COUNT
    wanted = ends > (begun if is_sudden else 0)
    joined, follows_zeros = joined[wanted], (origins != spans.origins[keep])[wanted]
    if follows_zeros[1:4].all() and len(joined) > 3:  # the first report too covers more than its own day
        joined.origins[0] = joined.ends[0] - max(joined.days[0], int(np.median(joined.days[1:4])))
    return joined, follows_zeros


def _by_weekday(spans: Spans) -> Array:
    """How much each brings, against an ordinary day. The index is the remainder of a day's ordinal."""
    days = np.arange(max(spans.origins[0], spans.ends[-1] - 84), spans.ends[-1] + 1)
    daily = np.diff(spans.total_by(days))
    if len(daily) < 27 or np.median(daily) < _CLEAR_COUNT / 2:
        return np.ones(7)
    parts = daily[3:-3] / np.maximum(sliding_window_view(daily, 7).mean(axis=1), 1)
    usual = np.maximum([np.median(parts[days[4:-3] % 7 == weekday]) for weekday in range(7)], 0.05)
    return np.asarray(usual / usual.mean())


@dataclass(frozen=True)
class _Line:
    """For each report, the pace of its neighbours on one side: its logarithm at the nearest, and its slope a day."""

    times: Array
    levels: Array
    slopes: Array

    def at(self, times: Array, which: int | slice = slice(None)) -> tuple[Array, Array]:
        """The pace at these times if it stays, and if it goes on changing."""
        levels, change = self.levels[which], self.slopes[which] * (times - self.times[which])
        return np.exp(levels + 0 * times), np.exp(levels + np.clip(change, -3, 3))


def _line_before(times: Array, logs: Array, count: int) -> _Line:
    """Theil and Sen's line, which a stray neighbour does not move. NaN where there are too few."""
    line = _Line(*np.full((3, len(times)), np.nan))
    for size in range(_FEWEST_NEIGHBOURS, min(count, len(times) - 1) + 1):
        which = slice(size, None if size == count else size + 1)
        x, y = (sliding_window_view(one[:-1], size)[: len(times[which])] for one in (times, logs))
        i, j = np.triu_indices(size, 1)
        slopes = np.median((y[:, j] - y[:, i]) / (x[:, j] - x[:, i]), axis=1)
        line.times[which], line.slopes[which] = x[:, -1], slopes
        line.levels[which] = np.median(y - slopes[:, None] * (x - x[:, -1:]), axis=1)
    return line


@dataclass(frozen=True)
class _Reports:
    """Single reports, each beside what its neighbours lead one to expect."""

    spans: Spans
    first: int
    weights: Array
    """As in `Weeks`."""

    def __len__(self) -> int:
        return len(self.spans)

    def __getitem__(self, which: Mask) -> _Reports:
        return self if which.all() else replace(self, spans=self.spans[which])

    @lazy
    def days(self) -> Array:
        total = np.r_[0, self.weights.cumsum()]
        return np.asarray(total[self.spans.ends + 1 - self.first] - total[self.spans.origins + 1 - self.first])

    @lazy
    def times(self) -> Array:
        return np.asarray((self.spans.origins + self.spans.ends) / 2)

    @lazy
    def lines(self) -> tuple[_Line, _Line]:
        """From before, and from after."""
        logs = np.log((self.spans.counts + 0.5) / self.days)
        count = int(np.clip(_NEIGHBOUR_DAYS / np.median(self.spans.days), _FEWEST_NEIGHBOURS + 1, _NEIGHBOURS))
        after = _line_before(self.times[::-1], logs[::-1], count)
        return _line_before(self.times, logs, count), _Line(after.times[::-1], after.levels[::-1], after.slopes[::-1])

    @lazy
    def paces(self) -> tuple[Array, Array]:
        """The lowest and the highest that the neighbours suggest for each. Next to a report, any of theirs will do."""
        own = self.spans.counts / self.days
        beside = np.array([np.r_[np.nan, own[:-1]], np.r_[own[1:], np.nan]])
        suggested = np.array([pace for line in self.lines for pace in line.at(self.times)])
        suggested[:, np.isnan(suggested).all(axis=0)] = own[np.isnan(suggested).all(axis=0)]
        suggested = np.vstack([suggested, np.where(self.spans.days >= FEW_DAYS, beside, np.nan)])
        return np.nanmin(suggested, axis=0), np.nanmax(suggested, axis=0)

    @lazy
    def dispersion(self) -> float:
        """From how far most reports are from the line before them, beyond chance."""
        expected = (self.lines[0].at(self.times)[1] * self.days)[_FEWEST_NEIGHBOURS:]
        misses = np.log((self.spans.counts[_FEWEST_NEIGHBOURS:] + 0.5) / expected) ** 2
        excess = max(np.quantile(misses / 1.32 - 1 / (expected + 1), 0.75, method="lower"), 0) if misses.size else 0
        variance = (len(misses) * excess + _WEIGHT_OF_USUAL * _USUAL_NOISE**2) / (len(misses) + _WEIGHT_OF_USUAL)
        return 1 / float(variance + _LEAST_NOISE**2)

    def surprise(self, expected: Array, which: slice = slice(None)) -> Array:
        """In deviations, and below 0 for a count that is too low."""
        return deviance(self.spans.counts[which], expected + 1e-9, self.dispersion)

    def as_covered(self, follows_zeros: Mask) -> tuple[Spans, _Reports]:
        """The days for which no report came, and the reports with the days that they do cover.

        One that comes out of turn may hold all the days since the last, or as many as usual. Its size says which.
        """
        spans, weekdays = self.spans, self.spans.ends % 7
        usual, is_counted = spans.days.copy(), spans.counts > 0
        for weekday in np.unique(weekdays[is_counted]):
            alike = is_counted & (weekdays == weekday)
            usual[alike] = np.median(spans.days[alike if alike.sum() > 2 else is_counted])
        is_late, in_turn = spans.days >= 1.5 * usual, abs(spans.days - usual) <= usual / 4
        is_regular = (in_turn & is_counted).sum() >= _REGULAR * is_counted.sum()
        own = replace(self, spans=replace(spans, origins=spans.ends - np.minimum(usual, spans.days)))
        own_days = np.where(is_late, own.days, self.days * usual / spans.days)
        pace = np.nan_to_num(np.fmin(*(line.at(self.times)[0] for line in self.lines)))
        if_all, if_own = self.surprise(pace * self.days), self.surprise(pace * own_days)

        # A blank is seldom made up for. A zero may be true, and so may a gap between reports that have no rhythm.
        doubt = np.where(is_regular & ~follows_zeros, 1, _BEYOND_CHANCE)
        is_lost = is_late & (if_all < -doubt) & (if_own + if_all < _BEYOND_CHANCE - doubt)
        is_shifted = is_regular & (abs(spans.days - usual) <= usual / 3) & (abs(if_own) < abs(if_all))
        weights, origins = self.weights.copy(), np.where(is_lost, own.spans.origins, spans.origins)
        for i in np.flatnonzero(is_shifted & (spans.days != usual)):
            weights[spans.origins[i] + 1 - self.first : spans.ends[i] + 1 - self.first] *= usual[i] / spans.days[i]
        covered = _Reports(replace(spans, origins=origins), self.first, weights)
        return Spans(spans.origins, origins, spans.counts)[is_lost], covered

    def incomplete(self) -> Mask:
        """The last reports, if they all fall short of the line before them, and end far below even its level."""
        spans, found = self.spans, np.zeros(len(self), np.bool_)
        is_short = False
        for first in range(len(self) - 1, _FEWEST_NEIGHBOURS - 1, -1):
            tail = slice(first, None)
            longest = _FILLING_DAYS if spans.counts[tail].any() else 2 * 7
            if first < len(self) - 1 and spans.ends[-1] - spans.origins[first] > longest:
                break
            level, trend = (pace * self.days[tail] for pace in self.lines[0].at(self.times[tail], first))
            before = (spans.counts / self.days)[first - 2 : first].min()  # so that a lump sets no standard
            least = np.minimum(np.minimum(level, trend), before * self.days[tail])
            doubt = np.sqrt(len(least) + len(least) ** 2 / 4)  # the line's own error is the same in them all
            is_far = self.surprise(least, tail).sum() < -_BEYOND_CHANCE * doubt
            is_plenty = 7 * least[-1] / self.days[-1] >= (_CLEAR_COUNT if spans.days[-1] >= FEW_DAYS else _STEADY_WEEK)
            is_short |= bool(is_far and is_plenty and spans.counts[-1] < _SHORT * least[-1])
            if is_short and self.surprise(trend, tail).max() < -0.3:
                found[tail] = True
        return found

    def standing_out(self) -> Mask:
        least, most = (pace * self.days for pace in self.paces)
        is_high = (self.spans.counts > _FAR * most) & (self.surprise(most) > _BEYOND_NOISE)
        is_low = (self.spans.counts < least / _FAR) & (self.surprise(least) < -_BEYOND_NOISE)
        return np.asarray((is_high | is_low) & (7 * self.paces[1] >= _STEADY_WEEK))
