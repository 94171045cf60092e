"""Maps: R_c, or an outcome, over any two parameters."""

import dash

from epiheed.dashboard.components.elements import LATER, html
from epiheed.dashboard.components.panel.lever_controls import shown_period_picker
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.components.ui.map_links import map_links
from epiheed.dashboard.pages.site.mailboxes import clientside
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.maps.keys import ACTIONS, DAY, DAY_BOX, KEYS, OUTCOME, PHASE, X, Y, axis_choices, day_span
from epiheed.dashboard.views.maps.results import results, track
from epiheed.words.outcomes import labels_of
from epiheed.words.templates import Sentence, say, say_as
from model_core.analysis import outcomes
from model_core.scenario.offered import offered_choices


def render(state: State) -> list[Node]:
    found, model = results(state), state.scenario.declaration
    current = next((named for named in model.maps if (named.x, named.y) == (state[X], state[Y])), None)
    parts = [cards.show(state, found.card("map"), height=430), _controls(state, found)]
    return [
        blocks.finding(found.finding),
        blocks.warnings("cautions", found.warnings),
        map_links(state.scenario, current),
        html.Div(parts, className="beside"),
    ]


def _controls(state: State, found: Results) -> Node:
    model, day = state.scenario.declaration, state[DAY]
    axes = offered_choices(state.scenario, axis_choices(model), state[X], state[Y])
    wide = {"comboboxProps": {"width": 340, "position": "bottom-end"}}
    controls = [
        inputs.select("axis.x", state[X], axes, say_as("an axis", "Across"), **wide),
        inputs.select("axis.y", state[Y], axes, say_as("an axis", "Up"), **wide),
        inputs.select(OUTCOME, state[OUTCOME], labels_of(model, outcomes.names(model)), say("Colour shows"), **wide),
        shown_period_picker(state, PHASE, **wide),
        inputs.box(
            DAY, str(day), say("Campaign day"), className="inline", size="xs", **inputs.attributes(data_live=DAY_BOX)
        ),
        inputs.slider(DAY, day, day_span(state), say("Campaign day"), say("Day {day}", day=day)),
        blocks.note("day-meaning", found.notes["day-meaning"]),
    ]
    return html.Div(controls, id="map-controls", className="stack", **LATER)


PAGE = Page(
    name=Sentence("Maps"),
    render=render,
    results=results,
    track=track,
    view_keys=KEYS,
    actions=ACTIONS,
    is_alike_for_all=True,
    place="tab",
)
dash.register_page(__name__, path="/maps", title="epiheed", order=4, layout=layout_of(PAGE), page=PAGE)

clientside("mapClicked", dash.Input("map-graph", "clickData"), prevent_initial_call=True)
