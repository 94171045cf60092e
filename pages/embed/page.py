"""Embed: a sentence, a few sliders and one chart, to sit in a frame on a course page."""

from components.elements import html
from components.panel import stage
from components.panel.levers import PERIOD
from components.state import Node, Page, State
from components.ui import blocks, inputs
from components.words import sentences
from epiheed.runtime import settings
from pages.explore.page import LOG, SERIES
from pages.present import sharing

EXPLORE_VIEW = (PERIOD, SERIES, LOG)


def render(state: State) -> list[Node]:
    link = f"{settings.public_url() or './'}?{sharing.query(state, EXPLORE_VIEW)}"
    foot = [
        inputs.button("Reset", "reset"),
        html.Span(stage.source(state), className="note"),
        html.A("Open in epiheed (new tab)", id="embed-link", href=link, target="_blank", rel="noopener"),
    ]
    chart = stage.card(stage.chart(state, state[SERIES], log=state[LOG]))
    return [
        blocks.finding(sentences.headline(state.run, state.baseline)),
        html.Div([stage.sliders(state), chart], id="stage", className="stage"),
        inputs.row(*foot, id="embed-foot", kind="centred foot"),
    ]


PAGE = Page(
    path="embed", title="Embed", render=render, options=(stage.SLIDERS,), place="none", bare=True, sidebar=False
)
