"""The three shapes of a table: a row a date, a column a date, and a row a case."""

import numpy as np

from model_core.data import counts, words
from model_core.data.decisions import Decisions, Question, match, some
from model_core.data.periods import dates
from model_core.data.periods.calendars import NO_DATE
from model_core.data.selection import count_columns, dating, line_lists, measures, wide
from model_core.data.selection.count_columns import CASE_ROWS
from model_core.data.sums import entries, repeats
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import ROW_NUMBERS, Table
from model_core.errors import quoted


def extract(table: Table, decisions: Decisions) -> Totals:
    _check_row_lengths(table, decisions)
    if table.header is None:
        decisions.notes.append("No row of headings was found, so the columns go by their letters.")
    elif not table.wide and sum(_is_dated_count(table.grid.row(row, 100)) for row in range(min(table.header, 200))) > 2:
        decisions.notes.append(
            f"Only the table under the headings in row {table.header + 1:,} is read, not that above."
        )
    for field in ("column", "date_column", "region_column"):
        if (tag := match(decisions.given.get(field, ""), table.tags)) and not match(
            decisions.given[field], table.columns
        ):
            decisions.given[field] = table.tags[tag]
    return wide.extract(table, decisions) if table.wide else _dates_down(table, decisions)


def _check_row_lengths(table: Table, decisions: Decisions) -> None:
    """A row with cells to spare has had a number or a name split at a separator, and what follows has moved."""
    if not table.separator or not len(table.rows):
        return
    lengths = table.grid.lengths[table.rows]
    expected = int(np.median(lengths) if table.header is None else table.grid.lengths[table.header])
    expected += table.headings[0] == ROW_NUMBERS
    for row in table.rows[table.grid.filled(expected)[table.rows] > 0][:1000]:
        cells = table.grid.row(row)
        if any(cells[expected:]) and any(map(counts.is_number, cells)) and (table.wide or _has_data(cells)):
            raise Question(
                f"Row {row + 1:,} has {table.grid.lengths[row]} cells where the table has {expected} columns. "
                f"Put quotation marks round any number or name that holds {quoted(table.separator)}."
            )
    if 1 < lengths[-1] < expected and (lengths[:-1] == expected).all() and _has_data(table.grid.row(table.rows[-1])):
        decisions.notes.append(f"The last row, {table.rows[-1] + 1:,}, is short of cells: the file may be cut off.")


def _is_dated_count(cells: list[str]) -> bool:
    return any(map(dates.is_date, cells)) and any(map(counts.is_number, cells))


def _has_data(cells: list[str]) -> bool:
    return any(map(dates.is_date, cells)) or 2 * sum(map(counts.is_number, cells)) >= sum(map(bool, cells))


def _dates_down(table: Table, decisions: Decisions) -> Totals:
    if not table.calendars:
        raise Question(_why_no_dates(table))
    if (given := decisions.given.get("column")) and (by := match(given, table.calendars)):
        decisions.given = {"date_column": by} | decisions.given | {"column": CASE_ROWS}
    if not match(decisions.given.get("column", ""), table.columns):
        measures.take_column_for_rows(table, decisions, regions_too=False)
    if not table.has_places:
        decisions.reinterpret("region", "column", table.numeric)
    likeliest = match(decisions.given.get("date_column", ""), table.calendars) or next(iter(table.calendars))
    cells = table.date_cells(table.calendars[likeliest])
    column = count_columns.choose(table, len(cells.texts) < len(cells.codes), decisions)
    if sheets := table.lacking.get(column):
        decisions.notes.append(
            f"There is no column {quoted(column)} on {some(sheets, 4)}, so their dates are left out."
        )
    if column == CASE_ROWS:
        return line_lists.count(table, decisions)
    calendar = dating.choose(table, np.ones(len(table.rows), dtype=bool), decisions)
    own = dating.spans(table, calendar, decisions)
    dated = own.lasts != NO_DATE
    if not dated.any():
        raise Question(f"No row has a date under {quoted(calendar.name)}.", "date_column")
    j, keep = table.columns[column], dated.copy()
    rows, days = table.rows[dated], own.lasts[dated]
    keep[keep] = measures.select_rows(table, rows, days, decisions, repeated=measures.are_repeated(days))
    repeats.note_shared_by_regions(table, rows, days, keep[dated], decisions)
    dating.account_for_undated(table, calendar, ~dated, j, decisions)
    spans = dating.with_other_end(table, calendar, own, decisions)
    return entries.totals(table, table.rows[keep], np.full(int(keep.sum()), j), own.lasts[keep], spans[keep], decisions)


def _why_no_dates(table: Table) -> str:
    for name, j in table.columns.items():
        if (words.DATE.within(name) or words.WEEK.within(name)) and (sample := table.sample(j)):
            text = next((text for text in sample if not dates.is_date(text)), sample[0])
            return (
                f"{quoted(text)} in the column {quoted(name)} is not a date. Write dates like 2020-04-30, or 2020-W18."
            )
    return f"No column holds dates: there are {some(table.columns)}. Write dates like 2020-04-30, or 2020-W18."
