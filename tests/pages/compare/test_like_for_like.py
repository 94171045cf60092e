"""A scenario goes by a name that is true of it, and unlike settings are never compared in silence."""

import json
from base64 import b64encode

import pytest

from epiheed.dashboard.pages.site.downloads import file_name
from epiheed.words.warnings import worded
from tests.pages.screens import Shown

COVID = "compare?v=2&preset=covid-19"
SAVED = [("everyday.c_m", "50"), ("save", json.dumps({"name": "Masks 50"}))]


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        (("preset", "influenza"), "different diseases, so their counts are not like for like. They are of Influenza"),
        (("parameter.R_0", "4"), "differ in basic reproduction number,"),
        (("immune", "40"), "protected or immune at the start"),
        (("initial.E", "5000"), "people infected"),
        (("population", "5000"), "different populations,"),
        (("today", "2027-02-01"), "different dates,"),
        (("baseline", ""), "differ in mask use,"),
    ],
)
def test_any_difference_in_the_setting_is_named_and_gets_no_percentage(edit, named):
    shown = Shown(COVID, *SAVED, ("compare-remove", "2"), edit)
    assert named in worded(shown.results.warnings[0])
    assert "%" not in shown.text("finding")


def test_a_headline_about_two_that_are_alike_keeps_its_percentage_beside_the_warning():
    shown = Shown(COVID, *SAVED, ("preset", "influenza"))
    assert "%), against" in shown.text("finding")
    assert "not like for like" in shown.text("compare-cautions")


def test_sliders_alone_are_like_for_like():
    assert Shown(COVID, *SAVED, ("everyday.theta", "5")).results.comparison.unlike is None


def test_each_saved_or_compared_scenario_shows_its_disease():
    shown = Shown(COVID, *SAVED, ("preset", "influenza"))
    assert all("COVID-19" in shown.text(id) for id in ("saved", "entries"))
    assert shown.results.card("compared-inputs").rows[0][::3] == ["Setting", "COVID-19 (the 2020 virus)"]


def opened(query, *edits):
    kept = Shown(query, *SAVED).state.kept
    id = next(key.removeprefix("saved.") for key in kept if key.startswith("saved."))
    return Shown("compare?v=2&preset=ebola", ("saved-open", id), *edits, kept=kept)


@pytest.mark.parametrize("edit", [("reset", ""), ("everyday.c_m", "10"), ("add-change", "0"), ("end", "2027-06-01")])
def test_an_opened_scenario_gives_up_its_name_once_it_is_changed(edit):
    place = f"{COVID}&population=5000&name=Marlow"
    assert opened(place).scenario.name == "Masks 50"
    briefing = opened(place, edit, ("page", "briefing"))
    assert file_name(briefing.download("briefing.html")) == "marlow-briefing.html"
    assert "Masks 50" not in briefing.text() + briefing.answer["title"]


def test_so_does_one_whose_link_was_sent_on():
    assert Shown(f"?{opened(COVID).query}", ("reset", "")).scenario.name == "COVID-19 (the 2020 virus)"


@pytest.mark.parametrize(
    ("entries", "later"),
    [
        ({"set": {"c_m": 0.5}}, "COVID-19 (the 2020 virus)"),
        ({"set": {"c_m": 0.5}, "population": 5000}, "Mine (edited)"),
        ({"population": 5000}, "Mine"),
    ],
)
def test_a_files_name_is_kept_only_as_far_as_it_may_be_that_of_a_place(entries, later):
    file = b64encode(json.dumps({"preset": "covid-19", "name": "Mine", **entries}).encode()).decode()
    assert Shown("?", ("file", file), ("everyday.theta", "5"), ("everyday.theta", "9")).scenario.name == later
