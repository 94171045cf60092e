import math
from types import SimpleNamespace

import numpy as np
import pytest

from model_core.analysis.runs import Run
from model_core.analysis.stability import DiseaseFree, disease_free_on
from model_core.library.models import MODELS
from model_core.scenario import Scenario
from tests.papers.reference import PAPERS


def free_in(preset, period=1, day=0, **entries):
    run = Run(Scenario.from_dict({"preset": preset, **entries}))
    return disease_free_on(run, run.periods[period - 1], day)


def free_with(name, share, **values):
    model = MODELS[name]
    susceptible = dict(zip(model.susceptible, (1 - share, share) if model.split else (1,), strict=True))
    return DiseaseFree(model, dict.fromkeys(model.names, 0.0) | susceptible, {**model.defaults, **values})


@pytest.mark.parametrize(("period", "nobody", "share"), [(1, 5.1332, 0.896), (2, 2.7742, 0.744), (3, 1.8046, 0.501)])
def test_the_willing_share_that_brings_r_c_to_1_is_the_recomputed_one(period, nobody, share):
    threshold = free_in("us-2020", period).threshold
    assert threshold.with_nobody == pytest.approx(nobody, abs=5e-5)
    assert threshold.share == pytest.approx(share, abs=5e-4)


def test_the_aware_share_needed_is_one_less_the_inverse_of_r_0():
    assert free_in("awareness-demo").threshold.share == pytest.approx(1 - 1 / 2.5194, abs=2e-5)


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.parametrize("seed", range(5))
def test_growth_is_that_of_the_papers_own_equations_near_the_disease_free_state(name, seed):
    random, paper, model = np.random.default_rng(seed), PAPERS[name], MODELS[name]
    values = {key: value * random.uniform(0.3, 1) for key, value in paper.DEFAULTS.items()}
    share = values.get("theta", random.uniform())
    if name == "awareness":
        values |= {"a": 0, "e": 0}
    state = np.zeros(len(paper.STATE))
    state[:2] = (1, 0) if name == "awareness" else (1 - share, share)
    rows, step = [paper.STATE.index(infected) for infected in model.infected], 1e-10
    nudged = (state + step * np.eye(len(state))[row] for row in rows)
    block = np.array([np.array(paper.equations(list(y), SimpleNamespace(**values)))[rows] / step for y in nudged]).T
    free = free_with(name, share, **values)
    assert free.jacobian == pytest.approx(block, abs=1e-8)
    assert free.growth_rate == pytest.approx(np.linalg.eigvals(block).real.max(), abs=1e-7)
    assert (free.growth_rate > 0) == (free.control_number > 1)


def test_each_class_contributes_its_own_column_of_the_next_generation_matrix():
    paper = PAPERS["education"]
    new, moves = paper.matrices(SimpleNamespace(**paper.DEFAULTS), 0.6, 0.4)
    expected = dict(zip(paper.STATE[4:10], np.diag(np.linalg.solve(moves, new))[2:], strict=True))
    assert free_with("education", 0.4).contributions == pytest.approx(expected)


def test_a_simulated_outbreak_doubles_in_the_doubling_time():
    entries = {"parameters": {"a": 0, "e": 0}, "population": 1e10, "initial": {"I_s": 1}}
    exposed = Run(Scenario.from_dict({"preset": "awareness-demo", **entries}))["E"]
    observed = 20 / math.log2(exposed[80] / exposed[60])
    assert free_in("awareness-demo", **entries).doubling_or_halving_time == pytest.approx(observed, rel=1e-3)


def test_growth_stops_at_the_threshold():
    free = free_with("education", free_with("education", 0).threshold.share)
    assert free.control_number == pytest.approx(1, abs=1e-9)
    assert free.growth_rate == pytest.approx(0, abs=1e-9)


def test_an_unlimited_r_c_still_has_a_finite_growth_rate():
    free = free_with("sensitization", 0, phi_a2=0)
    assert free.control_number == free.contributions["A_2"] == math.inf
    assert 0 < free.doubling_or_halving_time < 10
    assert free.threshold.share is None


def test_infected_arrivals_are_the_arrival_rate_times_their_share():
    assert free_in("awareness-2024").infected_arrivals == pytest.approx(0.054 * 0.56025)
    assert free_in("us-2020").infected_arrivals == 0
