"""The pick is held to SciPy's solver of integer programs."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from model_core.planning import picks


def by_scipy(costs, gains, budget):
    places, offers = costs.shape
    one_each = LinearConstraint(np.kron(np.eye(places), np.ones(offers)), ub=1)
    constraints = [one_each, LinearConstraint(costs.ravel(), ub=budget)]
    return -milp(-gains.ravel(), constraints=constraints, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}).fun


@pytest.mark.parametrize("seed", range(60))
def test_no_other_pick_gains_more_within_the_budget(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 40), rng.integers(1, 7)
    costs = rng.lognormal(8, 1, shape).round() * (rng.random(shape) > 0.02)
    gains = (costs + 100) ** rng.choice([0, 0.7, 1]) * (rng.lognormal(0, rng.choice([0.1, 1]), shape) - 0.3)
    budget = round(rng.uniform(0, 1.2) * costs.mean(axis=1).sum())
    found = picks.best(costs, gains, budget)
    taken = np.flatnonzero(found != picks.NOTHING), found[found != picks.NOTHING]
    assert costs[taken].sum() <= budget
    assert gains[taken].sum() == pytest.approx(by_scipy(costs, gains, budget), rel=1e-6)


def test_the_best_for_the_money_is_passed_over_where_that_leaves_room_for_more():
    assert picks.best(np.array([[6.0], [5], [5]]), np.array([[9.0], [6], [6]]), 10).tolist() == [picks.NOTHING, 0, 0]


def test_many_places_with_equal_returns_spend_nearly_all_of_it():
    costs = np.random.default_rng(1).uniform(1000, 9000, (300, 3))
    found = picks.best(costs, costs / 50, 400_000)
    assert 399_600 < costs[np.arange(300), found][found != picks.NOTHING].sum() <= 400_000.001
