"""Each disease is offered what can act on it, and its answer names what was assumed."""

import re

import pytest

import epiheed
from tests import outbreaks
from tests.pages.screens import Shown, two_digits
from tests.pages.start.test_start import SHOW, TOWN, upload
from tests.papers import campaigns

SO_FAR = [*TOWN, ("answer.cases", "40"), ("answer.today", "2025-03-05")]
PAGES = ("", "maps", "tables", "plan", "sensitivity")


def asks(shown):
    return {item["value"]: item["label"] for item in shown.control("answer.lever", "select")["data"]}


def offered(address):
    """Every name that a control or one of its choices holds."""
    shown = Shown(address, folds=True)
    controls = [(node["props"].get("id"), node["props"].get("data-value")) for node in shown.components]
    choices = [node["props"].get("data") for node in shown.components if node["type"] in ("Select", "MultiSelect")]
    return set(re.findall(r"\w+", re.sub(r"'(label|group)': '[^']*'", "", str([controls, choices]))))


@pytest.mark.parametrize("page", PAGES)
def test_no_page_offers_masks_for_cholera_or_water_and_care_for_measles(page):
    cholera, measles = (offered(f"{page}?v=2&preset={preset}") for preset in ("cholera", "measles"))
    assert ("care" in cholera, "c_m" in measles) == (True, True)
    assert not cholera & {"c_m", "epsilon_m"}
    assert not measles & {"care", "water", "water_days"}


def test_what_a_setting_switches_on_or_a_link_uses_is_offered_again():
    assert {"care", "water_days"} <= offered("?preset=ebola&parameters.care_efficacy=0.4&parameters.water_share=0.1")
    masked = Shown("?preset=cholera&set.c_m=0.5", folds=True)
    assert masked.control("everyday.c_m", "slider")["value"] == 50
    assert "Masks do nothing against cholera" in masked.text("cautions")
    assert masked.state.run.outcome("cumulative_cases") == masked.state.baseline.outcome("cumulative_cases")


def test_choosing_cholera_leaves_the_masks_behind():
    assert set(Shown("?", ("preset", "cholera")).scenario.values) == {"psi", "alpha", "theta"}
    shown = Shown("start?", ("answer.lever", "c_m"), ("answer.disease", "cholera"))
    assert shown.control("answer.lever", "select")["value"] == "psi"
    assert {name: asks(shown)[name] for name in ("psi", "care", "vaccination")} == {
        "psi": "Use soap and safe water",
        "care": "Seek care at once",
        "vaccination": "Take the oral vaccine",
    }


@pytest.mark.parametrize("lever", ["psi", "vaccination"])
def test_a_campaign_against_cholera_averts_the_cases_that_scipy_gives(lever):
    shown = Shown("start?", ("answer.disease", "cholera"), *SO_FAR, ("answer.lever", lever), SHOW)
    averted = campaigns.averted(shown.scenario.to_dict(), efficacy=0.4, delay=14)
    assert f"would avert about {two_digits(averted)} cases (" in shown.text("finding")


def test_seeking_care_is_judged_by_deaths_with_chance_too_and_a_command_says_when_it_is_not():
    shown = Shown("start?", ("answer.disease", "cholera"), *SO_FAR, ("answer.lever", "care"), SHOW)
    averted = campaigns.averted(shown.scenario.to_dict(), total=campaigns.DEATHS)
    assert f"seek care at once would avert about {two_digits(averted)} deaths (" in shown.text("finding")
    assert "clinics have room and supplies" in Shown(f"?{shown.query}", folds=True).text()
    assert "deaths" in Shown(f"?{shown.query}&chance=1&chance.runs=50").text("finding")
    assert any("cumulative_deaths" in told for told in epiheed.compare(shown.scenario).attrs["warnings"])
    by_deaths = epiheed.compare(shown.scenario, outcome="cumulative_deaths")
    assert by_deaths.averted[0] == pytest.approx(averted, rel=0.02)
    assert not any("cumulative_deaths" in told for told in by_deaths.attrs["warnings"])


def test_a_fit_of_cholera_starts_with_water_in_step_with_its_cases_and_one_of_measles_has_none():
    def fitted(disease):
        return Shown("start?", ("answer.disease", disease), *TOWN, upload(outbreaks.weekly_csv([200] * 12), None), SHOW)

    cholera = fitted("cholera").scenario
    assert cholera.initial["water"] == pytest.approx(4 * 200 / 7 / 500_000, rel=0.25)  # the daily infections a head
    low, high = (epiheed.project(cholera).query(f"quantile == {level}").value for level in (0.25, 0.75))
    assert 100 < low.min() <= low.max() < 200 < high.min() <= high.max() < 300
    assert "water" not in fitted("measles").scenario.initial


@pytest.mark.parametrize(
    ("preset", "named", "has_vaccine"), [("ebola", "Zaire species", True), ("ebola-sudan", "be Sudan virus", False)]
)
def test_ebola_asks_which_virus_and_the_memo_names_it(preset, named, has_vaccine, tmp_path):
    form = Shown("start?", ("answer.disease", preset))
    pressed = [n["props"]["data-value"] for n in form.components if n["props"].get("aria-pressed") == "true"]
    assert (pressed, "vaccination" in asks(form)) == (["ebola", preset], has_vaccine)
    shown = Shown("start?", ("answer.disease", preset), *SO_FAR, ("answer.vaccinated", "10"), SHOW)
    assert shown.scenario.immune == pytest.approx(0.084 if has_vaccine else 0.1)
    assert named in epiheed.report(shown.scenario, tmp_path / "memo.html").read_text("utf-8")
    assert Shown(f"start?{shown.query}", SHOW).scenario == shown.scenario


def test_a_vaccination_campaign_averts_nothing_against_sudan_virus_and_says_why():
    vaccinating = {"campaigns": [campaigns.campaign("vaccination", "supplies", dose_cost=1)], "today": "2027-02-01"}
    zaire, sudan = (epiheed.compare({"preset": preset} | vaccinating) for preset in ("ebola", "ebola-sudan"))
    assert (zaire.averted[0] > 1000, sudan.averted[0]) == (True, pytest.approx(0, abs=0.01))
    assert any("No licensed vaccine" in told for told in sudan.attrs["warnings"])


def test_what_the_model_is_not_for_is_said_where_the_disease_is_chosen_and_not_in_the_answer():
    assert "mosquitoes" in Shown("start?").text()
    assert "mosquitoes" in Shown("?").control("preset", "select")["data"][0]["group"]
    assert "mosquitoes" not in Shown("start?", ("answer.disease", "other"), *SO_FAR, SHOW).text()


def test_the_slider_for_care_is_answered_in_deaths():
    assert re.search(r"deaths.*45%|45%.*deaths", Shown("?v=2&preset=cholera", ("everyday.care", "50")).text("finding"))
