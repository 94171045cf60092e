"""Sobol indices of any function on the unit cube."""

from collections.abc import Callable

import numpy as np

from model_core.model.expressions import Array

_RESAMPLES = 200


def saltelli_runs(function: Callable[[Array], Array], inputs: int, samples: int, seed: int) -> Array:
    """`[2 + input, sample]`: the function of `[input, sample]` on A, on B, and on A with each input taken from B."""
    from scipy.stats import qmc

    a, b = np.split(qmc.Sobol(2 * inputs, rng=np.random.default_rng(seed)).random(samples).T, 2)
    mixed = (np.where(np.arange(inputs)[:, None] == i, b, a) for i in range(inputs))
    return np.stack([function(a), function(b), *map(function, mixed)])


def indices(runs: Array, seed: int) -> Array:
    """`[first order or total, value or low or high, input]`, with 95% percentile bootstrap intervals.

    SciPy's own bootstrap is BCa, whose jackknife takes time in proportion to the square of the sample.
    """
    rng, samples = np.random.default_rng(seed), runs.shape[1]
    value = _estimate(runs)
    resampled = [_estimate(runs[:, rng.integers(samples, size=samples)]) for _ in range(_RESAMPLES)]
    low, high = np.quantile(resampled, (0.025, 0.975), axis=0)
    return np.stack([value, np.minimum(low, value), np.maximum(high, value)], axis=1)


def _estimate(runs: Array) -> Array:
    from scipy.stats import sobol_indices

    # SciPy loses the axis of a lone input, so it is given one more, which has no effect.
    values = np.vstack([runs, runs[:1]])[:, None]
    with np.errstate(invalid="ignore", divide="ignore"):  # a resample may be constant, which SciPy reports as 0
        found = sobol_indices(func={"f_A": values[0], "f_B": values[1], "f_AB": values[2:]}, n=runs.shape[1])
    return np.array([found.first_order[:-1], found.total_order[:-1]])
