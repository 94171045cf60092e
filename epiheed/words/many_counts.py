"""What `formatting` makes of a count beside a reference, for all the stops of a slider at once."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from epiheed.words import formatting
from epiheed.words.language import Language, current
from model_core.model.expressions import Array

_STEPS = 2000


def compared(values: Array, reference: float) -> Iterator[tuple[str, str, float, int]]:
    """For each value: `people` of it and of the reference, then `difference` and `digits_to_compare`."""
    both = np.array([values, np.full_like(values, reference)])
    digits, true = np.full(len(values), 3), values - reference
    while True:
        shown = _rounded(both, _units(both, digits))
        hides_the_difference = np.abs(np.subtract(*(shown - both))) > np.maximum(0.02 * np.abs(true), 1)
        if not (needs_more := hides_the_difference & (digits < formatting.MOST_DIGITS)).any():
            break
        digits += needs_more
    differences = _rounded(true, np.maximum(_units(true, digits), _units(both.min(axis=0), digits)))
    counts = np.where(both < 1, both, shown).tolist()  # a part of one person may be shown as "<1"
    own, others = (map(partial(_people, current()), each, digits.tolist()) for each in counts)
    return zip(own, others, differences.tolist(), digits.tolist(), strict=True)


def changes(values: Array, reference: float) -> Iterator[str]:
    """`signed_percent` of each value's change. It is the same for all that lie between two twentieths of a point."""
    exact = values / reference - 1
    steps = exact * _STEPS
    between = np.where(np.abs(steps - np.rint(steps)) < 1e-6, exact, (np.floor(steps) + 0.5) / _STEPS)
    return map(partial(_signed_percent, current()), between.tolist())


def people(count: float, digits: int) -> str:
    return _people(current(), count, digits)


def _units(counts: Array, digits: NDArray[np.int_]) -> Array:
    return np.asarray(10.0 ** np.maximum(np.log10(np.maximum(np.abs(counts), 1)).astype(int) + 1 - digits, 0))


def _rounded(counts: Array, units: Array) -> Array:
    return np.asarray(np.rint(counts / units) * units + 0.0)


@lru_cache(maxsize=16384)  # a class's tracks have much the same few thousand figures
def _people(_: Language, count: float, digits: int) -> str:
    return formatting.people(count, digits)


@lru_cache(maxsize=4096)
def _signed_percent(_: Language, change: float) -> str:
    return formatting.signed_percent(change)
