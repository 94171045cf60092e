import pytest

import epiheed
from tests import documents
from tests.outbreaks import SCHOOL

ONE_CASE = documents.town(documents.SIR, population=3000, initial={"I": 1}, end="2027-08-01")
GOAL = "cumulative_infections<=100"


def test_the_plan_for_one_case_is_where_one_less_one_over_r_meets_the_risk():
    plan = epiheed.plan(ONE_CASE, "beta", GOAL, risk=0.25)
    assert plan.feasible
    assert 0.18 < 1 - 1 / (5 * plan.levers["beta"]) < 0.25
    assert not plan.warnings
    assert plan.risk_before == pytest.approx(0.5, abs=0.05)
    assert plan.risk == (epiheed.chance(plan.scenario, seed=2).cumulative_infections > 100).mean()


def test_a_lever_that_does_nothing_gets_no_credit_for_its_luckiest_value():
    useless = {**SCHOOL, "end": "2027-04-01", "parameters": {"omega": 0}}
    plan = epiheed.plan(useless, "reach.psi", "cumulative_cases<=20", risk=0.1, runs=200)
    assert (plan.status, plan.levers, plan.risk) == ("unreachable", {"reach.psi": 0}, plan.risk_before)


@pytest.mark.parametrize(
    "keywords",
    [
        {"lever": "c", "size": 0.9},
        {"lever": "R_0", "question": "bearable"},
        {"lever": ["c", "theta"], "costs": {"c": (1, 0.1), "theta": (5, 0.1)}},
    ],
    ids=["latest", "bearable", "cheapest"],
)
def test_each_question_gives_a_plan_that_holds_in_other_runs_and_is_not_far_too_safe(keywords):
    school = {**SCHOOL, "end": "2027-03-01"}
    plan = epiheed.plan(school, goal="cumulative_cases<=10", risk=0.3, runs=100, **keywords)
    assert plan.feasible
    assert any("still going" in text for text in plan.warnings)
    assert 0.08 < (epiheed.chance(plan.scenario, 2000, seed=9).cumulative_cases > 10).mean() < 0.33


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"goal": "R_c<1", "risk": 0.1}, "no part in R_c"),
        ({"risk": 0.01, "runs": 100}, "too few to show"),
        ({"risk": 0}, "must be above 0"),
        ({"risk": 0.1, "confidence": 0.9}, "either a share of draws or a risk"),
        ({"runs": 500}, "go with a risk"),
        ({"risk": 0.1, "runs": 100_000}, "too many events"),
    ],
)
def test_a_goal_by_chance_that_cannot_be_searched_for_is_refused(keywords, words):
    with pytest.raises(epiheed.InputError, match=words):
        epiheed.plan("covid-19", "c_m", **{"goal": "cumulative_cases<=50", **keywords})


def test_a_start_that_cannot_meet_the_goal_is_not_put_off_for_a_lucky_date():
    plan = epiheed.plan({**SCHOOL, "end": "2027-04-01"}, "c", "cumulative_cases<=20", size=0.4, risk=0.02, runs=400)
    assert (plan.status, str(plan.start)) == ("unreachable", "2027-01-01")
