"""The likeliest run, given the prior and the weekly counts, and the doubt around it by Laplace's approximation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model_core.analysis.runs import Runs
from model_core.fitting.following.prior import Prior
from model_core.fitting.losses import LEAST_MEAN, deviance
from model_core.fitting.walk import LEAST_RESPONSE, varied
from model_core.model.expressions import Array
from model_core.scenario.fitted import RESPONSE_ROW
from model_core.scenario.varied import Batch

_TAILS_ABOVE, _TAILS_BELOW = 5, 20
"""The degrees of freedom of a count's error. A heavy tail lets the fit pass by a cluster."""
_ROOM = 2.0
"""The strength of concern lies at least so many deviations above 0."""
_STEP = 1e-4


@dataclass(frozen=True)
class Posterior:
    """Of the logarithms that `walk.varied` takes."""

    centre: Array
    root: Array
    """The covariance's Cholesky factor."""


def runs_at(prior: Prior, logs: Array) -> Runs:
    return Runs.of(Batch.of(prior.setting, varied(prior.setting, prior.starts, list(prior.steps), logs)))


def expected(prior: Prior, logs: Array) -> list[Array]:
    """For each series, the counts that these runs would have had reported, as `[week, run]`."""
    runs, first = runs_at(prior, logs), prior.setting.start.toordinal()
    daily = (weeks.observed.fraction * runs.series(f"daily_{weeks.count}").clip(0) for weeks in prior.series)
    return [weeks.expected(counts, first) for weeks, counts in zip(prior.series, daily, strict=True)]


def posterior(prior: Prior) -> Posterior:
    from scipy.optimize import least_squares

    counts = np.concatenate([weeks.counts for weeks in prior.series])[:, None]
    pairs = zip(prior.series, prior.trends, strict=True)
    dispersions = np.concatenate([trend.noise**-2 * (weeks.days / 7).clip(0, 1) for weeks, trend in pairs])

    def errors(z: Array) -> Array:
        means = np.vstack(expected(prior, prior.mean[:, None] + prior.root @ z)) + LEAST_MEAN
        return deviance(counts, means, dispersions[:, None])

    def residuals(z: Array) -> Array:
        """Their squares add up to twice the negative logarithm of the posterior."""
        plain = errors(z)
        return np.vstack([np.sign(plain) * np.sqrt((_tails(plain) + 1) * np.log1p(plain**2 / _tails(plain))), z])

    def at(z: Array, /) -> Array:
        return residuals(z[:, None])[:, 0]

    def jacobian(z: Array, /) -> Array:
        return slopes(residuals, z)

    z = least_squares(at, np.zeros(len(prior.mean)), jacobian, ftol=1e-4, max_nfev=40).x
    left = errors(z[:, None])
    weights = (_tails(left) + 1) / (_tails(left) + left**2)
    pulls = slopes(errors, z)
    centre, assumed = prior.mean + prior.root @ z, np.ones(len(z))
    # Concern cannot be weaker than none, so the weaker it is found to be, the less it is in doubt.
    room = max(1 + centre[RESPONSE_ROW], LEAST_RESPONSE) / _ROOM
    assumed[RESPONSE_ROW] = max((prior.root[RESPONSE_ROW, RESPONSE_ROW] / room) ** 2, 1)
    covariance = prior.root @ np.linalg.inv(pulls.T @ (weights * pulls) + np.diag(assumed)) @ prior.root.T
    root = np.linalg.cholesky(covariance + 1e-10 * np.eye(len(z)))  # a value that is held has no variance
    return Posterior(centre, root.astype(np.float64))


def _tails(errors: Array) -> Array:
    return np.where(errors > 0, _TAILS_ABOVE, _TAILS_BELOW)


def slopes(function: Callable[[Array], Array], point: Array) -> Array:
    """The Jacobian, in one batch of runs."""
    found = function(point[:, None] + _STEP * np.eye(len(point), len(point) + 1, 1))
    return np.asarray((found[:, 1:] - found[:, :1]) / _STEP)
