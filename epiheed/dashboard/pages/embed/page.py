"""Embed: Explore's answer and a few sliders, to sit in a frame on a course page."""

import dash

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance, stage
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.present.keys import CARD, has_slides
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore import staged
from epiheed.dashboard.views.explore.keys import SHARED_VIEW
from epiheed.runtime import settings
from epiheed.words.templates import Sentence, say


def results(state: State) -> Results:
    return staged.results(state, state[CARD])


def render(state: State) -> list[Node]:
    link = f"{settings.public_url() or './'}?{state.query(SHARED_VIEW)}"
    foot = [
        inputs.browser_button(say("Reset"), "restart"),
        inputs.button(say("Next chart"), "present-chart") if has_slides(state) else None,
        html.Span(stage.source(state), className="note"),
        html.A(say("Open in epiheed (new tab)"), id="embed-link", href=link, target="_blank", rel="noopener"),
    ]
    found = results(state)
    return [
        blocks.finding(found.finding),
        stage.warnings(state, found),
        chance.job(state, explore.START_CHANCE, is_needed=explore.lacks_runs(state, found)),
        html.Div([stage.sliders(state), *stage.shown(state, found)], id="stage", className="stage"),
        inputs.row(*foot, id="embed-foot", kind="centred foot"),
    ]


PAGE = Page(
    name=Sentence("Embed"),
    render=render,
    results=results,
    track=from_runs(explore.frames),
    view_keys=(stage.SLIDERS,),
    keeps=(reported.SERIES, chance.JOB.key),
    place="none",
    bare=True,
    sidebar=False,
)
dash.register_page(__name__, path="/embed", title="epiheed", order=14, layout=layout_of(PAGE), page=PAGE)
