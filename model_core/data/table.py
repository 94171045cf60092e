"""Finds the table among titles and notes, and tells its columns apart."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

import numpy as np
import pandas as pd

from model_core.data import counts, dates, words
from model_core.data.calendars import Calendar
from model_core.data.grid import Cells, Grid, Indices
from model_core.lazy import lazy

_HEAD_ROWS, _HEAD_COLUMNS = 150, 100
_SAMPLED_CELLS = 40_000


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
    wide: list[int]
    """The columns that are headed by dates, where dates run across."""
    separator: str = ""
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

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        sample = self.sample(column)
        passed = sum(bool(test(text)) for text in sample)
        return passed > 0 and 2 * passed >= len(sample)

    @lazy
    def numeric(self) -> list[str]:
        dated = {j for calendar in self.calendars.values() for j in calendar.columns}
        return [
            name
            for name, j in self.columns.items()
            if j not in dated and self.mostly(j, lambda text: counts.is_number(text) or text[0] in "<≤*")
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
    def calendars(self) -> dict[str, Calendar]:
        """The ways to date a row, likeliest first."""
        found = []
        for name, j in self.columns.items():
            said = words.DATE.within(name) or words.WEEK.within(name)
            calendar = Calendar(name, (j,), serials=said and not words.names_a_count(name))
            if self.mostly(j, calendar.meanings if said else dates.is_date):
                found.append(calendar)
        found.sort(key=lambda c: (words.BOOKKEEPING.within(c.name), len(self.sample(c.columns[0])) < 2))
        pieces = self._dates_in_pieces()
        stamps_only = all(words.BOOKKEEPING.within(c.name) or len(self.sample(c.columns[0])) < 2 for c in found)
        found = pieces + found if stamps_only else found + pieces
        if not found and not self.wide:
            found = [Calendar(name, (j,), True) for name, j in self.columns.items() if _steady(self.sample(j))][:1]
        return {calendar.name: calendar for calendar in found}

    def _dates_in_pieces(self) -> list[Calendar]:
        def named(kind: words.Words, pattern: str) -> str | None:
            def fits(text: str) -> object:
                return re.fullmatch(pattern, text) or (
                    kind is words.MONTH and words.folded(text) in words.MONTH_NUMBERS
                )

            names = (name for name in self.columns if kind.within(name) and not words.names_a_count(name))
            return next((name for name in names if self.mostly(self.columns[name], fits)), None)

        year, week = named(words.YEAR, r"\d{4}(\.0)?"), named(words.WEEK, r"\D{0,8}\d\d?(\.0)?")
        month, day = named(words.MONTH, r"\d\d?(\.0)?"), named(words.DAY, r"\d\d?(\.0)?")
        ways = [(year, month, day), (year, week)] + ([] if day or week else [(year, month)])
        complete = [[name for name in way if name] for way in ways if all(way)]
        return [Calendar(" + ".join(way), tuple(self.columns[name] for name in way)) for way in complete]

    def date_cells(self, calendar: Calendar) -> Cells:
        first, *rest = (self.grid.cells(self.rows, j) for j in calendar.columns)
        for piece in rest:
            codes, pairs = pd.factorize(first.codes * len(piece.texts) + piece.codes)
            halves = ((first.texts[a], piece.texts[b]) for a, b in (divmod(pair, len(piece.texts)) for pair in pairs))
            first = Cells(codes, ["-".join(half.removesuffix(".0") for half in both if half) for both in halves])
        return first


def _is_numeric_label(name: str) -> bool:
    if words.names_a_count(name) or words.AMOUNT.within(name) or words.NOT_A_COUNT.within(name):
        return False
    return words.CODE.within(name) or words.STRATUM.within(name) or any(kind.are(name) for kind in words.PLACES)


def _steady(texts: list[str]) -> bool:
    """Whether bare numbers step as a spreadsheet's dates do, by a day or by a week."""
    days = sorted(day for text in texts for day in dates.serial(text).values())
    steps = Counter(b - a for a, b in pairwise(days))
    return len(days) >= max(3, 0.8 * len(texts)) and max(steps[1], steps[7]) >= 0.7 * (len(days) - 1)


def find_table(grid: Grid, separator: str = "") -> Table | None:
    filled = np.flatnonzero(grid.filled())
    head = {int(r): row for r in filled[:_HEAD_ROWS] if any(row := grid.row(r, _HEAD_COLUMNS))}
    dated = {r: [j for j, text in enumerate(row) if dates.is_date(text)] for r, row in head.items()}
    header = _wide_header(head, dated)
    wide: list[int] = []
    if header is not None:
        cells = grid.row(header)
        wide = [j for j, text in enumerate(cells) if dates.is_date(text) or dates.serial(text)]
    else:
        data = [r for r, row in head.items() if dated[r] or any(map(counts.is_number, row))]
        if not data:
            return None
        header = _long_header(head, dated, data)
    if header is None:
        return Table(grid, None, [""] * grid.width, filled, wide, separator)
    headings = grid.row(header)
    headings[0] = headings[0].removeprefix("# ")
    if not wide and header - 1 in head:
        headings = _with_upper_headings(headings, grid.row(header - 1))
    return Table(grid, header, headings, filled[filled > header], wide, separator)


def _wide_header(head: dict[int, list[str]], dated: dict[int, list[int]]) -> int | None:
    """The first row of dates that has numbers under it, unless a column is the better run of dates."""
    down = max(Counter(j for columns in dated.values() for j in columns).values(), default=0)
    for r, row in head.items():
        across = dated[r]
        if not down and _steady(row[1:][-20:]):
            across = [j for j, text in enumerate(row) if dates.serial(text)]
        if len({row[j] for j in across}) >= 2 and (len(across) >= 5 or len(across) > down):
            below = [lower for lower in head if lower > r][:20]
            numbers = sum(counts.is_number(head[lower][j]) and j not in dated[lower] for lower in below for j in across)
            if numbers > sum(j in dated[lower] for lower in below for j in across):
                return r
    return None


def _long_header(head: dict[int, list[str]], dated: dict[int, list[int]], data: list[int]) -> int | None:
    """Of the rows of words above the bulk of the data, the one most like headings."""
    width = median_low(sum(map(bool, head[r])) for r in data)
    scores = {}
    for r, row in head.items():
        if r >= data[len(data) // 2]:
            break
        names = [text for text in row if text and not counts.is_number(text)]
        said = any(len(text) < 40 and (words.DATE.within(text) or words.WEEK.within(text)) for text in names)
        size = sum(map(bool, row))
        if not dated[r] and size + (not row[0]) >= 0.6 * width and (said or 2 * len(names) > size):
            scores[r] = (said and size >= min(2, width), len(names), r)
    if not scores:
        return None
    best = head[max(scores, key=lambda r: scores[r])]
    return next(r for r in scores if head[r] == best)


def _with_upper_headings(headings: list[str], upper: list[str]) -> list[str]:
    """Headings that repeat or are missing take the words that span them in the row above."""
    if not any(upper[1:]):
        return headings
    repeats = Counter(headings)
    spans = list(upper)
    for j in range(1, len(spans)):
        spans[j] = spans[j] or spans[j - 1]
    return [
        (f"{span} {name}".strip() if repeats[name] > 1 else name) if name else above
        for name, above, span in zip(headings, upper, spans, strict=True)
    ]
