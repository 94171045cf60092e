"""A percent-change table, and its family of curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from components.charts import run_charts
from components.charts.series import Curve
from components.elements import html
from components.panel import uncertain
from components.state import Node
from components.ui import blocks
from components.words import sentences
from model_core import formatting
from model_core.analysis import outcomes
from model_core.analysis.tables import Cell, Step, Table
from model_core.analysis.uncertainty import Sample, interval, relative
from model_core.model.expressions import Array
from model_core.scenario.timeline import Period

if TYPE_CHECKING:
    import pandas as pd


def step_name(table: Table, step: Step) -> str:
    if step.change_percent:
        return "+" * (step.change_percent > 0) + formatting.significant(step.change_percent, 6) + "%"
    return "Scenario" if table.given.scenario.has_intervention else "Baseline"


def finding(table: Table, vary: tuple[str, ...], outcome: str) -> str:
    given = table.given
    if table.note and all(step.run and (step.run[outcomes.R_T] == given[outcomes.R_T]).all() for step in table.steps):
        return table.note
    step = next((step for step in table.steps[1:] if step.run), None)
    if step is None:
        return "No step stays within the allowed range. Try smaller steps, or negative ones."
    period = given.periods[-1]
    cell, before = table.cell(step, period, outcome), table.cell(table.steps[0], period, outcome)
    size = formatting.significant(abs(step.change_percent), 6)
    change = (
        f"{'Raising' if step.change_percent > 0 else 'Lowering'} {sentences.levers_named(given.model, vary)} by {size}%"
    )
    when = f"by {formatting.day(period.end)}" if outcome not in outcomes.PEAKS else ""
    when = when or (f"in period {period.number}" if given.periods[1:] else "")
    what = f"{formatting.uncapitalized(outcomes.label(given.model, outcome))} {when}".strip()
    old, new = (formatting.people(c.value or 0) for c in (before, cell))
    if formatting.people(cell.difference or 0) == "0":
        return f"{change} leaves {what} at {old}."
    percent = "" if cell.percent is None else f" ({formatting.signed_percent(cell.percent / 100)})"
    return f"{change} takes {what} from {old} to {new}{percent}."


def table_card(table: Table, outcome: str, id: str, samples: Sequence[Sample | None] = ()) -> blocks.Card:
    """`samples` has one for each step, and gives the intervals."""
    given = table.given
    peaks = outcome in outcomes.PEAKS
    head = [formatting.dates(p.start, p.end) if peaks else f"By {formatting.day(p.end)}" for p in given.periods]
    cells = [[table.cell(step, period, outcome) for period in given.periods] for step in table.steps]
    drawn = [[_draws(samples, i, period, outcome) for period in given.periods] for i in range(len(table.steps))]
    rows = [
        [step_name(table, step), *map(_shown, row, d)] for step, row, d in zip(table.steps, cells, drawn, strict=True)
    ]
    title = outcomes.label(given.model, outcome)
    notes = [f"{step_name(table, step)}: {step.note}" for step in table.steps if step.note]
    if any(cell.value is not None and cell.percent is None for row in cells for cell in row):
        notes.append("Where the first row is 0 there is no percentage.")

    def data() -> pd.DataFrame:
        frame = table.frame()
        frame = frame[frame.outcome == outcome].reset_index(drop=True)
        for kind in _KINDS if samples else ():
            ends = [interval(draws[kind]) if draws else (np.nan, np.nan) for row in drawn for draws in row]
            frame[[f"{kind}_low", f"{kind}_high"]] = np.array(ends, dtype=float)
        return frame

    body = html.Div(blocks.table(["Step", *head], rows, title, "figures"), id=f"{id}-rows")
    return blocks.Card(id, title, [body, blocks.note(f"{id}-note", " ".join(notes))], data)


_KINDS = ("value", "difference", "percent")


def _draws(samples: Sequence[Sample | None], step: int, period: Period, outcome: str) -> dict[str, Array]:
    """A cell's value, difference and percent under each draw."""
    if not samples or not (own := samples[step]) or not (first := samples[0]):
        return {}
    value, reference = own.outcome(outcome, period), first.outcome(outcome, period)
    return dict(zip(_KINDS, (value, value - reference, 100 * relative(value, reference)), strict=True))


def _shown(cell: Cell, draws: dict[str, Array]) -> list[Node]:
    if cell.value is None:
        return [html.Span("Out of range", className="refused")]
    value: list[Node] = [formatting.people(cell.value)]
    if draws:
        value.append(html.Small(uncertain.line(draws["value"], formatting.people), className="same"))
    if not cell.change_percent:
        return value
    difference = cell.difference or 0
    text = formatting.signed_people(difference)
    kind = "same" if text == "0" else "better" if difference < 0 else "worse"
    if cell.percent is not None:
        text += f" ({formatting.signed_percent(cell.percent / 100)})"
    value.append(html.Small(text, className=kind))
    if draws:
        value.append(html.Small(uncertain.line(draws["difference"], formatting.signed_people), className="same"))
    if draws and cell.percent is not None:
        percents = uncertain.in_words(draws["percent"] / 100, formatting.signed_percent)
        value.append(html.Small(f"({percents})", className="same"))
    return value


def family(table: Table, outcome: str) -> blocks.Chart:
    series, scenario = outcomes.series_of(outcome), table.given.scenario
    curves = [
        Curve(step_name(table, step), scenario.start, step.run[series], i - 1 if i else None)
        for i, step in enumerate(table.steps)
        if step.run
    ]
    return run_charts.series_chart(curves, scenario, series)
