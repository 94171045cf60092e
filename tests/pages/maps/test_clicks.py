import pytest

from tests.pages.screens import Shown

PERIODS = "v=1&preset=us-2020"


@pytest.mark.parametrize("query", ["v=2&preset=measles&today=2027-02-01", f"{PERIODS}&today=2020-03-01"])
def test_with_a_today_a_click_sets_what_the_map_says_that_it_will(query):
    address = f"maps?{query}&map.x=protected_share&map.y=omega"
    assert "to set education efficacy." in Shown(address).results.card("map").prompt
    clicked = Shown(address, ("point", "0.4 0.3"))
    assert (clicked.refusals, clicked.results.card("map").figure["data"][-1]["y"]) == ("", [0.3])
    assert clicked.scenario.baseline == Shown(address).scenario


@pytest.mark.parametrize("page", ["maps", "model"])
@pytest.mark.parametrize("own", ["", "&map.phase=2&model.phase=2"])
def test_a_page_of_one_period_shows_that_which_the_sliders_act_on(page, own):
    chosen = Shown(f"{page}?{PERIODS}{own}", ("view.period", "3"))
    assert chosen.text("finding") == Shown(f"{page}?{PERIODS}&map.phase=3&model.phase=3").text("finding")
    assert chosen.control("period", "select")["value"] == "3"
    assert Shown(f"{page}?{chosen.query}", ("period", "1")).control("view.period", "select")["value"] == "1"
