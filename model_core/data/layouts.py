"""The three shapes of a table: a row a date, a column a date, and a row a case."""

import re

import numpy as np
import pandas as pd

from model_core.data import calendars, counts, dates, selection, words
from model_core.data.calendars import NO_DATE, Calendar
from model_core.data.decisions import Decisions, Question, counted, match, some
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.table import Table, letters
from model_core.data.totals import Entries, Totals, combine
from model_core.errors import quoted

CASE_ROWS = "(one row a case)"
DATE_COLUMNS = "(dates are the columns)"


def extract(table: Table, decisions: Decisions) -> Totals:
    _check_row_lengths(table, decisions)
    if table.header is None:
        decisions.notes.append("No row of headings was found, so the columns go by their letters.")
    return _dates_across(table, decisions) if table.wide else _dates_down(table, decisions)


def _check_row_lengths(table: Table, decisions: Decisions) -> None:
    """A row with cells to spare has had a number or a name split at a separator, and what follows has moved."""
    if not table.separator or not len(table.rows):
        return
    lengths = table.grid.lengths[table.rows]
    expected = int(np.median(lengths) if table.header is None else table.grid.lengths[table.header])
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
    calendar = table.calendars[decisions.choose("date_column", table.calendars.keys(), next(iter(table.calendars)))]
    cells = table.date_cells(calendar)
    measure = selection.measure_column(table)
    if measure and not match(decisions.given.get("column", ""), table.columns):
        decisions.reinterpret("column", "measure", table.sample(table.columns[measure]))
    if not any(words.place_rank(name) is not None for name in table.labels):
        decisions.reinterpret("region", "column", table.numeric)
    column = _value_column(table, cells, decisions)
    days = calendars.resolve(calendar, cells, lambda index: f"row {table.rows[index] + 1:,}", decisions)
    dated = days != NO_DATE
    if not dated.any():
        raise Question(f"No row has a date under {quoted(calendar.name)}.", "date_column")
    rows, known = table.rows[dated], days[dated]
    repeated = np.unique(known).size < 0.9 * known.size
    if column == CASE_ROWS:
        keep = selection.select_region(table, rows, decisions, repeated=repeated, cases=True)
        _account_for_undated(table, cells, dated, None, decisions)
        return _count_cases(table, rows[keep], known[keep], decisions)
    keep = _select(table, rows, measure if repeated else None, repeated, decisions)
    j = table.columns[column]
    _account_for_undated(table, cells, dated, j, decisions)
    return _totals(table, rows[keep], np.full(int(keep.sum()), j), known[keep], decisions)


def _dates_across(table: Table, decisions: Decisions) -> Totals:
    for name, j in table.columns.items():
        if table.wide[0] < j <= table.wide[-1] + 1 and re.fullmatch(r"\d+([-/.])\w+\1\d+", name):
            raise Question(f"The heading {quoted(name)} (column {letters(j)}) is not a date. Correct it.")
    measure = selection.measure_column(table)
    for name in table.labels:
        decisions.reinterpret("column", "measure" if name == measure else "region", table.sample(table.columns[name]))
    decisions.choose("column", {DATE_COLUMNS: "A column for each date"}, DATE_COLUMNS)
    assert table.header is not None
    wide = np.array(table.wide)
    headings = table.grid.cells(np.full(len(wide), table.header), wide)
    days = calendars.resolve(Calendar("", (), True), headings, lambda i: f"column {letters(wide[i])}", decisions)
    # Notes under the table have nothing beneath the dates.
    rows = table.rows[table.grid.filled(max(table.wide[0], 1))[table.rows] > 0]
    rows = rows[~table.grid.cells(rows, table.wide[0]).where(lambda text: text == headings[0])]
    rows = rows[_select(table, rows, measure, len(rows) > 1, decisions)]
    return _totals(table, np.repeat(rows, len(wide)), np.tile(wide, len(rows)), np.tile(days, len(rows)), decisions)


def _select(table: Table, rows: Indices, measure: str | None, repeated: bool, decisions: Decisions) -> Mask:
    keep = selection.select_measure(table, measure, rows, decisions) if measure else np.ones(len(rows), dtype=bool)
    keep[keep] = selection.select_region(table, rows[keep], decisions, repeated=repeated, besides=measure)
    return keep


def _totals(table: Table, rows: Indices, columns: Indices, days: Indices, decisions: Decisions) -> Totals:
    def place(index: int) -> str:
        j = int(columns[index])
        return f"row {rows[index] + 1:,}, column {quoted(table.headings[j]) if table.headings[j] else letters(j)}"

    def others() -> list[str]:
        beside = [table.columns[name] for name in table.numeric if name not in table.labels] + table.wide[-20:]
        return [text for j in beside for text in table.sample(j)]

    values = counts.resolve(table.grid.cells(rows, columns), place, others, table.separator, decisions)
    splitting = table.labels if np.unique(days).size < days.size else []
    labels = {
        name: table.grid.cells(rows, table.columns[name]) for name in splitting if name != decisions.made["column"]
    }
    return combine(Entries(days, values, labels, place), decisions)


def _value_column(table: Table, date_cells: Cells, decisions: Decisions) -> str:
    likely = [name for name in table.numeric if not words.names_no_count(name) and name not in table.labels]
    # A column that is named for a count stays on offer however bad its cells, so that the bad cell gets named.
    spoiled = [
        name
        for name, j in table.columns.items()
        if name not in table.numeric and name not in table.calendars
        if any(map(counts.is_number, table.sample(j)))
        or (words.CASES.are(name) and not table.sample(j))
        or match(decisions.given.get("column", ""), [name])
    ]
    options = {name: name for name in [*likely, *table.numeric, *spoiled]} | {CASE_ROWS: "Count the rows, one a case"}
    named = [name for kind in (words.CASES, words.DEATHS, words.AMOUNT) for name in likely if kind.within(name)]
    repeats = len(date_cells.texts) < len(date_cells.codes)
    identified = any(map(words.IDENTIFIER.within, table.columns))
    proposal = None
    if named or (len(likely) == 1 and not (repeats and identified)):
        proposal = (named or likely)[0]
    elif not likely and (repeats or identified):
        bad = [name for name in spoiled if words.names_a_count(name) and not words.names_no_count(name)]
        proposal = bad[0] if bad else CASE_ROWS
    held = f"The columns with numbers are {some(table.numeric)}." if table.numeric else "No column holds only numbers."
    return decisions.choose("column", options, proposal, f"{held} Which one has the counts?")


def _account_for_undated(table: Table, cells: Cells, dated: Mask, column: int | None, decisions: Decisions) -> None:
    """Totals and notes are left out. A count whose date is mistyped is refused, since leaving it out would lose it."""
    rows, undated = table.rows[~dated], cells.take(~dated)
    if column is None:
        first, last = table.rows[dated][[0, -1]]
        counts_something = (table.grid.filled()[rows] > 1) | ((first < rows) & (rows < last))
    else:
        counts_something = table.grid.cells(rows, column).where(counts.is_number)
    mistyped = counts_something & undated.where(
        lambda text: re.search(r"\d|^#{3}", text) and not words.TOTAL.within(text) and len(text) < 30
    )
    if mistyped.any():
        index = mistyped.argmax()
        raise Question(f"{quoted(undated[index])} (row {rows[index] + 1:,}) is not a date. Write it like 2020-04-30.")
    if counts_something.any():
        index = counts_something.argmax()
        label = f" ({quoted(undated[index])})" if undated[index] else ""
        left_out = counted(int(counts_something.sum()), "row")
        decisions.notes.append(f"Left out {left_out} with no date, starting at row {rows[index] + 1:,}{label}.")


def _count_cases(table: Table, rows: Indices, days: Indices, decisions: Decisions) -> Totals:
    """Two rows alike are two cases, unless they share an identifier."""
    for name, j in table.columns.items():
        if words.IDENTIFIER.within(name) and words.place_rank(name) is None:
            ids = table.grid.cells(rows, j)
            if len(rows) / 2 < len(ids.texts) < len(rows):
                whole = pd.DataFrame({k: table.grid.cells(rows, k).codes for k in table.columns.values()})
                again = whole.duplicated().to_numpy() & ids.where(bool)
                if again.any():
                    left_out = counted(int(again.sum()), "row")
                    decisions.notes.append(f"Left out {left_out} repeated in full, with the same {quoted(name)}.")
                    days = days[~again]
                break
    step = 7 if "weeks" in decisions.made and not ((days - days.min()) % 7).any() else 1
    cases = np.bincount((days - days.min()) // step).astype(float)
    decisions.notes.append(f"Counted {counted(len(days), 'row')} as one case each; a date with no row has 0.")
    return Totals(days.min() + step * np.arange(len(cases)), cases, np.zeros(len(cases), dtype=bool))


def _why_no_dates(table: Table) -> str:
    for name, j in table.columns.items():
        if (words.DATE.within(name) or words.WEEK.within(name)) and (sample := table.sample(j)):
            text = next((text for text in sample if not dates.is_date(text)), sample[0])
            yearless = dates.meanings(f"{text} 2020") and re.search(r"\D", text)
            cause = "has no year" if yearless or (words.WEEK.within(name) and len(text) < 3) else "is not a date"
            return f"{quoted(text)} in the column {quoted(name)} {cause}. Write dates like 2020-04-30, or 2020-W18."
    return f"No column holds dates: there are {some(table.columns)}. Write dates like 2020-04-30, or 2020-W18."
