"""Tables: what steps of so many percent in a lever do, period by period."""

from functools import partial

from components.charts.base import LINES
from components.elements import html
from components.panel import uncertain
from components.state import Node, Option, Page, State
from components.ui import blocks, inputs
from components.words import sentences
from model_core import formatting, typed
from model_core.analysis import outcomes, tables
from model_core.analysis.uncertainty import sample
from model_core.errors import InputError
from model_core.scenario import Scenario
from pages.tables import results as percent_tables

_HOW_TO_READ = "Differences are from the first row. Totals run from the start; peaks are within each period."


def _listed(text: str, what: str) -> tuple[str, ...]:
    if not text:
        raise InputError(f"Keep at least one {what}: add the new one first, then remove the old.")
    return tuple(dict.fromkeys(text.split(",")))


def _read_levers(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(scenario.declaration.parameter(name).name for name in _listed(text, "lever"))


def _first_levers(scenario: Scenario) -> tuple[str, ...]:
    model = scenario.declaration
    return model.groups[0].names if model.groups else (model.levers[0].parameter.name,)


def _read_steps(text: str, _: Scenario) -> tuple[float, ...]:
    steps = tables.check_steps(typed.percent_steps(text), most=len(LINES))
    if not steps:
        raise InputError("Give at least one step other than 0, like 10, 20, -10.")
    return tuple(steps)


VARY = Option("table.vary", _read_levers, _first_levers, "The table's levers")
BY: Option[tuple[float, ...]] = Option("table.by", _read_steps, lambda _: (10, 20, 30, 40), "The table's steps")
OUTCOMES = Option(
    "table.show",
    lambda text, _: tuple(outcomes.check_outcome(name, outcomes.SIMULATED) for name in _listed(text, "outcome")),
    lambda s: (f"cumulative_{s.declaration.headline}", f"peak_daily_{s.declaration.headline}"),
    "The table's outcomes",
)


def render(state: State) -> list[Node]:
    table = tables.percent_table(state.scenario, state[VARY], state[BY])
    samples = []
    if uncertainty := uncertain.wanted(state):
        draws = uncertainty.draws(state.scenario)
        samples = [sample(step.run.scenario, draws) if step.run else None for step in table.steps]

    def pair(number: int, outcome: str) -> list[Node]:
        curves = blocks.chart_card(f"curves-{number}", percent_tables.family(table, outcome), height=260)
        return [percent_tables.table_card(table, outcome, f"table-{number}", samples), curves]

    pairs = [blocks.Section(f"pair-{i}", partial(pair, i, name), "grid") for i, name in enumerate(state[OUTCOMES], 1)]
    finding = percent_tables.finding(table, state[VARY], state[OUTCOMES][0])
    return [
        blocks.finding(finding),
        _controls(state),
        blocks.notices("table-notes", [table.note] * (table.note != finding)),
        html.Div(pairs, id="tables", className="stack"),
        uncertain.note(state, [found for found in samples if found]),
        blocks.note(
            "table-help",
            f"{_HOW_TO_READ} {sentences.restart_note(state.scenario)}",
        ),
    ]


def _controls(state: State) -> Node:
    model = state.scenario.declaration
    groups = {",".join(group.names): group.label for group in model.groups}
    titles = sentences.parameter_titles(model)
    chosen = ",".join(state[VARY])
    choices = groups | titles
    choices.setdefault(chosen, formatting.capitalized(sentences.levers_named(model, state[VARY])))
    others = {name: title for name, title in titles.items() if name not in state[VARY]}
    steps = ", ".join(formatting.exact(step) for step in state[BY])
    shown = {name: outcomes.label(model, name) for name in outcomes.SIMULATED}
    wide = {"comboboxProps": {"width": 340, "position": "bottom-start"}}
    return inputs.row(
        inputs.select(VARY, chosen, choices, "Vary", className="wide", **wide),
        inputs.select("vary-too", None, others, "Together with", placeholder="Add a lever", **wide),
        inputs.box(BY, steps, "Steps in percent"),
        inputs.multiple(OUTCOMES, state[OUTCOMES], shown, "Outcomes", className="wide"),
        id="table-controls",
        kind="even",
    )


def vary_too(state: State, _: str, name: str) -> State:
    return state.with_view(VARY, ",".join((*state[VARY], name)))


PAGE = Page(path="tables", title="Tables", render=render, options=(VARY, BY, OUTCOMES), actions={"vary-too": vary_too})
