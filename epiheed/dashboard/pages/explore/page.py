"""Explore: what a campaign averts, or else the scenario against its baseline."""

from dataclasses import replace

import dash

from epiheed.dashboard.components.charts import looking_back, reported
from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel import chance, chosen, past
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.map_links import map_links
from epiheed.dashboard.pages.explore import answer_screen, campaign_actions, change_actions, change_editor, parts
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.explore import answer
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore.keys import KEYS
from epiheed.words.templates import Sentence, say
from model_core.analysis import judgement
from model_core.analysis.judgement.intervention import of_dated_changes

_WELCOMED = "prefer.welcomed"
_WELCOME = Sentence(
    "See what a campaign does to an outbreak. Move a slider: blue is your scenario, and grey the baseline. Neither is "
    "a forecast."
)
_CAMPAIGN, _ADD = Sentence("Your campaign"), Sentence("Add a campaign")
_INVITATION = Sentence("Say whom you would contact, how and when. Trials say how many of them then change.")


def results(state: State) -> Results:
    """With what an open fold shows, for its downloads and a drag."""
    found = explore.results(state)
    if not state.dragging and (weeks := looking_back.table(state)):
        found = replace(found, cards=[*found.cards, weeks])
    if not (chosen.has_campaigns(state.scenario) and answer.DETAILS in state.open):
        return found
    more = answer.details(state, found)
    return replace(found, tiles=more.tiles, cards=[*found.cards, *more.cards], notes={**more.notes, **found.notes})


def render(state: State) -> list[Node]:
    found = explore.results(state)
    if chosen.has_campaigns(state.scenario):
        return answer_screen.render(state, found)
    in_the_editor, is_fitted = list(of_dated_changes(state.scenario)), bool(state.scenario.walk)
    return [
        _welcome(state),
        blocks.finding(found.finding),
        blocks.warnings("cautions", [one for one in judgement.to_mend(found.warnings) if one not in in_the_editor]),
        past.choices(state, state.scenario.today),
        parts.note(found, "cost-note"),
        None if is_fitted else parts.note(found, "baseline-note"),  # which leaves the fan on the first screen
        blocks.tiles("key-figures", found.tiles),
        parts.chance_row(state, found),
        parts.main_chart(state, found),
        parts.note(found, "baseline-note") if is_fitted else None,
        parts.note(found, "bands-note"),
        parts.trust_fold(state, found),
        parts.looking_back_fold(state),
        blocks.BELOW,
        *(() if state.first_screen_only else _below(state, found)),
    ]


def _below(state: State, found: Results) -> list[Node]:
    shares, small = parts.other_charts(state, found)
    return [
        _first_campaign(state),
        shares,
        small if state[chance.ON] else None,
        map_links(state.scenario),
        change_editor.editor(state),
        parts.note(found, "restarts"),
        None if state[chance.ON] else small,
    ]


def _first_campaign(state: State) -> Node:
    if not state.scenario.declaration.campaign_levers:
        return None
    head = inputs.row(
        html.H2(_CAMPAIGN()), inputs.button(_ADD(), f"add-campaign.{chosen.OWN}", kind="chip"), kind="centred"
    )
    return html.Section([head, blocks.small_print(_INVITATION())], id="no-campaign", className="card stack")


def _welcome(state: State) -> Component:
    """What a first visit is told, until it is dismissed."""
    if _WELCOMED in state.kept or state.scenario.today:
        return html.Div(id="welcome")
    buttons = inputs.row(
        inputs.page_link(say("Ask about my own outbreak"), "start", kind="button primary"),
        inputs.button(say("Take a lesson"), "lesson-list", kind="quiet"),
        inputs.button(say("Glossary"), "lesson-list", "glossary", kind="quiet"),
        inputs.button(say("Got it"), "welcomed", kind="quiet"),
        kind="centred",
    )
    return html.Div([html.P(_WELCOME()), buttons], id="welcome", className="welcome")


def _dismiss_welcome(state: State, *_: str) -> State:
    return state.keeping(_WELCOMED, "1")


PAGE = Page(
    name=Sentence("Explore"),
    render=render,
    results=results,
    track=from_runs(explore.frames),
    view_keys=KEYS,
    actions={
        **campaign_actions.ACTIONS,
        **change_actions.ACTIONS,
        "welcomed": _dismiss_welcome,
        explore.START_CHANCE: lambda state, *_: chance.started(state, explore.chance_requests(state)),
    },
    is_alike_for_all=True,
    place="tab",
    keeps=(reported.SERIES, _WELCOMED, chance.JOB.key),
)
dash.register_page(__name__, path="/", title="epiheed", order=2, layout=layout_of(PAGE), page=PAGE)
