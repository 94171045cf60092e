"""As for version 1. The numbers are from `tests.papers.campaigns`, and hold the channels' figures for good."""

import json
import tomllib
from urllib.parse import urlencode

import pytest

import epiheed
from model_core.library.channels import CHANNELS
from model_core.model.declaration import model_from
from model_core.scenario import link_keys, links, remodel
from tests.pages.screens import Shown
from tests.promises.test_version_1 import FIXTURES, fixture
from tests.promises.test_version_2 import gives_after_today

STORED = fixture("campaigns-3.json")


def test_campaigns_and_options_open_whole_from_a_link_and_a_file_and_give_their_numbers():
    shown = Shown(STORED["link"])
    assert (shown.text("link-problems").strip(), shown.state.view) == ("", {"budget": "300000"})
    assert shown.scenario == epiheed.load(STORED["scenario"])
    table = epiheed.compare(shown.scenario).set_index("option")
    assert table.averted.to_dict() == pytest.approx(STORED["averted"], rel=0.005)


def test_the_channels_keep_their_figures():
    found = {name: [[one.moved, one.weight] for one in (c.behaviour, c.vaccination)] for name, c in CHANNELS.items()}
    assert found == STORED["channels"]


def test_a_shipped_models_document_that_was_saved_before_it_had_strengths_is_still_that_model():
    scenario = epiheed.load(FIXTURES / "awareness-2.toml")
    assert (scenario.model, scenario.declaration.levers["theta"].strength) == ("awareness", 0.25)


def test_a_fit_with_an_outlook_opens_whole_from_a_link_and_a_file_and_gives_its_numbers():
    stored = fixture("outlook-3.json")
    shown = Shown(stored["link"])
    assert (shown.text("link-problems").strip(), shown.scenario.to_dict()) == ("", stored["scenario"])
    assert shown.scenario.valid_fit.walk.outlook
    gives_after_today(shown.scenario, stored["after_today"])
    assert "24 Jun – 30 Jun 2025" in shown.text("cautions")


PACKED = fixture("links-packed-3.json")
"""Of the scenario in reports-3.json, without its note. The numbers are from `tests.papers.outbreak`."""


def test_a_file_with_reports_and_a_note_opens_whole():
    scenario = epiheed.load(FIXTURES / "reports-3.json")
    assert scenario.to_dict() == fixture("reports-3.json")
    assert scenario.valid_fit
    gives_after_today(scenario.baseline, PACKED["baseline_after_today"])


@pytest.mark.parametrize("name", ["packed", "with_reports"])
def test_a_packed_link_opens_as_its_file_with_the_weekly_reports_only_if_it_had_them(name):
    expected, shown = fixture("reports-3.json"), Shown(f"start{PACKED[name]}")
    del expected["note"]
    if name == "packed":
        del expected["fit"]["reports"]
    assert (shown.text("link-problems").strip(), shown.state.whole_scenario.to_dict()) == ("", expected)


@pytest.mark.parametrize("part", ["series", "reports"])
def test_a_fit_to_an_output_that_the_model_lacks_is_refused_by_name_in_a_file_and_left_out_of_a_link(part):
    entries = fixture("reports-3.json")
    sound = epiheed.load(entries)
    entries["fit"][part][0]["output"] = "daily_ghosts"
    with pytest.raises(epiheed.InputError, match=r"The fit is to “daily_ghosts”.* cumulative_cases"):
        epiheed.load(entries)
    keys = link_keys.to_keys(sound.replace(fit=None)) | {"v": "3", "fit": json.dumps(entries["fit"])}
    shown = Shown(f"fit?{urlencode(keys)}")
    assert "“daily_ghosts”" in shown.text("link-problems")
    assert shown.scenario == sound.replace(fit=None)


def test_a_fit_that_was_outdated_by_renaming_what_it_counted_still_opens():
    fitted = epiheed.load(fixture("reports-3.json"))
    renamed = json.dumps(fitted.declaration.entries).replace('"deaths"', '"funerals"').replace("_deaths", "_funerals")
    edited, _ = remodel.with_model(fitted, model_from(json.loads(renamed)), {})
    scenario = epiheed.load(edited.to_dict())
    assert (scenario.valid_fit, scenario.fit) == (None, fitted.fit)
    assert any("deaths" in output for output in scenario.fit.outputs)
    assert "has changed since" in Shown(f"fit?{links.to_query(scenario)}", folds=True).text()


def test_a_file_whose_steps_were_put_in_another_order_is_refused_and_not_misread():
    entries = fixture("reports-3.json")
    entries["fit"]["walk"]["steps"] = dict(reversed(entries["fit"]["walk"]["steps"].items()))
    with pytest.raises(epiheed.InputError, match="steps must begin with R_0"):
        epiheed.load(entries)


def test_the_answers_that_a_fit_remembers_open_whole_from_a_link():
    stored = fixture("read-with-3.json")
    scenario = epiheed.load(stored["link"])
    assert scenario.to_dict() == stored["scenario"]
    assert scenario.fit.read_with["daily_cases"]["where"] == ("status=confirmed",)


def test_a_copy_of_the_outbreak_model_from_before_it_had_water_is_still_that_model_and_keeps_its_fit():
    assert epiheed.load(FIXTURES / "outbreak-without-water.toml").model == "outbreak"
    relabelled = tomllib.loads((FIXTURES / "outbreak-without-water.toml").read_text("utf-8")) | {"title": "Ours"}
    stored = fixture("outlook-3.json")
    scenario = epiheed.load(stored["scenario"] | {"model": relabelled})
    assert scenario.valid_fit
    gives_after_today(scenario, stored["after_today"])


UPDATED = fixture("updated-3.json")


@pytest.mark.parametrize("source", ["scenario", "link_with_reports", "link"])
def test_an_updated_scenario_keeps_its_weeks_and_what_its_campaign_was_expected_to_avert(source):
    stored, scenario = UPDATED["scenario"], epiheed.load(UPDATED[source])
    assert scenario == (epiheed.load(stored).without_counts if source == "link" else epiheed.load(stored))
    assert epiheed.load(stored).to_dict() == stored
    assert UPDATED["beside_the_answer"] in Shown(f"?{links.to_query(scenario)}").text("carrying-on")
