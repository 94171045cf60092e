import numpy as np
import pandas as pd
import pytest

from epiheed import load, rc, simulate, simulate_many
from model_core.scenario.varied import assigned, parse_target

OUTCOMES = ["cumulative_deaths", "cumulative_admissions", "cumulative_infections"]
PEAKED = ["daily_deaths", "daily_admissions", "daily_infections", "in_hospital"]


def assert_rows_are_single_runs(scenario, draws, rows):
    results = simulate_many(scenario, draws, day=30)
    for row in rows:
        one = assigned(scenario, {parse_target(name, scenario): value for name, value in draws.iloc[row].items()})
        run = simulate(one)
        assert list(results.iloc[row][OUTCOMES]) == list(run[OUTCOMES].iloc[-1])
        assert [results[f"peak_{name}"][row] for name in PEAKED] == list(run[PEAKED].max())
        assert results.R_c[row] == pytest.approx(rc(one, 30).R_c[0], rel=1e-12)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_a_batch_gives_the_very_digits_of_single_runs(monkeypatch, threads):
    monkeypatch.setenv("EPIHEED_THREADS", threads)
    columns = ["scale.psi", "omega@2", "r", "initial.I_us", "protected_share"]
    draws = pd.DataFrame(np.random.default_rng(0).random((103, 5)), columns=columns)
    assert_rows_are_single_runs(load("us-2020").scale(psi=1.5), draws, [0, 3, 34, 35, 102])


def test_a_stiff_run_does_not_disturb_its_neighbours_in_a_batch():
    scenario = load("awareness-demo").set(b=10, q=10, tau=10, alpha=10, omega_a=0).replace(end="2020-05-20")
    assert_rows_are_single_runs(scenario, pd.DataFrame({"beta": [0.01, 10, 0.02, 0, 0.1]}), range(5))


def test_outcomes_may_be_those_of_one_phase():
    results = simulate_many("us-2020", pd.DataFrame({"scale.psi": [1, 1.1]}), phase=2)
    assert list(results.cumulative_deaths.round()) == [206_150, 105_180]
    assert list(results.peak_daily_deaths.round()) == [1_121, 1_009]
