import plotly.graph_objects as go
import pytest

import epiheed
from components.ui.background import Record
from epiheed.runtime.jobs import plan as job
from pages.plan import options as plan_view
from tests.pages.screens import Shown

US = "plan?v=1&preset=us-2020-first-wave"


def test_the_page_answers_on_arrival_and_says_that_its_goal_is_a_starting_point():
    shown = Shown("plan")
    assert "within 140,000, it takes education rate ×" in shown.text("finding")
    assert "only a starting point" in shown.text("plan-hint")


def test_a_typed_goal_goes_into_the_link_and_its_answer_opens_as_a_scenario():
    shown = Shown(US, ("plan-limit", "50,000"))
    assert "education rate at 0.0303" in Shown(f"plan?{shown.query}").text("finding")
    link = next(
        n["props"]["href"] for n in shown.components if "Open this plan" in str(n["props"].get("children"))[:20]
    )
    assert epiheed.load("http://host" + link[1:]).values == {"psi": 0.0303}
    charts = shown.results.cards
    assert "0.0303" in shown.text("finding")
    assert [len(chart.data()) > 50 for chart in charts] == [True, True]


def test_the_answer_follows_the_sliders():
    assert "already met" in Shown(f"{US}&plan.limit=50000", ("value.psi", "0.04")).text("finding")


def test_beds_wait_for_the_users_numbers_and_then_the_capacity_is_drawn():
    assert "Give your number of beds" in Shown(US, ("plan-goal", "beds")).text("finding")
    shown = Shown(US, ("plan-goal", "beds"), ("plan-limit", "2000"), ("view.plan.share", "10%"))
    line = shown.figures[0]["layout"]["shapes"][-1]
    assert (line["y0"], line["label"]["text"]) == (2000, "capacity: 2,000")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("plan.ask=bearable", "is fatigue rate at"),
        ("plan.ask=latest", "start education rate at"),
        ("plan.ask=latest&plan.size=0.028&plan.days=3", "No start date"),
        ("plan.goal=R_c", "Rc on campaign day 60 below 1"),
        ("plan.lever=nu&plan.limit=5", "The best that can be had"),
        ("plan.ask=cheapest", "give your own cost"),
        ("bands=1", "it takes education rate"),
        ("plan.sure=0.9", "Find the plan"),
    ],
)
def test_each_question_has_its_sentence_and_valid_figures(keys, words):
    shown = Shown(f"{US}&{keys}", folds=True)
    assert words in shown.text("finding")
    for figure in shown.figures:
        go.Figure(figure)


def test_a_mix_is_shown_while_it_is_current_and_then_says_why_it_is_not():
    priced = Shown(f"{US}&plan.ask=cheapest&plan.goal=R_c", ("plan-cost.psi", "5,000"), ("plan-cost.omega", "800"))
    assert "psi:0.003" in priced.state.view["plan.steps"]
    task = plan_view.request(priced.state).model_dump(mode="json")
    kept = {plan_view.JOB.key: Record(result=job.run(task, lambda *_: None)).model_dump_json()}
    shown = Shown(f"plan?{priced.query}", kept=kept)
    assert "The cheapest mix" in shown.text("finding")
    assert "deaths, at" in shown.text("plan-spending-note")
    assert "the pricing has changed" in Shown(f"plan?{priced.query}", ("plan-cost.psi", "1"), kept=kept).text("finding")
