"""What the presentation and the embed view share: a few sliders and one chart."""

from dataclasses import replace

from components import blocks, charts, inputs, levers
from components.elements import html
from components.state import Node, Option, State, one_of
from model_core.errors import InputError
from model_core.scenario import Scenario

MOST_SLIDERS = 5
NO_SLIDERS = "none"


def _read_sliders(text: str, scenario: Scenario) -> tuple[str, ...]:
    known = levers.choices(scenario.declaration)
    given = () if text == NO_SLIDERS else text.split(",")
    names = tuple(dict.fromkeys(one_of(name, known, "a slider of this model") for name in given))
    if len(names) > MOST_SLIDERS:
        raise InputError(f"There is room for {MOST_SLIDERS} sliders, and {len(names)} were chosen.")
    return names


SLIDERS = Option(
    "sliders",
    _read_sliders,
    lambda s: tuple(levers.choices(s.declaration))[:3],
    "The choice of sliders",
)


def sliders(state: State) -> Node:
    return html.Div(levers.levers(state, only=state[SLIDERS]), id="stage-sliders", className="stage-sliders")


def chart(state: State, series: str, *, log: bool, large: bool = False) -> Node:
    drawn = charts.against_baseline(state.run, state.baseline, series, log=log)
    return blocks.chart_card("stage-chart", _enlarged(drawn) if large else drawn, kind="stage-chart")


def _enlarged(drawn: blocks.Chart) -> blocks.Chart:
    """Type and lines that can be read from the back of a room."""
    layout = drawn.figure["layout"]
    layout = layout | {"font": layout["font"] | {"size": 19}, "margin": {"l": 66, "r": 20, "t": 40, "b": 60}}
    traces = [
        trace | {"line": trace["line"] | {"width": 1.8 * trace["line"]["width"]}} for trace in drawn.figure["data"]
    ]
    return replace(drawn, figure={"data": traces, "layout": layout})


def slider_picker(state: State) -> Node:
    choices, label = levers.choices(state.scenario.declaration), f"Sliders (up to {MOST_SLIDERS})"
    return inputs.multiple("choose-sliders", state[SLIDERS], choices, label, maxValues=MOST_SLIDERS)


def choose_sliders(state: State, _: str, text: str) -> State:
    return state.with_view(SLIDERS, text or NO_SLIDERS)
