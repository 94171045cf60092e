"""The axes of a figure dict, without Plotly: where a value falls, and which ticks to draw."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from epiheed.dashboard.components.charts.base import unpacked
from epiheed.words import formatting
from epiheed.words.templates import say_as
from epiheed.words.ticks import round_values, short
from model_core.model.expressions import Array

_DATE_PIXELS = 60


def across(trace: Mapping[str, Any]) -> Array:
    """A trace with no `x` has a value a day."""
    if "x" in trace:
        return unpacked(trace["x"])
    return float(unpacked([trace["x0"]])[0]) + np.arange(len(unpacked(trace["y"])), dtype=float)


@dataclass(frozen=True)
class AxisScale:
    settings: Mapping[str, Any]
    low: float
    high: float
    """On a log axis, both are exponents."""
    pixels: tuple[float, float]

    @classmethod
    def of(cls, settings: Mapping[str, Any], values: Sequence[Array], pixels: tuple[float, float]) -> "AxisScale":
        ends = unpacked(settings["range"]) if "range" in settings else np.concatenate([np.empty(0), *values])
        ends = ends[np.isfinite(ends)]
        low, high = (float(ends.min()), float(ends.max())) if ends.size else (1.0, 2.0)
        return cls(settings, low, high if high > low else low + 1, pixels)

    def __call__(self, values: Array) -> Array:
        if self.settings.get("type") == "log":
            values = np.log10(np.where(values > 0, values, np.nan))
        first, last = self.pixels
        # Far outside the plot, a point only gives its line a direction.
        return first + (last - first) * np.clip((values - self.low) / (self.high - self.low), -1000, 1000)

    def at(self, value: float | str) -> float:
        return round(float(self(unpacked([value]))[0]), 1)

    def ticks(self) -> list[tuple[float, str]]:
        """Each one's place and label."""
        kind = self.settings.get("type")
        if "ticktext" in self.settings:
            return list(zip(map(self.at, self.settings["tickvals"]), self.settings["ticktext"], strict=True))
        if kind == "date":
            return [(self.at(str(day)), label) for day, label in self._dates()]
        if kind == "log":
            sizes = (1,) if self.high - self.low > 2 else (1, 2, 5)
            values = [s * 10.0**e for e in range(math.floor(self.low), math.ceil(self.high) + 1) for s in sizes]
            values = [value for value in values if self.low <= math.log10(value) <= self.high]
        else:
            values = round_values(self.low, self.high, 6)
        percent = self.settings.get("tickformat", "").endswith("%")
        return [
            (self.at(value), formatting.with_percent_sign(short(100 * value)) if percent else short(value))
            for value in values
        ]

    def _dates(self) -> list[tuple[date, str]]:
        days = [date.fromordinal(n) for n in range(math.ceil(self.low), math.floor(self.high) + 1)]
        most = (self.pixels[1] - self.pixels[0]) / _DATE_PIXELS
        if len(days) < 75:
            return [(day, formatting.day(day, year=False)) for day in days[:: math.ceil(len(days) / most)]]
        months = [day for day in days if day.day == 1]
        every = next((n for n in (1, 2, 3, 6, 12) if len(months) <= n * most), 36)
        shown = [day for day in months if (12 * day.year + day.month - 1) % every == 0]
        return [
            (day, say_as("date", "{month} {year}", month=formatting.month(day.month), year=day.year)) for day in shown
        ]
