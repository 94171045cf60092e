import numpy as np
import pytest
from scipy import stats

from model_core.sensitivity import prcc, sobol


def test_prcc_and_its_statistics_agree_with_the_correlation_of_regression_residuals():
    rng = np.random.default_rng(3)
    x = rng.random((5, 120))
    x[1] += x[0]
    y = np.round(np.exp(x[0]) - x[1] ** 2 + 0.2 * x[2] + rng.normal(0, 0.3, 120), 1)  # with ties
    found = prcc.partial_rank_correlations(x, y[None])[0]
    ranks = stats.rankdata(x, axis=1)
    for i in range(5):
        others = np.vstack([np.ones(120), np.delete(ranks, i, axis=0)]).T
        left = [v - others @ np.linalg.lstsq(others, v)[0] for v in (ranks[i], stats.rankdata(y))]
        r = np.corrcoef(*left)[0, 1]
        assert found[i] == pytest.approx(r, abs=1e-10)
        assert prcc.p_values(found, 120)[i] == pytest.approx(2 * stats.t.sf(abs(r) * np.sqrt(114 / (1 - r**2)), 114))
        ends = np.tanh(np.arctanh(r) + stats.norm.ppf([0.025, 0.975]) / np.sqrt(113))
        assert [end[i] for end in prcc.intervals(found, 120)] == pytest.approx(ends)


def test_an_output_that_follows_one_input_exactly_or_none_gives_no_nan():
    x = np.random.default_rng(1).random((3, 100))
    found = prcc.partial_rank_correlations(x, np.array([-x[0], np.ones(100)]))
    assert found == pytest.approx(np.array([[-1, 0, 0], [0, 0, 0]]), abs=1e-6)


def test_sobol_indices_of_the_ishigami_function_are_its_known_ones():
    def ishigami(points):
        x, y, z = np.pi * (2 * points - 1)
        return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)

    value, low, high = sobol.indices(sobol.saltelli_runs(ishigami, 3, 4096, 1), 1).transpose(1, 0, 2)
    known = np.array([[0.3139, 0.4424, 0], [0.5576, 0.4424, 0.2437]])
    assert value == pytest.approx(known, abs=0.015)
    assert ((low <= known) & (known <= high) & (high - low < 0.12)).all()
