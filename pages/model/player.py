"""The controls that step through a run on the flow diagram. assets/js/pages/model.mjs does the playing."""

from dash import html

from components.state import Node, State
from components.ui import blocks, inputs
from components.ui.text import live
from pages.model.options import SHOWN_DAY, SPEED, SPEEDS
from pages.model.results import Explained


def player(state: State, found: Explained) -> Node:
    now, caption = found.now, found.captions["model-date"]
    # The style sheet shows one of the two words, so that the button keeps its focus.
    words = [html.Span("Play", className="while-paused"), html.Span("Pause", className="while-playing")]
    span = (0, state.scenario.days)
    rates = inputs.button("Show the rates", f"view.{SHOWN_DAY.key}", kind="quiet")
    controls = [
        html.Button(words, className="button primary", **inputs.attributes(data_do="play")),
        inputs.slider(SHOWN_DAY, now.day if now else 0, span, "Day of the outbreak", caption),
        live(html.Span, "model-date", caption, id="model-date", className="date"),
        inputs.select(SPEED, state[SPEED], SPEEDS, "Speed", hide_label=True, size="xs", w=150),
        html.Span(rates if now else None, id="model-rates", className="rates"),
        blocks.note("model-restarts", found.captions["model-restarts"]),
    ]
    return html.Div(controls, id="model-player", className="player", **inputs.attributes(data_speed=state[SPEED]))
