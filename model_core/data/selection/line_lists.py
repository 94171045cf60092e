"""Counts the rows of a table that has one for each case."""

from datetime import date

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.form import ALL_PARTS, NOT_DISCARDED, Form, Question
from model_core.data.grid import Indices, Mask
from model_core.data.periods.calendars import NO_DATE, Spans
from model_core.data.periods.dates import MONTH_LENGTHS
from model_core.data.selection import dating, labels
from model_core.data.sums import versions
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import CASE_TYPE, Table
from model_core.facts import Fact


def count(table: Table, keep: Mask, form: Form) -> Totals:
    """The region comes before the date, since one country may record onsets and another only confirmations."""
    any_date = np.any([table.dated_rows(calendar) for calendar in table.calendars.values()], axis=0)
    dateless, keep = keep & ~any_date, keep & any_date
    numbered = list(filter(words.IDENTIFIER.within, table.records))
    if "version_column" in form.made:  # then a case's number may stand in many rows
        numbered += [*filter(words.IDENTIFIER.are, table.undated), *table.records]
    if identifier := next(iter(numbered), None):
        keep[any_date] &= _each_once(table, identifier, table.rows[any_date], form)  # whatever the conditions
    keep[keep] = labels.select(table, table.rows[keep], None, form)
    keep[keep] = _of_case_type(table, table.rows[keep], form)
    calendar = dating.choose(table, keep, form)
    spans = dating.spans(table, calendar, form)
    undated, keep = dateless | (keep & (spans.lasts == NO_DATE)), keep & (spans.lasts != NO_DATE)
    if not keep.any():
        raise Question("date_column", "none-dated", column=calendar.name)
    dating.account_for_undated(table, calendar, undated, [], form)
    if not identifier:
        keep[keep] = versions.latest(table, table.rows[keep], spans.lasts[keep], form)
    days, lasts = _all_periods(spans[keep]), spans.lasts[keep]
    cases = np.bincount(np.searchsorted(days, lasts), minlength=len(days)).astype(float)
    form.note("cases", count=len(lasts))
    return Totals(days, cases, np.zeros(len(days), bool), np.zeros(len(days), bool), lasts, table.rows[keep])


def _of_case_type(table: Table, rows: Indices, form: Form) -> Mask:
    """All are counted unless the user says otherwise, but a row that was found to be no case is a close call."""
    free = (name for name in table.labels if table.columns[name] not in form.roles)
    if (name := next((name for name in free if table.subjects[name] == CASE_TYPE), None)) is None:
        return np.ones(len(rows), dtype=bool)
    cells, form.nouns["part"] = table.cells(name, rows).rewritten(str.casefold), CASE_TYPE
    options, discarded = [ALL_PARTS, *sorted(filter(None, cells.texts))], cells.where(words.DISCARDED.within)
    if discarded.any() and not discarded.all():
        question = Fact("discarded", column=name, few=cells.take(discarded).texts, count=discarded.sum())
        chosen = form.doubt("part", [NOT_DISCARDED, *options], ALL_PARTS, question)
    else:
        chosen = form.choose("part", options, ALL_PARTS)
    return ~discarded if chosen == NOT_DISCARDED else cells.where(lambda text: chosen in (text, ALL_PARTS))


def _each_once(table: Table, identifier: str, rows: Indices, form: Form) -> Mask:
    """Rows that share an identifier are one case if they are alike in full, or are versions of each other."""
    codes = table.grid.codes[rows, table.columns[identifier]]  # too many to tidy one by one
    keys = np.where(codes, codes, -1 - np.arange(len(rows)))
    again = pd.Series(keys).duplicated(keep=False).to_numpy(copy=True)
    again[again] = pd.DataFrame({name: table.cells(name, rows[again]).codes for name in table.columns}).duplicated()
    form.note("repeated-cases", count=again.sum(), column=identifier)
    return ~again & versions.latest(table, rows, keys, form)


def _all_periods(spans: Spans) -> Indices:
    """The last day of every day, week or month from the first case to the last."""
    first, last, lengths = int(spans.lasts.min()), int(spans.lasts.max()), set(pd.unique(spans.lengths).tolist())
    if lengths <= MONTH_LENGTHS and all(date.fromordinal(day).day == 1 for day in pd.unique(spans.firsts).tolist()):
        return np.array([day for day in range(first, last + 1) if date.fromordinal(day + 1).day == 1])
    return np.arange(first, last + 1, 7 if 7 in lengths and not ((spans.lasts - first) % 7).any() else 1)
