from datetime import date

import numpy as np
import pytest

from model_core.analysis import batch
from model_core.analysis.runs import Run
from model_core.fitting import search
from model_core.fitting.curves import fitted_curves
from model_core.fitting.spread import draws
from model_core.scenario import Scenario
from tests.model_core.fitting.outbreaks import TOWN, TRUTH, fitted, noisy_total


@pytest.mark.parametrize("method", ["least-squares", "negative-binomial"])
def test_intervals_cover_the_truth_in_most_of_a_hundred_outbreaks(method, monkeypatch):
    # Only the intervals are on trial, so one descent from the truth stands in for the search. The benchmark has it all.
    def descend(objective, start, best):
        point = search._descended(objective, objective.residuals, start, 8)
        objective.tune(point)
        return point

    monkeypatch.setattr(search, "explored", lambda objective, start, seed: start)
    monkeypatch.setattr(search, "refined", descend)
    rng = np.random.default_rng(1)
    results = [fitted(noisy_total(rng), scenario=TOWN, method=method) for _ in range(100)]
    for name, truth in TRUTH.items():
        assert 88 <= sum(r.estimates[name].low <= truth <= r.estimates[name].high for r in results) <= 99


def test_the_band_holds_the_true_curve_and_widens_past_the_fitted_dates():
    observed, until = noisy_total(np.random.default_rng(4)), date(2020, 7, 3)
    result = fitted(observed, until=until)
    (curve,) = fitted_curves(Scenario.from_dict(result.scenario), [observed], result.spread, until)
    truth = Run(TOWN)["cumulative_admissions"]
    assert ((curve.low <= truth) & (truth <= curve.high)).all()
    assert (curve.high / curve.low)[-1] > (curve.high / curve.low)[100] > 1
    assert (curve.fitted, len(curve.naive)) == (101, 40)


def test_draws_of_parameters_that_trade_off_are_allowed_and_still_match_the_reports():
    observed = noisy_total(np.random.default_rng(5))
    start = TOWN.replace(parameters={"beta_c": 0.3})
    result = fitted(observed, scenario=start, free=["scale.beta_c", "c_m", "alpha_1", "initial.I_1"])
    scenario = Scenario.from_dict(result.scenario)
    found = draws(scenario, result.spread, 300, seed=1)
    assert batch.allowed(scenario, found).all()
    assert np.ptp(list(found.values())[1]) > 0.5
    totals = batch.reduced(scenario, found, lambda runs: runs.outcome("cumulative_admissions"))
    assert np.percentile(totals, [2.5, 97.5]) == pytest.approx([observed.series.values[-1]] * 2, rel=0.2)
    assert all(map(np.array_equal, found.values(), draws(scenario, result.spread, 300, seed=1).values()))
