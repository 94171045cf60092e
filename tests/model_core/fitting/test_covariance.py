"""The estimate of a constant mean, whose interval is known in closed form."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal, stats

from model_core.fitting import covariance
from model_core.fitting.losses import Squares

MEAN, DEVIATION = 1e6, 1e4
"""So large that rounding to whole people, and the bounds, add nothing."""


def half_width(errors, kind="new"):
    """Of the 95% interval, as a fit gives it. The mean is twice `MEAN` times the point."""
    values = MEAN + errors - errors.mean()
    loss = Squares(SimpleNamespace(rows=np.arange(len(values)), values=values, kind=kind))
    objective = SimpleNamespace(
        losses=[loss],
        modelled=lambda points: [np.tile(2 * MEAN * points, (len(values), 1))],
        space=SimpleNamespace(slopes=lambda function, point: np.full((len(values), 1), 2 * MEAN)),
    )
    ((variance,),) = covariance.inverted(covariance.precision(objective, np.array([0.5])))
    return covariance.Z_95 * np.sqrt(variance) * 2 * MEAN


@pytest.mark.parametrize("count", [4, 6, 12, 200])
def test_a_few_reports_give_students_interval(count):
    errors = DEVIATION * np.resize([1.0, -1.0], count)
    _, expected = stats.t.interval(0.95, count - 1, scale=stats.sem(errors))
    assert half_width(errors) == pytest.approx(expected, rel=0.002)


def test_a_few_large_errors_count_for_fewer_reports_than_there_are():
    errors = DEVIATION * np.r_[1.0, -1.0, np.resize([1e-3, -1e-3], 98)]
    _, as_if_many = stats.t.interval(0.95, 99, scale=stats.sem(errors))
    assert half_width(errors) > 1.3 * as_if_many


@pytest.mark.parametrize("kind", ["new", "current"])
@pytest.mark.parametrize("persistence", [0, 0.4, 0.7])
def test_errors_that_run_on_give_the_interval_of_an_autoregressive_mean(persistence, kind):
    count = 3000
    errors = signal.lfilter([1], [1, -persistence], np.random.default_rng(1).normal(0, DEVIATION, count))
    expected = 1.96 * DEVIATION / (1 - persistence) / np.sqrt(count)
    # The persistence is estimated a little low. To ignore it would give 0.65 and 0.42 of this.
    assert half_width(errors, kind) == pytest.approx(expected, rel=0.2)
