"""Weeks, months and dates with no year, and numbered days. The user says when they begin."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from enum import Enum
from itertools import pairwise

import numpy as np

from model_core import formatting, limits, typed
from model_core.data import words
from model_core.data.decisions import Decisions, Question
from model_core.data.grid import Cells, Indices, Mask
from model_core.data.periods import ranges
from model_core.data.periods.dates import WEEK_WORD, years_in
from model_core.data.periods.shorthand import Shorthand, are_consecutive
from model_core.errors import InputError, quoted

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
    for form, said in headings.items():
        held = [text for text in texts if form.holds(text)]
        is_named = all(re.search(r"[^\W\d]", text) for text in held)
        in_order = are_consecutive(form.number(text) or 0 for text in held)
        is_clear = (in_order or said.are(heading) or is_named) if said.within(heading) else (in_order and is_named)
        if held and 2 * len(held) >= len(texts) and is_clear:
            return form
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
    seasons: Cells | None = None
    """Each row's season, such as 2030-31, where a column gives it."""


def spell_out(form: Yearless, cells: Cells, context: Context, decisions: Decisions) -> Cells:
    """The cells with their years."""
    held = [text for text in cells.texts if form.holds(text)]
    if not held:
        return cells
    numbers = [form.number(text) or 0 for text in held]
    if form is Yearless.DAYS and max(numbers) <= 31 and any(a >= 28 and b == 1 for a, b in pairwise(numbers)):
        raise Question("The days start again at 1, so they are days of the month. Add a column with each one's month.")
    if form is Yearless.DAYS or (form is Yearless.WEEKS and not 1 <= min(numbers) <= max(numbers) <= 53):
        return _counted_on(form, cells, min(numbers), decisions)
    order = decisions.given.get("dates") or _order(held if form is Yearless.DATES else [])
    places = np.array([_place_in_year(form, text, order) for text in cells.texts])[cells.codes]
    later = np.zeros(len(places), dtype=np.intp)
    dated = np.flatnonzero(places >= 0)
    later[dated] = _years_later(places[dated], context.is_one_series and not context.seasons)
    if context.seasons:
        return _in_seasons(form, cells, context.seasons, later if later.any() else places < _YEAR_DAYS / 2, decisions)
    first = cells[dated[np.argmin((later * _YEAR_DAYS + places)[dated])]]
    name = f"week {form.number(first)}" if form is Yearless.WEEKS else quoted(first)
    question = f"The first {form.value}, {name}, has no year. Which year is it in? Give the year, or its date."
    given = decisions.typed("first_date", years_in(context.title), question)
    year = int(given) if re.fullmatch(r"\d{4}", given) else _year_around(form, first, _date(given))
    if year is None and form is Yearless.WEEKS and max(later) == 0 and min(numbers) == 1:
        decisions.given["first_date"] = given
        return _counted_on(form, cells, 1, decisions)  # the weeks of an outbreak
    if year is None:
        raise Question(f"{formatting.day(_date(given))} does not fit the first {form.value}, {name}.", "first_date")
    if not limits.YEARS[0] < year < limits.YEARS[1] - max(later):
        raise Question(f"The year must be between {limits.YEARS[0]} and {limits.YEARS[1]}.", "first_date")
    years = Cells(later, [str(year + step) for step in range(max(later) + 1)])
    return cells.paired(years, form.in_year)


def _in_seasons(form: Yearless, cells: Cells, seasons: Cells, later: Indices | Mask, decisions: Decisions) -> Cells:
    """`later` marks the rows that are in their season's second year."""
    steps = Cells(later.astype(np.intp), ["0", "1"])
    years = seasons.paired(
        steps, lambda season, step: str(int(season[:4]) + int(step)) if Shorthand.SEASONS.holds(season) else ""
    )
    dated = cells.paired(years, lambda text, year: form.in_year(text, year) if year else text)
    example = int(seasons.where(Shorthand.SEASONS.holds).argmax())
    said = f"{quoted(cells[example])} of {seasons[example]} is in {years[example]}"
    decisions.notes.append(f"The years are taken from the seasons: {said}.")
    return dated


def _counted_on(form: Yearless, cells: Cells, first: int, decisions: Decisions) -> Cells:
    """Numbers that count from the start of an outbreak, and not from that of a year."""
    step, what = (7, f"the last day of week {first}") if form is Yearless.WEEKS else (1, f"day {first}")
    question = f"The {form.value}s are numbered, and have no dates. What is the date of {what}?"
    start = _date(decisions.typed("first_date", [], question))
    decisions.notes.append(f"The {form.value}s are counted on from {formatting.day(start)}, as {what}.")

    def dated(text: str) -> str:
        number = form.number(text)
        return text if number is None else str(start + timedelta(step * (number - first)))

    return cells.rewritten(dated)


def _date(given: str) -> date:
    try:
        return typed.calendar_date(given)
    except InputError as error:
        raise Question(str(error), "first_date") from None


def _order(texts: list[str]) -> str:
    """Good enough to find the new year. Where both orders fit, the user is asked later, and this is done again."""
    found = (ranges.meanings(Yearless.DATES.in_year(text, _LEAP_YEAR)) for text in texts)
    return "mdy" if any("mdy" in meanings and "dmy" not in meanings for meanings in found) else "dmy"


def _place_in_year(form: Yearless, text: str, order: str) -> int:
    """About how many days into its year it ends, or −1 if it is no period."""
    if not form.holds(text):
        return -1
    if form is not Yearless.DATES:
        return (7 if form is Yearless.WEEKS else 31) * (form.number(text) or 0) - 1
    found = ranges.meanings(form.in_year(text, _LEAP_YEAR))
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


def _year_around(form: Yearless, text: str, day: date) -> int | None:
    for year in (day.year, day.year + 1, day.year - 1):
        found = ranges.meanings(form.in_year(text, year)).values()
        if any(period.first <= day.toordinal() <= period.last for period in found):
            return year
    return None
