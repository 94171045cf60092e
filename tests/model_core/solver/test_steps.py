"""The kernel's steps where they shrink, grow or begin afresh, against closed forms."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import epiheed
from model_core.solver import stiff
from tests.documents import with_rate

DAYS = np.arange(365)


@pytest.fixture
def only_the_kernel(monkeypatch):
    monkeypatch.setattr(stiff, "integrate", None)


def recovering(rate, **parameters):
    """Everybody is ill at first, and nobody is infected anew."""
    entries = with_rate(rate, flow=1, **parameters)
    entries["model"]["flows"][1]["counts"] = "recoveries"
    return entries | {"parameters": {"beta": 0}, "initial": {"I": 1e5}}


def test_steps_grow_back_after_a_rush_and_so_the_run_is_not_taken_for_stiff(only_the_kernel):
    run = epiheed.simulate(recovering("400 * exp(-400 * t) + 0.01"))
    np.testing.assert_allclose(run.I, 1e5 * np.exp(np.expm1(-400 * DAYS) - 0.01 * DAYS), rtol=1e-6)


def test_a_run_takes_no_notice_of_neighbours_whose_steps_are_rejected(only_the_kernel):
    scenario = epiheed.load(recovering("0.002 + 0.001 * min(max(t - kink, 0), 1)", kink=100))
    kinks = np.array([400, 3.3, 50.7, 400, 200.1, 200.9, 7.5, 400, 300.2])
    together = epiheed.simulate_many(scenario, pd.DataFrame({"kink": kinks})).cumulative_recoveries
    exact = -1e5 * np.expm1(-0.002 * 364 - 0.001 * np.maximum(364 - kinks - 0.5, 0))
    np.testing.assert_allclose(together, exact, rtol=1e-5)
    assert list(together) == [epiheed.simulate(scenario.set(kink=k)).cumulative_recoveries.iloc[-1] for k in kinks]


@pytest.mark.parametrize("first_days", [(1,), (1, 2, 3), (2, 100, 364)])
def test_each_phase_begins_with_the_slope_of_its_own_values_and_time(first_days, only_the_kernel):
    speeds, phases = np.full(365, 1e-5), []
    for number, day in enumerate(first_days, 2):
        speeds[day:] = speed = 1e-5 * number
        phases.append({"start": date(2027, 1, 1) + timedelta(day), "parameters": {"speed": speed}})
    scenario = epiheed.load(recovering("speed * (100 + t)", speed=1e-5) | {"phases": phases})
    ill = 1e5 * np.exp(-np.cumsum(speeds * (100 + DAYS - 0.5) * (DAYS > 0)))
    np.testing.assert_allclose(epiheed.simulate(scenario).I, ill, rtol=1e-11)
    summary = epiheed.simulate_many(scenario, pd.DataFrame({"scale.speed": [1.0]})).iloc[0]
    assert summary.cumulative_recoveries == pytest.approx(1e5 - ill[-1], rel=1e-11)
    assert summary.peak_daily_recoveries == pytest.approx(-np.diff(ill).min(), rel=1e-10)


def test_a_restart_begins_with_the_slope_of_its_own_people(only_the_kernel):
    run = epiheed.simulate(recovering("0.01") | {"phases": [{"start": "2027-01-11", "restart": {"I": 9e4}}]})
    exact = np.where(DAYS < 10, 1e5 * np.exp(-0.01 * DAYS), 9e4 * np.exp(-0.01 * (DAYS - 9)))
    np.testing.assert_allclose(run.I, exact, rtol=1e-11)


def test_a_rate_that_is_negative_only_before_the_first_step_ends_is_refused():
    with pytest.raises(epiheed.InputError, match=r"On 2 Jan 2027, the rate of flow 2, .* cannot be below 0"):
        epiheed.simulate(recovering("(t - 0.5) / 10000"))
