"""Dates however they are spelled. A time of day is dropped, and its zone with it: a report keeps the date it shows."""

import calendar
import re
import unicodedata
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from model_core import limits
from model_core.data import words


class Period(NamedTuple):
    """Its days are ordinals. A date is a period of one day."""

    first: int
    last: int


Meanings = dict[str, Period]
"""What a text stands for under each convention that can read it."""

ANY = "any"
"""The key for a spelling that means one day under every convention."""
ORDERS, WEEKS = ("dmy", "mdy", "ymd"), ("iso", "mmwr")
EPOCHS = {date.fromisoformat(day).toordinal() for day in ("1899-12-30", "1899-12-31", "1900-01-01", "1970-01-01")}
"""What programs write for day 0, and so for no date."""
MONTH_LENGTHS = frozenset({28, 29, 30, 31})

_TIME = re.compile(
    r"(?:t|\b)\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\.?)?"
    r"(?: ?(?:z|utc|gmt|[a-z]{1,2}[sde]t)\b)?(?: ?[+-]\d\d(?::?\d\d)?\b)?|(?<=\d{8})t\d{4,6}z?"
)
WEEK_WORD = r"(?:w|wk|week|kw|cw|ew|se|s|sem|woche|semaine|semana|settimana|epi ?(?:week|wk)|mmwr week)"
_YEAR_FIRST = re.compile(rf"(\d{{4}}) ?{WEEK_WORD} ?(\d\d?)(?: ([1-7]))?")
_WEEK_FIRST = re.compile(rf"{WEEK_WORD} ?(\d\d?) (?:of |de )?(\d{{4}})")
_DAYS_OF_A_MONTH = re.compile(r"\d\d? ?[-–] ?\d\d? [^\W\d]+\.?|[^\W\d]+\.? \d\d? ?[-–] ?\d\d?")  # 10-16 Mar
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal()
_UNIX_EPOCH = date(1970, 1, 1).toordinal()


def is_date(text: str) -> bool:
    """Whether it is one without a heading to say so. Bare numbers count only as 20200301, and 2020.5 never."""
    return not re.fullmatch(r"-?\d+[.,]\d+|\d{1,7}|\d{9,}", text) and bool(meanings(text))


def meanings(text: str, *, weekly: bool = False) -> Meanings:
    """`weekly` says that 2020-11 is a week and not a month."""
    if not 5 <= len(text) <= 60:
        return {}
    if plain := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        return _days({ANY: plain.groups()})
    if _DAYS_OF_A_MONTH.fullmatch(text):
        return {}
    bare = _TIME.sub(" ", unicodedata.normalize("NFKC", text).lower())
    bare = words.folded(re.sub(r"[年月日년월일]|(?<=^\d{8})\.0+$|(?<=\d-\d\d)z$", " ", bare))
    if found := _YEAR_FIRST.fullmatch(bare):
        if found[3]:
            iso = _week(found[1], found[2]).get("iso")
            return _one_day(iso.first + int(found[3]) - 1) if iso else {}
        return _week(found[1], found[2])
    if found := _WEEK_FIRST.fullmatch(bare):
        return _week(found[2], found[1])
    if weekly and (found := re.fullmatch(r"((?:19|20)\d\d) ?(\d\d?)", bare)):  # 45355 is a spreadsheet's date
        return _week(found[1], found[2])
    if weekly and (found := re.fullmatch(r"(\d\d?) (\d{4})", bare)):
        return _week(found[2], found[1])
    numbers = re.findall(r"\d+", bare)
    names = [name for name in re.findall(r"[^\d ]+", bare) if name not in words.DATE_FILLERS]
    if not names:
        return _numeric(numbers, text)
    return _named(words.MONTH_NUMBERS[names[0]], numbers) if len(names) == 1 and names[0] in words.MONTH_NUMBERS else {}


def is_unknown(text: str) -> bool:
    """Whether it is a code for no date, such as 9999-99-99 or 00/00/0000."""
    return bool(
        re.search(r"^[089 ./:-]+$|(?<!\d)(9999|0000|0001|1899|1900)(?!\d)", text) and re.search(r"00|88|99", text)
    )


def serial(text: str) -> Meanings:
    """A spreadsheet's count of days (1927 to 2099), or Unix time in seconds or milliseconds."""
    if found := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text):
        return _one_day(_SPREADSHEET_EPOCH + int(found[1])) if 10_000 <= int(found[1]) <= 73_050 else {}
    if found := re.fullmatch(r"([12]\d{9})(?:\d{3})?", text):
        return _one_day(_UNIX_EPOCH + int(found[1]) // 86_400)
    return {}


def _numeric(numbers: list[str], text: str) -> Meanings:
    match [len(number) for number in numbers]:
        case [8] if numbers[0][:2] in ("19", "20") and (day := _days({ANY: re.findall(r"^....|..", numbers[0])})):
            return day
        case [4, 1 | 2, 1 | 2]:
            return _days({ANY: numbers})
        case [1 | 2, 1 | 2, 2 | 4]:
            a, b, c = numbers
            return _days({"dmy": (c, b, a), "mdy": (c, a, b)} | ({"ymd": (a, b, c)} if len(a + c) == 4 else {}))
        case [4, 1 | 2] if numbers[0][:2] in ("19", "20") and "," not in text:
            return months(int(numbers[0]), int(numbers[1]))
        case [1 | 2, 4] if numbers[1][:2] in ("19", "20") and "," not in text:
            return months(int(numbers[1]), int(numbers[0]))
    return {}


def _named(month: int, numbers: list[str]) -> Meanings:
    match [len(number) for number in numbers]:
        case [1 | 2, 2 | 4]:
            return _days({ANY: (numbers[1], str(month), numbers[0])})
        case [4, 1 | 2]:
            return _days({ANY: (numbers[0], str(month), numbers[1])})
        case [4]:
            return months(int(numbers[0]), month)
    return {}


def _days(spellings: Mapping[str, Sequence[str]]) -> Meanings:
    days = {}
    for key, (year, month, day) in spellings.items():
        number = full_year(year)
        if _in_calendar(number, int(month)) and 1 <= int(day) <= calendar.monthrange(number, int(month))[1]:
            ordinal = date(number, int(month), int(day)).toordinal()
            days[key] = Period(ordinal, ordinal)
    return days


def _one_day(ordinal: int) -> Meanings:
    return {ANY: Period(ordinal, ordinal)}


def years_in(text: str) -> list[str]:
    """Those that a title or a name mentions."""
    return re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text)


def full_year(digits: str) -> int:
    """Two-digit years run from 1950 to 2049."""
    return int(digits) if len(digits) == 4 else 1950 + (int(digits) + 50) % 100


def _in_calendar(year: int, month: int = 1) -> bool:
    return limits.YEARS[0] < year < limits.YEARS[1] and 1 <= month <= 12


def months(year: int, month: int, count: int = 1) -> Meanings:
    """So many months of one year, from this one on."""
    last = month + count - 1
    if not (_in_calendar(year, month) and last <= 12):
        return {}
    end = date(year, last, calendar.monthrange(year, last)[1])
    return {ANY: Period(date(year, month, 1).toordinal(), end.toordinal())}


def week(year: int, number: int, first_weekday: int) -> Period | None:
    """Week 1 holds 4 January. `first_weekday` is 0 for Sunday, 1 for Monday and so on."""
    if not _in_calendar(year) or number < 1:
        return None
    fourths = (date(year + later, 1, 4).toordinal() for later in (0, 1))
    year_start, next_year_start = (fourth - (fourth - first_weekday) % 7 for fourth in fourths)
    start = year_start + 7 * (number - 1)
    return Period(start, start + 6) if start < next_year_start else None


def _week(year: str, number: str) -> Meanings:
    weeks = {"iso": week(int(year), int(number), 1), "mmwr": week(int(year), int(number), 0)}
    return {system: period for system, period in weeks.items() if period}
