"""The map's keys in the link, and what its controls do to them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from epiheed.dashboard.components.panel.levers import PERIOD, period_shown, read_period
from epiheed.dashboard.components.panel.reading import opened
from epiheed.dashboard.components.state import Action, State, ViewKey, one_of, r_c_day, read_outcome
from epiheed.dashboard.components.ui.map_links import named_maps
from epiheed.words import formatting, sentences
from epiheed.words.templates import Sentence, say, translated
from model_core import typed
from model_core.analysis import maps, outcomes
from model_core.analysis.runs import Run
from model_core.library.presets import opening_preset
from model_core.model.declaration import PROTECTED_SHARE, Model
from model_core.scenario import Scenario, timeline
from model_core.scenario.timeline import Period
from model_core.scenario.varied import assigned


def axis_choices(model: Model) -> dict[str, str]:
    share = {PROTECTED_SHARE: formatting.capitalized(translated(model.words[PROTECTED_SHARE]))} if model.split else {}
    seed = {} if len(model.parameters) > 1 else {f"initial.{model.seed}": say("First cases")}
    return share | sentences.slider_titles(model) | seed


def _read_axis(text: str, scenario: Scenario) -> str:
    return one_of(text, axis_choices(scenario.declaration), say("an axis for this model"))


X = ViewKey("map.x", _read_axis, lambda s: s.declaration.maps[0].x, Sentence("The map's horizontal axis"))
Y = ViewKey("map.y", _read_axis, lambda s: s.declaration.maps[0].y, Sentence("The map's vertical axis"))
DAY = r_c_day("map.day", Sentence("The campaign day"))
PHASE: ViewKey[Period | None] = ViewKey("map.phase", read_period, lambda _: None, Sentence("The map's period"))
OUTCOME = ViewKey("map.outcome", read_outcome, lambda _: outcomes.R_C, Sentence("The map's outcome"))
KEYS = (X, Y, DAY, PHASE, OUTCOME)

DAY_BOX = "box-map-day"
_SLIDER_DAYS = 180


def day_span(state: State) -> tuple[int, int]:
    return 0, max(_SLIDER_DAYS, state[DAY])


def planes(state: State, outcome: str) -> Callable[[Run], maps.Plane]:
    """How the view is laid through any run of the scenario."""
    phase = period_shown(state, PHASE).number
    return partial(maps.plane, x=state[X], y=state[Y], phase=phase, day=state[DAY], outcome=outcome)


def plane_of(state: State) -> maps.Plane:
    return planes(state, state[OUTCOME])(Run(state.scenario))


def choose_axis(state: State, which: str, name: str) -> State:
    """Choosing what the other axis shows swaps the two."""
    this, other = (X, Y) if which == "x" else (Y, X)
    if name == state[other]:
        state = state.with_view(other, state[this])
    return state.with_view(this, name)


def open_named_map(state: State, _: str, key: str) -> State:
    offered = named_maps(state.scenario.declaration)
    model, named = offered[one_of(key, offered, say("one of the ready-made maps"))]
    if not {named.x, named.y} <= axis_choices(state.scenario.declaration).keys():
        preset = opening_preset(model.name)
        note = say(
            "This map belongs to another model, so the setting is now {name}. Back returns to yours.",
            name=translated(preset.name),
        )
        state = opened(state, Scenario.from_dict({"preset": preset.id})).with_note(note)
    state = state.with_view(X, named.x).with_view(Y, named.y).with_view(DAY, named.day)
    return replace(state.with_view(OUTCOME, outcomes.R_C), page="maps")


def settable(plane: maps.Plane) -> list[maps.Axis]:
    """The axes that a click sets. R_c can be mapped over a protected share that the days before have decided."""
    is_decided = plane.period.first_row and plane.period.restart is None
    return [axis for axis in (plane.x, plane.y) if not (is_decided and axis.name == PROTECTED_SHARE)]


def go_to_point(state: State, _: str, point: str) -> State:
    plane = plane_of(state)
    x, _, y = point.partition(" ")
    # The chart holds single precision, in which 0.1 is 0.10000000149.
    values = {axis.name: float(f"{typed.number(at):.6g}") for axis, at in ((plane.x, x), (plane.y, y))}
    axes = settable(plane)
    state = state.with_scenario(assigned(state.scenario, {axis.target: values[axis.name] for axis in axes}))
    if any(axis.name == PROTECTED_SHARE for axis in axes):
        share = translated(state.scenario.declaration.words[PROTECTED_SHARE])
        state = state.with_note(
            say("The starting {share} is part of the setting, so the baseline has moved too.", share=share)
        )
    return state.with_view(PERIOD, plane.period.number) if timeline.periods(state.scenario)[1:] else state


ACTIONS: Mapping[str, Action] = {"axis": choose_axis, "named-map": open_named_map, "point": go_to_point}
