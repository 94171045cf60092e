"""Reads numbers and dates as people type them, and refuses what could mean two things."""

import math
import re
import unicodedata
from contextvars import ContextVar
from datetime import date

from model_core import limits
from model_core.errors import InputError, quoted

DECIMAL_MARK = ContextVar("decimal mark", default=".")
"""That of the language of whoever is typing."""

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ])\d{3}(\1\d{3})*", re.ASCII)


def _tidy(text: str) -> str:
    return " ".join(text.split()).replace("−", "-")


def number(text: str, like: str = "0.25") -> float:
    """A rate or other small number. A comma is a decimal mark, so 0,25 is 0.25; but 1,000 could be either.

    `like` is an example in the box's own unit.
    """
    tidy = _tidy(text)
    if _AMBIGUOUS.fullmatch(tidy):
        thousands, fraction = tidy.replace(",", ""), tidy.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f"{quoted(text)} could mean two things. Write {thousands} for thousands, or else {fraction}.")
    if not _NUMBER.fullmatch(tidy) or not math.isfinite(value := float(tidy.replace(",", "."))):
        raise InputError(f"{quoted(text)} is not a number. Write it like {like}." if tidy else "Give a number.")
    return value


def example(low: float, high: float) -> str:
    """A round number near the middle of a range."""
    middle = float(f"{(low + high) / 2:.1g}")
    return f"{middle:g}"


def share(text: str, like: str = "0.25 or 25%") -> float:
    tidy = _tidy(text)
    return round(number(tidy[:-1], like) / 100, 14) if tidy.endswith("%") else number(text, like)


def percentage(text: str) -> float:
    """In a box that is marked %, where 25 and 25% are both the share 0.25."""
    points = number(_tidy(text).removesuffix("%"), like="25")
    if not 0 <= points <= 100:
        raise InputError(f"{quoted(text)} must be from 0% to 100%.")
    return round(points / 100, 14)


def factor(text: str) -> float:
    """1.1, or +10%."""
    tidy = _tidy(text).lstrip("×x")
    if not tidy.endswith("%"):
        return number(tidy, like="1.1 or +10%")
    if not tidy.startswith(("+", "-")):
        raise InputError(f"{quoted(text)} could mean two things. Write +10% for 10% more, or the factor 1.1.")
    return round(1 + share(tidy, like="+10%"), 14)


def people(text: str) -> float:
    """A count, with or without thousands marks. 1.500 could be either, so it is refused."""
    tidy = _tidy(text)
    if re.search(r"[^\W\d_eE]", tidy):
        raise InputError(f"{quoted(text)} is not a number. Write it in digits alone, like 45,700,000.")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+\.\d+", tidy):
        return number(tidy.replace(",", ""))
    if grouped := _GROUPED.fullmatch(tidy):
        mark = grouped[1]
        if mark != "." or tidy.count(".") > 1:
            return number(tidy.replace(mark, ""))
        fraction = tidy.rstrip("0").rstrip(".") if tidy.endswith("0") else f"{tidy}0"
        raise InputError(
            f"{quoted(text)} could mean two things. Write {tidy.replace('.', '')} for thousands, or else {fraction}."
        )
    return number(text, like="45,700")


def with_decimal_point(text: str) -> str:
    """For a link or a command. Programs rely on a comma in their small numbers being a decimal mark, even in 1,250."""
    return text.replace(",", ".") if _AMBIGUOUS.fullmatch(_tidy(text).lstrip("×x").removesuffix("%")) else text


def stored_number(text: str) -> float:
    return number(with_decimal_point(text))


def stored_share(text: str) -> float:
    return share(with_decimal_point(text))


def stored_people(text: str) -> float:
    """A count in a link. There 3.158 is a little over three, as epiheed writes it so; it never writes 1.500."""
    return number(text) if re.fullmatch(r"\d+\.\d*[1-9]", text, re.ASCII) else people(text)


def money(text: str) -> float:
    """An amount in any one currency, whose sign may stand before or after it."""
    signs = "".join(c for c in text if unicodedata.category(c) == "Sc")
    return people(text.strip(f"{signs} "))


def whole_number(text: str, low: int, high: int) -> int:
    digits = text.replace(",", "") if _GROUPED.fullmatch(_tidy(text)) else text
    value = number(digits, like=str(min(max(10, low), high)))
    if not (value.is_integer() and low <= value <= high):
        raise InputError(f"{quoted(text)} must be a whole number from {low:,} to {high:,}.")
    return int(value)


def calendar_date(text: str) -> date:
    tidy = _tidy(text)
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", tidy, re.ASCII):
        raise InputError(f"{quoted(text)} is not a date. Write it as year-month-day, like 2020-04-01.")
    try:
        when = date.fromisoformat(tidy)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a day of the calendar.") from None
    first, last = limits.YEARS
    if not first <= when.year <= last:
        raise InputError(f"{quoted(text)} must be in the years {first} to {last}.")
    return when


def percent_steps(text: str) -> tuple[float, ...]:
    """ "10,20,-30". Where spaces or semicolons part the steps, a comma inside one is a decimal mark."""
    tidy = re.sub(r" ?%", "", _tidy(text)).replace(" ,", ",")
    commas_part = not re.search(r";|[^,] ", tidy)
    pieces = re.split(r"[, ]+" if commas_part else r",? +|;", tidy)
    steps = tuple(number(with_decimal_point(piece), like="10") for piece in pieces if piece)
    if not steps:
        raise InputError("Give the steps as percentages, like 10, 20, -10.")
    return steps
