"""The benchmark's own arithmetic, on which the figures in the docs rest."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import projections
from model_core.fitting.projection import LEVELS


def test_the_score_is_the_weighted_sum_of_interval_scores():
    """As Bracher et al. (2021) define it, from the median and eleven intervals."""
    normal, reported = stats.norm(100, 20), 137.0
    total = abs(reported - 100) / 2
    for alpha in (0.02, 0.05, *np.arange(1, 10) / 10):
        low, high = normal.interval(1 - alpha)
        total += alpha / 2 * (high - low + 2 / alpha * (max(low - reported, 0) + max(reported - high, 0)))
    assert projections.interval_score(normal.ppf([LEVELS]), np.array([reported])) == pytest.approx([total / 11.5])


def test_the_baseline_repeats_the_last_week_and_widens_as_a_random_walk():
    counts = 10_000 + np.random.default_rng(1).normal(0, 10, 3000).cumsum()
    expected = stats.norm.ppf([LEVELS], counts[-1], 10 * np.sqrt(np.arange(1, 5))[:, None])
    assert projections.last_week_repeated(counts, 4) == pytest.approx(expected, abs=2.5)


def test_scores_are_summed_within_a_place_and_averaged_geometrically():
    rows = pd.DataFrame({"place": ["a", "a", "b"], "own": [1, 3, 9], "baseline": [10, 6, 1]})
    assert projections.score(rows) == pytest.approx(np.sqrt(4 / 16 * 9))
