"""Periods that one cell spells out: dates, weeks and months, and beyond those, ranges, quarters and DHIS2's codes."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date

from model_core.data import words
from model_core.data.periods import dates
from model_core.data.periods.dates import ANY, WEEK_WORD, Meanings, Period

_WEEKDAYS = {"sun": 0, "wed": 3, "thu": 4, "sat": 6}
_WEEK_LABEL = rf"(?:\d{{4}}[- ]?)?{WEEK_WORD}\.? ?\d\d?(?:[,/ ]+\d{{4}}(?= ?[(:)]))?"
_AROUND_A_RANGE = re.compile(
    rf"^(?:{_WEEK_LABEL}|\d\d?(?= ?\())(?:[ (:,]+(?:- )?)|^(?:from|du|del?|vom) | ?\({_WEEK_LABEL}\)$|\)$"
)
_BETWEEN = re.compile(r" ?(?:[-–—~/]|\b(?:to|through|until|au|al|a|à|até|bis)\b) ?")
_OPEN_START = re.compile(r"(?:before|up to|until|through|hasta|até|jusqu'au) [-–— ]*")
_WITHOUT_YEAR = re.compile(r"\d\d?[/.]\d\d?\.? ?[-–—~] ?\d\d?[/.]\d\d?\.?")  # 10/6-10/12


def is_period(text: str) -> bool:
    """Whether it is one without a heading to say so."""
    return dates.is_date(text) or bool(_coded(text) or _range(text))


def meanings(text: str, *, weekly: bool = False) -> Meanings:
    return dates.meanings(text, weekly=weekly) or _coded(text) or _range(text)


def _coded(text: str) -> Meanings:
    """2031Q1, Q1 2031, and DHIS2's 203102B (two months), 2031SunW5 (from Sunday) and 2031BiW3 (two weeks)."""
    if not 6 <= len(text) <= 16 or text.isdecimal():
        return {}
    bare = re.sub(r"^((?:q|quarter ?|t)[1-4]) (\d{4})$", r"\2 \1", words.folded(text))
    if found := re.fullmatch(r"((?:19|20)\d\d) ?(?:q|quarter ?|t)([1-4])", bare):
        return dates.months(int(found[1]), 3 * int(found[2]) - 2, 3)
    if found := re.fullmatch(r"((?:19|20)\d\d)0([1-6])b", bare):
        return dates.months(int(found[1]), 2 * int(found[2]) - 1, 2)
    if found := re.fullmatch(r"(\d{4})(sun|wed|thu|sat)w(\d\d?)", bare):
        week = dates.week(int(found[1]), int(found[3]), _WEEKDAYS[found[2]])
        return {ANY: week} if week else {}
    if found := re.fullmatch(r"(\d{4})biw(\d\d?)", bare):
        week = dates.week(int(found[1]), 2 * int(found[2]) - 1, 1)
        return {ANY: Period(week.first, week.last + 7)} if week else {}
    return {}


def _range(text: str) -> Meanings:
    """2 Mar 2031 - 8 Mar 2031, perhaps beside its week's number. Either end may leave out what the other says."""
    if not 9 <= len(text) <= 90 or not re.search(r"\d\D+\d|\D \d{4}$", text):
        return {}
    bare = _AROUND_A_RANGE.sub("", unicodedata.normalize("NFKC", text).lower())
    if opening := _OPEN_START.match(bare):
        return dates.meanings(bare[opening.end() :])
    if _WITHOUT_YEAR.fullmatch(bare):
        return {}
    for between in list(_BETWEEN.finditer(bare))[:8]:
        left, right = bare[: between.start()], bare[between.end() :]
        if (month := re.match(r"[^\W\d]{3,}", left)) and re.fullmatch(r"\d\d?,? \d{4}", right):
            right = f"{month[0]} {right}"  # Mar 2-8, 2031
        found = {
            convention: Period(start.first, end.last)
            for convention, end in dates.meanings(right).items()
            if (start := next(_starts(left, end, convention), None))
        }
        if found:
            return found
    return {}


def _starts(text: str, end: Period, convention: str) -> Iterator[Period]:
    """What the text may mean as the start of a range: a day before a day, or a month before a month."""
    last = date.fromordinal(end.last)
    spellings = [text, f"{text} {last.year}", f"{text} {last.year - 1}"]
    if re.fullmatch(r"\d\d?\.?", text):
        spellings = [f"{last.year}-{last.month}-{text}"]
    for spelling in spellings:
        found = dates.meanings(spelling)
        start = found.get(convention) or found.get(ANY)
        if start and start.first <= end.last and (start.first == start.last) == (end.first == end.last):
            yield start
