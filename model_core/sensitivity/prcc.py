"""Partial rank correlation coefficients."""

import numpy as np

from model_core.model.expressions import Array

_Z_95 = 1.959963984540054


def partial_rank_correlations(inputs: Array, outputs: Array) -> Array:
    """`[output, input]`, from `[input, run]` and `[output, run]`. A constant output gives 0.

    One regression of an output's ranks on all the inputs' holds every partial correlation: with slope b, unexplained
    variance u and the inputs' inverse correlation matrix P, it is b / √(b² + u·Pᵢᵢ).
    """
    x, y = _unit_ranks(inputs), _unit_ranks(outputs)
    precision, correlations = np.linalg.inv(x @ x.T), y @ x.T
    slopes = correlations @ precision
    unexplained = np.maximum(1 - (slopes * correlations).sum(axis=1, keepdims=True), 1e-15)
    coefficients: Array = slopes / np.sqrt(slopes**2 + unexplained * np.diag(precision))
    return coefficients


def intervals(coefficients: Array, runs: int) -> tuple[Array, Array]:
    """95%, by Fisher's transformation. Each of the other inputs costs a degree of freedom."""
    reach = np.tanh(_Z_95 / np.sqrt(runs - 3 - (len(coefficients) - 1)))
    return (coefficients - reach) / (1 - coefficients * reach), (coefficients + reach) / (1 + coefficients * reach)


def p_values(coefficients: Array, runs: int) -> Array:
    """Two-sided, from Student's t, whose tail is this incomplete beta function."""
    from scipy.special import betainc

    freedom = runs - 2 - (len(coefficients) - 1)
    return np.asarray(betainc(freedom / 2, 0.5, np.maximum(1 - coefficients**2, 0)))


def _unit_ranks(rows: Array) -> Array:
    """Each row's ranks, centred and of length 1. Ties share their mean rank."""
    ranks = np.empty(rows.shape)
    for row, ranked in zip(rows, ranks, strict=True):
        _, which, counts = np.unique(row, return_inverse=True, return_counts=True)
        ranked[:] = (counts.cumsum() - counts / 2 - len(row) / 2)[which]
        ranked /= np.sqrt(np.square(ranked).sum()) or 1
    return ranks
