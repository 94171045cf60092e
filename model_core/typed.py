"""Reads numbers and dates as people type them, and refuses what could mean two things."""

import math
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

from model_core import limits
from model_core.errors import InputError, excerpt
from model_core.facts import Fact

Example = Fact | str | float
DECIMAL_MARK = ContextVar("decimal mark", default=".")
"""That of the language of whoever is typing."""

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_ROUND_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d\d0", re.ASCII)
"""As Spanish may write 1500. No slider sends a last 0."""
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ])\d{3}(\1\d{3})*", re.ASCII)


@contextmanager
def as_stored() -> Iterator[None]:
    """What a link or a file holds means the same to every reader, whatever their language."""
    token = DECIMAL_MARK.set(".")
    try:
        yield
    finally:
        DECIMAL_MARK.reset(token)


def _tidy(text: str) -> str:
    return " ".join(text.split()).replace("−", "-")


def number(text: str, like: Example = 0.25) -> float:
    """A rate or other small number. A comma is a decimal mark, so 0,25 is 0.25; but 1,000 could be either.

    `like` is an example in the box's own unit.
    """
    tidy = _tidy(text)
    if _AMBIGUOUS.fullmatch(tidy) or (DECIMAL_MARK.get() == "," and _ROUND_THOUSANDS.fullmatch(tidy)):
        raise _thousands_or_fraction(text, tidy)
    digits = (tidy.replace(" ", "") if _SPACED.fullmatch(tidy) else tidy).replace(",", ".")
    if not tidy:
        raise InputError(Fact("typed.empty"))
    if not _NUMBER.fullmatch(digits) or not math.isfinite(value := float(digits)):
        raise InputError(Fact("typed.no-number", text=excerpt(text), like=like))
    return value


def _thousands_or_fraction(text: str, tidy: str) -> InputError:
    """It offers a spelling of each that is not asked about again."""
    whole, decimals = re.split("[.,]", tidy)
    mark = DECIMAL_MARK.get()
    is_still_unclear = not decimals.endswith("0") and (mark == "," or mark in tidy)
    fraction = f"{whole}{mark}{decimals}0" if is_still_unclear else f"{whole}{mark}{decimals.rstrip('0')}".rstrip(mark)
    return InputError(Fact("typed.two-readings", text=text, thousands=whole + decimals, fraction=fraction))


def example(low: float, high: float) -> float:
    """A round number near the middle of a range."""
    return float(f"{(low + high) / 2:.1g}")


def share(text: str, like: Example | None = None) -> float:
    tidy, like = _tidy(text), Fact("typed.like-a-share") if like is None else like
    return round(number(tidy[:-1], like) / 100, 14) if tidy.endswith("%") else number(text, like)


def percentage(text: str) -> float:
    """In a box that is marked %, where 25 and 25% are both the share 0.25."""
    points = number(_tidy(text).removesuffix("%"), like=25)
    if not 0 <= points <= 100:
        raise InputError(Fact("typed.no-percentage", text=excerpt(text)))
    return round(points / 100, 14)


def factor(text: str) -> float:
    """1.1, or +10%."""
    tidy = _tidy(text).lstrip("×x")
    if not tidy.endswith("%"):
        return number(tidy, like=Fact("typed.like-a-factor"))
    if not tidy.startswith(("+", "-")):
        raise InputError(Fact("typed.unsigned-change", text=excerpt(text)))
    return round(1 + share(tidy, like=Fact("typed.like-a-change")), 14)


def people(text: str) -> float:
    """A count, with or without thousands marks. 1.500 could be either, as could 1,500 where decimals take a comma."""
    tidy = _tidy(text)
    if DECIMAL_MARK.get() == "," and _AMBIGUOUS.fullmatch(tidy):
        raise _thousands_or_fraction(text, tidy)
    if re.search(r"[^\W\d_eE]", tidy):
        raise InputError(Fact("typed.not-digits", text=excerpt(text)))
    if both_marks := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*(?!\1)[.,]\d+", tidy):
        return number(tidy.replace(both_marks[1], ""))
    if grouped := _GROUPED.fullmatch(tidy):
        if grouped[1] == "." and tidy.count(".") == 1:
            raise _thousands_or_fraction(text, tidy)
        return number(tidy.replace(grouped[1], ""))
    return number(text, like=Fact("typed.like-a-count"))


def with_decimal_point(text: str) -> str:
    """For a link or a command. Programs rely on a comma in their small numbers being a decimal mark, even in 1,250."""
    return text.replace(",", ".") if _AMBIGUOUS.fullmatch(_tidy(text).lstrip("×x").removesuffix("%")) else text


@as_stored()
def stored_number(text: str) -> float:
    return number(with_decimal_point(text))


@as_stored()
def stored_share(text: str) -> float:
    return share(with_decimal_point(text))


@as_stored()
def stored_people(text: str) -> float:
    """A count in a link. There 3.158 is a little over three, as epiheed writes it so; it never writes 1.500."""
    return number(text) if re.fullmatch(r"\d+\.\d*[1-9]", text, re.ASCII) else people(text)


def money(text: str) -> float:
    """An amount in any one currency, whose sign may stand before or after it."""
    signs = "".join(c for c in text if unicodedata.category(c) == "Sc")
    return people(_tidy(text).strip(f"{signs} "))


@as_stored()
def stored_money(text: str) -> float:
    return money(text)


def whole_number(text: str, low: int, high: int) -> int:
    is_grouped = _GROUPED.fullmatch(_tidy(text)) and (DECIMAL_MARK.get() == "." or text.count(",") > 1)
    digits = text.replace(",", "") if is_grouped else text
    value = number(digits, like=min(max(10, low), high))
    if not (value.is_integer() and low <= value <= high):
        raise InputError(Fact("typed.no-whole-number", text=excerpt(text), low=low, high=high))
    return int(value)


def calendar_date(text: str) -> date:
    tidy = _tidy(text)
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", tidy, re.ASCII):
        raise InputError(Fact("typed.no-date", text=excerpt(text)))
    try:
        when = date.fromisoformat(tidy)
    except ValueError:
        raise InputError(Fact("typed.no-such-day", text=text)) from None
    first, last = limits.YEARS
    if not first <= when.year <= last:
        raise InputError(Fact("typed.year-out-of-range", text=text, first=first, last=last))
    return when


@as_stored()
def percent_steps(text: str) -> tuple[float, ...]:
    """ "10,20,-30". Where spaces or semicolons part the steps, a comma inside one is a decimal mark."""
    tidy = re.sub(r" ?%", "", _tidy(text)).replace(" ,", ",")
    commas_part = not re.search(r";|[^,] ", tidy)
    pieces = re.split(r"[, ]+" if commas_part else r",? +|;", tidy)
    steps = tuple(number(with_decimal_point(piece), like=10) for piece in pieces if piece)
    if not steps:
        raise InputError(Fact("typed.no-steps"))
    return steps
