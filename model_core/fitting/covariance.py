"""How well the reports pin the estimates down: a sandwich covariance on each report's own, new error.

An error in a running total stays in every later total. So residuals are first taken apart into what each
report added, and each of those is weighed by its pull on the estimates through all the reports that hold it.
"""

import numpy as np

from model_core.fitting.objective import Objective
from model_core.model.expressions import Array

Z_95 = 1.959964
BOUNDS_PRECISION = 4.0
"""What the bounds alone say, so that a parameter on which the reports are silent gets their whole width."""
_ROUNDING_VARIANCE = 1 / 12
"""Counts are whole numbers, so even a perfect match is this unsure."""
_MOST_PERSISTENCE = 0.95


def precision(objective: Objective, point: Array) -> Array:
    """The inverse covariance in the unit cube, widened so that 1.96 deviations give Student's 95% interval."""
    from scipy.signal import lfilter
    from scipy.special import stdtrit

    losses, size = objective.losses, len(point)

    def expected(points: Array) -> Array:
        return np.vstack([loss.expected(run) for loss, run in zip(losses, objective.modelled(points), strict=True)])

    cuts = np.cumsum([len(loss.values) for loss in losses])[:-1]
    means = np.split(expected(point[:, None])[:, 0], cuts)
    deviations = [loss.deviations(mean) for loss, mean in zip(losses, means, strict=True)]
    slopes = objective.space.slopes(expected, point) / np.concatenate(deviations)[:, None]
    # In an orthonormal basis the sandwich can be inverted even where parameters trade off exactly.
    basis, triangle = np.linalg.qr(slopes)

    scores = np.zeros((max(int(loss.rows[-1]) for loss in losses) + 1, size))
    rounding = np.zeros((size, size))
    for loss, mean, deviation, part in zip(losses, means, deviations, np.split(basis, cuts), strict=True):
        residuals = (loss.values - mean) / deviation
        carry = _persistence(residuals) if loss.carry is None else loss.carry
        errors = residuals - carry * np.r_[0, residuals[:-1]]
        pulls = np.asarray(lfilter([1], [1, -carry], part[::-1], axis=0))[::-1]
        runs_on = _persistence(errors)
        # Series are added up by date, as the same people may be counted in several.
        scores[loss.rows] += pulls * errors[:, None] * np.sqrt((1 + runs_on) / (1 - runs_on))
        blur = pulls * (np.sqrt(_ROUNDING_VARIANCE * np.clip(mean, 1e-6, 1)) / deviation)[:, None]
        rounding += blur.T @ blur

    # A few large counts can carry nearly all the weight, and they then set the degrees of freedom.
    weights = (scores**2).sum(axis=1)
    effective = 3 * weights.sum() ** 2 / max(float((weights**2).sum()), 1e-300)
    freedom = max(min(len(basis), effective) - size, min(len(basis) - size, 3))
    widening = (freedom + size) / freedom * (stdtrit(freedom, 0.975) / Z_95) ** 2
    meat = (scores.T @ scores + rounding) * widening
    variances, axes = np.linalg.eigh(meat)
    root = axes.T @ triangle / np.sqrt(np.maximum(variances, variances[-1] * 1e-12 + 1e-200))[:, None]
    return np.asarray(root.T @ root + BOUNDS_PRECISION * np.eye(size))


def inverted(precision: Array) -> Array:
    sizes, axes = np.linalg.eigh(precision)
    return np.asarray((axes / np.maximum(sizes, BOUNDS_PRECISION)) @ axes.T)


def _persistence(errors: Array) -> float:
    """The correlation of each error with the next, once both are measured against the errors around them."""
    window = np.ones(min(15, len(errors)))
    even = errors / np.sqrt(np.convolve(errors**2, window, "same") + 1e-300)
    return float(np.clip(even[1:] @ even[:-1] / max(float(even @ even), 1e-300), 0, _MOST_PERSISTENCE))
