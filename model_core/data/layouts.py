"""The three shapes of a table: a row a date, a column a date, and a row a case."""

import re
from collections.abc import Sequence

import numpy as np

from model_core.data import (
    calendars,
    count_columns,
    counts,
    dates,
    dating,
    line_lists,
    measures,
    repeats,
    spellings,
    words,
)
from model_core.data.calendars import NO_DATE, Calendar, Spans
from model_core.data.count_columns import CASE_ROWS, DATE_COLUMNS
from model_core.data.decisions import Decisions, Question, match, some
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.shorthand import Shorthand
from model_core.data.table import ROW_NUMBERS, Table, letters
from model_core.data.totals import Entries, Totals, combine
from model_core.data.yearless import Yearless
from model_core.errors import quoted


def extract(table: Table, decisions: Decisions) -> Totals:
    _check_row_lengths(table, decisions)
    if table.header is None:
        decisions.notes.append("No row of headings was found, so the columns go by their letters.")
    for field in ("column", "date_column", "region_column"):
        if (tag := match(decisions.given.get(field, ""), table.tags)) and not match(
            decisions.given[field], table.columns
        ):
            decisions.given[field] = table.tags[tag]
    return _dates_across(table, decisions) if table.wide else _dates_down(table, decisions)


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


def _has_data(cells: list[str]) -> bool:
    return any(map(dates.is_date, cells)) or 2 * sum(map(counts.is_number, cells)) >= sum(map(bool, cells))


def _dates_down(table: Table, decisions: Decisions) -> Totals:
    if not table.calendars:
        raise Question(_why_no_dates(table))
    if (given := decisions.given.get("column")) and (by := match(given, table.calendars)):
        decisions.given = {"date_column": by} | decisions.given | {"column": CASE_ROWS}
    if not match(decisions.given.get("column", ""), table.columns):
        _take_column_for_rows(table, decisions, regions_too=False)
    if not any(words.place_rank(name) is not None for name in table.labels):
        decisions.reinterpret("region", "column", table.numeric)
    likeliest = match(decisions.given.get("date_column", ""), table.calendars) or next(iter(table.calendars))
    cells = table.date_cells(table.calendars[likeliest])
    column = count_columns.choose(table, len(cells.texts) < len(cells.codes), decisions)
    if column == CASE_ROWS:
        return line_lists.count(table, decisions)
    calendar = dating.choose(table, np.ones(len(table.rows), dtype=bool), decisions)
    own = dating.spans(table, calendar, decisions)
    dated = own.lasts != NO_DATE
    if not dated.any():
        raise Question(f"No row has a date under {quoted(calendar.name)}.", "date_column")
    j, keep = table.columns[column], dated.copy()
    repeated = np.unique(own.lasts[dated]).size < 0.9 * dated.sum()
    keep[keep] = measures.select_rows(table, table.rows[dated], own.lasts[dated], decisions, repeated=repeated)
    repeats.note_shared_by_regions(own.lasts[dated], table.cells(column, table.rows[dated]), keep[dated], decisions)
    dating.account_for_undated(table, calendar, ~dated, j, decisions)
    spans = dating.with_other_end(table, calendar, own, decisions)
    return _totals(table, table.rows[keep], np.full(int(keep.sum()), j), own.lasts[keep], spans[keep], decisions)


def _dates_across(table: Table, decisions: Decisions) -> Totals:
    for name, j in table.columns.items():
        if table.wide[0] < j <= table.wide[-1] + 1 and re.fullmatch(r"\d+([-/.])\w+\1\d+", name):
            raise Question(f"The heading {quoted(name)} (column {letters(j)}) is not a date. Correct it.")
    _take_column_for_rows(table, decisions, regions_too=True)
    wide = np.array(_columns_to_read(table, decisions))
    headings = Cells.of([table.headings[j] for j in wide])
    # Notes under the table have nothing beneath the dates.
    is_data = table.grid.filled(max(table.wide[0], 1))[table.rows] > 0
    is_data &= ~_repeats_headings(table)
    if table.across.form in (Shorthand.YEARS, *Yearless) and table.calendars:
        return _dates_across_and_down(table, is_data, headings, decisions)
    spans = calendars.resolve(table.across, headings, lambda i: f"column {letters(wide[i])}", table.context, decisions)
    if (spans.lasts == NO_DATE).any():
        index = spans.lasts.argmin()
        raise Question(f"The heading {quoted(headings[index])} (column {letters(wide[index])}) is not in that year.")
    rows = table.rows[is_data]
    rows = rows[measures.select_rows(table, rows, np.zeros_like(rows), decisions, repeated=len(rows) > 1)]
    spans = spans[np.tile(np.arange(len(wide)), len(rows))]
    return _totals(table, np.repeat(rows, len(wide)), np.tile(wide, len(rows)), spans.lasts, spans, decisions)


def _columns_to_read(table: Table, decisions: Decisions) -> Sequence[int]:
    if not table.measures:
        decisions.choose("column", {DATE_COLUMNS: "A column for each date"}, DATE_COLUMNS)
        return table.wide
    names = list(dict.fromkeys(table.measures.values()))
    question = f"Each date has several columns: {some(names)}. Which one should be read?"
    chosen = decisions.choose("column", names, None if names[1:] else names[0], question)
    return [j for j in table.wide if table.measures[j] == chosen]


def _repeats_headings(table: Table) -> Mask:
    repeats = np.ones(len(table.rows), dtype=bool)
    for j in table.wide[:3]:
        repeats &= table.grid.cells(table.rows, j).where(table.headings[j].__eq__)
    return repeats


def _dates_across_and_down(table: Table, is_data: Mask, headings: Cells, decisions: Decisions) -> Totals:
    """A row a year and a column a month or a week, or the reverse."""
    down = table.calendars[decisions.choose("date_column", table.calendars.keys(), next(iter(table.calendars)))]
    pieces = table.date_cells(down)
    pieces = pieces.filled_down() if down.form is Shorthand.YEARS else pieces
    dated = pieces.where(down.holds)
    dating.account_for_undated(table, down, is_data & ~dated, table.wide[0], decisions)
    keep = is_data & dated
    days = pieces.codes[keep]
    keep[keep] = measures.select_rows(
        table, table.rows[keep], days, decisions, repeated=np.unique(days).size < days.size
    )
    width, height = len(table.wide), int(keep.sum())
    rows, columns = np.repeat(table.rows[keep], width), np.tile(table.wide, height)
    sides = pieces.take(np.repeat(np.flatnonzero(keep), width)), headings.take(np.tile(np.arange(width), height))
    parts, years = sides if table.across.form is Shorthand.YEARS else sides[::-1]
    finer = down if table.across.form is Shorthand.YEARS else table.across
    form = finer.form
    assert isinstance(form, Yearless)
    cells, whole = parts.paired(years, lambda part, year: form.in_year(part, year[:4])), Calendar(finer.name, ())
    # Such a table has a cell for week 53, or for 29 February, in years that have none.
    is_sure = cells.where(lambda text: len(whole.meanings(text)) > (form is Yearless.WEEKS))
    counting = table.grid.cells(rows, columns).where(lambda text: any(counts.meanings(text).values()))
    rows, columns, cells = rows[is_sure | counting], columns[is_sure | counting], cells.take(is_sure | counting)

    def place(index: int) -> str:
        return f"{table.row_name(rows[index])}, column {letters(columns[index])}"

    spans = calendars.resolve(whole, cells, place, table.context, decisions)
    dating.refuse_mistyped(cells, spans.lasts == NO_DATE, place)
    return _totals(table, rows, columns, spans.lasts, spans, decisions)


def _take_column_for_rows(table: Table, decisions: Decisions, *, regions_too: bool) -> None:
    """What is a column in one file is a measure, a disease or a region in another."""
    if "column" in decisions.given:
        stacked = measures.columns(table, decisions, repeated=True)
        for name in table.labels if regions_too else stacked:
            decisions.reinterpret(
                "column", "measure" if name in stacked else "region", table.sample(table.columns[name])
            )


def _totals(table: Table, rows: Indices, columns: Indices, days: Indices, spans: Spans, decisions: Decisions) -> Totals:
    """Each entry is the cell at a row and a column, which is dated by a day and covers a span."""
    counting = table.grid.cells(rows, columns).where(counts.is_number)
    keep = ~repeats.holding_shorter_periods(spans, counting, decisions)
    rows, columns, days, spans = rows[keep], columns[keep], days[keep], spans[keep]

    def place(index: int) -> str:
        j = int(columns[index])
        return f"{table.row_name(rows[index])}, column {quoted(table.headings[j]) if table.headings[j] else letters(j)}"

    def others() -> list[str]:
        beside = [*(table.columns[name] for name in table.numeric if name not in table.labels), *table.wide[-20:]]
        return [text for j in beside for text in table.sample(j)]

    values = counts.resolve(table.grid.cells(rows, columns), place, others, table.separator, decisions)
    labels, sources = {}, {}
    if np.unique(days).size < days.size:
        names = (name for name in table.labels if name != decisions.made["column"])
        reported = np.where(np.isnan(values), -np.arange(len(days)), days)  # a blank is beside no other row
        labels = {name: spellings.unify(table, name, rows, reported)[0] for name in names}
        sources = {name: table.cells(name, rows) for name in table.columns if words.SOURCE.within(name)}
    return combine(Entries(days, spans.lengths, values, rows, labels, sources, table.subjects, place), decisions)


def _why_no_dates(table: Table) -> str:
    for name, j in table.columns.items():
        if (words.DATE.within(name) or words.WEEK.within(name)) and (sample := table.sample(j)):
            text = next((text for text in sample if not dates.is_date(text)), sample[0])
            return (
                f"{quoted(text)} in the column {quoted(name)} is not a date. Write dates like 2020-04-30, or 2020-W18."
            )
    return f"No column holds dates: there are {some(table.columns)}. Write dates like 2020-04-30, or 2020-W18."
