"""Which days a report covers: its own, the week to it, or the week or month that it begins."""

from datetime import date

import numpy as np

from model_core.data import words
from model_core.data.form import Form
from model_core.data.grid import Floats, Indices
from model_core.data.periods.yearless import Yearless
from model_core.data.series import Interval, Kind
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import Table
from model_core.facts import Fact

_COVERS = ("day", "week", "week-mean")
_MONDAY, _SUNDAY = 1, 0


def counted_once(heading: str, totals: Totals, form: Form) -> tuple[Indices, Floats]:
    """New counts for periods that do not overlap. Of weeks that roll on daily, every seventh is kept."""
    days, values, lengths = totals.days, totals.values, totals.lengths
    if max(lengths) > 2 * min(lengths) + 7:
        form.note("unequal-periods", number=min(lengths), other=max(lengths))
    gap = np.median(np.diff(days)) if len(days) > 1 else max(lengths)
    is_daily, usual = gap < 6, "week" if gap == 7 else "day"
    if (is_daily and (words.ROLLING.within(heading) or lengths == {7})) or (gap == 7 and words.MEAN.within(heading)):
        covers = form.doubt("covers", _COVERS, usual, Fact("may-roll", column=heading))
    else:
        covers = form.choose("covers", _COVERS, usual)
    if covers == "week-mean":
        values = (7 * values).round(9)
        form.note("times-seven")
    if covers == "day" or not is_daily:
        return days, values
    kept = [len(days) - 1]
    while (earlier := int(np.searchsorted(days, days[kept[0]] - 7, "right")) - 1) >= 0:
        kept.insert(0, earlier)
    form.note("every-seventh")
    form.note("between-weeks", count=(np.diff(days[kept]) - 7).sum())
    return days[kept], values[kept]


def begun(table: Table, totals: Totals, days: Indices, kind: Kind, form: Form, *, may_guess: bool) -> Interval | None:
    """The period that each date begins, or None if the dates end their periods."""
    heading = form.made.get("date_column", "")
    is_start, has_ends = words.is_start(heading), totals.lengths != {1}
    if kind == "current" or "weeks" in form.made or (has_ends and not is_start):
        return None
    are_weeks = totals.lengths == {7} and (np.diff(days) > 1).all()
    if (period := "week" if are_weeks else _spacing(days, is_said="dated" in form.given or is_start)) is None:
        return None
    if may_guess and not is_start and not words.END.within(heading):
        if period == "week":
            is_start = kind == "new" and _begin_numbered_weeks(table, totals, heading)
        else:
            is_start = kind == "new" or words.MONTH.within(heading)
    if form.choose("dated", ["last", "first"], "first" if is_start else "last") == "last":
        return None
    form.note("begins-week" if period == "week" else "begins-period")
    return period


def _spacing(days: Indices, *, is_said: bool) -> Interval | None:
    """The odd date out of step does not stop reports from being weekly."""
    gaps, starts = np.diff(days), [date.fromordinal(day) for day in days.tolist()]
    if len(days) < (2 if is_said else 3):
        return None
    if all(start.day == 1 for start in starts):
        return "year" if all(start.month == 1 for start in starts) else "month" if gaps.min() <= 31 else None
    whole_weeks, in_step = (gaps % 7 == 0).mean(), np.bincount(days % 7).max() / len(days)
    return "week" if (gaps == 7).any() and max(whole_weeks, in_step) >= 0.6 else None


def _begin_numbered_weeks(table: Table, totals: Totals, heading: str) -> bool:
    """No week ends on a Monday. A Sunday may end one or begin one, which the week's number beside it can show."""
    days, rows = totals.entry_days[:200], totals.entry_rows[:200]
    if (weekday := np.bincount(days % 7).argmax()) not in (_MONDAY, _SUNDAY) or table.wide:
        return False
    weeks = np.array([date.fromordinal(day + 1).isocalendar().week for day in days.tolist()])
    beside = [table.cells(name, rows) for name in table.columns if words.WEEK.within(name) and name != heading]
    numbers = [np.array([Yearless.WEEKS.number(text[-2:]) for text in cells.texts])[cells.codes] for cells in beside]
    return (weekday == _MONDAY and words.WEEK.within(heading)) or any((own == weeks).mean() >= 0.7 for own in numbers)
