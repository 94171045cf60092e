"""The outbreak model's sliders, which speak in everyday terms."""

import math

import pytest

import epiheed
from epiheed.dashboard.components.ui import inputs
from epiheed.words.language import speaking
from epiheed.words.slider_terms import terms_of
from model_core.library.models import MODELS
from model_core.typed import number
from tests.languages import made_up, marked
from tests.pages.screens import Shown

COVID = "?v=2&preset=covid-19"


@pytest.mark.parametrize(
    ("lever", "typed", "rate", "hint"),
    [
        ("psi", "20", -math.log(0.8) / 30, "ψ = 0.00744 a day"),
        ("psi", "20 %", -math.log(0.8) / 30, "ψ = 0.00744 a day"),
        ("nu", "4 weeks", math.log(2) / 28, "ν = 0.0248 a day"),
        ("nu", "never", 0, "ν = 0 a day"),
        ("alpha", "42,5", 0.425 / (0.575 * 3), "α = 0.246 a day"),
        ("c_m", "30", 0.3, "cm = 0.3"),
        ("rho_s", "90", 0.1, "ρ = 0.1"),
        ("kappa", "50", 1, "κ = 1"),
    ],
)
def test_a_number_in_everyday_terms_sets_the_rate_and_reads_back_with_it(lever, typed, rate, hint):
    shown = Shown(f"{COVID}&set.psi=0.01", (f"everyday.{lever}", typed), folds=True)
    assert shown.scenario.values[lever] == pytest.approx(rate, rel=1e-5)
    assert shown.live[f"box-{lever}"] == typed.split()[0].replace(",", ".")
    assert shown.live[f"hint-{lever}"] == hint


def test_the_share_reached_in_a_month_is_what_a_run_reaches_in_30_days():
    scenario = Shown(f"{COVID}&initial=none&parameters.nu=0", ("everyday.psi", "20")).scenario
    assert epiheed.simulate(scenario).protected_share[30] == pytest.approx(0.2, rel=1e-5)


@pytest.mark.parametrize(
    ("lever", "typed"), [("psi", "100"), ("psi", "-5"), ("nu", "0"), ("c_m", "101"), ("alpha", "150"), ("c_m", "never")]
)
def test_a_number_that_no_campaign_has_is_refused_in_the_same_terms(lever, typed):
    shown = Shown(COVID, (f"everyday.{lever}", typed))
    assert f"“{typed}” is out of range. The slider runs from" in shown.refusals
    assert not shown.scenario.has_intervention


def test_typing_the_baselines_own_number_is_no_change():
    assert not Shown(f"{COVID}&set.nu=0.1", ("everyday.nu", Shown(COVID).live["box-nu"])).scenario.has_intervention


def test_on_a_first_visit_every_slider_changes_the_result():
    first = Shown("?", folds=True)
    assert first.text("finding").startswith("With this example campaign")
    for lever in MODELS["outbreak"].levers.keys() - {"care"}:  # which COVID-19 does not offer
        moved = Shown("?", (f"everyday.{lever}", "12"))
        assert abs(moved.state.run.outcome("cumulative_cases") - first.state.run.outcome("cumulative_cases")) > 1000
        assert "No effect" not in first.live[f"hint-{lever}"]


def test_a_lever_that_cannot_act_says_why():
    assert Shown(COVID).live["hint-nu"] == "No effect while the share taking precautions is 0."


def test_marks_show_what_campaigns_achieved_and_the_panel_gives_their_sources():
    shown = Shown(COVID, folds=True)
    assert {"value": 42.5, "label": "UK surveys"} in shown.control("everyday.alpha", "slider")["marks"]
    assert "42.5% of the ill isolating. 42.5% of those with symptoms isolated fully (Smith" in shown.text("about")


def test_another_disease_keeps_the_sliders_where_they_were():
    ebola = Shown(COVID, ("everyday.alpha", "50"), ("add-campaign.own", ""), ("preset", "ebola"))
    assert ebola.scenario.values == pytest.approx({"alpha": 1 / 7}, rel=1e-5)
    assert (ebola.scenario.preset, ebola.scenario.campaigns[0].lever) == ("ebola", "psi")


def test_from_a_papers_setting_a_disease_opens_with_the_example_and_the_way_back_drops_it():
    measles = Shown("?v=1&scale.psi=2", ("preset", "measles"))
    assert (measles.live["box-alpha"], measles.scenario.factors) == ("25", {})
    assert Shown("?", ("preset", "us-2020")).query == "v=1&preset=us-2020"


def test_the_papers_settings_are_grouped_as_such_after_the_diseases():
    groups = {group["group"]: group["items"] for group in Shown("?").control("preset", "select")["data"]}
    diseases, *papers, simple = groups
    assert [item["value"] for item in groups[diseases]] == [
        "covid-19",
        "influenza",
        "measles",
        "ebola",
        "ebola-sudan",
        "cholera",
        "other",
    ]
    assert [name.partition(":")[0] for name in papers] == ["The papers' settings"] * 3
    assert [item["value"] for item in groups[simple]] == ["sir", "seir"]


def test_a_young_population_changes_the_severity_of_the_setting_and_its_source():
    young = Shown("model" + COVID, ("severity", "Young, as in Nigeria"))
    run = young.state.baseline
    assert run.outcome("cumulative_deaths") / run.outcome("cumulative_infections") == pytest.approx(0.002, rel=0.01)
    assert young.control("severity", "select")["value"] == "Young, as in Nigeria"
    assert "ages for Nigeria" in young.text("model-parameters")


def test_the_immune_share_is_typed_in_percent():
    shown = Shown("?v=2&preset=measles", ("immune", "92%"), folds=True)
    assert (shown.scenario.immune, shown.control("immune", "box")["value"]) == (0.92, "92")
    assert "must be from 0% to 100%" in Shown("?v=2&preset=measles", ("immune", "120")).refusals


def test_a_box_reads_its_own_words_in_another_language_and_in_english():
    terms = terms_of(Shown(COVID).scenario, "nu")
    with speaking(made_up()):
        assert terms.typed(0) == marked("never")
        assert terms.read(marked("never")) == terms.read("never") == 0
        assert terms.read_number(f"4,5 {marked('weeks')}") == terms.read_number("4.5 weeks") == 4.5


@pytest.mark.parametrize("value", [0.125, 1.125, 42.5, 999.125])
def test_a_box_with_a_decimal_comma_reads_back_as_it_was_shown(value):
    with speaking(made_up()):
        assert number(inputs.number_text(value, 6)) == value
