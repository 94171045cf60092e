"""How far one modelled series is from its reports, as residuals whose squares add up to the loss."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting.reports import Reports, Rows
from model_core.model.expressions import Array
from model_core.warning import Warning, warning

LEAST_MEAN = 1e-3
"""Added to every expected count, so that one early report cannot make a run impossible."""


class Squares:
    """Least squares on the series as it stands. Each is measured against its own size, so none drowns another."""

    def __init__(self, reports: Reports) -> None:
        self.reports = reports
        self.rows: Rows = reports.rows
        self.values = reports.values
        self.carry: float | None = {"cumulative": 1.0, "new": 0.0}.get(reports.kind)
        """How much of one report's error is still in the next; None where that has to be estimated."""
        self.notes: tuple[Warning, ...] = ()
        self._size = float(np.sqrt(np.mean(self.values**2)))

    def expected(self, modelled: Array) -> Array:
        return modelled

    def residuals(self, modelled: Array) -> Array:
        return (self.values[:, None] - modelled) / self._size

    def deviations(self, expected: Array) -> Array:
        """What the loss takes each error's size to be, up to a factor."""
        return np.full_like(expected, self._size)

    def tune(self, modelled: Array) -> None:
        """Least squares has no parameter of its own."""


def deviance(count: Array, mean: Array, k: Array | float) -> Array:
    """The negative binomial's residuals."""
    half = count * np.log(np.maximum(count, 1e-300) / mean) - (count + k) * np.log((count + k) / (mean + k))
    return np.asarray(np.sign(count - mean) * np.sqrt(2 * np.maximum(half, 0)))


class NegativeBinomial:
    """The deviance of new counts with variance μ + μ²/k. A current number is taken as it stands."""

    def __init__(self, reports: Reports) -> None:
        self.reports = reports
        self.carry = None if reports.kind == "current" else 0.0
        self.dispersion = 10.0
        self._spans = _spans(reports)
        self.rows: Rows = reports.rows[self._spans.ends]
        self.values = self._counts(reports.values[:, None])[:, 0]
        if (self.values < 0).any() or not self.values.any():
            raise InputError(Fact("fitting.no-rise", series=reports.name))
        self.notes: tuple[Warning, ...] = ()
        if falls := self._spans.falls:
            self.notes = (warning("corrections-pooled", series=reports.observed.series.label, count=falls),)

    def expected(self, modelled: Array) -> Array:
        return np.maximum(self._counts(modelled), 0) + LEAST_MEAN

    def residuals(self, modelled: Array) -> Array:
        return deviance(self.values[:, None], self.expected(modelled), self.dispersion)

    def deviations(self, expected: Array) -> Array:
        return np.sqrt(expected + expected**2 / self.dispersion)

    def tune(self, modelled: Array) -> None:
        """Sets k to its likeliest value for one run."""
        from scipy.optimize import minimize_scalar
        from scipy.special import gammaln

        count, mean = self.values, self.expected(modelled)[:, 0]

        def cost(log_k: float) -> float:
            k = np.exp(log_k)
            return -float(np.sum(gammaln(count + k) - gammaln(k) - k * np.log1p(mean / k) - count * np.log(mean + k)))

        self.dispersion = float(np.exp(minimize_scalar(cost, bounds=(-4, 12), method="bounded").x))

    def _counts(self, series: Array) -> Array:
        if self.reports.kind == "current":
            return series
        total = series if self.reports.kind == "cumulative" else series.cumsum(axis=0)
        before = total[:1] if self._spans.after_first else np.zeros_like(total[:1])
        return np.diff(total[self._spans.ends], axis=0, prepend=before)


Loss = Squares | NegativeBinomial


@dataclass(frozen=True)
class _Spans:
    ends: Rows
    """The report with which each count ends."""
    after_first: bool = False
    falls: int = 0


def _spans(reports: Reports) -> _Spans:
    """Joins a fall to the reports before it, or at the very start to those after it, until no count is negative."""
    if reports.kind == "current":
        return _Spans(np.arange(len(reports.rows)))
    cumulative = reports.kind == "cumulative"
    total = reports.values if cumulative else reports.values.cumsum()
    # The first of a running total is no new count: it holds whatever came before.
    floor = total[0] if cumulative else 0
    ends = np.flatnonzero((total <= np.minimum.accumulate(total[::-1])[::-1]) & (total >= floor))
    return _Spans(ends[ends >= cumulative], cumulative, int((np.diff(total, prepend=floor) < 0).sum()))
