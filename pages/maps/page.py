"""Maps: R_c, or an outcome, over any two parameters."""

from dataclasses import replace

from components.elements import html
from components.panel.levers import PERIOD, read_period
from components.panel.reading import opened
from components.state import Node, Option, Page, State, one_of
from components.ui import blocks, inputs
from components.ui.map_links import NAMED_MAPS, map_links
from components.words import sentences
from components.words.text import plain
from model_core import formatting, limits, typed
from model_core.analysis import maps, outcomes
from model_core.library.presets import opening_preset
from model_core.model.declaration import PROTECTED_SHARE, Model, Split
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import assigned
from pages.maps import shading
from pages.maps import words as map_words
from pages.maps.contours import contour_map

STEPS_R_C, STEPS_OUTCOME = 50, 40
_SLIDER_DAYS = 180


def _axis_choices(model: Model) -> dict[str, str]:
    share = formatting.capitalized(model.words[PROTECTED_SHARE])
    return ({PROTECTED_SHARE: share} if isinstance(model.protection, Split) else {}) | sentences.parameter_titles(model)


def _read_axis(text: str, scenario: Scenario) -> str:
    return one_of(text, _axis_choices(scenario.declaration), "an axis for this model")


X = Option("map.x", _read_axis, lambda s: s.declaration.maps[0].x, "The map's horizontal axis")
Y = Option("map.y", _read_axis, lambda s: s.declaration.maps[0].y, "The map's vertical axis")
DAY = Option(
    "map.day",
    lambda t, _: typed.whole_number(t, 0, limits.DAYS),
    lambda s: s.declaration.maps[0].day,
    "The campaign day",
)
PHASE = Option("map.phase", read_period, lambda s: timeline.period(s, 1), "The map's period")
OUTCOME = Option(
    "map.outcome", lambda text, _: outcomes.check_outcome(text), lambda _: outcomes.R_C, "The map's outcome"
)


def _plane(state: State) -> maps.Plane:
    phase = state[PHASE].number
    return maps.plane(state.scenario, state[X], state[Y], phase=phase, day=state[DAY], outcome=state[OUTCOME])


def map_chart(state: State) -> tuple[str, blocks.Chart]:
    """The finding, and the map behind it."""
    plane, coarse = _plane(state), 2 if state.dragging else 1
    drawn = control = maps.draw(replace(plane, outcome=outcomes.R_C), STEPS_R_C // coarse + 1)
    if plane.outcome == outcomes.R_C:
        bands, what = shading.diverging(drawn.z), outcomes.R_C
    else:
        drawn = maps.draw(plane, STEPS_OUTCOME // coarse + 1)
        bands, what = shading.sequential(drawn.z), outcomes.label(state.scenario.declaration, plane.outcome)
    finding, figure, key = map_words.finding(drawn), contour_map(drawn, bands, control), shading.key(bands, what)
    return finding, blocks.Chart(
        map_words.title(plane), figure, plain(finding), drawn.frame, map_words.note(drawn), key
    )


def render(state: State) -> list[Node]:
    finding, chart = map_chart(state)
    model = state.scenario.declaration
    current = next((named for named in model.maps if (named.x, named.y) == (state[X], state[Y])), None)
    card = blocks.chart_card("map", chart, height=430, click="point")
    return [blocks.finding(finding), map_links(current), html.Div([card, _controls(state)], className="beside")]


def _controls(state: State) -> Node:
    model, periods, day = state.scenario.declaration, timeline.periods(state.scenario), state[DAY]
    axes = _axis_choices(model)
    phases = {str(period.number): sentences.period_name(period) for period in periods}
    wide = {"comboboxProps": {"width": 340, "position": "bottom-end"}}
    controls = [
        inputs.select("axis.x", state[X], axes, "Across", **wide),
        inputs.select("axis.y", state[Y], axes, "Up", **wide),
        inputs.select(
            OUTCOME, state[OUTCOME], {n: outcomes.label(model, n) for n in outcomes.OUTCOMES}, "Colour shows", **wide
        ),
        inputs.select(PHASE, str(state[PHASE].number), phases, "Period", **wide) if periods[1:] else None,
        inputs.box(DAY, str(day), "Campaign day", className="inline", size="xs"),
        inputs.slider(DAY, day, (0, max(_SLIDER_DAYS, day)), "Campaign day", step=1, spoken=f"Day {day}"),
        blocks.note("day-meaning", map_words.day_meaning(model, day)),
    ]
    return html.Div(controls, id="map-controls", className="stack")


def choose_axis(state: State, which: str, name: str) -> State:
    """Choosing what the other axis shows swaps the two."""
    this, other = (X, Y) if which == "x" else (Y, X)
    if name == state[other]:
        state = state.with_view(other, state[this])
    return state.with_view(this, name)


def open_named_map(state: State, _: str, key: str) -> State:
    model, named = NAMED_MAPS[one_of(key, NAMED_MAPS, "one of the papers' maps")]
    if model is not state.scenario.declaration:
        preset = opening_preset(model.name)
        note = f"This map belongs to another model, so the setting is now {preset.name}. Back returns to yours."
        state = opened(state, Scenario.from_dict({"preset": preset.id})).with_note(note)
    state = state.with_view(X, named.x).with_view(Y, named.y).with_view(DAY, named.day)
    return replace(state.with_view(OUTCOME, outcomes.R_C), page=PAGE.path)


def go_to_point(state: State, _: str, point: str) -> State:
    plane = _plane(state)
    x, _, y = point.partition(" ")
    # The chart holds single precision, in which 0.1 is 0.10000000149.
    values = {axis.target: float(f"{typed.number(at):.6g}") for axis, at in ((plane.x, x), (plane.y, y))}
    state = state.with_scenario(assigned(state.scenario, values))
    if PROTECTED_SHARE in (plane.x.name, plane.y.name):
        share = state.scenario.declaration.words[PROTECTED_SHARE]
        state = state.with_note(f"The starting {share} is part of the setting, so the baseline has moved too.")
    return state.with_view(PERIOD, plane.period.number) if timeline.periods(state.scenario)[1:] else state


PAGE = Page(
    path="maps",
    title="Maps",
    render=render,
    options=(X, Y, DAY, PHASE, OUTCOME),
    actions={"axis": choose_axis, "named-map": open_named_map, "point": go_to_point},
)
