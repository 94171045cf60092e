import plotly.graph_objects as go
import pytest

import epiheed
from epiheed.dashboard.components.ui.background import Record
from epiheed.dashboard.views.plan import keys as plan_view
from epiheed.runtime.jobs import kinds
from epiheed.words.language import speaking
from tests.languages import made_up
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
    shown = Shown(US, ("plan-goal", "beds"), ("plan-limit", "2000"), ("plan-share", "10%"))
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
    kept = {plan_view.JOB.key: Record(result=kinds.plan(task, lambda *_: None)).model_dump_json()}
    shown = Shown(f"plan?{priced.query}", kept=kept)
    assert "The cheapest mix" in shown.text("finding")
    assert "deaths, at" in shown.text("plan-spending-note")
    assert "the pricing has changed" in Shown(f"plan?{priced.query}", ("plan-cost.psi", "1"), kept=kept).text("finding")


FROM_TODAY = "plan?v=2&preset=covid-19&parameters.kappa=0.5&end=2027-05-02&today=2027-02-01&plan.since=2027-02-08"


def test_an_outbreak_is_planned_as_a_campaign_which_takes_its_price_along():
    """Visiting 59% leaves 51,872 cases, and 60% leaves 51,856, by SciPy."""
    shown = Shown(f"{FROM_TODAY}&plan.limit=51860", ("cost", "2"))
    said = "it takes visiting 60% of people to ask them to take precautions (600,000 people, 8 Feb – 21 Mar 2027)"
    assert said in shown.text("finding")
    assert "costs 1,200,000: 1,200 for each case averted" in shown.text("finding")
    (link,) = (
        node["props"]["href"]
        for node in shown.components
        if "Open this plan" in str(node["props"].get("children")) and "href" in node["props"]
    )
    assert [(one.audience, one.cost) for one in epiheed.load(link).campaigns] == [(0.6, 2)]
    assert not any(name.startswith("reach.") for name in str(shown.control("plan-lever", "select")["data"]).split("'"))


def test_a_goal_beyond_any_real_campaign_is_said_to_be_so():
    assert "beyond any real campaign" in Shown(f"{FROM_TODAY}&plan.limit=26000").text("plan-warnings")


def test_a_link_with_a_size_or_prices_but_no_lever_still_means_a_reach():
    assert Shown(f"{FROM_TODAY}&plan.ask=latest&plan.size=0.2").results.request.levers == ("reach.psi",)
    priced = Shown(f"{FROM_TODAY}&plan.ask=cheapest&plan.costs=reach.psi:1;reach.alpha:2")
    assert priced.results.request.levers == ("reach.psi", "reach.alpha")


def test_a_link_is_still_planned_in_reach_and_in_cost_for_each_person():
    """Reaching 20% on these dates leaves 47,592 of 52,822 cases, by SciPy."""
    shown = Shown(f"{FROM_TODAY}&plan.limit=47593&plan.lever=reach.psi", ("cost", "2"))
    assert "it takes education reaching 20% (200,000 people) from 8 Feb 2027 for 42 days" in shown.text("finding")
    assert "costs 400,000: 76 for each case averted" in shown.text("finding")
    course = shown.results.cards[0].data()
    assert course.iloc[-1, 1:].tolist() == pytest.approx([52_822, 47_592], abs=1)


def test_the_cheapest_mix_of_reaches_is_priced_by_the_person():
    costs = {"reach.psi": (1, "person"), "reach.c_m": (100, "person")}
    plan = epiheed.plan(
        f"http://host/{FROM_TODAY}", list(costs), "cumulative_cases<=47593", costs=costs, since="2027-02-08"
    )
    assert plan.levers == {"reach.psi": pytest.approx(0.2, rel=0.01), "reach.c_m": 0}
    assert plan.cost == pytest.approx(200_000, rel=0.01)


def test_a_percentage_is_an_audience_and_never_a_daily_rate():
    assert "plan.size=0.2" in Shown(f"{FROM_TODAY}&plan.ask=latest", ("plan-size", "20%")).query
    rate = Shown(f"{FROM_TODAY}&plan.ask=latest&plan.lever=psi", ("plan-size", "20%"))
    assert "plan.size=0.00743812" in rate.query  # −ln(0.8) ÷ 30
    assert rate.control("plan-size", "box")["value"] == "20"
    assert (
        "this is a rate a day" in Shown("plan?preset=us-2020-first-wave&plan.ask=latest", ("plan-size", "20%")).refusals
    )


@pytest.mark.parametrize(
    ("box", "typed", "stored"),
    [("plan-limit", "21 492", "21492"), ("plan-limit", "1,1250", "1.125"), ("plan-share", "12,5 %", "0.125")],
)
def test_with_a_decimal_comma_a_box_reads_back_what_it_shows_and_the_link_has_a_point(box, typed, stored):
    with speaking(made_up()):
        shown = Shown(f"{US}&plan.goal=beds", (box, typed))
        again = Shown(f"{US}&plan.goal=beds", (box, shown.control(box, "box")["value"]))
    assert shown.state.view[box.replace("-", ".")] == stored
    assert (again.query, again.refusals) == (shown.query, "")
