"""What version 1 wrote must open, and give the same numbers, for good. Add to the fixtures, but never edit them.

Their numbers are SciPy's solutions, from `tests.papers.reference`.
"""

import json
import re
from base64 import b64encode
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import epiheed
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.views.compare import keys as compare
from epiheed.use_cases import evidence
from tests.pages.screens import Shown
from tests.promises import interface

FIXTURES = Path(__file__).with_name("fixtures")


def fixture(name):
    return json.loads((FIXTURES / name).read_bytes())


LINKS, NUMBERS = fixture("links.json"), fixture("numbers.json")


def gives(scenario, expected):
    run = epiheed.simulate(scenario)
    found = {**run.iloc[-1], "days": len(run) - 1, "peak_in_hospital": run.in_hospital.max()}
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5, abs=0.001)


def state_of(part):
    return Shown(next(link for link in LINKS if part in link)).state


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link[:60])
def test_a_link_opens_with_all_its_keys_and_gives_its_numbers(link):
    shown = Shown(link)
    assert shown.text("link-problems").strip() == ""
    assert "cannot be shown" not in shown.text()
    assert dict(parse_qsl(link.partition("?")[2])).keys() <= dict(parse_qsl(shown.query)).keys()
    assert epiheed.load(f"https://example.org/{link}") == shown.scenario
    gives(shown.scenario, LINKS[link])


def test_a_comparisons_link_holds_its_scenarios():
    state = state_of("compare.3")
    for slot in compare.SLOTS[2:4]:
        gives(state[slot], NUMBERS[slot.name])


def test_a_fits_link_holds_its_covariance():
    state = state_of("bands.fit")
    fit = uncertain.source(state).fit_of(state.scenario)
    assert (fit.names, fit.centre, fit.scales) == (("beta", "psi"), (0.8, 0.03), ("log", "linear"))
    assert fit.covariance == ((1e-4, 2e-6), (2e-6, 1e-6))


@pytest.mark.parametrize("name", ["town.json", "spring.json"])
def test_a_file_gives_its_numbers(name):
    gives(epiheed.load(FIXTURES / name), NUMBERS[fixture(name)["name"]])


@pytest.mark.parametrize(("key", "text"), fixture("storage.json").items(), ids=lambda text: text[:30])
def test_a_scenario_saved_in_a_browser_gives_its_numbers(key, text):
    shown = Shown("compare", ("saved-open", key.removeprefix("saved.")), kept=fixture("storage.json"))
    gives(shown.scenario, NUMBERS[json.loads(text)["name"]])


def test_an_export_is_imported_whole_and_gives_its_numbers():
    stored = Shown("compare", ("saved-import", b64encode((FIXTURES / "export.json").read_bytes()).decode()))
    scenarios = [epiheed.load(json.loads(text)) for text in stored.answer["store"].values()]
    assert sorted(scenario.name for scenario in scenarios) == ["Masks", "More aware"]
    for scenario in scenarios:
        gives(scenario, NUMBERS[scenario.name])


@pytest.mark.parametrize("release", ["interface.txt", "interface-2.txt"])
def test_the_public_interface_has_lost_and_changed_nothing(release):
    promised = (FIXTURES / release).read_text("utf-8").splitlines()
    public = {line for line in promised if not re.match(r"route \w+ /_", line)}  # the browser's own routes are not
    assert sorted(public - set(interface.lines())) == []


def test_the_evidence_keeps_its_columns(monkeypatch):
    monkeypatch.setattr(evidence, "STUDIES", dict([list(evidence.STUDIES.items())[-1]]))  # one paper is enough
    assert list(epiheed.reproduce())[:6] == ["paper", "figure", "printed", "computed", "verdict", "reason"]
