"""A chance as the runs estimate it, with its sampling error."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model_core.model.expressions import Array

_Z = 1.959964


@dataclass(frozen=True)
class Share:
    count: int
    runs: int

    @classmethod
    def of(cls, happened: NDArray[np.bool_]) -> Share:
        return cls(int(np.count_nonzero(happened)), len(happened))

    @property
    def value(self) -> float:
        return self.count / self.runs

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's, at 95%, which holds near 0 and 1 too."""
        size = self.runs + _Z**2
        centre = (self.count + _Z**2 / 2) / size
        half = _Z * math.sqrt(self.count * (1 - self.value) + _Z**2 / 4) / size
        return max(centre - half, 0), min(centre + half, 1)

    def differs_from(self, other: Share) -> bool:
        """Only if their intervals do not meet. Luck alone does that less than once in 150 comparisons."""
        (low, high), (other_low, other_high) = self.interval, other.interval
        return high < other_low or other_high < low


def most_allowed(chance: float, runs: int) -> int | None:
    """The largest count of runs whose whole interval is below this chance; none if even that of 0 is not."""
    counts = range(math.ceil(chance * runs), -1, -1)
    return next((count for count in counts if Share(count, runs).interval[1] < chance), None)


class Quantile(NamedTuple):
    value: float
    low: float
    high: float
    """The ends of its 95% interval."""

    def differs_from(self, other: Quantile) -> bool:
        return self.high < other.low or other.high < self.low


def quantile(values: Array, share: float) -> Quantile:
    """The value that this share of the runs stay within."""
    ordered, runs = np.sort(values), len(values)
    margin = _Z * math.sqrt(runs * share * (1 - share))
    ranks = (runs * share, runs * share - margin - 1, runs * share + margin + 1)
    return Quantile(*(float(ordered[min(max(math.ceil(rank - 1e-9), 1), runs) - 1]) for rank in ranks))
