"""A plan's charts and tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from epiheed.dashboard.components.charts import base, chance, intervals, run_charts, slider_axis
from epiheed.dashboard.components.charts.base import Trace, percent_format
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.results import Chart, Curve, Figure, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.plan import words
from epiheed.words import formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import say, say_as
from epiheed.words.text import for_chart, plain
from model_core.analysis import outcomes
from model_core.analysis.effect import Effect
from model_core.analysis.runs import Run
from model_core.analysis.samples import sample
from model_core.planning.levers import is_of_people
from model_core.planning.records import Answer
from model_core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd
Point = tuple[float | str, float]


def _frame(rows: Sequence[dict[str, Any]]) -> Callable[[], pd.DataFrame]:
    def frame() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(rows)

    return frame


def _name(answer: Answer) -> str:
    return say_as("the one found", "Plan") if answer.plan.feasible else say("Best possible")


def course(state: State, answer: Answer) -> Chart:
    """The outbreak with the plan and without, under the goal's line."""
    goal, planned = answer.request.goal, Scenario.from_dict(answer.plan.scenario)
    r_c = goal.outcome == outcomes.R_C
    series = f"daily_{planned.declaration.headline}" if r_c else outcomes.series_of(goal.outcome)
    runs: list[tuple[str, Run, int | None]] = [(say("Baseline"), state.baseline, None)]
    if state.scenario.has_intervention:
        runs.append((say("Your scenario"), state.run, 2))
    if planned != state.scenario:
        runs.append((_name(answer), Run(planned), 0))

    share = goal.bed_share or 1
    curves = [Curve(name, planned.start, share * run.as_counted(series), style) for name, run, style in runs]
    if source := uncertain.wanted(state):
        drawn = sample(planned, source.draws(planned), [series]).series[series]
        curves[-1] = replace(curves[-1], bands=intervals.bands(share * state.run.as_counted(series, drawn)))
    chart = run_charts.series_chart("plan-course", curves, planned, series, after_today=True)
    if r_c:
        return chart
    layout = chart.figure["layout"]
    limit = words.number(goal.limit)
    text = say("capacity: {limit}", limit=limit) if goal.bed_share else say("goal: {limit}", limit=limit)
    layout["shapes"].append(_goal_line(goal.limit, words.in_period(text, goal.phase)))
    layout["yaxis"]["range"][1] = max(layout["yaxis"]["range"][1], 1.12 * goal.limit)
    if not goal.bed_share:
        return chart
    things = noun_of(planned.declaration, series)
    whose = say("{share} of those counted as “{things}”", share=formatting.percent(goal.bed_share), things=things)
    return replace(
        chart,
        title=say("Beds needed"),
        summary=run_charts.in_words(say("{label}: {value}", label=say("Beds needed"), value=whose), curves),
        data=lambda: chart.data().rename(columns=lambda name: name.replace(series, "beds")),
        note=f"{whose}. {chart.note}",
    )


def sizes(scenario: Scenario, answer: Answer) -> Chart:
    """For a goal by chance: the outcome in the runs that checked the plan, with it and without."""
    goal, check = answer.request.goal, answer.plan.check
    assert check
    named: list[tuple[str, Sequence[float | None], int | None]] = [(say("As it is now"), check.before, None)]
    if check.after != check.before:
        named.append((_name(answer), check.after, 0))
    each = [chance.Sizes(name, np.rint([v for v in values if v is not None]), style) for name, values, style in named]
    noun = words.noun(goal, scenario)
    return chance.sizes("plan-course", [one for one in each if one.values.size], noun, goal.limit)


def trade_off(scenario: Scenario, answer: Answer) -> Chart:
    """The outcome at each cost, start date or value of the lever."""
    request, plan, goal = answer.request, answer.plan, answer.request.goal
    name, column = request.levers[0], "risk" if request.risk else "beds" if goal.bed_share else goal.outcome
    curve: list[Point]
    at: tuple[float | str | None, float | str | None]
    rows: list[dict[str, Any]]
    if request.question == "cheapest":
        title, across, at = say("The best that each budget buys"), say("Cost, in your own unit"), (0, plan.cost)
        curve, axis = [(mix.cost, mix.outcome) for mix in plan.frontier], dict[str, Any](rangemode="tozero")
        rows = [{"cost": mix.cost, column: mix.outcome, **mix.levers} for mix in plan.frontier]
    elif request.question == "latest":
        title, across, at = (
            say("What waiting costs"),
            say("Start of the change"),
            (None, str(plan.start) if plan.start else None),
        )
        dated = [(scenario.start + timedelta(row), score) for row, score in plan.response]
        curve, axis = [(str(day), score) for day, score in dated], {"type": "date"}
        rows = [{"start": day, column: score} for day, score in dated]
    else:
        label, now, value = words.lever_label(scenario, name), plan.current[name], plan.levers[name]
        title, at = say("What each value gives"), (now, value)
        across = say("Factor on {lever}", lever=label) if name.startswith("scale.") else formatting.capitalized(label)
        margin, tried = abs(value - now) or now / 2 or 1, [x for x, _ in plan.response] or [now]
        span = [max(min(now, value) - margin, tried[0]), min(max(now, value) + margin, tried[-1])]
        curve, axis = list(plan.response), {"range": span, **({"tickformat": ".0%"} if is_of_people(name) else {})}
        rows = [{name: x, column: score} for x, score in plan.response]
    before, after = (plan.risk_before, plan.risk) if request.risk else (plan.before, plan.achieved)
    scores = (before, None if plan.status == "already met" else after)
    now_at, plan_at = (None if x is None or y is None else (x, y) for x, y in zip(at, scores, strict=True))
    up = formatting.capitalized(words.measure(goal, scenario))
    note = ""
    if request.confidence:
        share = formatting.percent(request.confidence)
        note = say(
            "The line is the level that {share} of the draws stay within. Markers are the runs without draws.",
            share=share,
        )
    if request.risk:
        up = say("Chance of {event}", event=words.too_many(goal, scenario))
        note = say(
            "Small bumps are sampling error, so the answer is approximate. A goal is met only with room for that error."
        )
    figure = trade_off_figure(curve, now_at, plan_at, request.risk or goal.limit, axis, (across, up))
    if "range" in axis and (terms := terms_of(scenario, name.partition("@")[0])):
        slider_axis.relabel(figure, terms, axis["range"])
    if request.risk:
        percent = percent_format(".0%")
        figure["layout"]["yaxis"] |= {"tickformat": percent, "hoverformat": percent, "range": [0, 1.02]}
    summary = plain(f"{title}. {words.finding(answer, scenario)}")
    return Chart(id="plan-trade-off", title=title, figure=figure, summary=summary, data=_frame(rows), note=note)


def _goal_line(limit: float, text: str) -> dict[str, Any]:
    line = base.level(limit, text)
    return line | {"line": line["line"] | {"color": base.SECOND}}


def trade_off_figure(
    curve: Sequence[Point],
    now: Point | None,
    plan: Point | None,
    limit: float,
    x: dict[str, Any],
    titles: Sequence[str],
) -> Figure:
    """`x` holds the settings of the horizontal axis, and `titles` the words for both."""
    traces = [_trace(say("Tried"), curve, mode="lines", showlegend=False, line={"color": base.SCENARIO, "width": 2.5})]
    points = (say("Now"), now, base.BASELINE, "circle"), (say_as("the one found", "Plan"), plan, base.SECOND, "diamond")
    for name, point, colour, symbol in points:
        if point:
            marker = {"size": 12, "color": colour, "symbol": symbol}
            traces.append(_trace(name, [point], mode="markers", marker=marker, cliponaxis=False))
    marked = max([limit, *(point[1] for point in (now, plan) if point)])
    top = max(marked, min(max((y for _, y in curve), default=0), 2 * marked)) * 1.08 or 1
    across, up = ({"text": for_chart(title), "standoff": 8} for title in titles)
    return base.figure(
        traces,
        xaxis=base.axis(title=across, showgrid=False, showline=True, automargin=True, **x),
        yaxis=base.axis(
            title=up, range=[0, top], tickformat="~s" if top >= 1e4 else ",~r", hoverformat=",.4~r", automargin=True
        ),
        shapes=[_goal_line(limit, say("goal"))],
        hovermode="closest",
        showlegend=True,
    )


def _trace(name: str, points: Sequence[Point], **style: Any) -> Trace:
    return {"type": "scatter", "name": name, "x": [x for x, _ in points], "y": [y for _, y in points], **style}


def spending(scenario: Scenario, answer: Answer) -> Table:
    plan, title = answer.plan, say("What the mix costs")
    data = [{"lever": n, "now": plan.current[n], "plan": v, "cost": plan.costs[n]} for n, v in plan.levers.items()]
    rows = [
        [
            formatting.capitalized(words.lever_label(scenario, name)),
            words.on_slider(scenario, name, float(f"{plan.current[name]:.4g}")),
            words.on_slider(scenario, name, value) if value != plan.current[name] else say("As now"),
            formatting.significant(plan.costs[name]),
        ]
        for name, value in plan.levers.items()
    ]
    rows.append([say("Total"), "", "", formatting.significant(plan.cost or 0)])
    value = [_averts(scenario, found) for found in plan.effects]
    head = [say("Lever"), say("Now"), say_as("the one found", "Plan"), say("Cost")]
    return Table(id="plan-spending", title=title, head=head, rows=rows, note=" ".join(value), data=_frame(data))


def _averts(scenario: Scenario, found: Effect) -> str:
    noun = noun_of(scenario.declaration, found.outcome)
    averted = formatting.counted(formatting.about(found.averted), noun)
    if found.cost is None:
        return say("It averts {averted} by the last day, but runs on after that.", averted=averted)
    if found.cost_for_each is None:
        return say("It averts no {things}.", things=noun)
    return say("It averts {averted}, at {cost} each.", averted=averted, cost=formatting.rough(found.cost_for_each))
