"""Counts the rows of a table that has one for each case."""

from datetime import date

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.decisions import Decisions, Question, counted, some
from model_core.data.grid import Indices, Mask
from model_core.data.periods.calendars import NO_DATE, Spans
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.selection import dating, measures
from model_core.data.sums.parts import ALL_PARTS
from model_core.data.sums.totals import Totals
from model_core.data.tables.subjects import CASE_TYPE
from model_core.data.tables.table import Table
from model_core.errors import quoted

_NOT_DISCARDED = "(not discarded)"


def count(table: Table, decisions: Decisions) -> Totals:
    """The region comes before the date, since one country may record onsets and another only confirmations."""
    keep = np.zeros(len(table.rows), dtype=bool)
    for calendar in table.calendars.values():
        keep |= dating.dated_rows(table, calendar)
    any_date = keep.copy()
    keep[keep] = measures.select_rows(table, table.rows[keep], None, decisions, repeated=False)
    keep[keep] = _of_case_type(table, table.rows[keep], decisions)
    calendar = dating.choose(table, keep, decisions, cases=True)
    spans = dating.spans(table, calendar, decisions)
    dated = spans.lasts != NO_DATE
    if not (keep & dated).any():
        raise Question(f"None of these rows has a date under {quoted(calendar.name)}.", "date_column")
    dating.account_for_undated(table, calendar, ~dated & (keep | ~any_date), None, decisions)
    keep &= dated
    keep[keep] = ~_repeated(table, table.rows[keep], decisions)
    spans = spans[keep]
    days = _all_periods(spans)
    cases = np.bincount(np.searchsorted(days, spans.lasts), minlength=len(days)).astype(float)
    decisions.notes.append(f"Counted {counted(int(keep.sum()), 'row')} as one case each; a date with no row has 0.")
    return Totals(days, cases, np.zeros(len(days), dtype=bool), spans.lasts, table.rows[keep])


def _of_case_type(table: Table, rows: Indices, decisions: Decisions) -> Mask:
    """All are counted unless the user says otherwise, but a row that was found to be no case is a close call."""
    name = next((name for name in table.labels if table.subjects[name] == CASE_TYPE), None)
    if name is None or name == decisions.made.get("region_column"):
        return np.ones(len(rows), dtype=bool)
    cells = table.cells(name, rows).rewritten(str.casefold)
    decisions.nouns["part"] = CASE_TYPE
    options = {ALL_PARTS: "All together"}
    types = {text: text for text in sorted(cells.texts) if text not in ("", ALL_PARTS)}
    discarded = cells.where(words.DISCARDED.within)
    if discarded.any() and not discarded.all():
        marks = some(cells.take(discarded).texts, 3)
        found = f"Under {quoted(name)}, {marks} marks {counted(int(discarded.sum()), 'row')} as no case."
        options = {_NOT_DISCARDED: "All but those", **options}
        chosen = decisions.doubt("part", options | types, ALL_PARTS, f"{found} Which rows should count?")
    else:
        chosen = decisions.choose("part", options | types, ALL_PARTS)
    return ~discarded if chosen == _NOT_DISCARDED else cells.where(lambda text: chosen in (text, ALL_PARTS))


def _repeated(table: Table, rows: Indices, decisions: Decisions) -> Mask:
    """Two rows alike are two cases, unless they share an identifier."""
    for name in table.columns:
        if words.IDENTIFIER.within(name) and words.place_rank(name) is None:
            ids = table.cells(name, rows)
            if len(rows) / 2 < len(ids.texts) < len(rows):
                whole = pd.DataFrame({column: table.cells(column, rows).codes for column in table.columns})
                again: Mask = whole.duplicated().to_numpy() & ids.where(bool)
                if again.any():
                    left_out = counted(int(again.sum()), "row")
                    decisions.notes.append(f"Left out {left_out} repeated in full, with the same {quoted(name)}.")
                return again
    return np.zeros(len(rows), dtype=bool)


def _all_periods(spans: Spans) -> Indices:
    """The last day of every day, week or month from the first case to the last."""
    first, last, lengths = int(spans.lasts.min()), int(spans.lasts.max()), set(np.unique(spans.lengths).tolist())
    if lengths <= MONTH_LENGTHS and all(date.fromordinal(day).day == 1 for day in np.unique(spans.firsts).tolist()):
        return np.array([day for day in range(first, last + 1) if date.fromordinal(day + 1).day == 1])
    return np.arange(first, last + 1, 7 if 7 in lengths and not ((spans.lasts - first) % 7).any() else 1)
