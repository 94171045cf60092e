"""Joins sheets that continue each other, such as one for each year."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from model_core.data import words
from model_core.data.grid import Grid
from model_core.data.periods import dates
from model_core.data.periods.shorthand import Shorthand
from model_core.data.tables.headings import find_table
from model_core.data.tables.table import Table
from model_core.errors import quoted


def family(name: str, names: list[str]) -> list[str]:
    """The sheets whose names differ from this one's only in a number or a month."""

    def pattern(text: str) -> list[str]:
        pieces = re.findall(r"\d+|[^\d ]+", words.folded(text))
        return ["#" if piece.isdecimal() or piece in words.MONTH_NUMBERS else piece for piece in pieces]

    return [other for other in names if pattern(other) == pattern(name)]


def continue_each_other(tables: dict[str, Table]) -> bool:
    """Whether they have the same layout and different dates, unlike the sheets of two places or two revisions."""
    first = next(iter(tables.values()))
    headings = [{key for key, (_, j) in _columns(table).items() if j not in table.wide} for table in tables.values()]
    if any(bool(table.wide) != bool(first.wide) for table in tables.values()):
        return False
    if any(2 * len(own & headings[0]) < min(len(own), len(headings[0])) for own in headings):
        return False
    if _take_years_from_names(tables):
        return len({_year(name) for name in tables}) == len(tables)
    dated = [_dates(table) for table in tables.values()]
    return len(set().union(*dated)) >= 0.8 * sum(map(len, dated)) > 0


def joined(tables: dict[str, Table]) -> Table | None:
    """One table with the rows of all. Columns are matched by their headings, and one that a sheet lacks is blank."""
    dated_by_name = _take_years_from_names(tables)
    if len(tables) == 1 and not dated_by_name:
        return next(iter(tables.values()))
    columns_of = {name: _columns(table) for name, table in tables.items()}
    headings: dict[str, str] = {}
    for columns in columns_of.values():
        for key, (name, _) in columns.items():
            headings.setdefault(key, name)

    year_heading = "Season" if Shorthand.SEASONS.holds(_year(next(iter(tables)))) else "Year of the sheet"

    def rows() -> Iterator[list[str]]:
        yield ([year_heading] if dated_by_name else []) + list(headings.values())
        for name, table in tables.items():
            year, columns = [_year(name)] if dated_by_name else [], columns_of[name]
            places = [columns[key][1] if key in columns else None for key in headings]
            for cells in map(table.grid.row, table.rows):
                yield year + ["" if j is None else cells[j] for j in places]

    names, starts = list(tables), list(accumulate((len(table.rows) for table in tables.values()), initial=1))
    numbers = [table.rows for table in tables.values()]

    def origin(row: int) -> str:
        sheet = max(bisect_right(starts, row) - 1, 0)
        return f"row {numbers[sheet][row - starts[sheet]] + 1:,} of the sheet {quoted(names[sheet])}"

    whole = find_table(Grid(rows()))
    lacking = {heading: [name for name in names if key not in columns_of[name]] for key, heading in headings.items()}
    return whole and replace(whole, origin=origin, lacking=lacking)


def _columns(table: Table) -> dict[str, tuple[str, int]]:
    """Each column's heading and place, by a key that a change of case or punctuation leaves alone."""
    named = [*table.columns.items(), *((table.headings[j], j) for j in table.wide)]
    cases = [name for name in table.numeric if words.CASES.within(name)]  # a lone one may be worded differently
    found: dict[str, tuple[str, int]] = {}
    for name, j in sorted(named, key=lambda column: column[1]):
        key = "cases" if cases == [name] and not words.diseases_in(cases) else words.folded(name)
        found[f"{key} {j}" if key in found else key] = name, j
    return found


def _year(name: str) -> str:
    """Or its season."""
    if (season := re.search(Shorthand.SEASONS.value, name)) and Shorthand.SEASONS.holds(season[0]):
        return season[0]
    years = dates.years_in(name)
    return years[0] if len(years) == 1 else ""


def _take_years_from_names(tables: dict[str, Table]) -> bool:
    return all(table.lacks_years and _year(name) for name, table in tables.items())


def _dates(table: Table) -> set[str]:
    if table.wide and not table.across.form:
        return {table.headings[j] for j in table.wide}
    calendar = next(iter(table.calendars.values()), None)
    return set(filter(calendar.holds, table.date_cells(calendar).texts)) if calendar else set()
