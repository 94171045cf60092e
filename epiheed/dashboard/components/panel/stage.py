"""What the presentation and the embed view share: a few sliders, and charts for a room."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_sliders, chosen, lever_controls, levers
from epiheed.dashboard.components.panel.campaign_fields import FIELDS
from epiheed.dashboard.components.results import Card, Chart, Results
from epiheed.dashboard.components.state import Node, State, ViewKey, one_of
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.words import effects, sentences
from epiheed.words.templates import Sentence, say
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.scenario.offered import offered_choices

MOST_SLIDERS = 5
NO_SLIDERS = "none"
_LARGER, _TITLES = 1.6, 15


def _choices(scenario: Scenario) -> dict[str, str]:
    """With their labels. A campaign's come first."""
    fields = campaign_sliders.NAMES if chosen.has_campaigns(scenario) else ()
    own = {f"campaign.{field}": str(FIELDS[field].label) for field in fields}
    return {**own, **levers.choices(scenario.declaration)}


def _read_sliders(text: str, scenario: Scenario) -> tuple[str, ...]:
    known = _choices(scenario)
    given = () if text == NO_SLIDERS else text.split(",")
    names = tuple(dict.fromkeys(one_of(name, known, say("a slider of this model")) for name in given))
    if len(names) > MOST_SLIDERS:
        raise InputError(
            say("There is room for {most} sliders, and {count} were chosen.", most=MOST_SLIDERS, count=len(names))
        )
    return names


SLIDERS = ViewKey(
    "sliders",
    _read_sliders,
    lambda s: tuple(_choices(s))[:3],
    Sentence("The choice of sliders"),
)


def sliders(state: State) -> Node:
    """Those of a campaign are of the chosen row's first."""
    wanted, known = state[SLIDERS], levers.choices(state.scenario.declaration)
    own = [one for one in campaign_sliders.of_chosen(state) if not one.place and f"campaign.{one.field}" in wanted]
    shown = chosen.focused(chosen.for_the_controls(state))
    controls = [one.controls(state.refused) for one in own]
    controls += lever_controls.on_stage(shown, [name for name in wanted if name in known])
    return html.Div(controls, id="stage-sliders", className="stage-sliders")


def with_changed_sliders(state: State) -> State:
    """Unless sliders were chosen, those that the scenario has moved are on stage, and then the usual ones."""
    scenario, usual = state.scenario, state[SLIDERS]
    shown = {name for slider in usual for name in slider.split("-")}
    moved = [name for name in scenario.names if name not in shown]
    if SLIDERS.name in state.view or not moved:
        return state
    return state.with_view(SLIDERS, ",".join([*moved, *usual][:MOST_SLIDERS]))


def source(state: State) -> str:
    caution = say("A scenario, not a forecast.")
    return f"{sentences.name_of(state.scenario)}. {caution} {effects.assumed(state.scenario)}".strip()


def slide(found: Sequence[Card], number: int) -> Sequence[Card]:
    """The card of that number, counting from 1, or else the first."""
    return found[number - 1 :][:1] or found[:1]


def warnings(state: State, found: Results) -> Node:
    """As Explore shows them."""
    if chosen.has_campaigns(state.scenario):
        return blocks.things_to_know(found.warnings)
    return blocks.warnings("cautions", found.warnings)


def shown(state: State, found: Results) -> list[Node]:
    return [cards.show(state, card, kind="stage-chart") for card in found.cards]


def enlarged(drawn: Chart) -> Chart:
    """Type and lines that can be read from the back of a room."""
    figure = _scaled(drawn.figure)
    layout, margin = figure["layout"], drawn.figure["layout"]["margin"]
    layout["margin"] = margin | {side: round(_LARGER * margin[side]) for side in "lrtb"}
    for axis in (layout["xaxis"], layout["yaxis"]):
        if "title" in axis:  # which has only the axis's length to fit in
            axis["title"]["font"] = {"size": _TITLES}
    return replace(drawn, figure=figure)


def _scaled(part: Any, within: str = "") -> Any:
    """A copy of a figure or of one of its parts. `within` is the part's own key."""
    if isinstance(part, list) and part and isinstance(part[0], dict):
        return [_scaled(each, within) for each in part]
    if not isinstance(part, dict):
        return part
    sized = "size" if within.endswith("font") or within == "marker" else "width" if within == "line" else ""
    return {key: _LARGER * entry if key == sized else _scaled(entry, key) for key, entry in part.items()}


def slider_picker(state: State) -> Node:
    choices = offered_choices(state.scenario, _choices(state.scenario), *state[SLIDERS])
    label = say("Sliders (up to {most})", most=MOST_SLIDERS)
    return inputs.multiple("choose-sliders", state[SLIDERS], choices, label, maxValues=MOST_SLIDERS)


def choose_sliders(state: State, _: str, text: str) -> State:
    return state.with_view(SLIDERS, text or NO_SLIDERS)
