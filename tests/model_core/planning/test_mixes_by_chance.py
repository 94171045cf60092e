"""One case in a town takes off with chance 1 − 1/R, which gives each of these searches a closed form."""

from functools import cache

import numpy as np
import pytest

import epiheed
from tests import documents

RUNS = 400
GOAL = "cumulative_infections<=60"
TAKEN_OFF = "min(max(N - S - 70, 0), 1)"
"""0 until the goal is lost, and then 1."""
MASKS = {"worn": (1, 0.1), "stops": (1.5, 0.1)}


def one_case(factor, **shares):
    """R is 2 times the factor, whose parameters are shares."""
    town = documents.with_rate(f"beta * I / N * {factor}")
    town["model"]["parameters"] |= {name: {"default": value, "unit": "share"} for name, value in shares.items()}
    return town | {"population": 3000, "initial": {"I": 1}, "end": "2027-06-01"}


def takes_off(factor):
    return 1 - 1 / max(2 * factor, 1)


@cache
def masks():
    town, shares = one_case("(1 - worn * stops)", worn=0, stops=0), []
    plan = epiheed.plan(
        town, list(MASKS), GOAL, costs=MASKS, risk=0.3, runs=RUNS, progress=lambda share, _: shares.append(share)
    )
    return town, plan, shares


def test_levers_that_work_only_together_are_mixed_as_in_the_closed_form():
    _, plan, _ = masks()
    product = plan.levers["worn"] * plan.levers["stops"]
    assert plan.status == "found"
    assert 0.2 < takes_off(1 - product) < 0.3
    # For a given product c·e, a·c + b·e is least at a·c = b·e.
    assert plan.cost <= 1.03 * 2 * np.sqrt(10 * 15 * product)


def test_the_runs_are_repeated_under_a_hundred_times_and_the_progress_bar_expects_that():
    _, plan, shares = masks()
    assert plan.runs < 100 * RUNS
    assert shares == sorted(shares)
    assert shares[-1] > 0.5
    assert shares.count(shares[-1]) < 20


def test_the_frontier_is_counted_in_runs_and_is_near_the_best_that_each_budget_buys():
    town, plan, _ = masks()
    assert len(plan.frontier) > 8
    assert plan.frontier[0].cost == 0
    assert plan.frontier[-1].outcome == 0
    for mix in plan.frontier:
        runs = epiheed.chance(town | {"parameters": mix.levers}, RUNS)
        assert mix.outcome == (runs.cumulative_infections > 60).mean()
        assert mix.outcome == pytest.approx(takes_off(1 - mix.cost**2 / (4 * 10 * 15)), abs=0.08)


def test_the_same_seed_gives_the_same_mix():
    town, plan, _ = masks()
    assert epiheed.plan(town, list(MASKS), GOAL, costs=MASKS, risk=0.3, runs=RUNS) == plan


def test_a_lever_that_acts_only_after_the_take_off_is_left_out_though_the_equations_prefer_it():
    town = one_case(f"(1 - early) * (1 - late * {TAKEN_OFF})", early=0, late=0)
    costs = {"early": (1, 0.1), "late": (0.2, 0.1)}
    assert epiheed.plan(town, list(costs), "cumulative_infections<=200", costs=costs).levers["early"] < 0.01
    plan = epiheed.plan(town, list(costs), GOAL, costs=costs, risk=0.3, runs=RUNS)
    assert plan.levers["late"] == 0
    assert 0.2 < takes_off(1 - plan.levers["early"]) < 0.3


def test_a_mix_from_the_equations_that_meets_the_goal_still_gives_way_to_a_cheaper_one():
    # Both cut R alike. The dear one also stops what follows a take-off, which only the equations care about.
    town = one_case(f"(1 - cheap) * (1 - dear) * (1 - min(10 * dear, 1) * {TAKEN_OFF})", cheap=0, dear=0)
    costs = {"cheap": (1, 0.1), "dear": (2, 0.1)}
    plan = epiheed.plan(town, list(costs), GOAL, costs=costs, risk=0.4, runs=RUNS)
    factor = (1 - plan.levers["cheap"]) * (1 - plan.levers["dear"])
    assert 0.3 < takes_off(factor) < 0.4
    assert plan.cost <= 1.1 * 10 * (1 - factor)


def test_a_lever_is_lowered_where_that_is_cheaper():
    costs = {"beta": (1, 0.04), "ill_days": (3, 0.5)}
    plan = epiheed.plan(one_case("1"), list(costs), GOAL, costs=costs, risk=0.3, runs=RUNS)
    assert plan.cost == pytest.approx(plan.costs["beta"], rel=0.05)
    assert 0.2 < takes_off(plan.levers["beta"] / 0.4) < 0.3


def test_a_goal_is_reached_where_the_equations_point_the_wrong_way():
    # Less of `swap` makes a take-off less likely, and what follows one far larger.
    town = one_case(f"(0.6 + swap) * (1 + (2 - 3 * min(2 * swap, 1)) * {TAKEN_OFF})", swap=0.5, idle=0)
    costs = {"swap": (1, 0.1), "idle": (1, 0.1)}
    plan = epiheed.plan(town, list(costs), GOAL, costs=costs, risk=0.3, runs=RUNS)
    assert (plan.status, plan.levers["idle"]) == ("found", 0)
    assert 0.2 < takes_off(0.6 + plan.levers["swap"]) < 0.3


def test_a_goal_out_of_reach_gets_the_lowest_risk_that_can_be_had():
    costs = {"one": (1, 0.1), "other": (1, 0.1)}
    town = one_case("(1 - one / 6) * (1 - other / 6)", one=0, other=0)
    plan = epiheed.plan(town, list(costs), GOAL, costs=costs, risk=0.1, runs=RUNS)
    one, other = plan.levers.values()
    assert plan.status == "unreachable"
    assert takes_off((1 - one / 6) * (1 - other / 6)) < takes_off((5 / 6) ** 2) + 0.05


def test_a_goal_that_is_met_costs_nothing_and_still_has_a_frontier():
    plan = epiheed.plan(masks()[0], list(MASKS), GOAL, costs=MASKS, risk=0.7, runs=RUNS)
    assert (plan.status, plan.cost) == ("already met", 0)
    assert len(plan.frontier) > 5
    assert plan.frontier[-1].outcome < 0.02
