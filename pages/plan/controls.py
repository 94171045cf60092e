"""The controls in which a goal and a question are put."""

from components.elements import html
from components.panel import uncertain
from components.state import Node, State
from components.ui import blocks, inputs
from components.words import sentences
from components.words.text import plain, rich
from model_core import formatting
from model_core.analysis import outcomes
from pages.plan import options as view
from pages.plan import words as plan_words

_WIDE = {"comboboxProps": {"width": 340, "position": "bottom-start"}, "className": "wide"}


def _typed(value: float | None) -> str:
    return "" if value is None else plan_words.number(value)


def controls(state: State, size: float | None, job: Node) -> Node:
    """`size` is that of the change whose latest start is sought, where it is known."""
    asked, sure = state[view.ASK], state[view.SURE]
    shares = {view.NO_DRAWS: "One run"}
    shares |= {str(s): f"{formatting.percent(s)} of draws" for s in sorted({0.5, 0.8, 0.9, 0.95, sure or 0.5})}
    holds = inputs.select(view.SURE, str(sure or view.NO_DRAWS), shares, "Must hold in")
    first = state[view.SINCE] or view.since(state) or (state[view.PHASE] or state.scenario).start
    since = inputs.date_box(view.SINCE, first, "No sooner than" if asked == "latest" else "Starting on")
    content = [
        inputs.segmented(view.ASK, asked, view.QUESTIONS, "Question", className="questions"),
        inputs.row(*_goal(state), *_lever(state, size), since, holds, id="plan-fields", kind="even bottom"),
        blocks.note("plan-hint", _hint(state)),
        html.Div(_prices(state) if asked == "cheapest" else None, id="plan-prices"),
        html.Div(job, id="plan-run"),
    ]
    return html.Section(content, id="plan-controls", className="card stack")


def _goal(state: State) -> list[Node]:
    goal, period, periods = state[view.GOAL], state[view.PHASE], state.baseline.periods
    label = {view.BEDS: "Beds available", outcomes.R_C: "Below"}.get(goal, "At most")
    share = state[view.SHARE]
    percent = f"{_typed(100 * share)}%" if share else ""
    phases = {view.WHOLE_RUN: "All", **{str(p.number): sentences.period_name(p) for p in periods}}
    return [
        inputs.select("plan-goal", goal, view.goal_choices(state.scenario), "Goal", **_WIDE),
        inputs.box("plan-limit", _typed(view.limit(state)), label),
        inputs.box(view.DAY, str(state[view.DAY]), "By campaign day") if goal == outcomes.R_C else None,
        inputs.box(view.SHARE, percent, "Share who need a bed") if goal == view.BEDS else None,
        inputs.select(
            "plan-phase",
            str(period.number) if period else view.WHOLE_RUN,
            phases,
            "Period",
            comboboxProps={"width": 290},
        )
        if periods[1:]
        else None,
    ]


def _lever(state: State, size: float | None) -> list[Node]:
    choices = view.lever_choices(state.scenario)
    if state[view.ASK] == "cheapest":
        return [inputs.multiple(view.LEVERS, state[view.LEVERS], choices, "Levers", separator=";", **_WIDE)]
    chosen = view.chosen_lever(state)
    picker = inputs.select("plan-lever", chosen, choices, "Lever", **_WIDE)
    if state[view.ASK] != "latest":
        return [picker]
    factor = view.lever_of(state, chosen).target.kind == "factor"
    return [
        picker,
        inputs.box("plan-size", _typed(size), "Multiplied by" if factor else "Changed to"),
        inputs.box(view.DAYS, str(state[view.DAYS] or ""), "Days it lasts", placeholder="to the end"),
    ]


def _hint(state: State) -> str:
    hints = []
    if state[view.LIMIT] is None and state[view.GOAL] not in (view.BEDS, outcomes.R_C):
        part = "one and a half times" if state[view.ASK] == "bearable" else "half"
        rest = f"what the baseline has still to come, on top of {formatting.people(view.so_far(state))} so far"
        of = rest if view.so_far(state) else "the baseline's figure"
        hints.append(f"This goal is only a starting point: about {part} {of}. Type your own.")
    if view.since(state) and not state[view.SINCE]:
        hints.append("The change comes after the last report that was fitted.")
    if state[view.ASK] == "latest" and state[view.SIZE] is None:
        hints.append("Until you give a size, the change is twice the smallest that would do with no delay.")
    if state[view.GOAL] == view.BEDS:
        hints.append("The model does not count beds, so the share is yours to give, like 20%.")
    if state[view.SURE]:
        hints.append(f"Tested on {uncertain.described(state)}. Change them in the panel, under “What is uncertain”.")
    if state.scenario.has_intervention:
        hints.append("The plan starts from your scenario, and any factor comes on top of the sliders.")
    return " ".join(hints)


def _prices(state: State) -> Node:
    labels, rows = view.lever_choices(state.scenario), []
    for choice in state[view.LEVERS]:
        lever, label = view.lever_of(state, choice), labels[choice]
        title = label + ", as a factor" * (lever.target.kind == "factor")
        step, cost = _typed(view.step(state, lever)), _typed(state[view.COSTS].get(lever.name))
        row = [
            html.Span(rich(title), className="name"),
            html.Span("a step of", className="note"),
            inputs.box(f"plan-step.{lever.name}", step, f"Step: {plain(label)}", hide_label=True, size="xs"),
            html.Span("costs", className="note"),
            inputs.box(f"plan-cost.{lever.name}", cost, f"Cost: {plain(label)}", hide_label=True, size="xs"),
        ]
        rows.append(html.Div(row, className="price"))
    text = "Use any one currency or unit. A step costs the same up or down, and part of a step costs that part."
    return html.Div([*rows, html.P(text, className="note")])
