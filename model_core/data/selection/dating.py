"""Weighs the columns that could date a row, and finds the period that each row covers."""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.decisions import Decisions, Question, counted, some
from model_core.data.form import Choices
from model_core.data.grid import Cells, Mask
from model_core.data.periods import calendars, long_years
from model_core.data.periods.calendars import NO_DATE, Calendar, Spans
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.data.tables.table import Table
from model_core.errors import quoted

_SUMMARIES = (words.TOTAL, words.EVERYTHING, words.PARTIAL)
_NEARLY_EMPTY = 0.5
"""A column is passed over if it dates less than this part of the rows that the fullest dates."""


def dated_rows(table: Table, calendar: Calendar) -> Mask:
    return table.date_cells(calendar).where(calendar.holds)


def choose(table: Table, among: Mask, decisions: Decisions, *, cases: bool = False) -> Calendar:
    """The likeliest column, unless it is nearly empty in these rows, or begins periods that another column ends."""
    likeliest = next(iter(table.calendars.values()))
    proposal: str | None = likeliest.name
    question = ""
    _take_order_from_other_end(table, likeliest, decisions)
    if "date_column" not in decisions.given and len(table.calendars) > 1:
        proposal, question = _full_enough(table, likeliest, among, decisions)
        if proposal and not cases and is_start(proposal):
            proposal = _start_or_end(table, table.calendars[proposal], decisions).name
    return table.calendars[decisions.choose("date_column", table.calendars.keys(), proposal, question)]


def is_start(heading: str) -> bool:
    return words.START.within(heading) and not words.END.within(heading)


def spans(table: Table, calendar: Calendar, decisions: Decisions) -> Spans:
    """Each row's period, as its own column gives it."""
    cells = table.date_cells(calendar)
    has_year_apart = len(calendar.columns) == 2 and not calendar.form
    if has_year_apart and long_years.are_in_one_order(cells, is_one_series=table.context.is_one_series):
        form = Yearless.WEEKS if words.WEEK.within(calendar.name) else Yearless.MONTHS
        cells = long_years.in_calendar_years(cells, form, decisions)
    return calendars.resolve(calendar, cells, lambda i: table.row_name(table.rows[i]), table.context, decisions)


def with_other_end(table: Table, calendar: Calendar, own: Spans, decisions: Decisions) -> Spans:
    """Each row's period, from its start to its end, where the table has a column for each."""
    other = _other_end(table, calendar)
    if not (other and (theirs := _quietly(table, other, decisions))):
        return own
    periods = _periods(own, theirs) if is_start(calendar.name) else _periods(theirs, own)
    if periods is None:
        return own
    is_known = periods.firsts != NO_DATE
    return Spans(np.where(is_known, periods.firsts, own.firsts), np.where(is_known, periods.lasts, own.lasts))


def is_six_days_before_another(table: Table, heading: str, decisions: Decisions) -> bool:
    """Whether a column begins the weeks that another ends, whatever they are called."""
    if len(table.calendars) < 2:
        return False
    own = _quietly(table, table.calendars[heading], decisions)
    others = (_quietly(table, other, decisions) for name, other in table.calendars.items() if name != heading)
    days = (other.lasts for other in others if other and (other.lengths == 1).all())
    return own is not None and any((later - own.lasts == 6).mean() >= 0.8 for later in days)


def account_for_undated(
    table: Table, calendar: Calendar, undated: Mask, column: int | None, decisions: Decisions
) -> None:
    """Totals and notes are left out. A count whose date is mistyped is refused, since leaving it out would lose it."""
    if not undated.any():
        return
    rows, cells = table.rows[undated], table.date_cells(calendar).take(undated)
    if column is None:
        first, last = table.rows[~undated][[0, -1]]
        counts_something = (table.grid.filled()[rows] > 1) | ((first < rows) & (rows < last))
    else:
        counts_something = table.grid.cells(rows, column).where(counts.is_number)
    if column is not None and _gives_weeks_or_months(table, calendar):
        years = counts_something & cells.where(Shorthand.YEARS.holds)
        if years.any():
            left_out = counted(int(years.sum()), "row")
            example = quoted(cells[years.argmax()])
            decisions.notes.append(f"Left out {left_out} for a whole year, such as {example}, among shorter periods.")
        counts_something &= ~years
    if "first_date" in decisions.made and (absent := counts_something & cells.where(calendar.holds)).any():
        raise Question(f"There is no {quoted(cells[absent.argmax()])} in that year. Is the year right?", "first_date")
    refuse_mistyped(cells, counts_something, lambda index: table.row_name(rows[index]))
    if counts_something.any():
        index = counts_something.argmax()
        label = f" ({quoted(cells[index])})" if cells[index] else ""
        left_out = counted(int(counts_something.sum()), "row")
        decisions.notes.append(f"Left out {left_out} with no date, starting at {table.row_name(rows[index])}{label}.")


def refuse_mistyped(undated: Cells, counts_something: Mask, place: Callable[[int], str]) -> None:
    is_total = undated.where(lambda text: any(kind.within(text) for kind in _SUMMARIES))
    mistyped = (
        counts_something & ~is_total & undated.where(lambda text: re.search(r"\d|^#{3}", text) and len(text) < 30)
    )
    if mistyped.any():
        index = int(mistyped.argmax())
        if week := re.fullmatch(r"(\d{4})\D{0,9}53", undated[index]):
            raise Question(f"{quoted(undated[index])} ({place(index)}) is not a date: {week[1]} has no week 53.")
        raise Question(f"{quoted(undated[index])} ({place(index)}) is not a date. Write it like 2020-04-30.")


def _gives_weeks_or_months(table: Table, calendar: Calendar) -> bool:
    found = (period for text in table.date_cells(calendar).texts[:200] for period in calendar.meanings(text).values())
    return calendar.form is not None or any(period.last > period.first for period in found)


def _full_enough(table: Table, likeliest: Calendar, among: Mask, decisions: Decisions) -> tuple[str | None, str]:
    """A proposal, or else a question."""
    own, rows = int(dated_rows(table, likeliest)[among].sum()), int(among.sum())
    if own >= 0.95 * rows:
        return likeliest.name, ""
    filled = {name: int(dated_rows(table, calendar)[among].sum()) for name, calendar in table.calendars.items()}
    events = {name: count for name, count in filled.items() if not _is_bookkeeping(name)}
    said = f"{quoted(likeliest.name)} dates only {own:,} of the {counted(rows, 'row')}"
    if own >= _NEARLY_EMPTY * max(filled.values()):
        fullest = max(events, key=lambda name: events[name], default=likeliest.name)
        if filled[fullest] > 1.1 * own:
            decisions.notes.append(f"{said}; {quoted(fullest)} dates {filled[fullest]:,}.")
        return likeliest.name, ""
    enough = [name for name, count in events.items() if count >= _NEARLY_EMPTY * max(filled.values())]
    if len(enough) == 1:
        decisions.notes.append(f"{said}, so {quoted(enough[0])} is used, which dates {filled[enough[0]]:,}.")
        return enough[0], ""
    fuller = sorted((name for name in filled if filled[name] > own), key=lambda name: -filled[name])
    return None, f"{said}, fewer than {some(fuller, 4)}. Which date should be used?"


def _start_or_end(table: Table, start: Calendar, decisions: Decisions) -> Calendar:
    """The start will do where it shows when each period ends."""
    end = _other_end(table, start)
    if end is None:
        return start
    starts, ends = _quietly(table, start, decisions), _quietly(table, end, decisions)
    if not (starts and ends and (periods := _periods(starts, ends))) or _are_regular(periods):
        return start
    ends_are_next_starts = not (periods.lasts == ends.lasts).any()
    return start if ends_are_next_starts and set(periods.lengths) <= {1, *MONTH_LENGTHS} else end


def _are_regular(periods: Spans) -> bool:
    """Days or weeks. A week may be cut short, be a working week, or be written up to the first day of the next."""
    known = periods[periods.firsts != NO_DATE]
    lengths = set(np.unique(known.lengths).tolist())
    in_step = np.bincount(known.firsts % 7).max() >= 0.8 * len(known.firsts)
    return lengths <= {1, 7} or (max(lengths) <= 8 and bool(in_step))


def _is_bookkeeping(heading: str) -> bool:
    return words.BOOKKEEPING.within(heading) or words.ENTERED.within(heading)


def _other_end(table: Table, calendar: Calendar) -> Calendar | None:
    """The column of ends beside one of starts, or the reverse."""
    if not is_start(calendar.name) and not words.END.within(calendar.name):
        return None
    fits = words.END.within if is_start(calendar.name) else is_start
    others = [other for other in table.calendars.values() if fits(other.name) and len(other.columns) == 1]
    return min(others, key=lambda other: abs(other.columns[0] - calendar.columns[0]), default=None)


def _take_order_from_other_end(table: Table, calendar: Calendar, decisions: Decisions) -> None:
    """01/02/2031 may be in either order, but not where its period ends on 28/02/2031."""
    other = _other_end(table, calendar)
    if other and "dates" not in decisions.given and not _quietly(table, calendar, decisions):
        trial = Decisions(Choices())
        with suppress(Question):
            spans(table, other, trial)
        if order := trial.made.get("dates"):
            decisions.given["dates"] = order


def _quietly(table: Table, calendar: Calendar, decisions: Decisions) -> Spans | None:
    """A look at a column that is not being read, which must raise no question."""
    known = {field: (decisions.given | decisions.made).get(field) for field in ("dates", "weeks", "first_date")}
    try:
        return spans(table, calendar, Decisions(Choices(**known)))
    except Question:
        return None


def _periods(starts: Spans, ends: Spans) -> Spans | None:
    """NO_DATE where a row's two ends make none. None if they overlap, as illnesses do and reporting periods do not."""
    makes_sense = (starts.firsts != NO_DATE) & (starts.firsts <= ends.lasts)
    if not makes_sense.any():
        return None
    distinct = pd.DataFrame({"first": starts.firsts, "last": ends.lasts})[makes_sense].drop_duplicates()
    firsts, lasts = distinct.sort_values(["first", "last"]).to_numpy().T
    straddling = (firsts[:-1] < firsts[1:]) & (firsts[1:] < lasts[:-1]) & (lasts[:-1] < lasts[1:])
    is_week = lasts[:-1] - firsts[:-1] == 6  # two countries' weeks may begin on different days
    if (straddling & ~is_week).sum() > len(firsts) / 2:
        return None
    # Some write a period up to the first day of the next.
    is_open = len(firsts) > 1 and (firsts < lasts).all() and (lasts[:-1] == firsts[1:]).mean() >= 0.8
    return Spans(np.where(makes_sense, starts.firsts, NO_DATE), np.where(makes_sense, ends.lasts - is_open, NO_DATE))
