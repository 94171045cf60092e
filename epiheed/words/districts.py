"""Districts in words: why one has no answer, and how far to trust their order."""

from __future__ import annotations

from collections.abc import Sequence

from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence
from model_core.scenario import Scenario, edits

NO_DAYS = Sentence(
    "Today is {today} and the scenario ends on {end}. It must end after today, and within nine years of it.",
    today=formatting.day,
    end=formatting.day,
)
NO_CAMPAIGN = Sentence("A budget needs a campaign with a cost. Add one to the scenario.")
ENTRY = Sentence("{name} ({people})", name=quoted, people=formatting.whole)
_WHICH_NAME = Sentence("Is {region} the table's {names}?", region=quoted)
_ON_CONCERN = Sentence(
    "Its place depends on concern: if people went on behaving as today, the campaign would avert about {count}."
)
NO_BETTER = Sentence(
    "In a test on cholera in Haiti, last week's count for each head ranked the districts better than the projection "
    "did, both over 4 weeks and over the 13 on which an effect rests."
)
_SAME_DISEASE = Sentence("Every district has the same disease, and nobody was immune before the outbreak.")
_SAME_IMMUNE = Sentence(
    "Every district has the same disease, and {share} were immune in each before the outbreak.",
    share=formatting.percent,
)
APART = Sentence("Each district is followed alone: they do not infect each other here.")
OVERLAP = Sentence("The order of two districts whose ranges overlap is not certain.")


def which_name(region: str, entries: Sequence[tuple[str, float]]) -> str:
    names = [ENTRY(name=name, people=people) for name, people in entries]
    return _WHICH_NAME(region=region, names=formatting.listed(names, "or"))


def on_concern(averted: float, noun: str) -> str:
    return _ON_CONCERN(count=formatting.counted(formatting.about(averted), noun))


def limits() -> list[str]:
    """The test of the order is in docs/methods/districts.md."""
    return [NO_BETTER(), OVERLAP(), APART()]


def same_disease(scenario: Scenario) -> str:
    immune = edits.setting_alone(scenario).immune
    return _SAME_IMMUNE(share=immune) if immune else _SAME_DISEASE()
