"""Finds the table among titles and notes, by its row of headings."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

import numpy as np

from model_core.data import counts, words
from model_core.data.form import match
from model_core.data.grid import Cells, Grid
from model_core.data.periods import dates, ranges, shorthand, yearless
from model_core.data.periods.calendars import Calendar
from model_core.data.periods.shorthand import Shorthand
from model_core.data.periods.yearless import Yearless
from model_core.data.tables import date_columns, footnotes
from model_core.data.tables.table import NOT_ACROSS, ROW_NUMBERS, Table

_HEAD_ROWS, _HEAD_COLUMNS = 150, 100

Head = dict[int, list[str]]
"""The first rows that hold something, by their numbers."""
Dated = dict[int, list[int]]
"""For each of those rows, the columns that hold a date."""


def find_table(grid: Grid, *, dates_under: str | None = None) -> Table | None:
    """`dates_under` says that the dates are in a column, and gives its heading if that is known."""
    filled = np.flatnonzero(grid.filled())
    head = {int(r): row for r in filled[:_HEAD_ROWS] if any(row := grid.row(r, _HEAD_COLUMNS))}
    dated = {r: [j for j, text in enumerate(row) if ranges.is_period(text)] for r, row in head.items()}

    def table(header: int | None, headings: list[str], across: Calendar = NOT_ACROSS) -> Table:
        headings[0] = headings[0].removeprefix("# ")
        found = Table(grid, header, headings, filled if header is None else filled[filled > header], across)
        if header is not None and _are_tags(head.get(header + 1, [])):
            pairs = list(zip(grid.row(header + 1), headings, strict=True))
            found = replace(found, rows=found.rows[1:], tags=dict(pairs) | {f"{n} {tag}": n for tag, n in pairs})
        elif header is not None and across.columns:
            found = _with_second_headings(found, header)
        return replace(found, rows=footnotes.without(grid, found.rows))

    if dates_under is None and (header := _wide_header(head, dated)) is not None:
        headings = grid.row(header)
        wide = tuple(j for j, text in enumerate(headings) if ranges.is_period(text) or dates.serial(text))
        spelling = shorthand.recognize("", [headings[j] for j in wide])
        return table(header, headings, Calendar("", wide, serials=True, spelling=spelling))
    data = [r for r, row in head.items() if dated[r] or any(map(counts.is_number, row))]
    data = data or [r for r, row in head.items() if any(map(Yearless.DATES.holds, row))]
    if not data:
        return None
    named = (r for r, row in head.items() if dates_under and match(dates_under, set(row)))
    found = table(*_long_headings(grid, head, next(named, _long_header(head, dated, data))))
    if dates_under is None and all(
        calendar.spelling in (Shorthand.YEARS, *Yearless) for calendar in found.calendars.values()
    ):
        for r in list(head)[:20]:
            if r < data[-1] and (across := _partial_dates_across(grid, head, r)):
                return table(r, *across)
        if found.header is not None and (split := _measures_and_dates(found.headings)):
            headings = [split[j][1] if j in split else name for j, name in enumerate(found.headings)]
            measures = {j: measure for j, (measure, _) in split.items()}
            return replace(table(found.header, headings, Calendar("", tuple(split))), measures=measures)
    return found


def _wide_header(head: Head, dated: Dated) -> int | None:
    """The first row of dates that has numbers under it, unless a column is the better run of dates."""
    down = max(Counter(j for columns in dated.values() for j in columns).values(), default=0)
    for r, row in head.items():
        across = dated[r]
        if not down and date_columns.are_serials(row[1:][-20:]):
            across = [j for j, text in enumerate(row) if dates.serial(text)]
        if len({row[j] for j in across}) >= 2 and (len(across) >= 5 or len(across) > down):
            below = [lower for lower in head if lower > r][:20]
            numbers = sum(counts.is_number(head[lower][j]) and j not in dated[lower] for lower in below for j in across)
            if numbers > sum(j in dated[lower] for lower in below for j in across):
                return r
    return None


def _partial_dates_across(grid: Grid, head: Head, r: int) -> tuple[list[str], Calendar] | None:
    """Headings such as January, Week 5, Jan-24 or 2031. The rest of each date is above, in a column, or nowhere."""
    row, above = grid.row(r), grid.row(r - 1) if r - 1 in head else []
    hint = next((text for text in (*head[r], *above) if len(text) < 40 and words.WEEK.within(text)), "")
    numbers = [int(text.rstrip("*")) for text in row if re.fullmatch(r"\d{1,6}\**", text)]
    is_run = len(numbers) > 1 and sum(abs(b - a) == 1 for a, b in pairwise(numbers)) >= 0.75 * (len(numbers) - 1)
    spelling: Shorthand | Yearless | None
    if is_run and all(Shorthand.YEARS.holds(str(number)) for number in numbers):
        columns = [j for j, text in enumerate(row) if Shorthand.YEARS.holds(text)]
        if not all(row[columns[0] : columns[-1]]):
            return None  # each year stands over several columns
        spelling = Shorthand.YEARS
    elif sum(map(Shorthand.SEASONS.holds, row)) > 1 and not numbers:
        spelling = Shorthand.SEASONS
    elif is_run and all(Shorthand.SIX_DIGITS.holds(str(number)) for number in numbers):
        spelling = Shorthand.SIX_DIGITS
    elif is_run and len(numbers) > 3 and max(numbers) <= 53 and (hint or len(numbers) >= 52):
        spelling = Yearless.WEEKS
    elif numbers == list(range(1, 13)):
        spelling = Yearless.MONTHS
    else:
        named = [text for text in row if re.search(r"\D", text) and not counts.is_number(text)]
        partial = [text for text in named if Shorthand.MONTH_AND_YEAR.holds(text) or _is_yearless(text)]
        if len(partial) < 3 or len(numbers) > 1:
            return None
        spelling = shorthand.recognize("", partial) or yearless.recognize("", partial)
    if spelling is None:
        return None
    wide = tuple(j for j, text in enumerate(row) if spelling.holds(text))
    years = Cells.of([text if Shorthand.YEARS.holds(text) else "" for text in above]).filled_down() if above else None
    if isinstance(spelling, Yearless) and spelling is not Yearless.DAYS and years and years[wide[0]]:
        for j in wide:
            row[j] = spelling.in_year(row[j], years[j][:4])
        return row, Calendar(hint, wide)
    return row, Calendar(hint or row[wide[0]], wide, spelling=spelling)


def _measures_and_dates(headings: list[str]) -> dict[int, tuple[str, str]]:
    """By column, the two halves of headings such as "Malaria cases January 2031"."""
    split = {}
    for j, heading in enumerate(headings):
        gaps = list(re.finditer(r"[ _:]+", heading[:200]))
        halves = [(heading[: gap.start()], heading[gap.end() :]) for gap in gaps]
        dated = [(name, rest) for name, rest in halves[-8:] if ranges.is_period(rest)]
        dated += [(name, start) for start, name in reversed(halves[:4]) if ranges.is_period(start)]
        if dated:
            split[j] = dated[0]
    return split if len({period for _, period in split.values()}) >= 3 else {}


def _is_yearless(text: str) -> bool:
    return any(spelling.holds(text) for spelling in Yearless)


def _with_second_headings(table: Table, header: int) -> Table:
    """The row next to the dates may say what each of a date's columns counts, and name the columns left of them."""
    grid, first, dated = table.grid, table.wide[0], {table.headings[j] for j in table.wide}
    spread = Cells.of(table.headings).filled_down()
    columns = tuple(j for j in range(first, grid.width) if spread[j] in dated)
    lower = grid.row(header + 1) if header + 1 in table.rows[:1] else [""] * grid.width
    is_headings = not any(map(counts.is_number, lower))
    upper = Cells.of(grid.row(header - 1) if header else lower).filled_down()
    names = [text for text in lower[:first] if not counts.is_blank(text)]
    names_blanks = any(name and not heading for name, heading in zip(lower[:first], table.headings, strict=False))
    has_place = any(words.is_place(name) for name in names)
    measures = {j: lower[j] for j in columns if is_headings and not counts.is_blank(lower[j])}
    if is_headings and (len(set(measures.values())) > 1 or (names_blanks and (names[1:] or has_place))):
        headings = [lower[j] or name if j < first else name for j, name in enumerate(table.headings)]
        table = replace(table, headings=headings, rows=table.rows[1:])
    if header and len(set(measures.values())) < 2:
        measures = {j: upper[j] for j in table.wide if upper[j]}
    if len(measures) <= len(dated) or len(set(measures.values())) < 2:
        return table
    headings = [spread[j] if j in measures else name for j, name in enumerate(table.headings)]
    return replace(table, headings=headings, across=replace(table.across, columns=tuple(measures)), measures=measures)


def _are_tags(row: list[str]) -> bool:
    texts = [text for text in row if text]
    return len(texts) > 1 and all(re.match(r"#[a-z]", text) for text in texts)


def _long_header(head: Head, dated: Dated, data: list[int]) -> int | None:
    """Of the rows of words above the bulk of the data, the one most like headings."""
    width = median_low(sum(map(bool, head[r])) for r in data)
    scores, widest = {}, max(sum(map(bool, head[r])) for r in data[len(data) // 2 :])
    for r, row in head.items():
        if r >= data[len(data) // 2]:
            break
        names = [text for text in row if text and not counts.is_number(text)]
        said = any(_says_dates(text) for text in names)
        size = sum(map(bool, row))
        if not dated[r] and size + (not row[0]) >= 0.6 * width and (said or 2 * len(names) > size):
            scores[r] = (said and size >= min(2, width), min(len(names), widest), r)
    if not scores:
        return None
    best = head[max(scores, key=lambda r: scores[r])]
    header = next(r for r in scores if head[r] == best)
    return header - 1 if _are_tags(best) and sum(map(bool, head.get(header - 1, []))) > 1 else header


def _says_dates(text: str) -> bool:
    """As the heading "Week" does, and the cell "Week 5" does not."""
    is_said = words.DATE.within(text) or words.WEEK.within(text) or words.MONTH.are(text)
    return len(text) < 40 and is_said and not _is_yearless(text)


def _long_headings(grid: Grid, head: Head, header: int | None) -> tuple[int | None, list[str]]:
    if header is None:
        return None, [""] * grid.width
    if _spans_next_row(grid, head, header):
        header += 1
    headings = grid.row(header)
    below = [r for r in head if r > header]
    numbered = [head[r][0] for r in below] == [str(number) for number in range(1, len(below) + 1)]
    if below and numbered and (grid.lengths[below] == grid.lengths[header] + 1).all() and head[below[0]][-1]:
        return header, [ROW_NUMBERS, *headings[:-1]]  # R writes no heading over the numbers of the rows
    if header - 1 in head:
        headings = _with_upper_headings(headings, grid.row(header - 1))
    return header, headings


def _spans_next_row(grid: Grid, head: Head, header: int) -> bool:
    """As "Week, County" does over a row that names the counties."""
    upper, lower = head[header], head.get(header + 1)
    if not lower or not any(lower[2:]) or any(counts.is_number(text) or ranges.is_period(text) for text in lower):
        return False
    if grid.lengths[header] < grid.lengths[header + 1] and any(lower[grid.lengths[header] :]):
        return True
    is_merged = any(upper[j] and lower[j] and not upper[j + 1] and lower[j + 1] for j in range(len(upper) - 1))
    if is_merged and not any(map(str.isdigit, "".join(lower))):
        return True
    return not lower[0] and not any(upper[2:]) and not words.names_a_count(upper[1])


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
