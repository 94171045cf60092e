"""Round numbers for a scale, and short labels for them."""

import math

from epiheed.words import formatting


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is this large."""
    power = math.floor(math.log10(least))
    return next(step for size in (1, 2, 5, 10) if (step := float(f"{size}e{power}")) >= least * 0.999)


def round_values(low: float, high: float, most: int) -> list[float]:
    step = round_step((high - low) / most)
    return [i * step for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def short(value: float) -> str:
    for size, suffix in ((1e9, "bn"), (1e6, "M"), (1e4, "k")):
        if abs(value) >= size:
            return formatting.significant(value / (1e3 if suffix == "k" else size), 6) + suffix
    return formatting.significant(value, 6)
