"""Tables whose columns are dates, or are the months, weeks or years that complete a row's date."""

import re

import numpy as np

from model_core.data import counts, words
from model_core.data.form import DATE_COLUMNS, Form, Question
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.periods import calendars, yearless
from model_core.data.periods.calendars import NO_DATE, Calendar
from model_core.data.periods.shorthand import WHOLE_YEARS, Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.data.selection import count_columns, dating, labels
from model_core.data.sums.totals import Totals, add_up
from model_core.data.tables.table import Table, letters
from model_core.facts import Fact


def extract(table: Table, keep: Mask, form: Form) -> Totals:
    labels.take_column_for_rows(table, form)
    form.choose("rows", form.options["rows"], "counts")
    wide = _columns_to_read(table, form)
    form.roles |= dict.fromkeys(wide.ravel().tolist(), "count")
    _account_for_undated_columns(table, form)
    # Notes under the table have nothing beneath the dates, and the headings may be repeated.
    keep = keep & (table.grid.filled(max(table.wide[0], 1))[table.rows] > 0)
    keep &= ~np.all([table.grid.cells(table.rows, j).where(table.headings[j].__eq__) for j in table.wide[:3]], axis=0)
    headings = Cells.of([table.headings[j] for j in wide[:, 0]])
    if table.across.spelling in (*WHOLE_YEARS, *Yearless) and table.calendars:
        return _across_and_down(table, keep, wide, headings, form)
    if table.across.spelling is Shorthand.SEASONS:
        raise Question("date_column", "only-seasons")

    def place(index: int) -> Fact:
        return Fact("column", letter=letters(wide[index, 0]))

    spans = calendars.resolve(table.across, headings, place, table.context, form)
    dated = np.flatnonzero(spans.lasts != NO_DATE)
    if len(dated) < len(wide):
        form.skip(len(wide) - len(dated), Fact("no-date", cell=headings.example(spans.lasts == NO_DATE, place)))
    rows = table.rows[keep][labels.select(table, table.rows[keep], np.zeros(keep.sum(), dtype=np.intp), form)]
    each = np.tile(dated, len(rows))
    return add_up(table, np.repeat(rows, len(dated)), wide[each], spans.lasts[each], spans[each], form)


def _columns_to_read(table: Table, form: Form) -> Indices:
    """For each date, those to add up."""
    if not (names := list(dict.fromkeys(table.measures.values()))):
        if "sum" in form.lists:
            raise Question("sum", "nothing-to-add")
        years = {table.headings[j]: j for j in table.wide if table.across.spelling in WHOLE_YEARS and table.calendars}
        chosen = form.choose("column", [DATE_COLUMNS, *years], DATE_COLUMNS)
        return np.array([years[chosen]] if chosen in years else table.wide)[:, None]
    is_split = not any(words.EVERYTHING.are(n) or words.DEATHS.within(n) or words.RATE.within(n) for n in names)
    form.likely["column"], guess = names, (None, Fact("which-of-date", names=names)) if names[1:] else (names[0], None)
    chosen_names = count_columns.named(names, names if is_split else [], guess, form)
    each = [[j for j in table.wide if table.measures[j] == name] for name in chosen_names]
    if len({tuple(table.headings[j] for j in columns) for columns in each}) > 1:
        raise Question("column", "different-dates", names=chosen_names)
    return np.array(each).T


def _account_for_undated_columns(table: Table, form: Form) -> None:
    """Numbers among the dates, or next to them, may be counts whose date is mistyped."""
    for name in table.numeric:
        j, is_other = (
            table.columns[name],
            words.TOTAL.within(name) or words.names_no_count(name) or name in table.labels,
        )
        if table.wide[0] - 1 <= j <= table.wide[-1] + 1 and not is_other:
            is_among_months = table.wide[0] < j < table.wide[-1] and table.across.spelling is Yearless.MONTHS
            if (is_among_months and name.isalpha()) or re.fullmatch(r"\d+([-/.])\w+\1\d+", name):
                form.skip(1, Fact("no-date", cell=Fact("cell", text=name, place=Fact("column", letter=letters(j)))))
            else:
                form.note("undated-column", column=name)


def _across_and_down(table: Table, keep: Mask, wide: Indices, headings: Cells, form: Form) -> Totals:
    """A row a year and a column a month or a week, or the reverse."""
    down = dating.choose(table, keep, form)
    pieces = table.date_cells(down).filled_down() if down.spelling in WHOLE_YEARS else table.date_cells(down)
    dating.account_for_undated(table, down, keep & ~pieces.where(down.holds), wide[:, 0].tolist(), form)
    keep = keep & pieces.where(down.holds)
    keep[keep] = labels.select(table, table.rows[keep], pieces.codes[keep], form)
    downs, acrosses = np.repeat(np.flatnonzero(keep), len(wide)), np.tile(np.arange(len(wide)), keep.sum())
    rows, columns, sides = table.rows[downs], wide[acrosses], (pieces.take(downs), headings.take(acrosses))
    (parts, years), finer = (sides, down) if table.across.spelling in WHOLE_YEARS else (sides[::-1], table.across)
    unit, are_seasons = finer.spelling, Shorthand.SEASONS in (down.spelling, table.across.spelling)
    if not isinstance(unit, Yearless) or (are_seasons and unit not in (Yearless.WEEKS, Yearless.MONTHS)):
        raise Question("date_column", "only-seasons")
    cells, whole = parts.paired(years, lambda part, year: unit.in_year(part, year[:4])), Calendar(finer.name, ())
    if are_seasons or finer is table.across or yearless.are_in_one_order(parts, is_one_series=True):
        cells = yearless.in_calendar_years(cells, unit, form, are_seasons=are_seasons)
    # Such a table has a cell for week 53, or for 29 February, in years that have none.
    is_sure = cells.where(lambda text: len(whole.meanings(text)) > (unit is Yearless.WEEKS))
    wanted = is_sure | table.grid.written(rows, columns[:, 0]).where(counts.is_some)
    rows, columns, cells = rows[wanted], columns[wanted], cells.take(wanted)
    spans = calendars.resolve(whole, cells, table.places(rows, columns[:, 0]), table.context, form)
    dated = ~dating.skip_mistyped(cells, spans.lasts == NO_DATE, table.places(rows, columns[:, 0]), form)
    return add_up(table, rows[dated], columns[dated], spans.lasts[dated], spans[dated], form)
