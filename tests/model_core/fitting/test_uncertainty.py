import numpy as np
import pytest

from model_core.analysis import sampling
from model_core.analysis.runs import Run
from model_core.analysis.samples import interval, sample
from model_core.errors import InputError
from model_core.fitting.uncertainty import Uncertainty
from model_core.scenario.sources import load
from model_core.scenario.varied import assigned, parse_target, setting_target


def test_a_latin_hypercube_has_one_draw_in_each_slice_and_respects_constraints():
    scenario = load("awareness-demo")
    beta, c, r = (parse_target(name, scenario) for name in ("beta", "c", "r"))
    draws = sampling.latin_hypercube(scenario, {beta: (1, 3)}, 50, seed=1)
    assert sorted(((draws[beta] - 1) / 2 * 50).astype(int)) == list(range(50))

    draws = sampling.latin_hypercube(scenario, {c: (0, 1), r: (0, 1)}, 4000, seed=1)
    assert (draws[c] + draws[r]).max() <= 1
    assert draws[c].mean() == pytest.approx(1 / 3, abs=0.015)  # uniform on the triangle
    with pytest.raises(InputError, match="add up to"):
        sampling.latin_hypercube(scenario, {c: (0.6, 1), r: (0.6, 1)}, 10, seed=1)


def test_default_ranges_are_the_papers_or_half_either_side_and_factors_where_phases_differ():
    assert sampling.default_ranges(load("rivers-2020"))["sigma_1"] == (0.0059, 0.0264)
    us = sampling.default_ranges(load("us-2020"))
    assert us["sigma_u"] == pytest.approx((0.2, 0.6))
    assert us["scale.omega"] == pytest.approx((0.5, 1 / 0.8982))


def test_the_interval_of_a_number_that_is_linear_in_one_uniform_parameter_is_the_exact_one():
    scenario = load("awareness-demo").set(theta=0)
    period, beta = Run(scenario).periods[0], setting_target("beta", scenario)
    draws = sampling.latin_hypercube(scenario, {beta: (0.3, 0.9)}, 400, seed=3)
    numbers = sample(scenario, draws, numbers=[(period, 0)]).control_number(period, 0)
    assert interval(numbers) == pytest.approx((2.5194 * 0.525, 2.5194 * 1.475), abs=0.01)
    assert interval(numbers, 0.5) == pytest.approx((2.5194 * 0.75, 2.5194 * 1.25), abs=0.01)


def test_a_scenario_and_its_baseline_share_each_draw_with_the_intervention_on_top():
    scenario = load("us-2020").scale(psi=1.1)
    draws = Uncertainty(count=60).draws(scenario)
    own, theirs = (sample(s, draws).outcome("cumulative_deaths") for s in (scenario, scenario.baseline))
    assert (own < theirs).all()  # which independent draws, whose ranges overlap, would not be
    assert own.max() > theirs.min()
    setting = assigned(scenario.baseline, {target: float(values[7]) for target, values in draws.items()})
    assert own[7] == pytest.approx(Run(setting.scale(psi=1.1)).outcome("cumulative_deaths"), rel=1e-9)


def test_draws_that_the_intervention_takes_out_of_range_are_left_out():
    scenario = load("us-2020-first-wave").scale(omega=1.1)
    draws = Uncertainty(count=100, width=0.1).draws(scenario)
    drawn = sample(scenario, draws)
    assert (drawn.allowed == (draws[setting_target("omega", scenario)] * 1.1 <= 1)).all()
    assert np.isfinite(interval(drawn.outcome("cumulative_deaths"))).all()
