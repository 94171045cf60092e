"""The chart, tables and sentence of a comparison."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from components.charts import run_charts
from components.charts.series import Curve
from components.elements import html
from components.panel import uncertain
from components.state import Node
from components.ui import blocks
from components.words import sentences
from components.words.text import rich
from model_core import formatting
from model_core.analysis import comparisons, outcomes
from model_core.analysis.runs import Run
from model_core.analysis.uncertainty import Sample, interval, relative
from model_core.library.models import MODELS
from model_core.model.declaration import PROTECTED_SHARE, TOTALS, Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

MODES = {"value": "Value", "difference": "Difference", "percent": "Percent"}
_SHOWN: dict[str, Callable[[float], str]] = {
    "value": formatting.people,
    "difference": formatting.signed_people,
    "percent": formatting.signed_percent,
}
SERIES = (*TOTALS, *outcomes.DAILY, outcomes.IN_HOSPITAL, PROTECTED_SHARE, outcomes.R_T)
"""Those that every model has."""


@dataclass(frozen=True)
class Entry:
    slot: int
    name: str
    run: Run
    sample: Sample | None = None
    """Under uncertain draws, if they are wanted."""


@dataclass(frozen=True)
class Comparison:
    entries: Sequence[Entry]
    reference: Entry

    @property
    def model(self) -> Model:
        """Whose words name the outcomes."""
        return self.reference.run.model

    @property
    def others(self) -> list[Entry]:
        return [entry for entry in self.entries if entry is not self.reference]


def finding(comparison: Comparison, series: str) -> str:
    """Names are users' text, so this is shown as it is, with no subscripts made of it."""
    count = outcomes.count_of(series)
    outcome = f"cumulative_{count or comparison.model.headline}"
    outcome = f"peak_{series}" if f"peak_{series}" in outcomes.PEAKS else outcome
    what, reference = formatting.uncapitalized(outcomes.label(comparison.model, outcome)), comparison.reference
    base = reference.run.outcome(outcome)
    if all(entry.run.outcome(outcome) == base for entry in comparison.entries):
        state = "All have" if comparison.others else f"“{reference.name}” has"
        return f"{state} {formatting.people(base)} {what}. Move a slider, or add a scenario below, to compare."
    best = min(comparison.others, key=lambda entry: entry.run.outcome(outcome))
    value = best.run.outcome(outcome)
    tied = [f"“{entry.name}”" for entry in comparison.others if entry.run.outcome(outcome) == value]
    subject = f"{formatting.listed(tied)} {'have' if tied[1:] else 'has'}"
    against = f"against {formatting.people(base)} in “{reference.name}”"
    if cautions(comparison):
        return f"{subject} {formatting.people(value)} {what}, {against}, but these are not like for like."
    percent = f" ({change})" if (change := sentences.relative(value, base)) else ""
    if value < base and len(tied) < len(comparison.others):
        return f"{subject} the lowest {what}: {formatting.people(value)}{percent}, {against}."
    return f"{subject} {formatting.people(value)} {what}{percent}, {against}."


def cautions(comparison: Comparison) -> list[str]:
    scenarios = [entry.run.scenario for entry in comparison.entries]
    kinds: dict[str, set[object]] = {
        "models": {s.model for s in scenarios},
        "populations": {s.population for s in scenarios},
        "dates": {(s.start, s.end) for s in scenarios},
    }
    unlike = [kind for kind, values in kinds.items() if len(values) > 1]
    return (
        [f"These scenarios have different {formatting.listed(unlike)}, so their counts are not like for like."]
        if unlike
        else []
    )


def _measured(values: Array, reference: Array, mode: str) -> Array:
    with np.errstate(invalid="ignore"):
        return (
            values if mode == "value" else values - reference if mode == "difference" else relative(values, reference)
        )


def chart(comparison: Comparison, series: str, mode: str, *, log: bool = False) -> blocks.Chart:
    reference, scenario = comparison.reference, comparison.reference.run.scenario

    def curve(entry: Entry, style: int | None) -> Curve:
        def measured(own: Array, theirs: Array) -> Array:
            aligned = own if mode == "value" else comparisons.on_dates_of(own, entry.run.scenario, scenario)
            return _measured(aligned, theirs, mode)

        if entry is reference and mode != "value":
            return Curve(entry.name, scenario.start, np.zeros(scenario.days + 1), None)
        bands = []
        if entry.sample and reference.sample:
            bands = uncertain.bands(measured(entry.sample.series[series], reference.sample.series[series]), [0.95])
        start = entry.run.scenario.start if mode == "value" else scenario.start
        return Curve(entry.name, start, measured(entry.run[series], reference.run[series]), style, bands)

    curves = [curve(reference, None), *(curve(entry, i) for i, entry in enumerate(comparison.others))]
    if mode == "value":
        return run_charts.series_chart(curves, scenario, series, log=log)
    drawn = run_charts.series_chart(curves, scenario, series, change=mode)
    gaps = any(np.isnan(curve.values[1:]).any() for curve in curves)
    gap = "A line is missing on days that it does not share with the reference" + ", or on which the reference is 0" * (
        mode == "percent"
    )
    return replace(drawn, note=f"{gap}. {drawn.note}" if gaps else drawn.note)


def outcome_table(comparison: Comparison, mode: str) -> blocks.Card:
    reference, model = comparison.reference.run, comparison.model
    names = (f"cumulative_{model.headline}", *(n for n in outcomes.SIMULATED if n != f"cumulative_{model.headline}"))

    def draws(entry: Entry, outcome: str, measure: str) -> Array | None:
        if not (entry.sample and comparison.reference.sample):
            return None
        return _measured(entry.sample.outcome(outcome), comparison.reference.sample.outcome(outcome), measure)

    def cell(entry: Entry, outcome: str) -> list[Node]:
        measure = "value" if entry is comparison.reference else mode
        drawn = draws(entry, outcome, measure)
        spread = None if drawn is None else html.Small(uncertain.in_words(drawn, _SHOWN[measure]), className="same")
        return [figure(entry, outcome), spread]

    def figure(entry: Entry, outcome: str) -> Node:
        value, base = entry.run.outcome(outcome), reference.outcome(outcome)
        if mode == "value" or entry is comparison.reference:
            return formatting.people(value)
        text = formatting.signed_people(value - base) if mode == "difference" else sentences.relative(value, base)
        kind = "same" if text in ("0", "0%", "") else "better" if value < base else "worse"
        return html.Span(text or "none: the reference is 0", className=kind)

    def data() -> pd.DataFrame:
        import pandas as pd

        rows = [(e.name, n, e.run.outcome(n), reference.outcome(n)) for e in comparison.entries for n in names]
        frame = pd.DataFrame(rows, columns=["scenario", "outcome", "value", "reference"])
        frame["difference"] = frame.value - frame.reference
        frame["percent"] = 100 * frame.difference / frame.reference.where(frame.reference > 0)
        for measure in MODES if comparison.reference.sample else ():
            drawn = np.array([draws(e, n, measure) for e in comparison.entries for n in names])
            frame[f"{measure}_low"], frame[f"{measure}_high"] = interval(drawn * (100 if measure == "percent" else 1))
        return frame.drop(columns="reference")

    rows = [[outcomes.label(model, name), *(cell(entry, name) for entry in comparison.entries)] for name in names]
    table = blocks.table(_head(comparison, "Outcome"), rows, "Outcomes", "figures")
    caveats = dict.fromkeys(sentences.caveat(entry.run.scenario, n) for entry in comparison.entries for n in names)
    note = blocks.note("compared-caveats", " ".join(caveats).strip())
    return blocks.Card("compared-outcomes", "Outcomes", [html.Div(table, id="compared-outcome-rows"), note], data)


def _head(comparison: Comparison, corner: str) -> list[Node]:
    return [corner, *(html.Span(e.name + " (reference)" * (e is comparison.reference)) for e in comparison.entries)]


_SETTING = {
    "model": "Model",
    "population": "Population",
    "start": "Start",
    "end": "End",
    "phases": "Later periods",
    "changes": "Dated changes",
}


def input_table(comparison: Comparison) -> blocks.Card:
    scenarios = [entry.run.scenario for entry in comparison.entries]
    differing = comparisons.differing_inputs(scenarios)

    def rows(digits: int) -> list[list[str]]:
        return [
            [_input_label(*key), *(_input(s, key[1], value, digits) for s, value in zip(scenarios, row, strict=True))]
            for key, row in differing.items()
        ]

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(rows(15), columns=["input", *(entry.name for entry in comparison.entries)])

    digits = next((d for d in (3, 6, 15) if all(len(set(row[1:])) > 1 for row in rows(d))), 15)
    shown = [[rich(label), *cells] for label, *cells in rows(digits)]
    table = blocks.table(_head(comparison, "Input"), shown, "Inputs that differ") if shown else None
    body = html.Div(table or html.P("Their inputs are all the same.", className="note"), id="compared-input-rows")
    return blocks.Card("compared-inputs", "What differs in their inputs", [body], data)


def _input_label(kind: str, name: str) -> str:
    if kind not in MODELS:
        return _SETTING[name]
    if name.startswith("initial."):
        return f"{outcomes.label(MODELS[kind], name.removeprefix('initial.'))}, at the start"
    return sentences.parameter_titles(MODELS[kind])[name]


def _input(scenario: Scenario, name: str, value: comparisons.Input, digits: int) -> str:
    if name == "changes":
        return "; ".join(sentences.change_in_words(scenario, change) for change in scenario.changes) or "none"
    if name == "phases":
        return "; ".join(_phase(scenario, period.start, digits) for period in Run(scenario).periods[1:]) or "none"
    if isinstance(value, tuple):
        return " · ".join(formatting.significant(number, digits) for number in value if isinstance(number, float))
    if isinstance(value, float):
        return formatting.significant(value, digits)
    return formatting.day(value) if isinstance(value, date) else value or "not in this model"


def _phase(scenario: Scenario, start: date, digits: int) -> str:
    restart = next(phase.restart for phase in scenario.phases if phase.start == start)
    if restart is None:
        return f"from {formatting.day(start)}"
    infected = sum(restart.get(name, 0) for name in scenario.declaration.infected)
    return f"restart on {formatting.day(start)} with {formatting.significant(infected, digits)} infected"
