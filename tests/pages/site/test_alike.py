"""What a class asks for alike is worked out once, and nobody gets another's answer."""

import pytest

from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.views import address
from epiheed.words.language import named, speaking
from model_core import solver
from model_core.scenario import links
from model_core.scenario.sources import load
from tests.pages.screens import Shown, track
from tests.promises.test_version_1 import FIXTURES

LINK = "?v=2&preset=covid-19&set.psi=0.01"


@pytest.fixture
def solved(monkeypatch):
    """Gains an entry whenever runs are solved."""
    calls, solve = [], solver._Arrays.solved
    monkeypatch.setattr(solver._Arrays, "solved", lambda arrays: calls.append(1) or solve(arrays))
    return calls


@pytest.mark.parametrize("ask", [lambda: track(LINK, "everyday.c_m", ["main-chart"]), lambda: Shown(LINK).text()])
def test_from_the_third_user_on_nothing_is_solved(solved, ask):
    first, _ = ask(), ask()
    assert solved
    solved.clear()
    assert ask() == first
    assert not solved


def test_another_value_language_fold_or_chart_has_its_own_answer():
    for _ in range(2):
        english, short = Shown(LINK).text(), track(LINK, "everyday.c_m")
    assert Shown(LINK, ("everyday.psi", "40")).text() != english
    assert Shown(LINK, folds=True).text() != english
    assert Shown(LINK, kept={"prefer.welcomed": "1"}).text() != english
    assert track(LINK, "everyday.c_m", ["main-chart"])["charts"] != short["charts"]
    with speaking(named("fr")):
        assert Shown(LINK).text() != english


def test_a_page_with_a_users_reports_is_never_kept(solved):
    link = "?" + links.to_query(load(FIXTURES / "reports-3.json"), reports=True)
    assert Shown(link).state.reports
    for _ in range(3):
        solved.clear()
        Shown(link)
    assert solved


def test_a_track_that_ran_out_of_time_is_tried_again(monkeypatch):
    with monkeypatch.context() as busy:
        busy.setattr("model_core.deadline.has_passed", lambda: True)
        assert [track(LINK, "everyday.c_m") for _ in range(3)] == [None] * 3
    assert track(LINK, "everyday.c_m")


@pytest.mark.parametrize(
    "edits",
    [
        [("everyday.c_m", "35"), ("everyday.psi", "12.5")],
        [("preset", "us-2020"), ("period", "2"), ("factor.psi", "1.1"), ("view.log", "1")],
        [("add-campaign.own", ""), ("population", "12,345")],
    ],
)
def test_a_link_that_is_remembered_reads_as_it_would_afresh(edits):
    shown = Shown(f"{LINK}&lang=fr", *edits)
    assert (shown.refusals, bool(address.LINKS.get(shown.query))) == ("", True)
    remembered = address.read("", shown.query, registry.view_keys())
    address.LINKS.clear()
    assert address.read("", shown.query, registry.view_keys()) == remembered
