"""The three shapes of a table: a row a date, a column a date, and a row a case."""

from dataclasses import replace

import numpy as np

from model_core.data import counts, words
from model_core.data.form import CASE_ROWS, Form, Question, match, meant
from model_core.data.grid import Grid, Mask
from model_core.data.periods import dates
from model_core.data.periods.calendars import NO_DATE
from model_core.data.selection import conditions, count_columns, dating, labels, line_lists, wide
from model_core.data.sums import totals, versions
from model_core.data.tables import date_columns
from model_core.data.tables.headings import find_table
from model_core.data.tables.table import ROW_NUMBERS, Table
from model_core.errors import InputError
from model_core.facts import Fact


def table_in(grid: Grid, form: Form) -> Table:
    """A column that the user names for the dates shows where the headings are, whatever the other rows look like."""
    if (table := find_table(grid)) is None:
        raise InputError(Fact("files.no-table"))
    named, known = _date_columns(form), [*table.calendars, *(() if table.wide else table.columns)]
    if (table.wide and form.given.get("rows") == "cases") or not all(match(name, known) for name in named):
        return find_table(grid, dates_under=named[0] if named else "") or table
    return table


def as_pointed(table: Table, form: Form) -> Table:
    """The table, with the columns that the user has named in their roles. No guess overrules that."""
    given = form.given
    for field in ("column", "date_column", "region_column"):
        if (tag := match(given.get(field, ""), table.tags)) and not match(given[field], table.columns):
            given[field] = table.tags[tag]
    if given.get("rows") != "counts" and not table.wide and (by := match(given.get("column", ""), table.calendars)):
        given |= {"column": CASE_ROWS} | ({} if _date_columns(form) else {"date_column": by})
    form.options |= {"rows": ["counts", "cases"], "date_column": [*table.calendars, *table.columns]}
    named = (given.get("column", ""), *form.lists.get("sum", ()), *versions.choose(table, form))
    if taken := frozenset(filter(None, (match(name, table.columns) for name in named))):
        table = replace(table, taken=taken)
    if (names := _date_columns(form)) and (names[1:] or not match(names[0], table.calendars)):
        columns = {name: table.columns[name] for name in (meant("date_column", name, table.columns) for name in names)}
        pointed = date_columns.pointed(columns, table.sample, form)
        table, given["date_column"] = replace(table, pointed=pointed), pointed.name
    return table


def _date_columns(form: Form) -> tuple[str, ...]:
    return form.lists.get("date_column") or tuple(filter(None, [form.given.get("date_column")]))


def extract(table: Table, form: Form) -> totals.Totals:
    above = [table.grid.row(row, 100) for row in range(0 if table.wide else min(table.header or 0, 200))]
    if table.header is None:
        form.note("no-headings")
    elif any(any(map(dates.is_date, cells)) and any(map(counts.is_number, cells)) for cells in above):
        form.note("table-above", row=table.header + 1)
    keep = conditions.met(table, form)
    keep &= ~_shifted(table, keep, form)
    return wide.extract(table, keep, form) if table.wide else _dates_down(table, keep, form)


def _shifted(table: Table, among: Mask, form: Form) -> Mask:
    """A row with cells to spare has had a number or a name split at a separator, and what follows has moved."""
    grid, shifted = table.grid, np.zeros_like(among)
    if not grid.separator or not len(lengths := grid.lengths[table.rows]):
        return shifted
    expected = int(np.median(lengths) if table.header is None else grid.lengths[table.header])
    expected += table.headings[0] == ROW_NUMBERS
    too_long = np.flatnonzero(among & (grid.filled(expected)[table.rows] > 0))
    for index in too_long if "unreadable" in form.given else too_long[:1000]:
        cells = grid.row(table.rows[index])
        has_counts = any(map(counts.is_number, cells)) and (table.wide or _has_data(cells))
        shifted[index] = any(cells[expected:]) and has_counts
    if shifted.any():
        row = table.rows[shifted.argmax()]
        problem = Fact("shifted", row=row + 1, count=grid.lengths[row], most=expected, text=grid.separator)
        form.skip(shifted.sum(), problem)
    if 1 < lengths[-1] < expected and (lengths[:-1] == expected).all() and _has_data(grid.row(table.rows[-1])):
        form.note("cut-off", row=table.rows[-1] + 1)
    return shifted


def _has_data(cells: list[str]) -> bool:
    return any(map(dates.is_date, cells)) or 2 * sum(map(counts.is_number, cells)) >= sum(map(bool, cells))


def _dates_down(table: Table, keep: Mask, form: Form) -> totals.Totals:
    if not table.calendars:
        form.likely["date_column"] = [n for n in table.columns if words.DATE.within(n) or words.WEEK.within(n)]
        raise Question("date_column", "no-dates", names=form.likely["date_column"] or list(table.columns))
    if not match(form.given.get("column", ""), table.columns):
        labels.take_column_for_rows(table, form)
    if not (names := count_columns.choose(table, form)):
        return line_lists.count(table, keep, form)
    for name in filter(table.grid.lacking.get, names):
        form.note("sheets-lack", column=name, few=table.grid.lacking[name])
    columns, calendar = [table.columns[name] for name in names], dating.choose(table, keep, form)
    own = dating.spans(table, calendar, form)
    undated, keep = keep & (own.lasts == NO_DATE), keep & (own.lasts != NO_DATE)
    if not keep.any():
        raise Question("date_column", "none-dated", column=calendar.name)
    keep[keep] = labels.select(table, table.rows[keep], own.lasts[keep], form)
    dating.account_for_undated(table, calendar, undated, columns, form)
    spans, rows = dating.with_other_end(table, calendar, own, form)[keep], table.rows[keep]
    return totals.add_up(table, rows, np.tile(columns, (len(rows), 1)), own.lasts[keep], spans, form)
