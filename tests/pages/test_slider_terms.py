"""For a disease, a lever has its slider's name and number on every page. Links and files keep the rates."""

import json
import math
import re

import pytest

import epiheed
from epiheed.dashboard.pages.site import registry
from epiheed.words.text import plain
from model_core import typed
from model_core.errors import InputError
from tests.pages.screens import Shown

PSI, NU = -math.log(0.7) / 30, math.log(2) / 56
"""30% a month, and 8 weeks."""
SET = f"v=2&preset=influenza&set.psi={PSI:.6g}&set.nu={NU:.6g}&set.omega=0.7"


def test_a_maps_axes_and_tooltips_are_in_the_sliders_terms_and_its_file_in_rates():
    chart = Shown(f"maps?{SET}&map.y=nu").results.card("map")
    across, up = (chart.figure["layout"][axis] for axis in ("xaxis", "yaxis"))
    assert across["title"]["text"] == "Education: reached in a month"
    assert dict(zip(across["ticktext"], across["tickvals"], strict=True))["40%"] == pytest.approx(
        -math.log(0.6) / 30, rel=1e-5
    )
    assert dict(zip(up["ticktext"], up["tickvals"], strict=True)).items() >= {("never", 0), ("8", round(NU, 7))}
    assert chart.figure["data"][0]["customdata"][0][-1] == (f"{100 * (1 - math.exp(-1.5)):.3g}%", "never")
    assert chart.data().psi.max() == 0.05


def test_the_number_that_a_map_asks_for_works_when_typed_beside_the_slider():
    said = re.search(r"from education reaching 30% a month to ([\d.]+)% \(ψ = ", Shown(f"maps?{SET}").text("finding"))
    for typed_in, is_below in ((float(said[1]), True), (float(said[1]) - 0.3, False)):
        scenario = Shown(f"?{SET}", ("everyday.psi", f"{typed_in:.4g}")).scenario
        assert (epiheed.rc(scenario, 60).R_c[0] < 1) == is_below


def test_fewer_weeks_of_fatigue_mean_more_cases_in_tables_as_on_the_slider():
    table = Shown(f"tables?{SET}&table.vary=nu&table.by=100").results.card("table-1")
    assert [table.head[0], *(row[0] for row in table.rows)] == [
        "Fatigue: half give up within",
        "8 weeks (scenario)",
        "4 weeks (ν +100%)",
    ]
    on_the_slider = Shown(f"?{SET}", ("everyday.nu", "4")).state.run.outcome("cumulative_cases")
    assert table.data().value[1] == pytest.approx(on_the_slider, rel=1e-4)
    assert table.data().varied.tolist() == ["nu", "nu"]


def test_a_ranking_goes_the_way_of_the_slider():
    chart = Shown(f"sensitivity?{SET}&sens.vary=nu,psi&sens.outcome=cumulative_cases").results.card("tornado")
    assert re.search(r"Fatigue: half give up within: −0\.\d", chart.summary)
    assert chart.data().set_index("parameter").value["nu"] > 0


def test_compare_gives_the_sliders_number_with_the_rate_beside_it():
    table = Shown(f"compare?{SET}").results.card("compared-inputs")
    assert ["Education: reached in a month", "0% (ψ = 0)", "30% (ψ = 0.0119)"] in table.rows
    assert float(table.data().set_index("input").loc["Education rate (ψ)", "This scenario"]) == pytest.approx(
        PSI, rel=1e-5
    )


def test_a_dated_change_and_a_range_are_typed_as_on_the_slider():
    change = Shown(f"?{SET}&change.1.start=2027-03-01&change.1.set.nu=0.1", ("change-size.0.set.nu", "8"))
    assert change.scenario.changes[0].values["nu"] == pytest.approx(NU, rel=1e-5)
    assert change.control("change-size.0.set.nu", "box")["value"] == "8"
    ranged = Shown(f"sensitivity?{SET}", ("sens-range.high.psi", "30"), folds=True)
    assert ranged.results.asked.ranges["psi"][1] == pytest.approx(PSI, rel=1e-5)
    assert ranged.control("sens-range.high.psi", "box")["value"] == "30"


@pytest.mark.parametrize(("question", "lever", "limit"), [("smallest", "psi", 50_000), ("bearable", "nu", 150_000)])
def test_a_plans_number_meets_the_goal_when_typed_beside_the_slider(question, lever, limit):
    finding = Shown(f"plan?{SET}&plan.ask={question}&plan.lever={lever}&plan.limit={limit}").text("finding")
    number = re.search(r"(?:reaching|giving up within) ([\d.]+)", finding)[1]
    cases = Shown(f"?{SET}", (f"everyday.{lever}", number)).state.run.outcome("cumulative_cases")
    assert 0.97 * limit < cases <= limit


@pytest.mark.parametrize("key", ["everyday.nu", "parameter.fade_days", "factor.psi"])
def test_a_comma_that_may_mark_thousands_is_never_read_as_a_decimal(key):
    shown = Shown(f"?{SET}", (key, "1,000"))
    assert "Write 1000 for thousands, or else 1." in shown.refusals
    assert shown.scenario == epiheed.load(SET)


def test_a_whole_number_may_have_a_thousands_mark_and_a_link_keeps_its_decimal_comma():
    assert typed.whole_number("1,000", 1, 5000) == 1000
    assert epiheed.load("preset=covid-19&parameters.R_0=1,250").parameters["R_0"] == 1.25
    assert epiheed.load("preset=covid-19&immune=1,250%").immune == 0.0125
    assert epiheed.table("sir", "beta", "1,250; 2").change_percent.unique().tolist() == [0, 1.25, 2]


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("cost", "1,250", 1.25),
        ("lesson.guess", "1,250", 1.25),
        ("plan.limit", "1,250", 1.25),
        ("plan.size", "1,250", 1.25),
        ("plan.share", "12,500%25", 0.125),
        ("plan.sure", "12,500%25", 0.125),
        ("plan.risk", "12,500%25", 0.125),
        ("plan.costs", "psi:1,250", {"psi": 1.25}),
        ("fit.bounds", "psi:1,250:2,500", {"psi": (1.25, 2.5)}),
        ("chance.above", "1,250", 1250),
        ("table.by", "10,100", (10, 100)),
    ],
)
def test_a_links_view_keeps_its_decimal_comma_and_its_counts_and_lists(key, text, value):
    state = Shown(f"?v=2&preset=us-2020&{key}={text}").state
    assert state[registry.view_keys()[key]] == value


@pytest.mark.parametrize(
    "key",
    [
        "everyday.psi",
        "everyday.nu",
        "immune",
        "population",
        "parameter.stay_days",
        "view.map.day",
        "view.plan.share",
        "cost",
    ],
)
def test_a_refusal_gives_an_example_that_its_box_would_take(key):
    example = re.search(r"like ([\d.,%]+)\.", Shown(f"?{SET}", (key, "1..2")).refusals)[1]
    assert example != "0.25"
    assert not Shown(f"?{SET}", (key, example)).refusals


def test_an_empty_box_is_asked_for_a_number():
    with pytest.raises(InputError, match="Give a number"):
        typed.percentage(" ")


def _printed(text):
    """A figure, and half the unit of its last digit."""
    digits = text.replace(",", "").replace("−", "-")
    whole, _, decimals = digits.partition(".")
    return float(digits), 0.5 * (10 ** -len(decimals) if decimals else 10 ** (len(whole) - len(whole.rstrip("0"))))


@pytest.mark.parametrize("query", ["preset=us-2020", "preset=measles", f"{SET}&table.vary=nu&table.by=40,1"])
def test_a_table_its_headline_and_its_file_give_the_same_figures(query):
    shown = Shown(f"tables?{query}")
    table = shown.results.card("table-1")
    cells = [[line[0].partition(" ")[0] for line in cell] for row in table.rows for cell in row[1:]]
    for cell, row in zip(cells, table.data().itertuples(), strict=True):
        for text, exact in zip(cell, (row.value, row.difference), strict=False):
            figure, half = _printed(text)
            assert abs(figure - exact) <= half
    first, second = (row[-1][0][0] for row in table.rows[:2])
    assert f"from {first} to {second} " in plain(shown.results.finding.sentence)


def test_the_model_page_and_the_briefing_put_the_sliders_number_beside_the_rate():
    beside = "0.01189 (education reaching 30% a month)"
    assert beside in Shown(f"model?{SET}").text()
    assert beside in json.dumps(Shown(f"briefing?{SET}").components, ensure_ascii=False)
