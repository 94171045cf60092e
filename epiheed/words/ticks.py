"""Round numbers for a scale, and short labels for them."""

import math

from epiheed.words import formatting
from epiheed.words.templates import Sentence

_LARGE = ((1e9, 1e9, Sentence("{number}bn")), (1e6, 1e6, Sentence("{number}M")), (1e4, 1e3, Sentence("{number}k")))
"""From which size a number is given in which unit."""


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is this large."""
    power = math.floor(math.log10(least))
    return next(step for size in (1, 2, 5, 10) if (step := float(f"{size}e{power}")) >= least * 0.999)


def round_values(low: float, high: float, most: int) -> list[float]:
    step = round_step((high - low) / most)
    return [i * step for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def short(value: float) -> str:
    for least, unit, in_units in _LARGE:
        if abs(value) >= least:
            return in_units(number=formatting.significant(value / unit, 6))
    return formatting.significant(value, 6)
