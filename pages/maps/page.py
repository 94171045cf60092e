"""Maps: R_c, or an outcome, over any two parameters."""

import dash
from dash import html

from components.results import Results
from components.state import Node, Page, State
from components.ui import blocks, cards, inputs
from components.ui.map_links import map_links
from components.words import sentences
from model_core.analysis import outcomes
from model_core.scenario import timeline
from pages.maps.options import ACTIONS, DAY, OPTIONS, OUTCOME, PHASE, X, Y, axis_choices
from pages.maps.results import results
from pages.site.channels import clientside
from pages.site.routing import layout_of

_SLIDER_DAYS = 180


def render(state: State) -> list[Node]:
    found, model = results(state), state.scenario.declaration
    current = next((named for named in model.maps if (named.x, named.y) == (state[X], state[Y])), None)
    parts = [cards.show(state, found.card("map"), height=430), _controls(state, found)]
    return [
        blocks.finding(found.finding),
        blocks.notices("cautions", found.warnings),
        map_links(model, current),
        html.Div(parts, className="beside"),
    ]


def _controls(state: State, found: Results) -> Node:
    model, periods, day = state.scenario.declaration, timeline.periods(state.scenario), state[DAY]
    axes = axis_choices(model)
    phases = {str(period.number): sentences.period_name(period) for period in periods}
    wide = {"comboboxProps": {"width": 340, "position": "bottom-end"}}
    controls = [
        inputs.select("axis.x", state[X], axes, "Across", **wide),
        inputs.select("axis.y", state[Y], axes, "Up", **wide),
        inputs.select(OUTCOME, state[OUTCOME], outcomes.labels(model, outcomes.names(model)), "Colour shows", **wide),
        inputs.select(PHASE, str(state[PHASE].number), phases, "Period", **wide) if periods[1:] else None,
        inputs.box(DAY, str(day), "Campaign day", className="inline", size="xs"),
        inputs.slider(DAY, day, (0, max(_SLIDER_DAYS, day)), "Campaign day", f"Day {day}"),
        blocks.note("day-meaning", found.notes["day-meaning"]),
    ]
    return html.Div(controls, id="map-controls", className="stack")


PAGE = Page(render=render, results=results, options=OPTIONS, actions=ACTIONS)
dash.register_page(__name__, path="/maps", name="Maps", order=4, layout=layout_of(PAGE), page=PAGE)

clientside("mapClicked", dash.Input("map-graph", "clickData"))
