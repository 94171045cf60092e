"""Embed: a sentence, a few sliders and one chart, to sit in a frame on a course page."""

import dash
from dash import html

from epiheed.dashboard.components.panel import stage
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.explore.keys import LOG, SERIES, SHARED_VIEW
from epiheed.runtime import settings


def results(state: State) -> Results:
    return stage.results(state, state[SERIES], log=state[LOG])


def render(state: State) -> list[Node]:
    link = f"{settings.public_url() or './'}?{state.query(SHARED_VIEW)}"
    foot = [
        inputs.browser_button("Reset", "restart"),
        html.Span(stage.source(state), className="note"),
        html.A("Open in epiheed (new tab)", id="embed-link", href=link, target="_blank", rel="noopener"),
    ]
    found = results(state)
    return [
        blocks.finding(found.finding),
        blocks.warnings("cautions", found.warnings),
        html.Div([stage.sliders(state), *stage.shown(state, found)], id="stage", className="stage"),
        inputs.row(*foot, id="embed-foot", kind="centred foot"),
    ]


PAGE = Page(
    render=render,
    results=results,
    frames=lambda state, _in_view: stage.frames(state, state[SERIES]),
    view_keys=(stage.SLIDERS,),
    place="none",
    bare=True,
    sidebar=False,
)
dash.register_page(__name__, path="/embed", name="Embed", order=14, layout=layout_of(PAGE), page=PAGE)
