"""TRANSITIONAL. Numbers and dates as a briefing would print them. Downloads never pass through here."""

import math
import re
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import lru_cache

MINUS = "−"
ROUGH_DIGITS = 2
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e+", "e")


def rounded(value: float, digits: int, *, up: bool) -> float:
    """To so many figures, on one side: a threshold that was crossed still is."""
    context = Context(prec=digits, rounding=ROUND_CEILING if up else ROUND_FLOOR)
    return float(context.plus(Decimal(f"{value:.14g}")))


@lru_cache(maxsize=4096)  # a slider's track prints the same percentages and baseline figures at every stop
def significant(value: float, digits: int = 3) -> str:
    """286,429 as "286,000", and 0.027912 as "0.0279"."""
    if value == 0:
        return "0"
    if not 1e-7 <= abs(value) < 1e15:
        return f"{value:.{digits}g}".replace("-", MINUS, 1 if value < 0 else 0)
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{max(decimals, 0)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", MINUS)


@lru_cache(maxsize=4096)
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


@lru_cache(maxsize=4096)
def _as_shown(count: float, digits: int) -> float:
    return round(float(count), _decimals(count, digits)) if math.isfinite(count) else count


def _decimals(count: float, digits: int) -> int:
    """To which a count is printed. At −3 that is to the nearest thousand."""
    return digits - 1 - math.floor(math.log10(abs(count))) if abs(count) >= 10**digits else 0


def signed_people(difference: float, digits: int = 3) -> str:
    shown = significant(_as_shown(difference, digits), digits)
    return f"+{shown}" if difference > 0.5 else shown


@lru_cache(maxsize=4096)
def digits_to_compare(reference: float, *values: float) -> int:
    """Three, or as many more as it takes for the counts as printed to show how each differs from the reference."""
    digits = 3
    for value in values:
        allowed = max(0.02 * abs(value - reference), 1)
        while digits < 15 and abs(_rounding_error(value, digits) - _rounding_error(reference, digits)) > allowed:
            digits += 1
    return digits


def _rounding_error(count: float, digits: int) -> float:
    return _as_shown(count, digits) - count


def difference(value: float, reference: float, digits: int) -> float:
    """The true one, as a download has it, rounded no more finely than the two counts are."""
    if not math.isfinite(exact := float(value - reference)):
        return exact
    return round(exact, min(_decimals(exact, digits), _decimals(min(value, reference), digits)))


def counted(number: str, things: str) -> str:
    """ "2 deaths", "1 death", "1 person in hospital"."""
    return f"{number} {singular(things) if number in ('1', '<1') else things}"


def singular(things: str) -> str:
    return things.replace("people", "person") if "people" in things else re.sub(r"(?<!s)s\b", "", things, count=1)


def percent(share: float) -> str:
    """0.38 as "38%". Only the exact ends are shown as 0% and 100%."""
    points = 100 * abs(share)
    if 0 < points < 0.05:
        return "<0.1%"
    if 99.95 <= points < 100:
        return ">99.9%"
    fine = points < 10 or 99 < points < 101
    return significant(round(points, 1 if fine else 0), 4 if fine else 3) + "%"


def signed_percent(change: float) -> str:
    """−0.38 as "−38%"."""
    if abs(change) < 0.0005:
        return "0%"
    text = percent(change)
    return (MINUS if change < 0 else "+") + text.removeprefix(">")


def reproduction_number(value: float) -> str:
    """Two decimals, and more where two would hide which side of 1 it is on."""
    if not math.isfinite(value):
        return "unlimited" if math.isinf(value) else "undefined"
    if value >= 100:
        return significant(value)
    return f"{value:.3f}" if 0.0005 <= abs(value - 1) < 0.005 else f"{value:.2f}"


def duration(days: float) -> str:
    if days < 1:
        return "under a day"
    if days >= 730:
        return f"{significant(days / 365.25, 2)} years"
    return "1 day" if round(days) == 1 else f"{round(days)} days"


@lru_cache(maxsize=4096)
def day(when: date, *, year: bool = True) -> str:
    """ "28 Apr 2020", whatever the server's locale."""
    return f"{when.day} {_MONTHS[when.month - 1]}" + (f" {when.year}" if year else "")


def dates(start: date, end: date) -> str:
    return day(start) if start == end else f"{day(start, year=start.year != end.year)} – {day(end)}"


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def _starts_with_a_word(text: str) -> bool:
    """A symbol or an abbreviation, such as q, R_0 or HIV, keeps its case."""
    return text[1:2].islower() or text[:2].lower() == "a "


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:] if _starts_with_a_word(text) else text


def uncapitalized(text: str) -> str:
    return text[:1].lower() + text[1:] if _starts_with_a_word(text) else text
