"""A page concludes only what it has tested, and its chart shows what its answer counts."""

import json
import re

import numpy as np
import pytest

import epiheed
from epiheed.dashboard.components.charts.base import unpacked
from epiheed.dashboard.pages.lessons.course import LESSONS, files
from epiheed.dashboard.pages.lessons.keys import link_to
from epiheed.dashboard.pages.lessons.own.actions import kept_lesson
from model_core.errors import InputError
from tests.pages.lessons.test_own import added, link_of
from tests.pages.screens import Shown

DEATHS = "sensitivity?v=2&preset=measles&sens.outcome=cumulative_deaths"
TODAY = "v=2&preset=covid-19&today=2027-03-20&set.c_m=0.3"
REVEAL = ("lesson-reveal", "")


def test_a_ranking_varies_the_levers_at_0_and_its_recipe_gives_the_same():
    shown = Shown(DEATHS)
    ranked = shown.results.card("tornado").data().set_index("parameter").value
    assert set(shown.scenario.declaration.levers) - set(ranked.index) == {"care"}  # which COVID-19 does not offer
    assert ranked["theta"] < -0.3
    assert "nothing that staff" not in shown.text("finding").lower()
    recipe = Shown(f"briefing?{shown.query}", folds=True).text("recipe-4-python")
    exec(recipe, made := {})
    assert made["result"].value.tolist() == pytest.approx(ranked.tolist())


@pytest.mark.parametrize(
    ("view", "said"),
    [("sens.method=elasticity", "7 levers are at 0"), ("sens.vary=R_0,fatality", "11 levers were not varied")],
)
def test_a_ranking_says_which_levers_it_could_not_judge(view, said):
    finding = Shown(f"{DEATHS}&{view}").text("finding")
    assert said in finding
    assert "nothing that staff" not in finding.lower()


@pytest.mark.parametrize("query", ["", "v=2&preset=measles", "v=2&preset=ebola", "v=2&preset=influenza"])
def test_plan_opens_on_a_lever_that_can_meet_the_goal(query):
    assert Shown(f"plan?{query}").results.answer.plan.feasible


def test_a_lever_that_cannot_meet_the_goal_is_followed_by_those_that_can():
    address = "plan?v=2&preset=covid-19&parameters.kappa=0.5&end=2027-05-02&today=2027-02-01&plan.limit=47000"
    found = Shown(f"{address}&plan.lever=audience.psi.visits").results
    assert found.warnings[0].code == "levers-that-can"
    assert "Be vaccinated, by supplies" in found.warnings[0].values["levers"]
    assert epiheed.plan(address, "audience.vaccination.supplies", "cumulative_cases<=47000").feasible
    assert "Be vaccinated" in epiheed.plan(address, "reach.alpha", "cumulative_cases<=45000", days=7).warnings[0]
    assert Shown("plan?v=2&preset=measles&plan.limit=0").results.warnings[0].code == "no-lever-can"


def test_the_goal_is_still_there_after_its_plan_is_opened():
    shown = Shown("plan?v=2&preset=measles&plan.goal=cumulative_deaths&plan.limit=7")
    (link,) = (node["props"]["href"] for node in shown.components if "data-open" in node["props"])
    found = Shown(link.removeprefix("./"), ("page", "plan")).results
    assert (found.request.goal, found.answer.plan.status) == (shown.results.request.goal, "already met")


@pytest.mark.parametrize(
    ("vary", "reason"),
    [
        ("nu", "Fatigue rate: no effect while the share taking precautions is 0."),
        ("epsilon_m", "Mask efficacy: no effect while mask use is 0."),
        ("alarm", "In this scenario no outcome depends on alarm level."),
    ],
)
def test_a_table_of_zeros_gives_its_reason(vary, reason):
    table = epiheed.table("covid-19", vary)
    assert not table.difference.any()
    assert table.attrs["warnings"][0] == reason
    assert reason in Shown(f"tables?v=2&preset=covid-19&table.vary={vary}").text("table-notes")


def test_a_lever_that_another_in_the_table_brings_to_life_is_not_called_idle():
    assert "no effect" not in " ".join(epiheed.table("preset=covid-19&parameters.nu=0", "psi,nu").attrs["warnings"])


@pytest.mark.parametrize("stored_chart", ["R_c", "R_t"])
def test_a_teachers_step_on_r_c_charts_r_c_even_if_it_was_stored_with_r_t(stored_chart):
    entries = files.entries_of(kept_lesson(added("v=2&preset=covid-19&set.c_m=0.5", "R_c").state))
    entries["steps"][0]["chart"]["series"] = stored_chart
    chart = Shown(link_to("", files.checked(entries)), REVEAL).results.cards[0]
    on_day_60 = chart.data().set_index("day").loc[60].tolist()
    assert on_day_60 == pytest.approx([2.5, 2.5 * (1 - 0.5 * 0.5)])


@pytest.mark.parametrize("outcome", ["cumulative_cases", "peak_daily_cases"])
def test_with_a_today_a_steps_curve_reaches_its_answer_and_no_more(outcome):
    shown = Shown(link_of(added(TODAY.replace("03-20", "04-20"), outcome)), REVEAL)
    answer = float(re.search(r"Answer: ([\d,.]+)", shown.text("lesson-answer"))[1].replace(",", ""))
    assert np.nanmax(unpacked(shown.figures[0]["data"][-1]["y"])) == pytest.approx(answer, rel=0.005, abs=0.5)


@pytest.mark.parametrize(("page", "card"), [("tables", "curves-1"), ("compare", "compared"), ("plan", "plan-course")])
def test_with_a_today_a_total_beside_its_figures_counts_the_same_days(page, card):
    shown = Shown(f"{page}?{TODAY}")
    chart, daily = shown.results.card(card), epiheed.simulate(TODAY).set_index("date").daily_cases
    assert chart.title == "Total cases after today"
    assert pytest.approx(daily["2027-03-21":].sum(), rel=1e-4) in chart.data().iloc[-1, 1:].tolist()


@pytest.mark.parametrize(
    ("chart", "refusal"),
    [
        ({"page": "maps", "view": {"map.z": "psi"}}, "not a key of that page"),
        ({"page": "maps", "view": {"map.x": "beta"}}, "not an axis for this model"),
        ({"page": "maps", "series": "R_t"}, "either a `series`, or a `page`"),
    ],
)
def test_a_lessons_map_is_checked_as_its_file_is_read(chart, refusal):
    entries = json.loads(json.dumps(files.entries_of(LESSONS["stamina"])))
    entries["steps"][0]["chart"] = chart | {"runs": ["low"]}
    with pytest.raises(InputError, match=refusal):
        files.checked(entries)
