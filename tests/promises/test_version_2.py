"""As for version 1. The links' numbers are from `tests.papers.outbreak`, and the own model's from SciPy's odeint."""

import pytest

import epiheed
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
