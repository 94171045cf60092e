"""Names that are stored stay in English, and are shown in the reader's language."""

import pytest

import epiheed
from epiheed.words import sentences
from epiheed.words.language import speaking
from tests.languages import made_up, marked


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Measles (85% vaccinated)", marked("Measles (85% vaccinated)")),
        ("Measles in Gaines County", marked("Measles in ") + "Gaines County"),
        ("Awareness", "Awareness"),
        ("Cholera in Goma", "Cholera in Goma"),
    ],
)
def test_a_name_is_translated_only_if_epiheed_gave_it(name, shown):
    scenario = epiheed.load("?v=3&preset=measles").replace(name=name)
    assert sentences.name_of(scenario) == name
    with speaking(made_up()):
        assert sentences.name_of(scenario) == shown


def test_the_name_of_a_disease_in_a_place_is_made_in_english():
    scenario = epiheed.load("?v=3&preset=measles")
    with speaking(made_up()):
        assert sentences.name_in(scenario, "Goma") == "Measles in Goma"
        assert sentences.disease_in(scenario, "Goma") == marked("Measles in ") + "Goma"
