"""Explore: the scenario against its baseline, over time."""

import dash
from dash import html

from components.charts import reported, run_charts
from components.panel import past
from components.state import Node, Page, State
from components.ui import blocks, cards, inputs
from components.ui.map_links import map_links
from pages.explore import by_lever, campaign, campaign_actions, welcome
from pages.explore.options import LOG, NO_DATA, OPTIONS, SERIES
from pages.explore.results import frames, results
from pages.site.routing import layout_of


def render(state: State) -> list[Node]:
    found = results(state)
    main, *small = (card for card in found.cards if card.id != by_lever.ID)
    shares = found.card(by_lever.ID)
    baseline = blocks.note("baseline-note", found.notes["baseline-note"])
    return [
        welcome.welcome(state),
        blocks.finding(found.finding),
        blocks.notices("cautions", found.warnings),
        past.choices(state, state.scenario.today),
        blocks.note("cost-note", found.notes["cost-note"]),
        blocks.note("effect-note", found.notes["effect-note"]),
        None if state.scenario.walk else baseline,  # which leaves the fan on the first screen
        blocks.tiles("key-figures", found.tiles),
        cards.show(state, main, above=_chart_options(state), height=300, kind="main"),
        baseline if state.scenario.walk else None,
        blocks.note("track-note", found.notes["track-note"]),
        blocks.note("bands-note", found.notes["bands-note"]),
        blocks.BELOW,
        html.Div(cards.show(state, shares, height=by_lever.height(shares)), id="lever-shares"),
        map_links(state.scenario.declaration),
        campaign.editor(state),
        blocks.note("restarts", found.notes["restarts"]),
        html.Div([cards.show(state, chart) for chart in small], className="grid"),
    ]


def _chart_options(state: State) -> Node:
    choices = run_charts.series_choices(state.scenario, state[SERIES])
    return inputs.row(
        inputs.select(SERIES, state[SERIES], choices, "Series to chart", hide_label=True, size="xs", w=230),
        inputs.switch(LOG, state[LOG], "Log scale"),
        inputs.switch(NO_DATA, state[NO_DATA], "Hide my data") if reported.observed(state) else None,
        id="chart-options",
        kind="centred picker",
    )


PAGE = Page(
    render=render,
    results=results,
    frames=frames,
    options=OPTIONS,
    actions={**campaign_actions.ACTIONS, "welcomed": welcome.dismiss},
    place="tab",
    keeps=(reported.SERIES, welcome.DISMISSED),
)
dash.register_page(__name__, path="/", name="Explore", order=2, layout=layout_of(PAGE), page=PAGE)
