"""Chooses a workbook's sheet, and joins those that continue each other, such as one for each year."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate

from model_core.data import words
from model_core.data.cells.workbook import read_sheet
from model_core.data.form import ALL, Form, Question, match
from model_core.data.grid import Grid
from model_core.data.periods import dates
from model_core.data.periods.shorthand import Shorthand
from model_core.data.tables.headings import find_table
from model_core.data.tables.table import Table
from model_core.errors import InputError
from model_core.facts import Fact

Tables = Callable[[str], Table | None]

_MOST_TRIED, _MOST_JOINED = 20, 200


def choose(content: bytes, form: Form) -> Grid:
    """By default the first sheet that has dates and the chosen column, with its continuations."""
    names, first = read_sheet(content, 0)

    @cache
    def table_on(name: str) -> Table | None:
        return find_table(first if name == names[0] else read_sheet(content, names.index(name))[1])

    given = form.given.get("sheet", ALL)
    is_open = given == ALL or (given.lower() == "all" and not match("all", names))
    guess = _likeliest(names, table_on, form.given.get("column")) if is_open else None
    if guess and (tables := _continuations(guess, names, table_on, form)):
        form.given["sheet"] = ALL
        form.choose("sheet", [ALL, *names], None)
        form.note("joined", count=len(tables), few=list(tables))
    else:
        name = form.choose("sheet", names, guess, Fact("which-sheet"))
        form.options["sheet"] = [ALL, *names] if not is_open and _family(name, names)[1:] else names
        if not (table := table_on(name)):
            raise Question("sheet", "empty-sheet", sheet=name)
        tables = {name: table}
    if is_open and (others := [other for other in names if other not in tables]):
        form.note("other-sheets", sheets=list(tables), few=others)
    return _joined(tables) if len(tables) > 1 or _take_years_from_names(tables) else next(iter(tables.values())).grid


def _likeliest(names: list[str], table_on: Tables, column: str | None) -> str | None:
    """Whole dates go before bare years or weeks, which a summary or a list of contents may have."""
    ranks = {}
    for name in names[:_MOST_TRIED]:
        if (table := table_on(name)) and (table.wide or table.calendars):
            lacks_column = column is not None and not match(column, table.columns)
            ranks[name] = (lacks_column, table.lacks_years or table.has_only_years)
            if not any(ranks[name]):
                break
    return min(ranks, key=lambda name: ranks[name], default=None if names[1:] else names[0])


def _family(name: str, names: list[str]) -> list[str]:
    """The sheets whose names differ from this one's only in a number or a month."""

    def pattern(text: str) -> list[str]:
        pieces = re.findall(r"\d+|[^\d ]+", words.folded(text))
        return ["#" if piece.isdecimal() or piece in words.MONTH_NUMBERS else piece for piece in pieces]

    return [other for other in names if pattern(other) == pattern(name)]


def _continuations(name: str, names: list[str], table_on: Tables, form: Form) -> dict[str, Table]:
    """The sheets that hold the same table for other dates, or nothing. One that cannot be opened is named."""
    tables = {}
    for other in _family(name, names)[:_MOST_JOINED] if names[1:] else ():
        try:
            if (table := table_on(other)) and (table.wide or table.calendars):
                tables[other] = table
            elif table:
                form.note("undated-sheet", sheet=other)
        except InputError as error:
            form.note("bad-sheet", sheet=other, reason=error.fact)
        if len(tables) == 2 and not _continue_each_other(tables):
            return {}
    return tables if len(tables) > 1 and _continue_each_other(tables) else {}


def _continue_each_other(tables: dict[str, Table]) -> bool:
    """Whether they have the same layout and different dates, unlike the sheets of two places or two revisions."""
    headings = [{key for key, (_, j) in _columns(table).items() if j not in table.wide} for table in tables.values()]
    if len({bool(table.wide) for table in tables.values()}) > 1:
        return False
    if any(2 * len(own & headings[0]) < min(len(own), len(headings[0])) for own in headings):
        return False
    if _take_years_from_names(tables):
        return len({_year(name) for name in tables}) == len(tables)
    dated = [_dates(table) for table in tables.values()]
    return len(set().union(*dated)) >= 0.8 * sum(map(len, dated)) > 0


def _joined(tables: dict[str, Table]) -> Grid:
    """One table with the rows of all. Columns are matched by their headings, and one that a sheet lacks is blank."""
    dated_by_name, columns_of = _take_years_from_names(tables), {name: _columns(one) for name, one in tables.items()}
    headings: dict[str, tuple[str, str]] = {}
    for name, table in tables.items():
        for key, (heading, j) in columns_of[name].items():
            headings.setdefault(key, (heading, table.measures.get(j, "")))
    year_heading = "Season" if Shorthand.SEASONS.holds(_year(next(iter(tables)))) else "Year of the sheet"

    def rows() -> Iterator[Sequence[str]]:
        yield from zip(*([(year_heading, "")] if dated_by_name else []), *headings.values(), strict=True)
        for name, table in tables.items():
            year, wanted = [_year(name)] if dated_by_name else [], set(table.rows.tolist())
            places = [columns_of[name][key][1] if key in columns_of[name] else None for key in headings]
            for number, cells in enumerate(map(table.grid.row, range(len(table.grid.codes)))):
                yield year + ["" if j is None else cells[j] for j in places] if number in wanted else []

    starts = accumulate((len(table.grid.codes) for table in tables.values()), initial=2)
    lacking = {heading: [n for n in tables if key not in columns_of[n]] for key, (heading, _) in headings.items()}
    return replace(Grid.of(rows()), sheets=dict(zip(tables, starts, strict=False)), lacking=lacking)


def _columns(table: Table) -> dict[str, tuple[str, int]]:
    """Each column's heading and place, by a key that a change of case or punctuation leaves alone."""
    named = [*table.columns.items(), *((table.headings[j], j) for j in table.wide)]
    cases = [name for name in table.numeric if words.CASES.within(name)]  # a lone one may be worded differently
    found: dict[str, tuple[str, int]] = {}
    for name, j in sorted(named, key=lambda column: column[1]):
        is_cases = cases == [name] and not words.diseases_in(cases)
        key = "cases" if is_cases else words.folded(f"{name} {table.measures.get(j, '')}")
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
    if table.wide and not table.across.spelling:
        return {table.headings[j] for j in table.wide}
    calendar = next(iter(table.calendars.values()), None)
    return set(filter(calendar.holds, table.date_cells(calendar).texts)) if calendar else set()
