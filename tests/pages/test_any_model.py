"""Pages adapt to what a model declares."""

import io
import re

import openpyxl
import pytest

import epiheed
from model_core.analysis import comparisons
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.scenario import links
from tests.documents import GROUPS, SIR, town
from tests.pages.screens import Shown
from tests.papers import outbreak
from tests.servers import ROOT

COVID = "?v=2&preset=covid-19"


def query(document, **more):
    return "?" + links.to_query(epiheed.load(town(document, **more)))


@pytest.mark.parametrize(
    ("address", "line"),
    [
        ("?", "is COVID-19 (the 2020 virus), with no campaign and no concern"),
        ("?v=1", "is not “no campaign”: it is this setting, with its own education."),
        ("?preset=rivers-2020", "with its own mask use and sensitization."),
        (f"{COVID}&parameters.c_m=0.2&parameters.kappa=1", "with its own mask use and concern."),
        (query(SIR), "is this setting, with no slider moved."),
    ],
)
def test_one_line_says_what_the_baseline_assumes(address, line):
    assert line in Shown(address).text("baseline-note")


def test_the_levers_bars_add_up_to_the_headlines_effect_on_the_page_and_in_the_report():
    shown = Shown("?")
    (bars,) = shown.results.card("by-lever").figure["data"]
    before, after = (
        outbreak.solve(s.to_dict())["cumulative_cases"][-1] for s in (shown.scenario.baseline, shown.scenario)
    )
    assert sum(bars["x"]) == pytest.approx(before - after, rel=1e-5)
    assert set(shown.results.card("by-lever").data().lever) == {"psi", "alpha", "theta", "c_m"}
    assert Shown(f"{COVID}&set.c_m=0.5").results.card("by-lever") is None


def test_levers_that_cannot_be_run_apart_say_so_in_the_charts_place():
    document = SIR.replace("1 / ill_days", "ill_days / 25 - beta / 4")
    shown = Shown(query(document, set={"beta": 1, "ill_days": 10}))
    assert "cannot be run without the others. On 2 Jan 2027, the rate of flow 2" in shown.text("by-lever")


def test_the_deaths_on_explore_come_with_their_presets_caveat():
    assert "In low-income countries" in Shown("?v=2&preset=measles").text("cautions")


@pytest.mark.parametrize("key", ["psi,omega", "c_m,epsilon_m"])
def test_both_maps_are_of_the_users_own_scenario_and_follow_the_closed_form(key):
    before, shown = (
        Shown("?v=2&preset=measles&set.theta=0.1"),
        Shown("?v=2&preset=measles&set.theta=0.1", ("named-map", key)),
    )
    assert (shown.state.page, shown.scenario, shown.answer["notes"]) == ("maps", before.scenario, ())
    for _, point in shown.results.card("map").data().iloc[::400].iterrows():
        entries = before.scenario.set(**point[key.split(",")]).to_dict()
        assert point.R_c == pytest.approx(outbreak.control_number(entries, 60), rel=1e-8)


def test_at_0_the_table_steps_through_sizes_of_campaign():
    shown = Shown(f"tables{COVID}&table.vary=c_m")
    table = shown.results.card("table-1")
    assert [row[0] for row in table.rows] == ["Baseline", "10%", "20%", "30%", "40%"]
    assert "Having 10% wearing masks takes total cases" in shown.text("finding")
    expected = outbreak.solve(dict(PRESETS["covid-19"].scenario, set={"c_m": 0.4}))["cumulative_cases"][-1]
    assert table.data().value.iloc[-1] == pytest.approx(expected, rel=1e-5)
    assert Shown(f"tables{COVID}&table.vary=c_m&set.c_m=0.2").results.card("table-1").rows[1][0] == "22% (c_m +10%)"


def test_the_command_says_in_every_row_that_its_steps_are_sizes():
    table = epiheed.table("covid-19", "psi", [20, 100]).set_index(["change_percent", "outcome"])
    assert "each step is a size instead: 10 is education reaching 10% a month" in table.note[20, "R_c"]
    assert table.percent[20, "cumulative_cases"] < -5
    assert table.note[100, "R_c"].startswith("Out of range")


def test_a_plan_gives_its_rate_in_everyday_terms_too():
    finding = Shown(f"plan{COVID}&plan.limit=400000&plan.lever=psi").text("finding")
    assert re.search(r"it takes education reaching \d+(\.\d)?% a month \(ψ = 0\.\d+ a day\)", finding)


def test_the_model_page_shows_the_generation_time_beside_the_serial_interval():
    text = Shown("model?v=2&preset=measles").text()
    assert "after 14.5 days on average (the generation time). The measured serial interval is 11.7 days" in text
    assert f"the herd-immunity threshold is {1 - 1 / 12:.1%}" in text


def test_a_model_with_no_hospital_or_protection_is_shown_without_them():
    for page in ("", "model", "plan", "compare", "tables", "sensitivity"):
        assert not re.search("hospital|protect|beds|deaths", Shown(page + query(SIR), folds=True).text(), re.IGNORECASE)
    assert "50.0%" in Shown("model" + query(SIR)).text("model-figures")


def test_a_model_that_only_claims_a_paper_is_not_credited_to_it():
    entries = MODELS["awareness"].entries | {"title": "Edited"}
    text = Shown("model?" + links.to_query(epiheed.load("awareness-demo").replace(model=entries))).text("model-paper")
    assert "this scenario's own" in text
    assert "is from" not in text


def test_different_models_are_compared_on_what_they_share():
    scenarios = [epiheed.load("us-2020"), epiheed.load(town(GROUPS)), epiheed.load("measles")]
    shown = Shown("compare?" + links.query(comparisons.comparison_keys(scenarios, "daily_deaths")))
    assert [row[0] for row in shown.results.card("compared-outcomes").rows] == [
        "Total infections",
        "Peak daily infections",
    ]
    assert "Not every scenario's model has the series" in shown.text("compare-cautions")


@pytest.mark.parametrize(
    "source", [links.first_visit(), town(GROUPS, set={"q": 0.04, "gamma": 0.3})], ids=["first", "own"]
)
def test_the_briefing_holds_the_baseline_line_and_the_levers_bars(source, tmp_path):
    epiheed.report(source, tmp_path / "a.html", add="charts")
    epiheed.report(source, tmp_path / "a.xlsx")
    report = (tmp_path / "a.html").read_text("utf-8")
    assert "averted by each lever" in report
    assert "The baseline is" in report
    assert "cannot be shown" not in report
    about = openpyxl.load_workbook(io.BytesIO((tmp_path / "a.xlsx").read_bytes()))["About"]
    assert "Baseline" in [row[0].value for row in about.rows]


def test_no_page_or_command_names_a_model():
    named = re.compile(rf"""(MODELS\[|(model|name) (==|!=|in) \(?)["']({"|".join(MODELS)})["']""")
    sources = list((ROOT / "epiheed").rglob("*.py"))
    assert [path for path in sources if named.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    ("address", "preset"),
    [("embed?sliders=psi", "us-2020"), ("?chart=daily_cases", "covid-19"), ("?ref=x", "covid-19")],
)
def test_a_view_alone_stays_on_the_setting_that_version_1_showed_if_it_fits_that(address, preset):
    shown = Shown(address)
    assert (shown.scenario.preset, shown.text("link-problems").strip()) == (preset, "")


def test_a_force_with_no_slope_at_0_infected_still_runs_and_the_model_page_says_how_to_write_it():
    address = query(SIR.replace("beta * I", "beta * I ^ 0.9"))
    assert Shown(address).text("finding").startswith("The baseline has")
    assert "make infection proportional to I" in Shown("model" + address).text("cautions")


def test_a_models_own_labels_stay_text():
    document = SIR.replace("default = 0.4", 'default = 0.4, label = "<b>{beta}</b>"')
    shown = Shown(query(document, set={"beta": 0.3, "ill_days": 4}))
    assert "&lt;b&gt;{beta}&lt;/b&gt;" in shown.results.card("by-lever").figure["layout"]["yaxis"]["ticktext"]
    assert "With <b>{beta}</b> at 0.3" in shown.text("finding")


def test_a_headline_gives_the_true_difference_and_one_death_is_singular():
    shown = Shown("?preset=us-2020&scale.psi=1.1")
    assert "there are 178,000 deaths by 8 Dec 2020: 109,000 fewer" in shown.text("finding")  # 286,429 less 177,716
    assert "Baseline: 286,000" in shown.text("key-figures")
    one = "?preset=us-2020-first-wave&initial.I_us=0&initial.cumulative_deaths=1"
    assert "The baseline has 1 death by" in Shown(one).text("finding")
    assert "All have 1 total death." in Shown(f"compare{one}").text("finding")
