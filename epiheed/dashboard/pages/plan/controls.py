"""The controls in which a goal and a question are put."""

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance, cost, uncertain
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.dashboard.views.plan import keys, words
from epiheed.use_cases import planning
from epiheed.words import formatting, sentences
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import say, say_as
from epiheed.words.text import plain
from model_core.analysis import outcomes
from model_core.analysis.judgement import luck
from model_core.planning.levers import is_audience, is_of_people, is_reach
from model_core.scenario import Campaign
from model_core.scenario.campaigns import USUAL_DAYS
from model_core.scenario.targets import LeverFactor

_WIDE = {"comboboxProps": {"width": 340, "position": "bottom-start"}, "className": "wide"}


def _typed(value: float | None) -> str:
    if value is None:
        return ""
    return formatting.in_box(float(f"{value:.10g}")) if 1 <= value < 1000 else words.number(value)


def controls(state: State, size: float | None, job: Node) -> Node:
    """`size` is that of the change whose latest start is sought, where it is known."""
    asked = state[keys.ASK]
    own = _own_campaign(state) if asked != "latest" else None
    first = state[keys.SINCE] or keys.since(state) or (own or state[keys.PHASE] or state.baseline.periods[0]).start
    label = say("No sooner than") if asked == "latest" else say("Starting on")
    since = inputs.date_box(keys.SINCE, first, label, className="date")
    content = [
        inputs.segmented(keys.ASK, asked, keys.questions(), say("Question"), className="questions"),
        inputs.row(
            *_goal(state),
            *_lever(state, size),
            since,
            *_length_and_cost(state),
            *_sure(state),
            id="plan-fields",
            kind="even bottom",
        ),
        blocks.note("plan-hint", _hint(state)),
        html.Div(_prices(state) if asked == "cheapest" else None, id="plan-prices"),
        html.Div(job, id="plan-run"),
    ]
    return html.Section(content, id="plan-controls", className="card stack")


def _own_campaign(state: State) -> Campaign | None:
    """That of the scenario's which the first lever resizes. It keeps its dates and costs unless others are given."""
    return next((keys.own_campaign(state, choice) for choice in keys.chosen_levers(state)), None)


def _sure(state: State) -> list[Node]:
    sure, risk = state[keys.SURE], state[keys.RISK]
    choices = {keys.NO_DRAWS: say("One smooth run")}
    for share in sorted({0.5, 0.8, 0.9, 0.95, sure or 0.5}):
        choices[str(share)] = say("{share} of draws", share=formatting.percent(share))
    for share in sorted({0.2, 0.1, 0.05, risk or 0.1}, reverse=True):
        choices[f"{keys.BY_CHANCE}{share}"] = words.under(share)
    chosen = f"{keys.BY_CHANCE}{risk}" if risk else str(sure or keys.NO_DRAWS)
    select = inputs.select(
        "plan-sure", chosen, choices, say("How sure"), **(_WIDE if risk else _WIDE | {"className": ""})
    )
    return [select, *(chance.run_controls(state) if risk else ())]


def _goal(state: State) -> list[Node]:
    goal, period, periods = state[keys.GOAL], state[keys.PHASE], state.baseline.periods
    label = {keys.BEDS: say("Beds available"), outcomes.R_C: say("Below")}.get(goal, say("At most"))
    share = state[keys.SHARE]
    percent = formatting.with_percent_sign(_typed(100 * share)) if share else ""
    phases = {keys.WHOLE_RUN: say_as("periods", "All"), **{str(p.number): sentences.period_name(p) for p in periods}}
    return [
        inputs.select("plan-goal", goal, keys.goal_choices(state.scenario), say("Goal"), **_WIDE),
        inputs.box("plan-limit", _typed(keys.limit(state)), label),
        inputs.box(keys.DAY, str(state[keys.DAY]), say("By campaign day")) if goal == outcomes.R_C else None,
        inputs.box("plan-share", percent, say("Share who need a bed")) if goal == keys.BEDS else None,
        inputs.select(
            "plan-phase",
            str(period.number) if period else keys.WHOLE_RUN,
            phases,
            say("Period"),
            comboboxProps={"width": 290},
        )
        if periods[1:]
        else None,
    ]


def _lever(state: State, size: float | None) -> list[Node]:
    in_use = keys.chosen_levers(state)
    choices = planning.levers_to_offer(state.scenario, in_use)
    if state[keys.ASK] == "cheapest":
        return [inputs.multiple(keys.LEVERS, in_use, choices, say("Levers"), separator=";", **_WIDE)]
    chosen = keys.chosen_lever(state)
    picker = inputs.select("plan-lever", chosen, choices, say("Lever"), **_WIDE)
    if state[keys.ASK] != "latest":
        return [picker]
    if is_of_people(chosen):
        label = say("Reaching") if is_reach(chosen) else say("Audience")
        return [picker, inputs.box("plan-size", _typed(size and 100 * size), label, rightSection="%")]
    factor = isinstance(keys.lever_of(state, chosen).target, LeverFactor)
    if not factor and (terms := terms_of(state.scenario, chosen)):
        typed = "" if size is None else terms.typed(size)
        return [
            picker,
            inputs.box("plan-size", typed, say("Changed to"), **inputs.marked(terms.unit)),
        ]
    return [picker, inputs.box("plan-size", _typed(size), say("Multiplied by") if factor else say("Changed to"))]


def _length_and_cost(state: State) -> list[Node]:
    is_of_some, own = any(map(is_of_people, keys.chosen_levers(state))), _own_campaign(state)
    days = state[keys.DAYS] or (own.days if own else USUAL_DAYS if is_of_some else "")
    needs_price = is_of_some and state[keys.ASK] != "cheapest" and not (own and own.has_cost)
    return [
        inputs.box(keys.DAYS, str(days), say("Days it lasts"), placeholder=say("to the end"))
        if keys.has_days(state)
        else None,
        cost.box(state, className="wide") if needs_price else None,
    ]


def _hint(state: State) -> str:
    hints = []
    if state[keys.LIMIT] is None and state[keys.GOAL] not in (keys.BEDS, outcomes.R_C):
        hints.append(_starting_point(state))
    if keys.since(state) and not state[keys.SINCE]:
        hints.append(say("The change comes after the last report that was fitted."))
    if state[keys.ASK] == "latest" and state[keys.SIZE] is None and not state[keys.RISK]:
        hints.append(say("Until you give a size, the change is twice the smallest that would do with no delay."))
    if state[keys.GOAL] == keys.BEDS:
        hints.append(say("The model does not count beds, so the share is yours to give, like 20%."))
    if state[keys.SURE]:
        hints.append(
            say(
                "Tested on {draws}. Change them in the panel, under “What is uncertain”.",
                draws=uncertain.described(state),
            )
        )
    elif not state[keys.RISK] and luck.few_infected(state.run) is not None:
        hints.append(say("Few are infected, so luck matters: choose a chance under “How sure”."))
    if _own_campaign(state):
        hints.append(say("The plan resizes your own campaign."))
    elif state.scenario.has_intervention:
        hints.append(say("To plan from the baseline instead of your scenario, press Reset in the panel."))
    if any(map(is_audience, keys.chosen_levers(state))):
        hints.append(say("How many of those contacted then change is taken from trials."))
    if any(map(is_reach, keys.chosen_levers(state))):
        hints.append(say("To be reached is to change what one does, and not just to hear a message."))
    return " ".join(hints)


def _starting_point(state: State) -> str:
    if state[keys.RISK] or keys.has_campaign_goal(state):
        return say("This goal is only a starting point. Type your own.")
    so_far = planning.so_far(state.baseline, state[keys.GOAL], keys.since(state))
    rest = say("what the baseline has still to come, on top of {count} so far", count=formatting.people(so_far))
    of = rest if so_far else say("the baseline's figure")
    if state[keys.ASK] == "bearable":
        return say("This goal is only a starting point: about one and a half times {figure}. Type your own.", figure=of)
    return say("This goal is only a starting point: about half {figure}. Type your own.", figure=of)


def _prices(state: State) -> Node:
    """A step is in the parameter itself, whose cost is the same all the way."""
    labels, rows = planning.lever_choices(state.scenario) | sentences.parameter_titles(state.scenario.declaration), []
    for choice in keys.chosen_levers(state):
        lever, label = keys.lever_of(state, choice), labels[choice]
        title = say("{lever}, as a factor", lever=label) if isinstance(lever.target, LeverFactor) else label
        step, price = _typed(keys.step(state, lever)), _typed(keys.costs(state).get(lever.name))
        each: list[Node] = [
            html.Span(say("a step of"), className="note"),
            inputs.box(
                f"plan-step.{lever.name}", step, say("Step: {lever}", lever=plain(label)), hide_label=True, size="xs"
            ),
        ]
        row = [
            html.Span(rich(title), className="name"),
            *([html.Span(), html.Span(say("each person"), className="note")] if is_of_people(choice) else each),
            html.Span(say_as("verb", "costs"), className="note"),
            inputs.box(
                f"plan-cost.{lever.name}", price, say("Cost: {lever}", lever=plain(label)), hide_label=True, size="xs"
            ),
        ]
        rows.append(html.Div(row, className="price"))
    text = say("Use any one currency or unit.")
    if not all(map(is_of_people, keys.chosen_levers(state))):
        text += " " + say("A step costs the same up or down, and part of a step costs that part.")
    return html.Div([*rows, html.P(text, className="note")])
