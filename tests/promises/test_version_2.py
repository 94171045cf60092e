"""As for version 1. The links' numbers are from `tests.papers.outbreak`, and the own model's from SciPy's odeint."""

from base64 import b64encode
from urllib.parse import parse_qsl

import pytest

import epiheed
from model_core.analysis.runs import Run
from model_core.fitting.uncertainty import Uncertainty
from tests.pages.screens import Shown
from tests.promises.test_version_1 import FIXTURES, fixture, gives

LINKS = fixture("links-2.json")


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link[:60])
def test_a_link_opens_whole_and_gives_its_numbers(link):
    shown = Shown(link)
    assert shown.text("link-problems").strip() == ""
    gives(shown.scenario, LINKS[link])


def test_a_file_with_its_own_model_gives_its_numbers():
    assert epiheed.simulate(FIXTURES / "own-model-2.json").R.iloc[-1] == pytest.approx(71_366.88, rel=1e-5)


FROM_TODAY = fixture("links-today-2.json") | fixture("links-followed-2.json")
"""With the outcomes after today. The first is that of fitted-2.json and storage-2.json, the last of followed-2.json."""


def gives_after_today(scenario, expected):
    assert {name: Run(scenario).outcome(name) for name in expected} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("link", FROM_TODAY, ids=lambda link: link[:60])
def test_a_link_with_a_today_opens_with_all_its_keys_and_gives_its_numbers(link):
    shown = Shown(link)
    assert shown.text("link-problems").strip() == ""
    assert dict(parse_qsl(link.partition("?")[2])).keys() <= dict(parse_qsl(shown.query)).keys()
    gives_after_today(shown.scenario, FROM_TODAY[link])


def test_a_fit_opens_whole_and_still_valid_from_a_link_a_file_and_a_browser():
    (link, expected), (key,) = next(iter(FROM_TODAY.items())), fixture("storage-2.json")
    saved = Shown("compare", ("saved-open", key.removeprefix("saved.")), kept=fixture("storage-2.json"))
    for scenario in (Shown(link).scenario, epiheed.load(FIXTURES / "fitted-2.json"), saved.scenario):
        gives_after_today(scenario, expected)
        assert Uncertainty().fit_of(scenario).names == ("R_0", "initial.E", "scale.fatality")
        assert "The fit to reported cases is poor" in epiheed.rc(scenario).attrs["warnings"][0]


def test_followed_reports_open_whole_from_a_link_and_a_file_and_can_still_be_projected():
    scenario = epiheed.load(FIXTURES / "followed-2.json")
    assert Shown(list(FROM_TODAY)[-1]).scenario == scenario
    assert (scenario.valid_fit.walk.steps.keys(), len(scenario.fit.track_record.trials)) == ({"R_0", "fatality"}, 8)
    table = epiheed.project(scenario, 13)
    medians = table[table["quantile"] == 0.5].groupby("output").value.sum()
    assert medians.tolist() == pytest.approx(list(list(FROM_TODAY.values())[-1].values()), rel=0.25)


@pytest.mark.parametrize(("name", "expected"), fixture("projected-2.json").items(), ids=lambda value: str(value)[:16])
def test_a_stored_fit_gives_the_very_projection_that_it_gave(name, expected):
    """These are the quantiles that version 2 printed, for a fit to many reports and one to very few."""
    table = epiheed.project(FIXTURES / name, 13)
    assert table.value[table["quantile"].isin([0.025, 0.5, 0.975])].tolist() == pytest.approx(expected, rel=0.01, abs=1)


def test_a_followed_fit_whose_warnings_are_prose_keeps_them_and_its_numbers():
    ((link, expected),), stored = fixture("links-warned-2.json").items(), fixture("warned-2.json")
    for scenario in (Shown(link).scenario, epiheed.load(FIXTURES / "warned-2.json")):
        gives_after_today(scenario, expected)
        assert scenario.valid_fit
        assert scenario.to_dict() == stored
    shown = Shown(link).text("cautions"), Shown(f"briefing{link}").download("briefing.html").content.decode()
    for warning in stored["fit"]["warnings"]:
        assert all(warning in text for text in shown)
        assert warning in epiheed.simulate(link).attrs["warnings"]


BY_CHANCE = fixture("links-chance-2.json")
"""With the chance of their threshold, between that of CDC's simulator and that of a plain exact simulation."""


@pytest.mark.parametrize("link", BY_CHANCE, ids=lambda link: link[:9])
def test_a_link_with_chance_opens_with_all_its_keys_and_gives_its_chance(link):
    shown = Shown(link)
    assert shown.text("link-problems").strip() == ""
    view = {key: text for key, text in parse_qsl(link.partition("?")[2]) if "chance" in key or "plan" in key}
    assert shown.state.view == view
    runs = epiheed.chance(shown.scenario, int(view.get("chance.runs", 1000)), int(view.get("chance.seed", 1)))
    assert (runs.cumulative_cases > int(view["chance.above"])).mean() == pytest.approx(BY_CHANCE[link], abs=0.05)


def test_a_link_with_a_deflated_model_opens_whole():
    shown = Shown(fixture("own-2.json")["model"])
    assert (shown.text("link-problems").strip(), len(shown.scenario.declaration.flows)) == ("", 3)
    assert epiheed.rc(shown.scenario).R_c[0] == pytest.approx(0.5 / (0.2 + 0.05))


def test_a_teachers_lesson_opens_whole_from_a_link_a_file_and_a_browser():
    stored, file = fixture("own-2.json"), b64encode((FIXTURES / "lesson-2.toml").read_bytes()).decode()
    ways = [(stored["lesson"],), ("lessons?", ("lesson-file", file)), ("lessons?", ("lesson-mine", ""))]
    for way in ways:
        for step, answer in (("1", "Answer: 38%"), ("2", "Answer: 2.00")):
            shown = Shown(*way, ("lesson.own", step), ("lesson-reveal", "1"), kept=stored["storage"])
            assert answer in shown.text("lesson-answer")
