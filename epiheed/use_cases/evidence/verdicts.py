"""How a computed figure is judged against a printed one. The verdict and its reason come from the same numbers."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from epiheed.words import formatting

RELATIVE, DAYS, POINTS = 0.05, 3, 3
CORRELATION = 0.1
"""Two PRCCs near 0, each from 1,000 samples, are within 0.09 of each other 95 times in 100."""
RULES = (
    f"Reproduced means within {RELATIVE:.0%} for a count or a sensitivity index, {DAYS} days for a date, {POINTS} "
    f"points for a percentage, {CORRELATION} for a PRCC, and every printed digit for a reproduction number. Not "
    "reproducible means that the paper leaves out what is needed to try."
)


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIFFERS = "differs"
    NOT_REPRODUCIBLE = "not reproducible"


@dataclass(frozen=True)
class Figure:
    """A value in full, for a file, and as a reader sees it."""

    value: float | str | None
    text: str


@dataclass(frozen=True)
class Result:
    label: str
    printed: Figure
    computed: Figure
    verdict: Verdict
    reason: str


def _judged(label: str, printed: Figure, computed: Figure, agrees: bool, *sentences: str) -> Result:
    verdict = Verdict.REPRODUCED if agrees else Verdict.DIFFERS
    return Result(label, printed, computed, verdict, " ".join(filter(None, sentences)))


def _gap(size: str, direction: str, agrees: bool, allowed: str) -> str:
    return f"{size} {direction}" + ("." if agrees else f", beyond the {allowed} allowed.")


def count(label: str, printed: float, computed: float, note: str = "", *, if_differs: str = "") -> Result:
    """`note` is always part of the reason, and `if_differs` only when there is a difference to explain."""
    agrees, gap = _relative_gap(printed, computed)
    shown = Figure(printed, f"{printed:,.0f}"), Figure(computed, f"{computed:,.0f}")
    return _judged(label, *shown, agrees, gap, note, "" if agrees else if_differs)


def index(label: str, printed: float, computed: float, note: str = "") -> Result:
    """A normalized sensitivity index."""
    agrees, gap = _relative_gap(printed, computed)
    shown = (Figure(value, formatting.significant(value)) for value in (printed, computed))
    return _judged(label, next(shown), next(shown), agrees, gap, note)


def correlation(label: str, printed: float, computed: float, note: str = "") -> Result:
    difference = computed - printed
    agrees = abs(difference) <= CORRELATION
    gap = _gap(f"{abs(difference):.3f}", "higher" if difference > 0 else "lower", agrees, str(CORRELATION))
    shown = (Figure(value, f"{value:z.3f}".replace("-", formatting.MINUS)) for value in (printed, computed))
    return _judged(label, next(shown), next(shown), agrees, gap, note)


def _relative_gap(printed: float, computed: float) -> tuple[bool, str]:
    ratio = computed / printed
    agrees = abs(computed - printed) <= RELATIVE * abs(printed)
    if ratio < 0:
        return agrees, "The sign is the opposite."
    if ratio >= 2:
        return agrees, f"{formatting.significant(ratio, 2)} times as large."
    if abs(ratio - 1) < 0.0005:
        return agrees, "Equal to within 0.1%."
    return agrees, _gap(formatting.percent(ratio - 1), "larger" if ratio > 1 else "smaller", agrees, f"{RELATIVE:.0%}")


def percentage(label: str, printed: float, computed: float, note: str = "", *, if_differs: str = "") -> Result:
    """Both are in percent: 66.4, not 0.664."""
    points = computed - printed
    agrees = abs(points) <= POINTS
    gap = _gap(f"{abs(points):.1f} points", "higher" if points > 0 else "lower", agrees, str(POINTS))
    if abs(points) < 0.05:
        gap = "Equal to within 0.1 point."
    shown = Figure(printed, f"{printed:g}%"), Figure(computed, f"{computed:.1f}%")
    return _judged(f"{label} (%)", *shown, agrees, gap, note, "" if agrees else if_differs)


def calendar_date(label: str, printed: date, computed: date, note: str = "", *, if_differs: str = "") -> Result:
    agrees, gap = _days_apart((computed - printed).days)
    shown = (Figure(day.isoformat(), formatting.day(day, year=False)) for day in (printed, computed))
    return _judged(label, next(shown), next(shown), agrees, gap, note, "" if agrees else if_differs)


def day_number(label: str, printed: int, computed: int, note: str = "") -> Result:
    agrees, gap = _days_apart(computed - printed)
    return _judged(label, Figure(printed, f"day {printed}"), Figure(computed, f"day {computed}"), agrees, gap, note)


def _days_apart(days: int) -> tuple[bool, str]:
    agrees = abs(days) <= DAYS
    gap = _gap(formatting.duration(abs(days)), "later" if days > 0 else "earlier", agrees, str(DAYS))
    return agrees, gap if days else "The same day."


def reproduction_number(label: str, printed: str, computed: float, *, if_differs: str = "") -> Result:
    """`printed` is text, since its last digit sets the precision, even if that is a 0."""
    rounded = str(Decimal(computed).quantize(Decimal(printed)))
    agrees = rounded == printed
    gap = "Every printed digit agrees." if agrees else "The printed digits do not agree."
    shown = Figure(float(printed), printed), Figure(computed, rounded)
    return _judged(label, *shown, agrees, gap, "" if agrees else if_differs)


def statement(label: str, printed: str, computed: str, evidence: str) -> Result:
    """A claim in words. It is reproduced if the model's answer is the paper's."""
    return _judged(label, Figure(printed, printed), Figure(computed, computed), computed == printed, evidence)


def claim(label: str, holds: bool, evidence: str) -> Result:
    """Something that the paper says is so."""
    return statement(label, "yes", "yes" if holds else "no", evidence)


def not_reproducible(label: str, printed: str, missing: str) -> Result:
    return Result(label, Figure(printed, printed), Figure(None, "–"), Verdict.NOT_REPRODUCIBLE, missing)
