"""Tables whose columns are dates, or are the months, weeks or years that complete a row's date."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from model_core.data import counts, words
from model_core.data.decisions import Decisions, Question, some
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.periods import calendars, long_years
from model_core.data.periods.calendars import NO_DATE, Calendar
from model_core.data.periods.shorthand import WHOLE_YEARS, Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.data.selection import dating, measures
from model_core.data.selection.count_columns import DATE_COLUMNS
from model_core.data.sums import entries
from model_core.data.sums.totals import Totals
from model_core.data.tables.table import Table, letters
from model_core.errors import quoted

_MISTYPED_DATE = re.compile(r"\d+([-/.])\w+\1\d+")
_MONTHS = [name for name in words.MONTH_NUMBERS if len(name) > 5]


def extract(table: Table, decisions: Decisions) -> Totals:
    for name, j in table.columns.items():
        is_misspelt = table.across.form is Yearless.MONTHS and get_close_matches(words.folded(name), _MONTHS, 1, 0.8)
        if table.wide[0] - 1 <= j <= table.wide[-1] + 1 and (is_misspelt or _MISTYPED_DATE.fullmatch(name)):
            raise Question(f"The heading {quoted(name)} (column {letters(j)}) is not a date. Correct it.")
    measures.take_column_for_rows(table, decisions, regions_too=True)
    wide = np.array(_columns_to_read(table, decisions))
    # Notes under the table have nothing beneath the dates.
    is_data = table.grid.filled(max(table.wide[0], 1))[table.rows] > 0
    is_data &= ~_repeats_headings(table)
    if table.across.form in (*WHOLE_YEARS, *Yearless) and table.calendars:
        return _dates_across_and_down(table, is_data, wide, decisions)
    if table.across.form is Shorthand.SEASONS:
        raise Question("The columns are seasons, but no column says which week or month each row is.")
    headings = Cells.of([table.headings[j] for j in wide])
    spans = calendars.resolve(table.across, headings, lambda i: f"column {letters(wide[i])}", table.context, decisions)
    if (spans.lasts == NO_DATE).any():
        index = spans.lasts.argmin()
        raise Question(f"The heading {quoted(headings[index])} (column {letters(wide[index])}) is not in that year.")
    rows = table.rows[is_data]
    rows = rows[measures.select_rows(table, rows, np.zeros_like(rows), decisions, repeated=len(rows) > 1)]
    spans = spans[np.tile(np.arange(len(wide)), len(rows))]
    return entries.totals(table, np.repeat(rows, len(wide)), np.tile(wide, len(rows)), spans.lasts, spans, decisions)


def _columns_to_read(table: Table, decisions: Decisions) -> Sequence[int]:
    if not table.measures:
        years = {table.headings[j]: j for j in table.wide if table.across.form in WHOLE_YEARS and table.calendars}
        options = {DATE_COLUMNS: "A column for each date"} | {year: year for year in years}
        chosen = decisions.choose("column", options, DATE_COLUMNS)
        return [years[chosen]] if chosen in years else table.wide
    names = list(dict.fromkeys(table.measures.values()))
    question = f"Each date has several columns: {some(names)}. Which one should be read?"
    chosen = decisions.choose("column", names, None if names[1:] else names[0], question)
    return [j for j in table.wide if table.measures[j] == chosen]


def _repeats_headings(table: Table) -> Mask:
    repeats = np.ones(len(table.rows), dtype=bool)
    for j in table.wide[:3]:
        repeats &= table.grid.cells(table.rows, j).where(table.headings[j].__eq__)
    return repeats


def _dates_across_and_down(table: Table, is_data: Mask, wide: Indices, decisions: Decisions) -> Totals:
    """A row a year and a column a month or a week, or the reverse."""
    down = table.calendars[decisions.choose("date_column", table.calendars.keys(), next(iter(table.calendars)))]
    pieces = table.date_cells(down)
    pieces = pieces.filled_down() if down.form in WHOLE_YEARS else pieces
    dated = pieces.where(down.holds)
    dating.account_for_undated(table, down, is_data & ~dated, table.wide[0], decisions)
    keep = is_data & dated
    days = pieces.codes[keep]
    keep[keep] = measures.select_rows(
        table, table.rows[keep], days, decisions, repeated=np.unique(days).size < days.size
    )
    headings = Cells.of([table.headings[j] for j in wide])
    width, height = len(wide), int(keep.sum())
    rows, columns = np.repeat(table.rows[keep], width), np.tile(wide, height)
    sides = pieces.take(np.repeat(np.flatnonzero(keep), width)), headings.take(np.tile(np.arange(width), height))
    parts, years = sides if table.across.form in WHOLE_YEARS else sides[::-1]
    finer = down if table.across.form in WHOLE_YEARS else table.across
    form = finer.form
    assert isinstance(form, Yearless)
    cells, whole = parts.paired(years, lambda part, year: form.in_year(part, year[:4])), Calendar(finer.name, ())
    if form in (Yearless.WEEKS, Yearless.MONTHS) and (finer is table.across or long_years.are_in_one_order(parts)):
        are_seasons = Shorthand.SEASONS in (down.form, table.across.form)
        cells = long_years.in_calendar_years(cells, form, decisions, are_seasons=are_seasons)
    elif Shorthand.SEASONS in (down.form, table.across.form):
        raise Question("It is not clear in which year of its season each row is. Sort the rows by time.")
    # Such a table has a cell for week 53, or for 29 February, in years that have none.
    is_sure = cells.where(lambda text: len(whole.meanings(text)) > (form is Yearless.WEEKS))
    counting = table.grid.cells(rows, columns).where(lambda text: any(counts.meanings(text).values()))
    rows, columns, cells = rows[is_sure | counting], columns[is_sure | counting], cells.take(is_sure | counting)

    def place(index: int) -> str:
        return f"{table.row_name(rows[index])}, column {letters(columns[index])}"

    spans = calendars.resolve(whole, cells, place, table.context, decisions)
    dating.refuse_mistyped(cells, spans.lasts == NO_DATE, place)
    return entries.totals(table, rows, columns, spans.lasts, spans, decisions)
