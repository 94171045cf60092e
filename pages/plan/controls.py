"""The controls in which a goal and a question are put."""

from dash import html

from components.panel import chance, cost, uncertain
from components.state import Node, State
from components.ui import blocks, inputs
from components.ui.text import rich
from components.words import sentences
from components.words.text import plain
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.judgement import luck
from model_core.planning.levers import is_reach
from model_core.scenario import reach
from pages.plan import options, words

_WIDE = {"comboboxProps": {"width": 340, "position": "bottom-start"}, "className": "wide"}


def _typed(value: float | None) -> str:
    return "" if value is None else words.number(value)


def controls(state: State, size: float | None, job: Node) -> Node:
    """`size` is that of the change whose latest start is sought, where it is known."""
    asked = state[options.ASK]
    first = state[options.SINCE] or options.since(state) or (state[options.PHASE] or state.baseline.periods[0]).start
    since = inputs.date_box(options.SINCE, first, "No sooner than" if asked == "latest" else "Starting on")
    content = [
        inputs.segmented(options.ASK, asked, options.QUESTIONS, "Question", className="questions"),
        inputs.row(
            *_goal(state),
            *_lever(state, size),
            since,
            *_campaign(state),
            *_sure(state),
            id="plan-fields",
            kind="even bottom",
        ),
        blocks.note("plan-hint", _hint(state)),
        html.Div(_prices(state) if asked == "cheapest" else None, id="plan-prices"),
        html.Div(job, id="plan-run"),
    ]
    return html.Section(content, id="plan-controls", className="card stack")


def _sure(state: State) -> list[Node]:
    sure, risk = state[options.SURE], state[options.RISK]
    choices = {options.NO_DRAWS: "One smooth run"}
    choices |= {str(s): f"{formatting.percent(s)} of draws" for s in sorted({0.5, 0.8, 0.9, 0.95, sure or 0.5})}
    for share in sorted({0.2, 0.1, 0.05, risk or 0.1}, reverse=True):
        choices[f"{options.BY_CHANCE}{share}"] = formatting.capitalized(f"{words.under(share)} of more")
    chosen = f"{options.BY_CHANCE}{risk}" if risk else str(sure or options.NO_DRAWS)
    select = inputs.select("plan-sure", chosen, choices, "How sure", **(_WIDE if risk else _WIDE | {"className": ""}))
    return [select, *(chance.run_controls(state) if risk else ())]


def _goal(state: State) -> list[Node]:
    goal, period, periods = state[options.GOAL], state[options.PHASE], state.baseline.periods
    label = {options.BEDS: "Beds available", outcomes.R_C: "Below"}.get(goal, "At most")
    share = state[options.SHARE]
    percent = f"{_typed(100 * share)}%" if share else ""
    phases = {options.WHOLE_RUN: "All", **{str(p.number): sentences.period_name(p) for p in periods}}
    return [
        inputs.select("plan-goal", goal, options.goal_choices(state.scenario), "Goal", **_WIDE),
        inputs.box("plan-limit", _typed(options.limit(state)), label),
        inputs.box(options.DAY, str(state[options.DAY]), "By campaign day") if goal == outcomes.R_C else None,
        inputs.box(options.SHARE, percent, "Share who need a bed") if goal == options.BEDS else None,
        inputs.select(
            "plan-phase",
            str(period.number) if period else options.WHOLE_RUN,
            phases,
            "Period",
            comboboxProps={"width": 290},
        )
        if periods[1:]
        else None,
    ]


def _lever(state: State, size: float | None) -> list[Node]:
    choices = options.lever_choices(state.scenario)
    if state[options.ASK] == "cheapest":
        return [inputs.multiple(options.LEVERS, state[options.LEVERS], choices, "Levers", separator=";", **_WIDE)]
    chosen = options.chosen_lever(state)
    picker = inputs.select("plan-lever", chosen, choices, "Lever", **_WIDE)
    if state[options.ASK] != "latest":
        return [picker]
    if is_reach(chosen):
        return [picker, inputs.box("plan-size", _typed(size and 100 * size), "Reaching", rightSection="%")]
    factor = options.lever_of(state, chosen).target.kind == "factor"
    return [picker, inputs.box("plan-size", _typed(size), "Multiplied by" if factor else "Changed to")]


def _campaign(state: State) -> list[Node]:
    reaches = any(map(is_reach, options.chosen_levers(state)))
    days = state[options.DAYS] or (reach.USUAL_DAYS if reaches else "")
    return [
        inputs.box(options.DAYS, str(days), "Days it lasts", placeholder="to the end")
        if options.has_days(state)
        else None,
        cost.box(state, className="wide") if reaches and state[options.ASK] != "cheapest" else None,
    ]


def _hint(state: State) -> str:
    hints = []
    if state[options.LIMIT] is None and state[options.GOAL] not in (options.BEDS, outcomes.R_C):
        part = "one and a half times" if state[options.ASK] == "bearable" else "half"
        rest = f"what the baseline has still to come, on top of {formatting.people(options.so_far(state))} so far"
        of = rest if options.so_far(state) else "the baseline's figure"
        size = "" if state[options.RISK] else f": about {part} {of}"
        hints.append(f"This goal is only a starting point{size}. Type your own.")
    if options.since(state) and not state[options.SINCE]:
        hints.append("The change comes after the last report that was fitted.")
    if state[options.ASK] == "latest" and state[options.SIZE] is None and not state[options.RISK]:
        hints.append("Until you give a size, the change is twice the smallest that would do with no delay.")
    if state[options.GOAL] == options.BEDS:
        hints.append("The model does not count beds, so the share is yours to give, like 20%.")
    if state[options.SURE]:
        hints.append(f"Tested on {uncertain.described(state)}. Change them in the panel, under “What is uncertain”.")
    elif not state[options.RISK] and luck.few_infected(state.run) is not None:
        hints.append("Few are infected, so luck matters: choose a chance under “How sure”.")
    if state.scenario.has_intervention:
        hints.append("To plan from the baseline instead of your scenario, press Reset in the panel.")
    if any(map(is_reach, options.chosen_levers(state))):
        hints.append("To be reached is to change what one does, and not just to hear a message.")
    return " ".join(hints)


def _prices(state: State) -> Node:
    labels, rows = options.lever_choices(state.scenario), []
    for choice in state[options.LEVERS]:
        lever, label = options.lever_of(state, choice), labels[choice]
        title = label + ", as a factor" * (lever.target.kind == "factor")
        step, price = _typed(options.step(state, lever)), _typed(state[options.COSTS].get(lever.name))
        each: list[Node] = [
            html.Span("a step of", className="note"),
            inputs.box(f"plan-step.{lever.name}", step, f"Step: {plain(label)}", hide_label=True, size="xs"),
        ]
        row = [
            html.Span(rich(title), className="name"),
            *([html.Span(), html.Span("each person", className="note")] if is_reach(choice) else each),
            html.Span("costs", className="note"),
            inputs.box(f"plan-cost.{lever.name}", price, f"Cost: {plain(label)}", hide_label=True, size="xs"),
        ]
        rows.append(html.Div(row, className="price"))
    text = "Use any one currency or unit."
    if not all(map(is_reach, state[options.LEVERS])):
        text += " A step costs the same up or down, and part of a step costs that part."
    return html.Div([*rows, html.P(text, className="note")])
