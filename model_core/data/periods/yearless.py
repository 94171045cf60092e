"""Weeks, months and dates with no year, numbered days, and years that run over New Year."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum
from itertools import pairwise

import numpy as np

from model_core import limits, typed
from model_core.data import words
from model_core.data.form import Form, Question, meant
from model_core.data.grid import Cells, Indices
from model_core.data.periods import ranges
from model_core.data.periods.dates import WEEK_WORD, years_in
from model_core.data.periods.shorthand import are_consecutive
from model_core.errors import InputError
from model_core.facts import Fact

_LEAP_YEAR, _YEAR_DAYS = 2000, 372
_WEEK = re.compile(rf"(?:{WEEK_WORD} ?)?(\d{{1,3}})")
_DAY = re.compile(r"(?:(?:day|d|tag|jour|j|dia|giorno) ?)?(-?\d{1,4})")
_DAY_HEADING = words.Words("days? tage? jours? dias? giorn[oi] ^t$ ^time$")


class Yearless(Enum):
    WEEKS = "week"
    MONTHS = "month"
    DATES = "date"
    DAYS = "day"

    def number(self, text: str) -> int | None:
        """Of the week, month or day that the text names."""
        bare = text.lower().removesuffix(".0") if self is Yearless.DAYS else words.folded(text.removesuffix(".0"))
        if self is Yearless.MONTHS:
            found = re.fullmatch(r"(?:m|month )?(0?[1-9]|1[0-2])月?", bare)
            return int(found[1]) if found else words.MONTH_NUMBERS.get(bare)
        found = (_WEEK if self is Yearless.WEEKS else _DAY).fullmatch(bare)
        return int(found[1]) if found else None

    def holds(self, text: str) -> bool:
        if self is not Yearless.DATES:
            return self.number(text) is not None
        if len(text) > 40 or re.search(r"\d{4}", text) or not re.search(r"\d\D+\d|\d.*\D{3}|\D{3}.*\d", text):
            return False
        return bool(ranges.meanings(f"{text} {_LEAP_YEAR}"))

    def in_year(self, text: str, year: int | str) -> str:
        if not self.holds(text):
            return text
        if self is Yearless.DATES:
            return f"{text} {year}"
        return f"{year}-{'W' if self is Yearless.WEEKS else ''}{self.number(text):02}"


def recognize(heading: str, texts: list[str]) -> Yearless | None:
    """Bare numbers need a heading to say what they are, and must follow on from each other."""
    if words.names_a_count(heading):
        return None
    headings = {Yearless.WEEKS: words.WEEK, Yearless.MONTHS: words.MONTH, Yearless.DAYS: _DAY_HEADING}
    for unit, said in headings.items():
        held = [text for text in texts if unit.holds(text)]
        is_named = all(re.search(r"[^\W\d]", text) for text in held)
        in_order = are_consecutive(unit.number(text) or 0 for text in held)
        is_clear = (in_order or said.are(heading) or is_named) if said.within(heading) else (in_order and is_named)
        if held and 2 * len(held) >= len(texts) and is_clear:
            return unit
    held = [text for text in texts if Yearless.DATES.holds(text)]
    is_said = words.DATE.within(heading) or words.WEEK.within(heading)
    if held and 2 * len(held) >= len(texts) and (is_said or all(re.search(r"[^\W\d]|/", text) for text in held)):
        return Yearless.DATES
    return None


@dataclass(frozen=True)
class Context:
    """What the rest of the file says."""

    title: str
    headings: str
    is_one_series: bool
    """Whether no column tells rows apart, so that a week that comes again is in another year."""


def spell_out(unit: Yearless, cells: Cells, context: Context, form: Form) -> Cells:
    """The cells with their years."""
    held = [text for text in cells.texts if unit.holds(text)]
    if not held:
        return cells
    numbers = [unit.number(text) or 0 for text in held]
    if unit is Yearless.DAYS and max(numbers) <= 31 and any(a >= 28 and b == 1 for a, b in pairwise(numbers)):
        raise Question("date_column", "days-of-month")
    if unit is Yearless.DAYS or (unit is Yearless.WEEKS and not 1 <= min(numbers) <= max(numbers) <= 53):
        return _counted_on(unit, cells, min(numbers), form)
    order = form.given.get("dates") or _order(held if unit is Yearless.DATES else [])
    places = np.array([_place_in_year(unit, text, order) for text in cells.texts])[cells.codes]
    later, dated = np.zeros(len(places), dtype=np.intp), np.flatnonzero(places >= 0)
    later[dated] = _years_later(places[dated], context.is_one_series)
    first = cells[dated[np.argmin((later * _YEAR_DAYS + places)[dated])]]
    given = form.typed("first_date", years_in(context.title), Fact(f"no-year-{unit.value}", text=first))
    year = int(given) if re.fullmatch(r"\d{4}", given) else _year_around(unit, first, _date(given))
    if year is None and unit is Yearless.WEEKS and later.max() == 0 and min(numbers) == 1:
        form.given["first_date"] = given
        return _counted_on(unit, cells, 1, form)  # the weeks of an outbreak
    if year is None:
        raise Question("first_date", f"misfit-{unit.value}", day=_date(given), text=first)
    if not limits.YEARS[0] < year < limits.YEARS[1] - later.max():
        raise Question("first_date", "year-out-of-range", year=limits.YEARS[0], other_year=limits.YEARS[1])
    return cells.paired(Cells(later, [str(year + step) for step in range(later.max() + 1)]), unit.in_year)


def in_calendar_years(cells: Cells, unit: Yearless, form: Form, *, are_seasons: bool) -> Cells:
    """Cells such as 2024-11, in the file's order, where under 2024 come November, December and January."""
    found = filter(None, map(re.compile(r"(\d{4})-(.+)").fullmatch, cells.texts))
    pieces = {one[0]: (int(one[1]), number) for one in found if (number := unit.number(one[2]))}
    last, by_year = 52 if unit is Yearless.WEEKS else 12, defaultdict(list)
    for year, number in pieces.values():
        by_year[year].append(number)
    starts = {year: numbers[0] for year, numbers in by_year.items() if _run_over_new_year(numbers, last, are_seasons)}
    if not (starts or are_seasons):
        return cells
    year, start = next(iter(starts.items()), (0, last // 2 + 1))
    shifts = {text: int(number < start) for text, (_, number) in pieces.items()}
    if start >= 52 and not are_seasons and by_year[year][1] == 1:
        form.note("old-years-week", number=start, year=year, other_year=year - 1)
        shifts = {text: -(starts.get(year) == number) for text, (year, number) in pieces.items()}
    elif not are_seasons:
        years = [str(year - 1), str(year)]
        given = meant("first_date", form.typed("first_date", years, Fact("financial-year", year=year))[:4], years)
        shifts = {text: shift + int(given) - year for text, shift in shifts.items()}
    return cells.rewritten(lambda text: f"{pieces[text][0] + shifts[text]}{text[4:]}" if text in pieces else text)


def are_in_one_order(cells: Cells, is_one_series: bool) -> bool:
    """Whether the order of the rows is that of time: each period's rows stand together, and not each region's."""
    return bool((np.diff(cells.codes) >= 0).all()) and (is_one_series or len(cells.codes) >= 1.5 * len(cells.texts))


def _run_over_new_year(numbers: list[int], last: int, is_season: bool) -> bool:
    falls = [(before, after) for before, after in pairwise(numbers) if after < before]
    is_at_new_year = len(numbers) > 2 and len(falls) == 1 and falls[0][0] >= last and falls[0][1] == 1
    return len(falls) == 1 and numbers[-1] < numbers[0] and (is_at_new_year or (is_season and len(numbers) > 2))


def _counted_on(unit: Yearless, cells: Cells, first: int, form: Form) -> Cells:
    """Numbers that count from the start of an outbreak, and not from that of a year."""
    start = _date(form.typed("first_date", [], Fact(f"numbered-{unit.value}s", number=first)))
    form.note(f"{unit.value}s-counted-on", day=start, number=first)
    step = timedelta(7 if unit is Yearless.WEEKS else 1)
    return cells.rewritten(lambda text: text if (n := unit.number(text)) is None else str(start + step * (n - first)))


def _date(given: str) -> date:
    try:
        return typed.calendar_date(given)
    except InputError as error:
        raise Question("first_date", "refused", reason=error.fact) from None


def _order(texts: list[str]) -> str:
    """Good enough to find the new year. Where both orders fit, the user is asked later, and this is done again."""
    found = (ranges.meanings(Yearless.DATES.in_year(text, _LEAP_YEAR)) for text in texts)
    return "mdy" if any("mdy" in meanings and "dmy" not in meanings for meanings in found) else "dmy"


def _place_in_year(unit: Yearless, text: str, order: str) -> int:
    """About how many days into its year it ends, or −1 if it is no period."""
    if not unit.holds(text):
        return -1
    if unit is not Yearless.DATES:
        return (7 if unit is Yearless.WEEKS else 31) * (unit.number(text) or 0) - 1
    found = ranges.meanings(unit.in_year(text, _LEAP_YEAR))
    period = found.get(order) or next(iter(found.values()))
    return period.last - date(_LEAP_YEAR, 1, 1).toordinal()


def _years_later(places: Indices, is_one_series: bool) -> Indices:
    """How many new years lie between the earliest row and each."""
    distinct = places[np.sort(np.unique(places, return_index=True)[1])]
    steps = np.diff(places if is_one_series else distinct)
    steps = steps[steps != 0]
    for direction in (1, -1):  # oldest first, or newest first
        backwards = direction * steps < 0
        if (np.abs(steps[backwards]) > _YEAR_DAYS / 2).all() and 2 * backwards.sum() <= len(steps) + 1:
            if not is_one_series:
                return np.asarray(places < distinct[0 if direction == 1 else -1], dtype=np.intp)
            turns = np.r_[0, np.cumsum(direction * np.diff(places) < 0)]
            return np.asarray(turns if direction == 1 else turns[-1] - turns)
    ordered = np.sort(distinct)  # in no order: they begin after the longest gap
    gaps = np.diff(ordered, prepend=ordered[-1] - _YEAR_DAYS)
    start = ordered[gaps.argmax()] if gaps.max() > _YEAR_DAYS / 4 else 0
    return np.asarray(places < start, dtype=np.intp)


def _year_around(unit: Yearless, text: str, day: date) -> int | None:
    for year in (day.year, day.year + 1, day.year - 1):
        found = ranges.meanings(unit.in_year(text, year)).values()
        if any(period.first <= day.toordinal() <= period.last for period in found):
            return year
    return None
