"""A percent-change table for each outcome, with its family of curves."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import intervals, run_charts
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Card, Curve, Finding, Frame, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.tables.keys import BY, OUTCOMES, VARY
from epiheed.words import effects, sentences
from epiheed.words.text import Text
from model_core import formatting
from model_core.analysis import judgement, outcomes
from model_core.analysis.runs import Run
from model_core.analysis.tables import Cell, PercentTable, Step, percent_table
from model_core.fitting.uncertainty import Sample, interval, relative, sample
from model_core.model.expressions import Array
from model_core.scenario.timeline import Period

if TYPE_CHECKING:
    import pandas as pd


_HOW_TO_READ = "Differences are from the first row. Totals run from {}; peaks are within each period."


@dataclass(frozen=True)
class Stepped(Results):
    has_sizes: bool = False
    """Whether the steps are sizes of campaign, since the levers are at 0."""


def results(state: State) -> Stepped:
    table, samples = percent_table(state.run, state[VARY], state[BY]), []
    if uncertainty := uncertain.wanted(state):
        draws = uncertainty.draws(state.scenario)
        samples = [sample(step.run.scenario, draws) if step.run else None for step in table.steps]
    cards: list[Card] = []
    for number, outcome in enumerate(state[OUTCOMES], 1):
        series = outcomes.series_of(outcome)
        cards.append(_table(f"table-{number}", table, outcome, samples))
        cards.append(run_charts.series_chart(f"curves-{number}", _curves(table, series), state.scenario, series))
    sentence = _finding(table, state[VARY], state[OUTCOMES][0])
    counted_from = "the day after today" if state.scenario.today else "the start"
    small_print = (sentences.restart_note(state.scenario), effects.assumed(state.scenario))
    notes = {
        "bands-note": uncertain.note(state, [found for found in samples if found]),
        "table-help": " ".join(filter(None, [_HOW_TO_READ.format(counted_from), *small_print])),
    }
    warnings = [table.note] if table.note and table.note != sentence and not table.sizes else []
    warnings += cautions(state, lambda: judgement.of_table(table, state[OUTCOMES]))
    return Stepped(_with_detail(table, sentence), warnings, cards=cards, notes=notes, has_sizes=bool(table.sizes))


def _with_detail(table: PercentTable, sentence: str) -> Finding:
    return Finding(sentence, table.note if table.sizes else "")


def frames(state: State, in_view: Collection[str]) -> Callable[[Run], Frame]:
    vary, by, shown = state[VARY], state[BY], dict(enumerate(state[OUTCOMES], 1))
    charted = {id: outcomes.series_of(name) for number, name in shown.items() if (id := f"curves-{number}") in in_view}

    def frame(run: Run) -> Frame:
        table = percent_table(run, vary, by)
        cards = [_table(f"table-{number}", table, outcome) for number, outcome in shown.items()]
        found = Results(_with_detail(table, _finding(table, vary, shown[1])), cards=cards)
        return Frame(found.texts, {id: _curves(table, series) for id, series in charted.items()})

    return frame


def _is_as_given(table: PercentTable, step: Step) -> bool:
    return bool(step.run and (step.run[outcomes.R_T] == table.given[outcomes.R_T]).all())


def _finding(table: PercentTable, vary: tuple[str, ...], outcome: str) -> str:
    given = table.given
    if table.note and not table.sizes and all(_is_as_given(table, step) for step in table.steps):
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
    if table.sizes:
        change = "Having " + formatting.listed([terms.in_words(step.change_percent) for terms in table.sizes])
    when = "" if outcomes.is_peak(outcome) else sentences.counted_days(given.scenario, period)
    when = when or (f"in period {period.number}" if given.periods[1:] else "")
    what = f"{formatting.uncapitalized(outcomes.label(given.model, outcome))} {when}".strip()
    digits = formatting.digits_to_compare(before.value or 0, cell.value or 0)
    old, new = (formatting.people(c.value or 0, digits) for c in (before, cell))
    if old == new:
        return f"{change} leaves {what} at {old}."
    percent = "" if cell.percent is None else f" ({formatting.signed_percent(cell.percent / 100)})"
    return f"{change} takes {what} from {old} to {new}{percent}."


def _table(id: str, table: PercentTable, outcome: str, samples: Sequence[Sample | None] = ()) -> Table:
    """`samples` has one for each step, and gives the intervals."""
    given = table.given
    peaks = outcomes.is_peak(outcome)
    totals = [formatting.capitalized(sentences.counted_days(given.scenario, p)) for p in given.periods]
    head = [formatting.dates(p.start, p.end) for p in given.periods] if peaks else totals
    cells = [[table.cell(step, period, outcome) for period in given.periods] for step in table.steps]
    drawn = [[_draws(samples, i, period, outcome) for period in given.periods] for i in range(len(table.steps))]
    columns = [[cell.value for cell in column if cell.value is not None] for column in zip(*cells, strict=True)]
    firsts, digits = [column[0] for column in columns], [formatting.digits_to_compare(*column) for column in columns]
    rows: list[list[Text]] = [
        [table.name_of(step), *map(_shown, row, d, firsts, digits)]
        for step, row, d in zip(table.steps, cells, drawn, strict=True)
    ]
    title = outcomes.label(given.model, outcome)
    notes = [f"{table.name_of(step)}: {step.note}" for step in table.steps if step.note]
    if any(cell.value is not None and cell.percent is None for row in cells for cell in row):
        notes.append("Where the first row is 0 there is no percentage.")

    def data() -> pd.DataFrame:
        frame = table.frame()
        frame = frame[frame.outcome == outcome].reset_index(drop=True)
        for kind in _KINDS if samples else ():
            ends = [interval(draws[kind]) if draws else (np.nan, np.nan) for row in drawn for draws in row]
            frame[[f"{kind}_low", f"{kind}_high"]] = np.array(ends, dtype=float)
        return frame

    return Table(
        id=id, title=title, head=["Size" if table.sizes else "Step", *head], rows=rows, note=" ".join(notes), data=data
    )


_KINDS = ("value", "difference", "percent")


def _draws(samples: Sequence[Sample | None], step: int, period: Period, outcome: str) -> dict[str, Array]:
    """A cell's value, difference and percent under each draw."""
    if not samples or not (own := samples[step]) or not (first := samples[0]):
        return {}
    value, reference = own.outcome(outcome, period), first.outcome(outcome, period)
    return dict(zip(_KINDS, (value, value - reference, 100 * relative(value, reference)), strict=True))


def _shown(cell: Cell, draws: dict[str, Array], first: float, digits: int) -> Text:
    """`first` is the value at the head of its column, all of which has the same `digits`."""
    if cell.value is None:
        return [("Out of range", "refused")]
    lines = [(formatting.people(cell.value, digits), "")]
    if draws:
        lines.append((intervals.line(draws["value"], formatting.people), "same"))
    if not cell.change_percent:
        return lines
    difference = formatting.difference(cell.value, first, digits)
    text = formatting.signed_people(difference, digits)
    kind = "same" if text == "0" else "better" if difference < 0 else "worse"
    if cell.percent is not None:
        text += f" ({formatting.signed_percent(cell.percent / 100)})"
    lines.append((text, kind))
    if draws:
        lines.append((intervals.line(draws["difference"], formatting.signed_people), "same"))
    if draws and cell.percent is not None:
        lines.append((f"({intervals.in_words(draws['percent'] / 100, formatting.signed_percent)})", "same"))
    return lines


def _curves(table: PercentTable, series: str) -> list[Curve]:
    return [
        Curve(table.name_of(step), table.given.scenario.start, step.run[series], i - 1 if i else None, follows=True)
        for i, step in enumerate(table.steps)
        if step.run
    ]
