"""Sensitivity: which parameters matter to an outcome of this scenario."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.results import Chart
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs, ranges
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.sensitivity import figures, words
from epiheed.dashboard.views.sensitivity.keys import (
    ACTIONS,
    DAY,
    JOB,
    KEYS,
    METHOD,
    OUTCOME,
    PHASE,
    RANGES,
    SAMPLES,
    SEED,
    SHOWN,
    VARIED,
    WHOLE_RUN,
)
from epiheed.dashboard.views.sensitivity.results import Ranking, results, up_close
from epiheed.words import formatting, sentences
from epiheed.words.outcomes import labels_of
from epiheed.words.templates import Sentence, say
from model_core.analysis import outcomes
from model_core.scenario import timeline
from model_core.scenario.offered import offered, offered_choices
from model_core.sensitivity.records import Answer, Influence
from model_core.sensitivity.request import ELASTICITY, PRCC, SOBOL, Request


def render(state: State) -> list[Node]:
    found = results(state)
    job = JOB.controls(state, found.button) if found.button or JOB.record(state).job else None
    outdated, tornado = "outdated" if found.stale else "", found.card("tornado")
    main = [
        blocks.warnings("cautions", [one for one in found.warnings if one not in found.of_ranking]),
        blocks.notices("sensitivity-stale", [found.stale]),
        html.Div(job, id="sensitivity-run"),
        html.Div(
            cards.show(state, tornado, height=figures.tornado_height(tornado.figure))
            if isinstance(tornado, Chart)
            else None,
            id="ranking",
            className=outdated,
        ),
        blocks.warnings("sensitivity-warnings", found.of_ranking),
    ]
    return [
        blocks.finding(found.finding),
        html.Div([html.Div(main, id="sensitivity-main"), _controls(state, found.asked)], className="beside"),
        html.Div(_ranges(state, found.asked), id="sensitivity-setup"),
        html.Div(
            _details(state, found, *found.ranked) if found.ranked else None, id="details", className=f"stack {outdated}"
        ),
    ]


def _details(state: State, found: Ranking, request: Request, answer: Answer) -> list[Node]:
    labels = {words.bare(one.parameter): words.label(request, one.parameter) for one in answer.influences}
    chosen = words.bare(up_close(state, answer))
    picker = inputs.select(
        SHOWN, chosen, labels, say("Parameter up close"), hide_label=True, size="xs", searchable=True
    )
    charts = [
        cards.show(state, found.card("scatter"), above=picker, height=290),
        cards.show(state, found.card("over-time"), height=340),
    ]
    return [
        html.Div(charts, id="sensitivity-charts", className="grid"),
        blocks.fold(
            state,
            "sensitivity-table",
            say("Every parameter, in figures"),
            lambda: [_table(request, answer)],
            "card",
        ),
    ]


def _controls(state: State, request: Request) -> Node:
    model, periods = state.scenario.declaration, timeline.periods(state.scenario)
    of_r_c, wide = request.outcome == outcomes.R_C, {"comboboxProps": {"width": 340, "position": "bottom-end"}}
    phases = {str(period.number): sentences.period_name(period) for period in periods}
    phases, phase = (phases, "1") if of_r_c else ({WHOLE_RUN: say("The whole run")} | phases, WHOLE_RUN)
    sampling = [
        inputs.box(SAMPLES, str(state[SAMPLES]), say("Samples")),
        inputs.box(SEED, str(state[SEED]), say("Seed")),
    ]
    controls = [
        inputs.select(OUTCOME, state[OUTCOME], labels_of(model, outcomes.names(model)), say("Outcome"), **wide),
        inputs.select(PHASE, str(state[PHASE] or phase), phases, say("Period"), **wide) if periods[1:] else None,
        inputs.box(DAY, str(state[DAY]), say("Campaign day"), className="inline", size="xs") if of_r_c else None,
        inputs.select(
            METHOD, state[METHOD], {name: label() for name, label in words.METHODS.items()}, say("Method"), **wide
        ),
        None if request.method == ELASTICITY else inputs.row(*sampling, id="sensitivity-sampling"),
        blocks.note("sensitivity-meaning", words.MEANINGS[request.method]()),
    ]
    return html.Div(controls, id="sensitivity-controls", className="stack")


def _ranges(state: State, request: Request) -> Node:
    model = state.scenario.declaration
    titles = sentences.slider_titles(model)

    def content() -> list[Node]:
        everything = None if state[VARIED] else say("All that have a range; or choose some")
        choices = offered_choices(state.scenario, titles, *state[VARIED])
        chooser = inputs.multiple(
            VARIED, state[VARIED], choices, say("Vary only"), searchable=True, placeholder=everything
        )
        levers = ",".join(offered(state.scenario, model.levers))
        buttons = inputs.row(
            inputs.button(say("Only what staff can change"), f"view.{VARIED.name}", levers),
            inputs.button(say("All parameters"), f"view.{VARIED.name}") if state[VARIED] else None,
            inputs.button(say("Default ranges"), f"view.{RANGES.name}") if state[RANGES] else None,
            id="sensitivity-choices",
        )
        if request.method == ELASTICITY:
            return [chooser, buttons]
        note = say(
            "A range starts as the model's own, whatever the sliders say, or else as half the value to either side. A "
            "lever at 0 goes a quarter of the way along its slider, and any parameter at 0 that you choose by name "
            "gets a wide range. Empty a box to restore its default."
        )
        labels = {name: sentences.target_label(model, name) for name in request.ranges}
        return [
            chooser,
            buttons,
            html.P(note, className="note"),
            ranges.editor(state.scenario, "sens-range", request.ranges, labels),
        ]

    title = say("Parameters and ranges: {varied} of {count} vary", varied=len(request.ranges), count=len(titles))
    return blocks.fold(state, "sensitivity-ranges", title, lambda: [html.Div(content(), className="stack")], "card")


def _table(request: Request, answer: Answer) -> Node:
    model, method = request.scenario.declaration, request.method
    head = {
        PRCC: [say("PRCC"), say("95% interval"), say("p-value")],
        SOBOL: [say("Total index"), say("95% interval"), say("First order"), say("95% interval")],
        ELASTICITY: [say("Elasticity")],
    }[method]
    rows = [
        [
            rich(words.label(request, influence.parameter)),
            say("Yes") if words.is_lever(model, influence.parameter) else say("No"),
            *_cells(method, influence),
            words.note_on(influence),
        ]
        for influence in words.as_on_sliders(request, answer)
    ]
    head = [say("Parameter"), say("Staff can change"), *head, say("Note")]
    return blocks.table(head, rows, say("Every parameter"), "figures")


def _cells(method: str, influence: Influence) -> list[str]:
    if method == ELASTICITY:
        return [formatting.significant(influence.value)]
    main = _with_interval(influence.value, influence.low, influence.high)
    if method == SOBOL:
        return main + _with_interval(*influence.more.values())
    chance = influence.more["p_value"]
    return [*main, f"< {formatting.fixed(0.001, 3)}" if chance < 0.001 else formatting.fixed(chance, 3)]


def _with_interval(value: float, low: float, high: float) -> list[str]:
    interval = say("{low} to {high}", low=words.rounded(low), high=words.rounded(high))
    return [words.rounded(value), interval if high > low else "–"]


PAGE = Page(
    name=Sentence("Sensitivity"), render=render, results=results, view_keys=KEYS, actions=ACTIONS, keeps=(JOB.key,)
)
dash.register_page(__name__, path="/sensitivity", title="epiheed", order=8, layout=layout_of(PAGE), page=PAGE)
