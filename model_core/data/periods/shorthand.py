"""Periods that only their whole column explains: 203101, Jan-24, 2031S1 and bare years."""

import re
from collections.abc import Iterable
from enum import Enum
from itertools import pairwise

from model_core.data import words
from model_core.data.form import Form
from model_core.data.grid import Cells
from model_core.data.periods import dates
from model_core.facts import Fact

_MONTHLY_CODE = words.Words("period* pe yyyymm ym")


class Shorthand(Enum):
    SIX_DIGITS = r"((?:19|20)\d\d)(0[1-9]|[1-4]\d|5[0-3])(?:\.0)?"
    MONTH_AND_YEAR = r"([^\W\d]{3,})\.?[-/ '’]{0,2}(\d\d)|(\d\d)-([^\W\d]{3,})"
    MONTH_NUMBER_AND_YEAR = r"(0?[1-9]|1[0-2])[-/](\d\d)"
    HALF_YEARS = r"(\d{4})S([12])"
    YEARS = r"((?:1[89]|20)\d\d)(?:\.0|\*+)?"
    SEASONS = r"(\d{4}) ?[-–/] ?(?:\d\d)?(\d\d)\**"

    def holds(self, text: str) -> bool:
        found = re.fullmatch(self.value, text)
        if found and self is Shorthand.SEASONS:
            return (int(found[1]) + 1) % 100 == int(found[2])
        return bool(_month_and_year(text) if self is Shorthand.MONTH_AND_YEAR else found)


WHOLE_YEARS = (Shorthand.YEARS, Shorthand.SEASONS)


def recognize(heading: str, texts: list[str]) -> Shorthand | None:
    """Bare years aside, which date a row only where nothing else does."""

    def most(shorthand: Shorthand) -> list[str]:
        held = [text for text in texts if shorthand.holds(text)]
        return held if 2 * len(held) >= len(texts) else []

    said = any(kind.within(heading) for kind in (words.DATE, words.MONTH, _MONTHLY_CODE))
    if most(Shorthand.SIX_DIGITS) and said and not (words.names_a_count(heading) or words.WEEK.within(heading)):
        return Shorthand.SIX_DIGITS
    if len({text[:4] for text in most(Shorthand.HALF_YEARS)}) > 1 and not words.WEEK.within(heading):
        return Shorthand.HALF_YEARS if all(map(Shorthand.HALF_YEARS.holds, texts)) else None
    if most(Shorthand.MONTH_NUMBER_AND_YEAR) and words.MONTH.are(heading):
        return Shorthand.MONTH_NUMBER_AND_YEAR
    held = most(Shorthand.MONTH_AND_YEAR)
    named = [month for text in held if (month := _month_and_year(text))]
    if not named or {year for year, _ in named} == {2001}:  # Jan-01, Feb-01 may be first days
        return None
    if words.MONTH.within(heading) or (not held[0][0].isdecimal() and _are_months(named)):
        return Shorthand.MONTH_AND_YEAR
    return None


def are_consecutive(numbers: Iterable[int]) -> bool:
    """Whether most of them have a neighbour that is one more."""
    steps = [b - a for a, b in pairwise(sorted(set(numbers)))]
    return bool(steps) and 2 * steps.count(1) >= len(steps)


def spell_out(shorthand: Shorthand, heading: str, cells: Cells, form: Form) -> Cells:
    """The cells in spellings that need no column to explain them."""
    held = [text for text in cells.texts if shorthand.holds(text)]
    between = "-"
    if shorthand is Shorthand.SIX_DIGITS and held and _six_digits(heading, held, form) == "yw":
        between = "-W"
    if shorthand is Shorthand.MONTH_AND_YEAR and held and (first := _month_and_year(held[0])):
        form.note("month-not-day", text=held[0], year=first[0])

    def in_full(text: str) -> str:
        if not shorthand.holds(text):
            return text
        if month := _month_and_year(text):
            return f"{month[0]}-{month[1]:02}"
        if shorthand is Shorthand.MONTH_NUMBER_AND_YEAR:
            return f"{dates.full_year(text[-2:])}-{text[:-3]}"
        year = text[:4]
        if shorthand is Shorthand.SIX_DIGITS:
            return f"{year}{between}{text[4:6]}"
        span = {"S1": "January - June", "S2": "July - December"}.get(text[4:], "January - December")
        return f"{span} {year}"

    return cells.rewritten(in_full)


def _month_and_year(text: str) -> tuple[int, int] | None:
    """As `(year, month)`."""
    if found := re.fullmatch(Shorthand.MONTH_AND_YEAR.value, text):
        name, year = (found[1], found[2]) if found[1] else (found[4], found[3])
        if month := words.MONTH_NUMBERS.get(words.folded(name)):
            return dates.full_year(year), month
    return None


def _are_months(named: list[tuple[int, int]]) -> bool:
    """Jan-24, Feb-24 are months, and Jan-24, Jan-25 are days. A year of days would pass for 31 years of months."""
    if 2 * sum(a[0] == b[0] for a, b in pairwise(named)) >= len(named):
        return True
    if len({year for year, _ in named}) >= 28:
        return False
    months = sorted(12 * year + month for year, month in named)
    steps = [b - a for a, b in pairwise(months)]
    return bool(steps) and sum(step <= 3 for step in steps) >= 0.8 * len(steps)


def _six_digits(heading: str, texts: list[str], form: Form) -> str:
    numbers = {int(text[:6]) for text in texts}
    guess = None
    if any(number % 100 > 12 for number in numbers) or form.covers_weeks:
        guess = "yw"
    elif words.MONTH.within(heading) or _MONTHLY_CODE.within(heading) or any(n + 89 in numbers for n in numbers):
        guess = "ym"  # 203112 + 89 is 203201
        form.note("month-not-week", count="dates" not in form.given, text=texts[0])
    return form.choose("dates", ["ym", "yw"], guess, Fact("month-or-week", text=texts[0]))
