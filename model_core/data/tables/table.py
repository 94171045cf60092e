"""A table within a sheet, with a guess at what each column holds: dates, numbers, labels or people."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np

from model_core.data import counts, words
from model_core.data.grid import Cells, Grid, Indices, Mask, Place
from model_core.data.periods.calendars import Calendar
from model_core.data.periods.shorthand import WHOLE_YEARS, Shorthand
from model_core.data.periods.yearless import Context, Yearless
from model_core.data.tables import date_columns
from model_core.data.tables.date_columns import mostly
from model_core.facts import Fact
from model_core.lazy import lazy

MEASURE, DISEASE, CASE_TYPE, GROUP, REGION = "measure", "disease", "case type", "group", "region"
"""What a column of labels may be about."""
NOT_ACROSS = Calendar("", ())
ROW_NUMBERS = "(row)"
"""The heading of a first column that was written without one."""

_SAMPLED_ROWS, _SAMPLED_CELLS, _TITLE_ROWS = 20_000, 40_000, 30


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
    tags: dict[str, str] = field(default_factory=dict)
    """The heading above each HXL tag, such as #affected+infected."""
    measures: dict[int, str] = field(default_factory=dict)
    """What a column counts, where a heading says so beside its date."""
    pointed: Calendar | None = None
    """The dates that the user has named, if they are not among those guessed."""
    taken: frozenset[str] = frozenset()
    """The columns that the user has named for counts or versions, and so hold neither the dates nor labels."""
    unseen: frozenset[int] = frozenset()
    """For one region's column, those of the others."""
    part_of: "tuple[Table, Indices] | None" = None
    """For one region's rows: the whole table, and their places among its rows. Dates are read in the whole."""
    _samples: dict[int, tuple[list[str], float]] = field(default_factory=dict)
    once: dict[object, Any] = field(default_factory=dict)
    """What its parts have worked out for the whole."""

    def only(self, places: Indices) -> "Table":
        """Some of its rows, with the same guess at each column."""
        return replace(self, rows=self.rows[places], part_of=(self, places))

    @lazy
    def columns(self) -> dict[str, int]:
        """The other columns, each under a name of its own."""
        repeats, others = Counter(self.headings), {*self.wide, *self.unseen}
        return {
            (name if repeats[name] == 1 else f"{name} ({letters(j)})") if name else f"Column {letters(j)}": j
            for j, name in enumerate(self.headings)
            if j not in others and (name or self.sample(j))
        }

    def sample(self, column: int | str) -> list[str]:
        """Distinct cells from all over a column, blanks aside."""
        return self._sampled(self.columns[column] if isinstance(column, str) else column)[0]

    def is_mostly_distinct(self, name: str) -> bool:
        return self._sampled(self.columns[name])[1] > 0.5

    def _sampled(self, j: int) -> tuple[list[str], float]:
        if self.part_of:
            return self.part_of[0]._sampled(j)
        if j not in self._samples:
            rows = self.rows[:: 1 + len(self.rows) // _SAMPLED_ROWS]
            texts, most = self.grid.cells(rows, j).texts, min(200, 4 + _SAMPLED_CELLS // self.grid.width)
            some = [text for text in texts[:: 1 + len(texts) // most] if text != self.headings[j]]
            self._samples[j] = [text for text in some if not counts.is_blank(text)], len(texts) / max(len(rows), 1)
        return self._samples[j]

    @lazy
    def calendars(self) -> dict[str, Calendar]:
        """The ways to date a row, likeliest first. Where dates run across, the column with the rest of each date."""
        if self.across.spelling in WHOLE_YEARS:
            searches: list[date_columns.Search] = [date_columns.without_years]
        elif isinstance(self.across.spelling, Yearless):
            searches = [date_columns.of_years, date_columns.of_seasons]
        else:
            searches = [date_columns.in_full] if self.wide else date_columns.SEARCHES
        free = {name: j for name, j in self.columns.items() if name not in self.taken}
        found = next(filter(None, (search(free, self.sample) for search in searches)), [])
        return {calendar.name: calendar for calendar in (self.pointed, *found, self.pointed) if calendar}

    @lazy
    def undated(self) -> list[str]:
        dated = {j for calendar in self.calendars.values() for j in calendar.columns}
        return [name for name, j in self.columns.items() if j not in dated]

    @lazy
    def numeric(self) -> list[str]:
        return [name for name in self.undated if mostly(self.sample(name), _is_number_or_withheld)]

    @lazy
    def labels(self) -> list[str]:
        """The columns that say whose count a row is: places, groups and codes."""
        others = {*self.records, *self.taken, *(name for name in self.numeric if not _is_numeric_label(name))}
        return [n for n in self.undated if n not in others and self.sample(n) and not words.REMARK.within(n)]

    @lazy
    def records(self) -> list[str]:
        """The columns that number the rows, or say who a patient is. What they hold is never repeated to anyone."""
        return [
            name
            for name in self.undated
            if self.is_personal(name)
            or (words.IDENTIFIER.within(name) and not words.is_place(name) and self._may_be_unique(name))
        ]

    def is_personal(self, name: str) -> bool:
        """Whether it holds names, addresses or the like. Under a bare "Name" may stand places or diseases."""
        if self.wide or words.PERSONAL.within(name):
            return not self.wide
        of_people = self.has_ages_or_sexes and not any(map(words.CASES.are, self.numeric))
        if words.NAME.are(name):
            return of_people or self._may_be_unique(name)
        sample = self.sample(name)
        if len(sample) < 5 or re.search(r"\d", "".join(sample)) or words.REMARK.within(name) or words.is_place(name):
            return False
        has_dates = any(self.sample(calendar.columns[-1])[1:] for calendar in self.calendars.values())
        are_full_names = has_dates and all(" " in text for text in sample)
        return (of_people or are_full_names or words.IDENTIFIER.within(name)) and self._may_be_unique(name)

    def _may_be_unique(self, name: str) -> bool:
        is_count = name in self.numeric and not words.names_no_count(name)
        return not self.wide and not is_count and self.is_mostly_distinct(name)

    @lazy
    def subjects(self) -> dict[str, str]:
        """What each of the labels is about."""
        return {name: _subject(name, self.sample(name)) for name in self.labels}

    @property
    def wide(self) -> tuple[int, ...]:
        return self.across.columns

    @property
    def has_places(self) -> bool:
        return any(words.is_place(name) for name in self.labels)

    @property
    def has_ages_or_sexes(self) -> bool:
        return any(map(words.PERSON.within, self.columns))

    @property
    def lacks_years(self) -> bool:
        if self.wide:
            return isinstance(self.across.spelling, Yearless) and not self.calendars
        return isinstance(next(iter(self.calendars.values()), NOT_ACROSS).spelling, Yearless)

    @property
    def has_only_years(self) -> bool:
        calendars = ([self.across] if self.wide else []) + list(self.calendars.values())
        return all(calendar.spelling is Shorthand.YEARS for calendar in calendars)

    @lazy
    def context(self) -> Context:
        above = range(min(self.header or 0, _TITLE_ROWS))
        title = " ".join(text for row in above for text in self.grid.row(row, _TITLE_ROWS))
        is_one_series = bool(self.wide) or all(len(self.sample(name)) < 2 for name in self.labels)
        return Context(title, " ".join(self.headings[:_TITLE_ROWS]), is_one_series)

    def cells(self, name: str, rows: Indices) -> Cells:
        return self.grid.cells(rows, self.columns[name])

    def date_cells(self, calendar: Calendar) -> Cells:
        """For each row, with its pieces joined. A year or a month may be written only where it changes."""
        if self.part_of:
            whole, places = self.part_of
            if (key := ("cells", calendar.name)) not in self.once:
                self.once[key] = whole.date_cells(calendar)
            return cast(Cells, self.once[key]).take(places)
        *larger, finest = (self.grid.cells(self.rows, j) for j in calendar.columns)
        for piece in reversed(larger):
            is_written_once = calendar.seasons or (not calendar.whole and _heads_runs(piece))
            finest = (piece.filled_down() if is_written_once else piece).paired(finest, calendar.joined)
        return finest

    def dated_rows(self, calendar: Calendar) -> Mask:
        return self.date_cells(calendar).where(calendar.holds)

    def places(self, rows: Indices, columns: Indices) -> Place:
        def place(index: int) -> Fact:
            j = int(columns[index])
            return Fact("row-and-column", place=self.grid.places(rows)(index), column=self.headings[j] or letters(j))

        return place


def _heads_runs(cells: Cells) -> bool:
    """Whether no text is written twice running, as in a table of merged cells."""
    written = cells.codes[cells.where(bool)]
    return 2 * len(written) <= len(cells.codes) and bool((np.diff(written) != 0).all())


def _is_number_or_withheld(text: str) -> bool:
    return counts.is_number(text) or text[0] in "<≤*"


def _is_numeric_label(name: str) -> bool:
    if words.names_a_count(name) or words.AMOUNT.within(name) or words.NOT_A_COUNT.within(name):
        return False
    return words.CODE.within(name) or words.STRATUM.within(name) or any(kind.are(name) for kind in words.PLACES)


def _subject(heading: str, sample: list[str]) -> str:
    """One that says nothing of itself is taken to hold regions."""
    if words.is_place(heading) or len(sample) < 2:
        return REGION
    if words.DISEASE.within(heading) and not (words.CODE.within(heading) or words.COURSE.within(heading)):
        return DISEASE
    kinds = (words.CASES, words.DEATHS, words.OTHER_COUNTS)
    if words.MEASURE.within(heading) or sum(any(map(kind.within, sample)) for kind in kinds) > 1:
        return MEASURE
    naming_diseases = [text for text in sample if words.diseases_in([text])]
    if 4 * len(naming_diseases) >= len(sample) and words.diseases_in(naming_diseases) > 1:
        return DISEASE
    if len(sample) < 20 and mostly(sample, lambda text: words.CASE_TYPE.within(text) or words.DISCARDED.within(text)):
        return CASE_TYPE
    return GROUP if words.STRATUM.within(heading) else REGION
