"""A table within a sheet, with its columns told apart: dates, counts and labels."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from model_core.data import counts, words
from model_core.data.grid import Cells, Grid, Indices
from model_core.data.periods.calendars import Calendar
from model_core.data.periods.shorthand import WHOLE_YEARS, Shorthand
from model_core.data.periods.yearless import Context, Yearless
from model_core.data.tables import date_columns
from model_core.data.tables.date_columns import mostly
from model_core.data.tables.subjects import subject
from model_core.lazy import lazy

_SAMPLED_CELLS = 40_000
_TITLE_ROWS = 30
NOT_ACROSS = Calendar("", ())
ROW_NUMBERS = "(row)"
"""The heading of a first column that was written without one."""


def letters(column: int) -> str:
    """A column as a spreadsheet names it."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass
class Table:
    grid: Grid
    header: int | None
    headings: list[str]
    rows: Indices
    """The grid's rows below the header that hold something."""
    across: Calendar = NOT_ACROSS
    """The columns that are headed by dates, where dates run across."""
    separator: str = ""
    tags: dict[str, str] = field(default_factory=dict)
    """The heading above each HXL tag, such as #affected+infected."""
    measures: dict[int, str] = field(default_factory=dict)
    """What a column counts, where its heading says so beside its date."""
    lacking: dict[str, list[str]] = field(default_factory=dict)
    """For a column of joined sheets, those that do not have it."""
    origin: Callable[[int], str] | None = None
    """Names a row, where the grid's own numbers are not the file's."""
    _samples: dict[int, list[str]] = field(default_factory=dict)

    @lazy
    def columns(self) -> dict[str, int]:
        """The other columns, each under a name of its own."""
        repeats, wide = Counter(self.headings), set(self.wide)
        return {
            (name if repeats[name] == 1 else f"{name} ({letters(j)})") if name else f"Column {letters(j)}": j
            for j, name in enumerate(self.headings)
            if j not in wide and (name or self.sample(j))
        }

    def sample(self, column: int) -> list[str]:
        """Distinct cells from all over a column, blanks aside."""
        if column not in self._samples:
            texts = self.grid.cells(self.rows[:: 1 + len(self.rows) // 20_000], column).texts
            most = min(200, 4 + _SAMPLED_CELLS // self.grid.width)
            skipped = self.headings[column]
            self._samples[column] = [
                text for text in texts[:: 1 + len(texts) // most] if text != skipped and not counts.is_blank(text)
            ]
        return self._samples[column]

    def row_name(self, row: int | np.intp) -> str:
        """As the user's own program shows it."""
        return self.origin(int(row)) if self.origin else f"row {row + 1:,}"

    @lazy
    def numeric(self) -> list[str]:
        dated = {j for calendar in self.calendars.values() for j in calendar.columns}
        return [
            name
            for name, j in self.columns.items()
            if j not in dated and mostly(self.sample(j), lambda text: counts.is_number(text) or text[0] in "<≤*")
        ]

    @lazy
    def labels(self) -> list[str]:
        """The columns that say whose count a row is: places, groups and codes."""
        dated = {j for calendar in self.calendars.values() for j in calendar.columns}
        numeric = set(self.numeric)
        return [
            name
            for name, j in self.columns.items()
            if j not in dated and self.sample(j) and not words.REMARK.within(name)
            if name not in numeric or _is_numeric_label(name)
        ]

    @lazy
    def subjects(self) -> dict[str, str]:
        """What each of the labels is about."""
        return {name: subject(name, self.sample(self.columns[name])) for name in self.labels}

    @lazy
    def calendars(self) -> dict[str, Calendar]:
        """The ways to date a row, likeliest first. Where dates run across, the column with the rest of each date."""
        if self.across.form in WHOLE_YEARS:
            searches = [date_columns.without_years]
        elif isinstance(self.across.form, Yearless):
            searches = [date_columns.of_years, date_columns.of_seasons]
        elif self.wide:
            searches = [date_columns.in_full]
        else:
            searches = [
                date_columns.in_full,
                date_columns.as_serials,
                date_columns.without_years,
                date_columns.of_years,
            ]
        found = next(filter(None, (search(self.columns, self.sample) for search in searches)), [])
        return {calendar.name: calendar for calendar in found}

    @property
    def wide(self) -> tuple[int, ...]:
        return self.across.columns

    @property
    def has_places(self) -> bool:
        return any(words.place_rank(name) is not None for name in self.labels)

    @property
    def lacks_years(self) -> bool:
        if self.wide:
            return isinstance(self.across.form, Yearless) and not self.calendars
        return any(isinstance(calendar.form, Yearless) for calendar in self.calendars.values())

    @property
    def has_only_years(self) -> bool:
        calendars = ([self.across] if self.wide else []) + list(self.calendars.values())
        return all(calendar.form is Shorthand.YEARS for calendar in calendars)

    @lazy
    def context(self) -> Context:
        above = range(min(self.header or 0, _TITLE_ROWS))
        title = " ".join(text for row in above for text in self.grid.row(row, _TITLE_ROWS))
        is_one_series = bool(self.wide) or all(len(self.sample(self.columns[name])) < 2 for name in self.labels)
        seasons = None
        if self.lacks_years and not self.wide:
            found = date_columns.of_seasons(self.columns, self.sample)
            seasons = self.date_cells(found[0]).filled_down() if found else None
        return Context(title, " ".join(self.headings[:_TITLE_ROWS]), is_one_series, seasons)

    def cells(self, name: str, rows: Indices) -> Cells:
        return self.grid.cells(rows, self.columns[name])

    def date_cells(self, calendar: Calendar) -> Cells:
        """For each row, with its pieces joined. A year or a month may be written only where it changes."""
        *larger, finest = (self.grid.cells(self.rows, j) for j in calendar.columns)
        for piece in reversed(larger):
            join = _month_and_day if calendar.form is Yearless.DATES else _joined
            finest = (piece.filled_down() if _heads_runs(piece) else piece).paired(finest, join)
        return finest


def _heads_runs(cells: Cells) -> bool:
    """Whether no text is written twice running, as in a table of merged cells."""
    written = cells.codes[cells.where(bool)]
    return 2 * len(written) <= len(cells.codes) and bool((np.diff(written) != 0).all())


def _joined(larger: str, smaller: str) -> str:
    return "-".join(piece.removesuffix(".0") for piece in (larger, smaller) if piece)


def _month_and_day(month: str, day: str) -> str:
    number = Yearless.MONTHS.number(month)
    return f"{day.removesuffix('.0')} {words.month_name(number)}" if number and day else _joined(month, day)


def _is_numeric_label(name: str) -> bool:
    if words.names_a_count(name) or words.AMOUNT.within(name) or words.NOT_A_COUNT.within(name):
        return False
    return words.CODE.within(name) or words.STRATUM.within(name) or any(kind.are(name) for kind in words.PLACES)
