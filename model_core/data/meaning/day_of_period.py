"""Whether the date of a weekly or monthly report is its first day or its last."""

from datetime import date
from operator import eq

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions
from model_core.data.grid import Indices
from model_core.data.periods.yearless import Yearless
from model_core.data.selection import dating
from model_core.data.series import Interval, Kind
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import Table

_MONDAY, _SUNDAY = 1, 0


def begun(table: Table, totals: Totals, days: Indices, kind: Kind, decisions: Decisions) -> Interval | None:
    """The period that each date begins, or None if the dates end their periods."""
    heading = decisions.made.get("date_column", "")
    is_start, has_ends = dating.is_start(heading), totals.lengths != {1}
    if kind == "current" or "weeks" in decisions.made or (has_ends and not is_start):
        return None
    are_weeks = totals.lengths == {7} and (np.diff(days) > 1).all()
    period = "week" if are_weeks else _spacing(days, is_said="dated" in decisions.given or is_start)
    if period is None:
        if len(totals.lengths) > 1:
            decisions.notes.append("These dates begin periods of different lengths. For a fit, use their last days.")
        return None
    if not is_start and not words.END.within(heading):
        if period == "week":
            is_start = kind == "new" and _begin_numbered_weeks(table, totals, heading)
            is_start = is_start or (not table.wide and dating.is_six_days_before_another(table, heading, decisions))
        else:
            is_start = kind == "new" or words.MONTH.within(heading)
    options = {"last": f"The last day of its {period}", "first": f"The first day of its {period}"}
    if decisions.choose("dated", options, "first" if is_start else "last") == "last":
        return None
    later = "six days later" if period == "week" else "at its end"
    decisions.notes.append(f"Each date begins its {period}, so charts and fits place its count {later}.")
    return period


def _spacing(days: Indices, *, is_said: bool) -> Interval | None:
    """The odd date out of step does not stop reports from being weekly."""
    gaps = np.diff(days)
    if len(days) < (2 if is_said else 3):
        return None
    starts = [date.fromordinal(day) for day in days.tolist()]
    if all(start.day == 1 for start in starts):
        return "year" if all(start.month == 1 for start in starts) else "month" if gaps.min() <= 31 else None
    whole_weeks = (gaps % 7 == 0).mean()
    in_step = np.bincount(days % 7).max() / len(days)
    return "week" if (gaps == 7).any() and max(whole_weeks, in_step) >= 0.6 else None


def _begin_numbered_weeks(table: Table, totals: Totals, heading: str) -> bool:
    """No week ends on a Monday. A Sunday may end one or begin one, which the week's number beside it can show."""
    days, rows = totals.entry_days[:200], totals.entry_rows[:200]
    weekday = int(np.bincount(days % 7).argmax())
    if weekday == _MONDAY and words.WEEK.within(heading):
        return True
    if weekday not in (_MONDAY, _SUNDAY) or table.wide:
        return False
    mondays = [date.fromordinal(day + (weekday == _SUNDAY)).isocalendar().week for day in days.tolist()]
    for name in table.columns:
        if words.WEEK.within(name) and name != heading:
            cells = table.cells(name, rows)
            numbers = [Yearless.WEEKS.number(cells[index][-2:]) for index in range(len(rows))]
            if sum(map(eq, numbers, mondays)) >= 0.7 * len(rows):
                return True
    return False
