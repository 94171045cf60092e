"""A scenario under many draws, and the intervals that they give."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from model_core.analysis import batch
from model_core.analysis.outcomes import simulated
from model_core.analysis.runs import Runs
from model_core.model.expressions import Array, Range
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Draws
from model_core.scenario.timeline import Period

_FEWEST = 40
"""With fewer draws than this, a 95% interval is no more than their range."""


@dataclass(frozen=True)
class Sample:
    """A scenario under every draw. Arrays end in the draw, and are NaN for one that it does not allow."""

    allowed: NDArray[np.bool_]
    series: dict[str, Array]
    _figures: dict[tuple[str | float, int | None], Array]

    def outcome(self, name: str, period: Period | None = None) -> Array:
        return self._figures[name, period.number if period else None]

    def control_number(self, period: Period, day: float) -> Array:
        return self._figures[day, period.number]


def sample(
    scenario: Scenario, draws: Draws, series: Sequence[str] = (), numbers: Sequence[tuple[Period, float]] = ()
) -> Sample:
    """Every outcome in every period, these series, and R_c on these campaign days."""
    names = simulated(scenario.declaration)
    outcomes = [(name, period) for period in (None, *timeline.periods(scenario)) for name in names]
    keys: list[tuple[str | float, int | None]] = [(name, p.number if p else None) for name, p in outcomes]
    keys += [(day, period.number) for period, day in numbers]

    def read(runs: Runs) -> Array:
        curves = [runs.series(name) for name in series]  # first, so that the outcomes need no second solve
        figures = [*(runs.outcome(*outcome) for outcome in outcomes), *(runs.control_number(*n) for n in numbers)]
        return np.vstack([*figures, *curves])

    fine, rows = batch.allowed(scenario, draws), scenario.days + 1
    stacked = np.full((len(keys) + rows * len(series), len(fine)), np.nan)
    if fine.any():
        stacked[:, fine] = batch.reduced(scenario, batch.subset(draws, fine), read, series=bool(series or numbers))
    curves = stacked[len(keys) :].reshape(len(series), rows, len(fine))
    return Sample(fine, dict(zip(series, curves, strict=True)), dict(zip(keys, stacked, strict=False)))


def interval(values: Array, share: float = 0.95) -> tuple[Array, Array]:
    """The central interval along the last axis, of the draws that have a value; NaN if too few have."""
    ordered = np.sort(values, axis=-1)  # NaN goes last
    counts = np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True)
    outside = np.rint((counts - 1).clip(0) * (1 - share) / 2).astype(int)
    low, high = (np.take_along_axis(ordered, rank, axis=-1) for rank in (outside, (counts - 1).clip(0) - outside))
    low, high = (np.where(counts >= _FEWEST, end, np.nan)[..., 0] for end in (low, high))
    return low, high


def relative(values: Array, reference: Array) -> Array:
    """The change as a fraction, draw for draw; NaN where the reference is 0."""
    with np.errstate(all="ignore"):
        change: Array = values / reference - 1
    return np.where(np.isfinite(change), change, np.nan)


def range_95(drawn: Array) -> Range | None:
    """The 95% interval of one figure; none if too few draws have it."""
    low, high = map(float, interval(drawn))
    return None if math.isnan(low) else (low, high)
