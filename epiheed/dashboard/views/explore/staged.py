"""Explore's own answer, cut down to what Present and Embed have room for."""

from dataclasses import replace

from epiheed.dashboard.components.panel import stage
from epiheed.dashboard.components.results import Chart, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore.answer_charts import AVERTED
from epiheed.words import sentences
from epiheed.words.templates import Sentence

_JUMPS = Sentence("Curves jump where the model restarts from fixed numbers.")


def results(state: State, slide: int) -> Results:
    """With one of its cards. What a campaign averts comes first, as that is what its sliders move."""
    found = explore.results(state)
    cards = list(stage.slide(sorted(found.cards, key=lambda card: card.id != AVERTED), slide))
    if cards and isinstance(cards[0], Chart) and sentences.restart_note(state.scenario):
        cards[0] = replace(cards[0], note=f"{_JUMPS()} {cards[0].note}")
    return Results(found.finding, found.warnings, cards=cards, captions=found.captions)
