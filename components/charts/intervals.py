"""Draws as bands on a chart, and as intervals in words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from components.results import Band
from model_core.fitting.uncertainty import Sample, interval
from model_core.model.expressions import Array


@dataclass(frozen=True)
class Pair:
    """A scenario and its baseline under the same draws; both are none while a slider is held."""

    scenario: Sample | None = None
    baseline: Sample | None = None

    @property
    def samples(self) -> list[Sample]:
        return [found for found in (self.baseline, self.scenario) if found]


def bands(values: Array, shares: Sequence[float] = (0.95, 0.5)) -> list[Band]:
    return [Band(f"{share:.0%}", *interval(values, share)) for share in shares]


def in_words(values: Array, shown: Callable[[float], str]) -> str:
    low, high = map(float, interval(values))
    return "too few draws" if np.isnan(low) else f"{shown(low)} to {shown(high)}"


def line(values: Array | None, shown: Callable[[float], str], lead: str = "95%") -> str:
    """Keeps its place while the draws wait for a drag to end."""
    return f"{lead}: {'…' if values is None else in_words(values, shown)}"
