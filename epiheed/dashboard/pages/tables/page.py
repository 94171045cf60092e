"""Tables: what steps of so many percent in a lever do, period by period."""

from collections.abc import Sequence

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.tables.keys import ACTIONS, BY, KEYS, OUTCOMES, VARY
from epiheed.dashboard.views.tables.results import frames, results
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import labels_of
from epiheed.words.templates import Sentence, say, translated
from model_core.analysis import outcomes
from model_core.scenario.offered import offered_choices


def render(state: State) -> list[Node]:
    found = results(state)
    pairs = [
        html.Div([cards.show(state, table), cards.show(state, curves, height=260)], className="grid")
        for table, curves in zip(found.cards[::2], found.cards[1::2], strict=True)
    ]
    return [
        blocks.finding(found.finding),
        _controls(state, found.has_sizes),
        blocks.warnings("table-notes", found.warnings),
        pairs[0],
        blocks.BELOW,
        *pairs[1:],
        *(blocks.note(id, text) for id, text in found.notes.items()),
    ]


def _controls(state: State, has_sizes: bool) -> Node:
    model = state.scenario.declaration
    groups = {",".join(group.names): translated(group.label) for group in model.groups}
    titles = offered_choices(state.scenario, sentences.slider_titles(model), *state[VARY])
    chosen = ",".join(state[VARY])
    choices = groups | titles
    choices.setdefault(chosen, formatting.capitalized(sentences.levers_named(model, state[VARY])))
    others = {name: title for name, title in titles.items() if name not in state[VARY]}
    shown = labels_of(model, outcomes.simulated(model))
    wide = {"comboboxProps": {"width": 340, "position": "bottom-start"}}
    return inputs.row(
        inputs.select(VARY, chosen, choices, say("Vary"), className="wide", **wide),
        inputs.select("vary-too", None, others, say("Together with"), placeholder=say("Add a lever"), **wide),
        inputs.box(BY, _typed(state[BY]), say("Sizes of campaign") if has_sizes else say("Steps in percent")),
        inputs.multiple(OUTCOMES, state[OUTCOMES], shown, say("Outcomes"), className="wide"),
        id="table-controls",
        kind="even",
    )


def _typed(steps: Sequence[float]) -> str:
    """A semicolon shows that a comma is a decimal mark, even in a single step."""
    texts = [formatting.in_box(step) for step in steps]
    if not any("," in text for text in texts):
        return ", ".join(texts)
    return "; ".join(texts) if texts[1:] else f"{texts[0]};"


PAGE = Page(
    name=Sentence("Tables"),
    render=render,
    results=results,
    track=from_runs(frames),
    view_keys=KEYS,
    actions=ACTIONS,
    is_alike_for_all=True,
    place="tab",
)
dash.register_page(__name__, path="/tables", title="epiheed", order=5, layout=layout_of(PAGE), page=PAGE)
