"""Explore's own answer, cut down to what Present and Embed have room for."""

from collections.abc import Sequence
from dataclasses import replace

from epiheed.dashboard.components.panel import chosen
from epiheed.dashboard.components.results import Card, Chart, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import results as explore
from epiheed.words import sentences
from epiheed.words.templates import Sentence

_JUMPS = Sentence("Curves jump where the model restarts from fixed numbers.")


def results(state: State, slide: int = 1) -> Results:
    found = explore.results(state)
    every = slides(state, found)
    cards = list(every[slide - 1] if slide <= len(every) else every[0]) if every else []
    if cards and isinstance(cards[0], Chart) and sentences.restart_note(state.scenario):
        cards[0] = replace(cards[0], note=f"{_JUMPS()} {cards[0].note}")
    return Results(found.finding, found.warnings, cards=cards, captions=found.captions)


def slides(state: State, found: Results) -> list[Sequence[Card]]:
    """The cards that are shown together: a campaign's two charts, and otherwise one at a time."""
    together = 2 if chosen.has_campaigns(state.scenario) else 1
    return [found.cards[:together], *([card] for card in found.cards[together:])] if found.cards else []
