"""Explore: the scenario against its baseline, over time."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace

import dash
from dash import html
from dash.development.base_component import Component

from epiheed.dashboard.components.charts import reported, run_charts
from epiheed.dashboard.components.panel import chance, past
from epiheed.dashboard.components.results import Finding, Frame, Results
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.components.ui.map_links import map_links
from epiheed.dashboard.pages.explore import campaign_actions, campaign_editor, change_actions, change_editor
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.explore import by_chance, by_lever, options
from epiheed.dashboard.views.explore import results as by_equations
from epiheed.dashboard.views.explore.keys import CHANCE_SERIES, KEYS, LOG, NO_DATA, SERIES
from model_core.analysis.judgement.intervention import of_dated_changes
from model_core.analysis.runs import Run
from model_core.chance.tally import Request
from model_core.errors import InputError
from model_core.solver.events import TooManyEventsError

_WELCOMED = "prefer.welcomed"
_WELCOME = (
    "See what a campaign does to an outbreak. Move a slider: blue is your scenario, and grey the baseline. Neither is "
    "a forecast."
)


def results(state: State) -> Results:
    """With the options' table, for its download."""
    found = _of_scenario(state)
    with suppress(InputError):  # the page says why they cannot be compared
        if options.is_set_up(state) and not state.dragging:
            return replace(found, cards=[*found.cards, *options.results(state).cards])
    return found


def _of_scenario(state: State) -> Results:
    return (by_chance.results if state[chance.ON] else by_equations.results)(state)


def frames(state: State, in_view: Collection[str]) -> Callable[[Run], Frame] | None:
    return None if state[chance.ON] else by_equations.frames(state, in_view)


def render(state: State) -> list[Node]:
    try:
        found = _of_scenario(state)
    except TooManyEventsError as error:  # the controls stay, as they are the way out
        found = Results(Finding.not_shown(error))
    charts = [card for card in found.cards if card.id != by_lever.ID]
    small = html.Div([cards.show(state, chart) for chart in charts[1:]], className="grid")
    shares, in_the_editor = found.card(by_lever.ID), list(of_dated_changes(state.scenario))

    is_waiting = state[chance.ON] and not (found.cards and chance.tallies(state, options.requests(state)) is not None)

    def note(id: str) -> Node:
        return blocks.note(id, found.notes.get(id, ""))

    return [
        _welcome(state),
        blocks.finding(found.finding),
        blocks.warnings("cautions", [one for one in found.warnings if one not in in_the_editor]),
        past.choices(state, state.scenario.today),
        note("cost-note"),
        note("effect-note"),
        None if state.scenario.walk else note("baseline-note"),  # which leaves the fan on the first screen
        blocks.tiles("key-figures", found.tiles),
        chance.row(state, chance.total(state.scenario), "explore-chance", is_waiting=is_waiting),
        cards.show(state, next(iter(charts), None), above=_chart_controls(state), height=300, kind="main"),
        note("baseline-note") if state.scenario.walk else None,
        note("track-note"),
        note("bands-note"),
        blocks.BELOW,
        campaign_editor.editor(state),
        campaign_editor.compared(state, found.warnings),
        html.Div(cards.show(state, shares, height=by_lever.height(shares)), id="lever-shares"),
        small if state[chance.ON] else None,
        map_links(state.scenario.declaration),
        change_editor.editor(state),
        note("restarts"),
        None if state[chance.ON] else small,
    ]


def _chance_requests(state: State) -> list[Request]:
    return [*by_chance.requests(state), *options.requests(state)]


def _chart_controls(state: State) -> Node:
    series = CHANCE_SERIES if state[chance.ON] else SERIES
    choices = run_charts.series_choices(state.scenario, state[series])
    return inputs.row(
        inputs.select(series, state[series], choices, "Series to chart", hide_label=True, size="xs", w=230),
        inputs.switch(LOG, state[LOG], "Log scale"),
        inputs.switch(NO_DATA, state[NO_DATA], "Hide my data") if reported.observed(state) else None,
        id="chart-controls",
        kind="centred picker",
    )


def _welcome(state: State) -> Component:
    """What a first visit is told, until it is dismissed."""
    if _WELCOMED in state.kept or state.scenario.today:
        return html.Div(id="welcome")
    buttons = inputs.row(
        inputs.page_link("Ask about my own outbreak", "start", kind="button primary"),
        inputs.button("Take a lesson", "lesson-list", kind="quiet"),
        inputs.button("Glossary", "lesson-list", "glossary", kind="quiet"),
        inputs.button("Got it", "welcomed", kind="quiet"),
        kind="centred",
    )
    return html.Div([html.P(_WELCOME), buttons], id="welcome", className="welcome")


def _dismiss_welcome(state: State, *_: str) -> State:
    return state.keeping(_WELCOMED, "1")


PAGE = Page(
    render=render,
    results=results,
    frames=frames,
    view_keys=KEYS,
    actions={
        **campaign_actions.ACTIONS,
        **change_actions.ACTIONS,
        "welcomed": _dismiss_welcome,
        "explore-chance": lambda state, *_: chance.started(state, _chance_requests(state)),
    },
    place="tab",
    keeps=(reported.SERIES, _WELCOMED, chance.JOB.key),
)
dash.register_page(__name__, path="/", name="Explore", order=2, layout=layout_of(PAGE), page=PAGE)
