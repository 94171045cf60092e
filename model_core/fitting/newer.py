"""Newer reports of a series that was fitted: whether they carry it on, what they revise, and the two as one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from model_core.analysis.outcomes import count_of, noun
from model_core.analysis.runs import Run
from model_core.data.series import Kind, Series
from model_core.fitting import defaults, gaps, stored_reports
from model_core.fitting.following.weeks import Spans
from model_core.fitting.records import Observed
from model_core.lazy import lazy
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import Fit, Matched, ReadWith
from model_core.warning import Warning, warning

_WEEK = timedelta(7)
_COMPARED_WEEKS, _FEWEST_WEEKS = 12, 3
_REVISION, _MISFIT, _LOST = 0.1, 0.3, 0.25
"""Reports seem to be another place's if most weeks are off by more than the first part of what was reported, or by
more than the second of what was fitted, or if a running total has lost the third."""
_NAMED_REVISIONS, _CLEAR_LOSS = 4, 10


def subject(output: str) -> str:
    """The same for a count's total and its new numbers, such as "cases"."""
    return count_of(output) or output


@dataclass(frozen=True)
class Earlier:
    """What a scenario knows of one series that its fit was given."""

    scenario: Scenario
    fit: Fit
    output: str

    @lazy
    def stored(self) -> Observed | None:
        """None if the scenario came without its weekly counts."""
        found = (one for one in self.fit.reports if one.output == self.output)
        return next((stored_reports.as_observed(one, self.scenario) for one in found), None)

    @lazy
    def matched(self) -> Matched | None:
        """None if the fit had no use for it."""
        return next((one for one in self.fit.series if subject(one.output) == subject(self.output)), None)

    @property
    def noun(self) -> str:
        return noun(self.scenario.declaration, self.output)

    @property
    def last_stored(self) -> date:
        """The date of its last report that was fitted."""
        return self.stored.until(self.fit.last).series.dates[-1] if self.stored else self.fit.last

    def absence(self) -> Warning:
        """What becomes of it if there are no newer reports of it."""
        return (
            warning("series-not-found", noun=self.noun) if self.stored else warning("series-would-go", noun=self.noun)
        )

    @property
    def read_with(self) -> ReadWith:
        return self.fit.read_with.get(self.output, {})

    @property
    def fraction(self) -> float:
        """As the user gave it. Where the fit found that cases were being missed, the next fit must find that anew."""
        if self.stored:
            return self.stored.fraction
        was_found = any(isinstance(one, Warning) and one.code == "cases-missed" for one in self.fit.warnings)
        return self.matched.fraction if self.matched and not was_found else 1.0

    def output_for(self, kind: Kind) -> str:
        """Its own, or for a file of the other kind, the one that counts the same."""
        suitable = defaults.outputs_for(self.scenario.declaration, kind)
        return next((name for name in suitable if subject(name) == subject(self.output)), self.output)


def series_of(scenario: Scenario) -> dict[str, Earlier]:
    """By subject, with the deaths last."""
    fit = scenario.fit
    assert fit
    latest = {subject(output): output for output in fit.outputs}
    return {name: Earlier(scenario, fit, latest[name]) for name in sorted(latest, key=lambda name: name == "deaths")}


@dataclass(frozen=True)
class Newer:
    earlier: Earlier
    given: Observed

    @lazy
    def _series(self) -> Series:
        """Without a mistyped date. A total is judged only once it is whole."""
        return (self.given.without_strays if self.given.series.kind == "new" else self.given).series

    @property
    def _stored(self) -> Series | None:
        return self.earlier.stored.series if self.earlier.stored else None

    def stray(self) -> Warning | None:
        dates = [day for day in self.given.stray_dates if day > self.earlier.fit.last]
        return warning("stray-date", series=self._series.label, date=dates[0]) if dates else None

    @lazy
    def _joined(self) -> Series | None:
        """With the stored weeks before it. None if there are none, or the two do not line up."""
        new, old = self._series, self._stored
        if not old or old.kind != new.kind or new.dates[0] <= old.dates[0]:
            return None
        reports = list(zip(old.dates, old.values, strict=True))
        if new.kind != "new":
            return _with_reports(
                new, [*(one for one in reports if one[0] < new.dates[0]), *zip(new.dates, new.values, strict=True)]
            )
        if not (boundary := self._boundary(old)):
            return None
        later = [(day, value) for day, value in zip(new.dates, new.values, strict=True) if day > boundary]
        edges = np.array([boundary.toordinal(), *(day.toordinal() for day, _ in later)])
        weeks = Spans(edges[:-1], edges[1:], np.array([value for _, value in later])).in_weeks() if later else None
        added = zip(map(date.fromordinal, weeks.ends.tolist()), weeks.counts.round(6), strict=True) if weeks else ()
        return _with_reports(new, [*(one for one in reports if one[0] <= boundary), *added])

    def _boundary(self, old: Series) -> date | None:
        """The first day on which both a stored week and a newer report end."""
        eve = self._eve
        if self._series.dates[0] > old.dates[-1] and (eve is None or eve >= old.dates[-1]):
            return old.dates[-1]
        return min({eve, *self._series.dates}.intersection(old.dates), default=None)  # type: ignore[type-var]

    @lazy
    def _eve(self) -> date | None:
        """The day before those that its first count covers. None if the reports have no rhythm to tell by."""
        first, gap = self._series.dates[0], gaps.rhythm(self._series)
        if len(self._series.dates) == 1:
            gap = {"day": 1, "week": 7, "week-mean": 7}.get(str(self.given.read_with.get("covers")))
        return first - timedelta(gap) if gap else None

    @lazy
    def whole(self) -> Observed | None:
        """The series to fit. None if it starts too late to stand alone, and cannot be joined."""
        if self._joined:
            return self.given.model_copy(update={"series": self._joined})
        stored, first = self._stored, self._series.dates[0]
        reaches_back = first <= self.earlier.fit.first + _WEEK or (stored and first <= stored.dates[0])
        return self.given if reaches_back else None

    def refusal(self) -> Warning:
        """Why there is no `whole`."""
        values = {"noun": self.earlier.noun, "start": self._series.dates[0], "first": self.earlier.fit.first}
        return (
            warning("weeks-do-not-line-up", **values) if self.earlier.stored else warning("no-weeks-to-join", **values)
        )

    def gap(self) -> Warning | None:
        """The first days that have no report, and were not already without one."""
        series, stored = self._series, self._stored
        missing = [
            (first, last)
            for first, last in gaps.missing(series)
            if last > self.earlier.fit.last or (stored and self._has_lost(stored, first, last))
        ]
        if self._joined and stored:
            last, first, eve = stored.dates[-1], series.dates[0], self._eve if series.kind == "new" else None
            longest = np.diff([day.toordinal() for day in series.dates]).max(initial=7)
            if eve > last if eve else (first - last).days > longest:
                missing.insert(0, (last + timedelta(1), eve or first - timedelta(1)))
        return warning("gap-in-reports", noun=self.earlier.noun, dates=missing[0]) if missing else None

    def _has_lost(self, stored: Series, first: date, last: date) -> bool:
        """Whether a week's report that the scenario has would have been in this gap."""
        weeks = zip(stored.dates, stored.values, strict=True)
        return any(count and first <= day - timedelta(6) and day <= last for day, count in weeks)

    def shortfall(self) -> Warning | None:
        """A file of the latest reports may hold only late additions to a week, and not all of it."""
        stored = self._stored
        revised = _revisions(stored, self._joined, self.earlier.fit.last) if stored and self._joined else []
        for day, before, now in revised:
            if before - now >= max(before / 2, _CLEAR_LOSS):
                return warning("counts-lost", noun=self.earlier.noun, day=day, before=before, now=now)
        return None

    @lazy
    def agrees(self) -> bool | None:
        """Whether it says about the same of the weeks that were fitted. None if it has too few of them to tell."""
        earlier, series = self.earlier, self._series
        if series.kind == "current":
            return None
        if earlier.stored and self._is_reread:
            return True
        if earlier.stored:
            if series.kind == earlier.stored.series.kind == "cumulative":
                before = earlier.stored.series.total_by(series.dates[0])
                if series.values[0] < (1 - _LOST) * before - 1 and series.values[-1] < before:
                    return False
            return self._is_near(Spans.of(earlier.stored.series), lambda counts: _REVISION * counts)
        if not earlier.matched:
            return None
        if earlier.matched.reported == series.total_by(earlier.fit.last):
            return True
        part = min(_MISFIT + earlier.matched.miss, 2 * _MISFIT)
        return self._is_near(self._fitted_weeks(earlier.matched), lambda counts: part * counts + 2 * np.sqrt(counts))

    @lazy
    def _is_reread(self) -> bool:
        """Whether it has the stored numbers, but takes them for new counts and not a total, or the reverse."""
        new, old = self._series, self._stored
        if not old or old.kind == new.kind:
            return False
        same = set(zip(old.dates, old.values, strict=True)) & set(zip(new.dates, new.values, strict=True))
        return 2 * len(same) > len(old.dates)

    def _is_near(self, known: Spans, tolerance: Callable[[Array], Array]) -> bool | None:
        own = Spans.of(self._series)
        last = min(self.earlier.fit.last.toordinal(), own.ends[-1])
        known = known[(known.origins >= own.origins[0]) & (known.ends <= last)][-_COMPARED_WEEKS:]
        counts = own.total_by(known.ends) - own.total_by(known.origins)
        larger = np.maximum(counts, known.counts).clip(0)
        if (weeks := np.count_nonzero(larger >= 1)) < _FEWEST_WEEKS:
            return None
        return bool(np.count_nonzero(np.abs(counts - known.counts) > tolerance(larger) + 0.5) <= weeks / 2)

    def _fitted_weeks(self, matched: Matched) -> Spans:
        """What the model makes of each."""
        scenario, fit = self.earlier.scenario, self.earlier.fit
        rows = np.arange(min((fit.last - scenario.start).days, scenario.days), -1, -7)[::-1]
        totals = matched.fraction * Run(scenario.baseline)[f"cumulative_{subject(matched.output)}"][rows]
        days = scenario.start.toordinal() + rows
        return Spans(days[:-1], days[1:], np.diff(totals))

    def notes(self) -> Iterator[Warning]:
        """That it was joined, and what it revises."""
        earlier, whole = self.earlier, self.whole
        assert whole
        if self._joined and len(self._series.dates) > 1:
            yield warning("joined-to-weeks", noun=earlier.noun, start=self._series.dates[0])
        if self._is_reread:
            is_new = self._series.kind == "new"
            yield warning("now-new-counts", noun=earlier.noun) if is_new else warning("now-a-total", noun=earlier.noun)
        elif earlier.stored and (revised := _revisions(earlier.stored.series, whole.series, earlier.fit.last)):
            yield warning("counts-revised", noun=earlier.noun, weeks=revised[-_NAMED_REVISIONS:])
            if others := revised[:-_NAMED_REVISIONS]:
                yield warning("more-revised", count=len(others), first=others[0][0])
        elif not earlier.stored and earlier.matched:
            before, now = earlier.matched.reported, whole.series.total_by(earlier.fit.last)
            if before is not None and not np.isclose(now, before):
                yield warning("total-revised", noun=earlier.noun, last=earlier.fit.last, before=before, now=now)


def _with_reports(series: Series, reports: list[tuple[date, float]]) -> Series:
    dates, values = zip(*reports, strict=True)
    return Series(label=series.label, kind=series.kind, dates=dates, values=tuple(map(float, values)))


def _revisions(old: Series, new: Series, until: date) -> list[tuple[date, float, float]]:
    """The last day of each week whose count has changed, with the count before and now."""
    days = [day for day in old.dates if new.dates[0] <= day <= min(until, new.dates[-1])]

    def counts(series: Series) -> Array:
        if series.kind == "current":
            return np.interp([day.toordinal() for day in days], [d.toordinal() for d in series.dates], series.values)
        before = series.total_by(max((day for day in old.dates if day < new.dates[0]), default=date.min))
        return np.diff([before, *map(series.total_by, days)]).round(6)

    weeks = zip(days, counts(old).tolist(), counts(new).tolist(), strict=True)
    return [week for week in weeks if not np.isclose(*week[1:])]
