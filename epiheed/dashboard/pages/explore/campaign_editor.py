"""The editor of campaigns and options, and the table that compares them."""

from collections.abc import Sequence

from dash import html

from epiheed.dashboard.components.panel import campaign_fields, channels
from epiheed.dashboard.components.panel.campaign_fields import FormField
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.views.explore import options
from epiheed.dashboard.views.explore.keys import BUDGET
from epiheed.words import campaigns as words
from epiheed.words.templates import Sentence
from model_core.errors import InputError
from model_core.scenario import Campaign
from model_core.warning import Warning

OWN = "own"
"""In a control's key, where an option has its index: `campaign.own.0.audience`, `campaign.2.0.audience`."""

_HEADING = Sentence("Your campaign")
_ADD, _ADD_ANOTHER = Sentence("Add a campaign"), Sentence("Add a campaign to it")
_ADD_OPTION = Sentence("Add an option")
_REMOVE = Sentence("Remove")
_REMOVE_CAMPAIGN = Sentence("Remove campaign {number}")
_REMOVE_OF_OPTION = Sentence("Remove campaign {number} of {option}")
_REMOVE_OPTION = Sentence("Remove {option}")
_USE, _USE_NAMED = Sentence("Make it my campaign"), Sentence("Make it my campaign: {option}")
_USE_MIX = Sentence("Make the mix my campaign")
_INVITATION = Sentence("Say whom you would contact, how and when. Trials say how many of them then change.")
_OPTIONS = Sentence("An option is another way to go about it. With a budget, each is scaled to spend that sum.")
_NOT_COMPARED = Sentence("The options cannot be compared. {reason}")


def editor(state: State) -> Node:
    scenario = state.scenario
    if not scenario.declaration.campaign_levers:
        return None
    add = inputs.button(_ADD(), f"add-campaign.{OWN}", kind="chip")
    content: list[Node] = [inputs.row(html.H2(_HEADING()), add, kind="centred")]
    if scenario.campaigns or scenario.options:
        budget = campaign_fields.money_text(state[BUDGET])
        look = {"size": "xs", "className": "inline", "placeholder": "optional"}
        content += [
            html.Div(_campaigns(state, OWN, scenario.campaigns), id="own-campaigns", className="stack"),
            channels.fold(state),
            html.Div([_option(state, index) for index in range(len(scenario.options))], id="option-editors"),
            inputs.row(
                inputs.button(_ADD_OPTION(), "add-option", kind="chip"),
                campaign_fields.box("budget", FormField(BUDGET.label), budget, state.refused, **look),
                blocks.small_print(_OPTIONS()),
                kind="centred change-editor",
            ),
        ]
    else:
        content.append(blocks.small_print(_INVITATION()))
    return html.Section(content, id="campaigns", className="card stack dated-changes")


def _campaigns(state: State, owner: str, campaigns: Sequence[Campaign], option: str = "") -> list[Node]:
    def one(index: int, campaign: Campaign) -> Node:
        key, hint = f"{owner}.{index}", words.whom_it_moves(state.scenario, campaign)
        controls = campaign_fields.controls(
            state, campaign, f"campaign.{key}", state.refused, hint=hint, asks_most=bool(state[BUDGET]), size="xs"
        )
        name = (_REMOVE_OF_OPTION if option else _REMOVE_CAMPAIGN)(number=index + 1, option=option)
        remove = inputs.button(_REMOVE(), f"remove-campaign.{key}", kind="quiet remove", name=name)
        is_removable = campaigns[1:] or not option  # an option's only one goes with the option
        body = [*controls, remove if is_removable else None]
        return html.Div(body, id=f"campaign-{owner}-{index}", className="campaign-editor")

    return [one(index, campaign) for index, campaign in enumerate(campaigns)]


def _option(state: State, index: int) -> Node:
    option = state.scenario.options[index]
    field, name = FormField(f"Name of option {index + 1}"), option.name
    head = inputs.row(
        campaign_fields.box(f"option-name.{index}", field, name, state.refused, hide_label=True, size="xs", w=220),
        inputs.button(_ADD_ANOTHER(), f"add-campaign.{index}", kind="quiet"),
        inputs.button(_USE(), f"use-option.{index}", kind="quiet", name=_USE_NAMED(option=name)),
        inputs.button(_REMOVE(), f"remove-option.{index}", kind="quiet", name=_REMOVE_OPTION(option=name)),
        kind="centred option-name",
    )
    campaigns = _campaigns(state, str(index), option.campaigns, name)
    return html.Div([head, *campaigns], id=f"option-{index}", className="change-editor stack")


def compared(state: State, told: Sequence[Warning]) -> Node:
    """Without the warnings that the page has already `told`."""
    try:
        content = _table(state, options.results(state), told) if options.is_set_up(state) else None
    except InputError as error:
        content = html.P(_NOT_COMPARED(reason=error), className="notice caution")
    return html.Div(content, id="compared-options")


def _table(state: State, found: Results, told: Sequence[Warning]) -> Node:
    (card,), finding = found.cards, found.finding
    lead = [
        html.P([html.B(rich(finding.text(finding.sentence))), f" {finding.detail}"], id="options-verdict"),
        blocks.warnings("option-warnings", [one for one in found.warnings if not _is_told(one, told)]),
    ]
    use_mix = inputs.row(inputs.button(_USE_MIX(), "use-mix")) if state[BUDGET] else None
    return cards.show(state, card, above=html.Div(lead, className="stack"), below=use_mix)


def _is_told(found: Warning, told: Sequence[Warning]) -> bool:
    inner = found.values.get("warning") if found.code in ("in-scenario", "of-scenarios") else None
    return (Warning.model_validate(inner) if inner else found) in told
