"""Numbers, dates and lists as a briefing would print them, in the reader's language.

Links and CSV files never pass through here.
"""

import math
import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Literal, Self

from epiheed.words.language import ENGLISH, Language, cached_for_each_language, current
from epiheed.words.templates import Plural, count_in, say, say_as, translated
from model_core.digits import exact
from model_core.errors import excerpt

MINUS = "−"
ROUGH_DIGITS, MOST_DIGITS = 2, 15
NOUN = "noun"
"""The context of what is counted, such as "deaths"."""
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = Plural("{count} day", "{count} days", "count")
_YEARS = Plural("{count} year", "{count} years", "count")


def _marked(english: str) -> str:
    """A number with the language's own marks."""
    language = current()
    return english if language is ENGLISH else english.translate(_marks(language))


@lru_cache
def _marks(language: Language) -> dict[int, str]:
    return str.maketrans({",": language.thousands_mark, ".": language.decimal_mark})


def whole(count: float) -> str:
    """Every digit: "286,429"."""
    return _marked(f"{count:,.0f}")


def fixed(value: float, decimals: int) -> str:
    """To so many places, even if the last are 0: "0.80"."""
    return _marked(f"{value:.{decimals}f}")


def general(value: float, digits: int = 6) -> str:
    """With no thousands marks and no needless zeros, for a value or a limit that a message repeats: "0.25"."""
    return _marked(f"{value:.{digits}g}")


def in_box(value: float) -> str:
    """The shortest text that a box reads back as the same number. It would ask about "1,125", but not "1,1250"."""
    text = _marked(exact(value))
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text) else text


@cached_for_each_language(4096)  # a slider's track prints the same percentages at many stops
def significant(value: float, digits: int = 3) -> str:
    """286,429 as "286,000", and 0.027912 as "0.0279"."""
    if value == 0:
        return "0"
    if not 1e-7 <= abs(value) < 1e15:
        return general(value, digits).replace("-", MINUS, 1 if value < 0 else 0)
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{max(decimals, 0)}f}"
    return _marked(text.rstrip("0").rstrip(".") if "." in text else text).replace("-", MINUS)


def people(count: float, digits: int = 3) -> str:
    """Whole people, to three figures."""
    return "<1" if 0.05 <= count <= 0.5 else significant(_as_shown(count, digits), digits)


def about(count: float) -> str:
    """For a count whose range is as wide as it is large, as is any of the weeks to come."""
    return people(count, ROUGH_DIGITS)


def rough(amount: float) -> str:
    """The same for a cost for each of such a count."""
    return significant(amount, ROUGH_DIGITS)


def range_of_people(low: float, high: float) -> tuple[str, str]:
    """Both ends to two figures, or to more if the range is too narrow for that."""
    size, width = max(abs(low), abs(high)), high - low
    digits = min(max(math.ceil(math.log10(size / width) + 1.5), ROUGH_DIGITS), 6) if 0 < width < math.inf else 3
    first, last = (significant(_as_shown(end, digits), digits) for end in (low, high))
    return first, "<1" if first == last == "0" and high > 0 else last


def _as_shown(count: float, digits: int) -> float:
    if not math.isfinite(count):
        return count
    unit = _unit(count, digits)
    return float(round(count / unit) * unit)


def _unit(count: float, digits: int) -> int:
    """To which a count is printed: 1,000 for the nearest thousand."""
    size = abs(count)
    return 1 if size < 10**digits else int(10 ** (int(math.log10(size)) + 1 - digits))


def signed_people(difference: float, digits: int = 3) -> str:
    shown = significant(_as_shown(difference, digits), digits)
    return f"+{shown}" if difference > 0.5 else shown


def digits_to_compare(reference: float, *values: float) -> int:
    """Three, or as many more as it takes for the counts as printed to show how each differs from the reference."""
    digits = 3
    for value in values:
        allowed = max(0.02 * abs(value - reference), 1)
        while (
            digits < MOST_DIGITS and abs(_rounding_error(value, digits) - _rounding_error(reference, digits)) > allowed
        ):
            digits += 1
    return digits


def _rounding_error(count: float, digits: int) -> float:
    return _as_shown(count, digits) - count


def difference(value: float, reference: float, digits: int) -> float:
    """The true one, as a download has it, rounded no more finely than the two counts are."""
    if not math.isfinite(true := float(value - reference)):
        return true
    unit = max(_unit(true, digits), _unit(min(value, reference), digits))
    return float(round(true / unit) * unit)


class Noun(str):
    """What is counted, in the reader's language and in the plural."""

    english: str

    def __new__(cls, text: str, english: str) -> Self:
        made = super().__new__(cls, text)
        made.english = english
        return made

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return str(self), self.english

    def form_for(self, count: float) -> str:
        return current().plural(english_singular(self.english), self.english, count, NOUN)


def noun(things: str) -> Noun:
    """From its English plural: a shipped model's word, or "days", "weeks" or "people". Any other stays as it is."""
    if isinstance(things, Noun):
        return things
    text = current().translation(things, NOUN)
    return Noun(translated(things) if text == things else text, things)


def english_singular(things: str) -> str:
    return things.replace("people", "person") if "people" in things else re.sub(r"(?<!s)s\b", "", things, count=1)


def counted(number: str, things: str) -> str:
    """ "2 deaths", "1 death", "1 person in hospital"."""
    return f"{number} {noun(things).form_for(count_in(number))}"


def singular(things: str) -> str:
    return noun(things).form_for(1)


def percent(share: float) -> str:
    """0.38 as "38%". Only the exact ends are shown as 0% and 100%."""
    points = 100 * abs(share)
    if 0 < points < 0.05:
        return "<" + with_percent_sign(fixed(0.1, 1))
    if 99.95 <= points < 100:
        return ">" + with_percent_sign(fixed(99.9, 1))
    fine = points < 10 or 99 < points < 101
    return _points(round(points, 1), 4) if fine else _points(round(points, 0), 3)


@cached_for_each_language(1024)
def _points(points: float, digits: int) -> str:
    return with_percent_sign(significant(points, digits))


def whole_percent(share: float) -> str:
    """0.384 as "38%", for a share of draws or runs, which is no finer than that."""
    return with_percent_sign(whole(100 * share))


@cached_for_each_language(4096)
def with_percent_sign(number: str) -> str:
    """French and Spanish put a space before it."""
    return say("{number}%", number=number)


def signed_percent(change: float) -> str:
    """−0.38 as "−38%"."""
    if abs(change) < 0.0005:
        return percent(0)
    text = percent(change)
    return (MINUS if change < 0 else "+") + text.removeprefix(">")


def reproduction_number(value: float) -> str:
    """Two decimals, and more where two would hide which side of 1 it is on."""
    if not math.isfinite(value):
        return say("unlimited") if math.isinf(value) else say("undefined")
    if value >= 100:
        return significant(value)
    return fixed(value, 3 if 0.0005 <= abs(value - 1) < 0.005 else 2)


def duration(days: float) -> str:
    if days < 1:
        return say("under a day")
    return _YEARS(count=significant(days / 365.25, 2)) if days >= 730 else _DAYS(count=round(days))


def month(number: int) -> str:
    """ "Apr" for 4, whatever the server's locale."""
    language = current()
    return _MONTHS[number - 1] if language is ENGLISH else language.locale.months["format"]["abbreviated"][number]


@cached_for_each_language(4096)
def day(when: date, *, year: bool = True) -> str:
    """ "28 Apr 2020"."""
    number = say_as("first day of a month", "1") if when.day == 1 else when.day
    if year:
        return say_as("date", "{day} {month} {year}", day=number, month=month(when.month), year=when.year)
    return say_as("date", "{day} {month}", day=number, month=month(when.month))


def dates(start: date, end: date) -> str:
    return day(start) if start == end else f"{day(start, year=start.year != end.year)} – {day(end)}"


def listed(items: Iterable[object], conjunction: Literal["and", "or"] = "and") -> str:
    *others, last = [str(item) for item in items] or [""]
    if not others:
        return last
    if conjunction == "or":
        return say("{others} or {last}", others=", ".join(others), last=last)
    if re.match(r"h?i(?![aeo])", last, re.IGNORECASE):  # Spanish has "casos e infecciones"
        return say_as("before the sound i", "{others} and {last}", others=", ".join(others), last=last)
    return say("{others} and {last}", others=", ".join(others), last=last)


def in_quotes(name: str) -> str:
    """A name or a label, in full."""
    return say("“{text}”", text=name)


def quoted(given: object) -> str:
    """Users' input as a message repeats it: in quotes, and cut if long."""
    return in_quotes(excerpt(given))


def _starts_with_a_word(text: str) -> bool:
    """A symbol or an abbreviation, such as q, R_0 or HIV, keeps its case."""
    return text[1:2].islower() or text[1:2] == "’" or text[:2].lower() in ("a ", "à ")


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:] if _starts_with_a_word(text) else text


def uncapitalized(text: str) -> str:
    return text[:1].lower() + text[1:] if _starts_with_a_word(text) else text
