"""The chosen row's campaigns in the panel. pages/explore/campaign_actions.py has what the controls do."""

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import campaign_fields, campaign_sliders, chosen, lever_controls
from epiheed.dashboard.components.panel.campaign_fields import FormField
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.words import campaigns as words
from epiheed.words import formatting
from epiheed.words import options as option_words
from epiheed.words.templates import Sentence
from model_core.scenario import Campaign
from model_core.scenario.intervention import CURRENT, MIX

_NAME = Sentence("Name of the option")
_NUMBERED = Sentence("Campaign {number}")
_ADD_ANOTHER = Sentence("Add a campaign to it")
_REMOVE, _REMOVE_CAMPAIGN = Sentence("Remove"), Sentence("Remove campaign {number}")
_REMOVE_OPTION = Sentence("Remove this option")
_USE, _USE_MIX = Sentence("Make it my campaign"), Sentence("Make the mix my campaign")


def controls(state: State) -> list[Node]:
    row, scenario = chosen.name(state), state.scenario
    heading: Node = html.H2(option_words.name_of(row))
    if row == MIX:
        mixed = [words.in_words(scenario, one) for one in chosen.lined_up(state)[MIX] if one.audience]
        listed = html.Ul([html.Li(formatting.capitalized(text)) for text in mixed], className="dated")
        return [heading, listed, inputs.row(inputs.button(_USE_MIX(), "use-mix")), *_fatigue(state)]
    owner, typed = chosen.owner(scenario, row), chosen.as_typed(scenario, row)
    buttons: list[Node] = [inputs.button(_ADD_ANOTHER(), f"add-campaign.{owner}", kind="quiet")]
    if row != CURRENT:
        look = {"hide_label": True, "size": "xs", "className": "option-name"}
        heading = campaign_fields.box(
            f"option-name.{owner}", FormField(_NAME()), option_words.name_of(row), state.refused, **look
        )
        buttons.append(inputs.button(_USE(), f"use-option.{owner}", kind="quiet"))
        buttons.append(inputs.button(_REMOVE_OPTION(), f"remove-option.{owner}", kind="quiet"))
    elif len(typed) == 1:
        buttons.append(_remove(owner, 0))
    each = [_campaign(state, owner, place, campaign, is_alone=len(typed) == 1) for place, campaign in enumerate(typed)]
    return [heading, *each, *_fatigue(state), inputs.row(*buttons, kind="tight")]


def _campaign(state: State, owner: str, place: int, campaign: Campaign, *, is_alone: bool) -> Node:
    action, title = f"campaign.{owner}.{place}", _NUMBERED(number=place + 1)
    form = campaign_fields.Form(state, campaign, action, state.refused, {"size": "xs", "className": "inline"})
    sliders = [one.controls(state.refused) for one in campaign_sliders.of_chosen(state) if one.place == place]
    asks_most = bool(state[chosen.BUDGET])
    in_force = chosen.lined_up(state)[chosen.name(state)][place]
    body = [
        None if is_alone else inputs.row(html.H3(title), _remove(owner, place), kind="centred apart"),
        *form.choices(),
        *sliders,
        *form.boxes("cost", *(["most"] if asks_most else [])),
        blocks.note(f"campaign-{owner}-{place}-hint", words.whom_it_moves(state.scenario, in_force)),
        form.more(with_most=not asks_most),
    ]
    named = inputs.attributes(aria_label=title)
    return html.Div(body, id=f"campaign-{owner}-{place}", className="campaign-editor", role="group", **named)


def _remove(owner: str, place: int) -> Node:
    name = _REMOVE_CAMPAIGN(number=place + 1)
    return inputs.button(_REMOVE(), f"remove-campaign.{owner}.{place}", kind="quiet", name=name)


def _fatigue(state: State) -> list[Node]:
    """It belongs to the scenario, so all the options share it."""
    name = state.scenario.declaration.fatigue
    return lever_controls.some_levers(chosen.focused(state), [name]) if name else []
