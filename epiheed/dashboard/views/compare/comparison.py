"""Scenarios side by side: their sentence, their chart and their outcomes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import intervals, run_charts
from epiheed.dashboard.components.results import Chart, Curve, Finding, Table
from epiheed.words import sentences
from epiheed.words.text import Piece, Text, verbatim
from model_core import formatting
from model_core.analysis import comparisons, judgement, outcomes
from model_core.analysis.runs import Run
from model_core.fitting.uncertainty import Sample, interval, relative
from model_core.model.declaration import Model
from model_core.model.expressions import Array

if TYPE_CHECKING:
    import pandas as pd

CHART, COMMON_TOTAL = "compared", "cumulative_infections"
MODES = {"value": "Value", "difference": "Difference", "percent": "Percent"}
_SHOWN: dict[str, Callable[[float], str]] = {
    "value": formatting.people,
    "difference": formatting.signed_people,
    "percent": formatting.signed_percent,
}


def comparable(models: Sequence[Model]) -> list[str]:
    """The series that all these models have, and that mean the same in each. Every model counts infections."""
    each = [(*m.totals, *outcomes.daily(m), *outcomes.in_hospital(m), *outcomes.behaviour(m)) for m in models]
    return [name for name in each[0] if all(name in series for series in each)]


@dataclass(frozen=True)
class Entry:
    slot: int
    name: str
    run: Run
    sample: Sample | None = None
    """Under uncertain draws, if they are wanted."""
    follows: bool = False
    """Whether it is the scenario in the panel."""


@dataclass(frozen=True)
class Comparison:
    entries: Sequence[Entry]
    reference_slot: int

    @property
    def reference(self) -> Entry:
        return next((entry for entry in self.entries if entry.slot == self.reference_slot), self.entries[0])

    def with_run(self, run: Run) -> Comparison:
        """With this run in place of the panel's."""
        return replace(self, entries=[replace(entry, run=run) if entry.follows else entry for entry in self.entries])

    @property
    def model(self) -> Model:
        """Whose words name the outcomes."""
        return self.reference.run.model

    @property
    def series(self) -> list[str]:
        return comparable([entry.run.model for entry in self.entries])

    @property
    def headline(self) -> str:
        """The reference's main total, if all have it."""
        return total if (total := f"cumulative_{self.model.headline}") in self.series else COMMON_TOTAL

    @property
    def outcomes(self) -> tuple[str, ...]:
        """Those that all have, the headline first."""
        series = self.series
        shared = (name for name in outcomes.simulated(self.model) if outcomes.series_of(name) in series)
        return tuple(dict.fromkeys((self.headline, *shared)))

    @property
    def others(self) -> list[Entry]:
        return [entry for entry in self.entries if entry is not self.reference]


def finding(comparison: Comparison, series: str) -> Finding:
    """Names are users' text, so this is shown as it is, with no subscripts made of it."""
    outcome = series if outcomes.is_total(series) else comparison.headline
    outcome = f"peak_{series}" if f"peak_{series}" in outcomes.simulated(comparison.model) else outcome
    what, reference = formatting.uncapitalized(outcomes.label(comparison.model, outcome)), comparison.reference
    what += " after today" * bool(reference.run.scenario.today)
    base = reference.run.outcome(outcome)
    if all(entry.run.outcome(outcome) == base for entry in comparison.entries):
        state = "All have" if comparison.others else f"“{reference.name}” has"
        prompt = "Move a slider, or add a scenario below, to compare."
        return Finding(f"{state} {formatting.counted(formatting.people(base), what)}.", prompt=prompt, verbatim=True)
    best = min(comparison.others, key=lambda entry: entry.run.outcome(outcome))
    value = best.run.outcome(outcome)
    tied = [f"“{entry.name}”" for entry in comparison.others if entry.run.outcome(outcome) == value]
    subject = f"{formatting.listed(tied)} {'have' if tied[1:] else 'has'}"
    digits = formatting.digits_to_compare(base, value)
    number = formatting.people(value, digits)
    against = f"against {formatting.people(base, digits)} in “{reference.name}”"
    percent = f" ({change})" if (change := sentences.relative(value, base)) else ""
    if cautions(comparison):
        sentence = f"{subject} {formatting.counted(number, what)}, {against}, but these are not like for like."
    elif value < base and len(tied) < len(comparison.others):
        sentence = f"{subject} the lowest {what}: {number}{percent}, {against}."
    else:
        sentence = f"{subject} {formatting.counted(number, what)}{percent}, {against}."
    return Finding(sentence, verbatim=True)


def cautions(comparison: Comparison) -> list[str]:
    scenarios = [entry.run.scenario for entry in comparison.entries]
    kinds: dict[str, set[object]] = {
        "models": {s.declaration for s in scenarios},
        "populations": {s.population for s in scenarios},
        "dates": {(s.start, s.today, s.end) for s in scenarios},
    }
    unlike = [kind for kind, values in kinds.items() if len(values) > 1]
    return (
        [f"These scenarios have different {formatting.listed(unlike)}, so their counts are not like for like."]
        if unlike
        else []
    )


def judged(comparison: Comparison) -> list[str]:
    """Each scenario's warnings, under its name unless all have them. Of how the runs end, one of a kind is enough."""
    reference, shown = comparison.reference, comparison.outcomes
    having: dict[str, list[str]] = {}
    for entry in comparison.entries:
        for text in judgement.setting.warnings(entry.run.scenario, shown):
            having.setdefault(text, []).append(f"“{entry.name}”")
    named = [
        text if len(names) == len(comparison.entries) else f"{formatting.listed(names)}: {text}"
        for text, names in having.items()
    ]
    runs = {f"In “{entry.name}”": entry.run for entry in comparison.entries}
    return [*named, *judgement.of_runs(runs, reference.run, shown)]


def _measured(values: Array, reference: Array, mode: str) -> Array:
    with np.errstate(invalid="ignore"):
        return (
            values if mode == "value" else values - reference if mode == "difference" else relative(values, reference)
        )


def curves(comparison: Comparison, series: str, mode: str) -> list[Curve]:
    reference, scenario = comparison.reference, comparison.reference.run.scenario

    def curve(entry: Entry, style: int | None) -> Curve:
        def measured(own: Array, theirs: Array) -> Array:
            aligned = own if mode == "value" else comparisons.on_dates_of(own, entry.run.scenario, scenario)
            return _measured(aligned, theirs, mode)

        if entry is reference and mode != "value":
            return Curve(entry.name, scenario.start, np.zeros(scenario.days + 1), None)
        bands = []
        if entry.sample and reference.sample:
            bands = intervals.bands(measured(entry.sample.series[series], reference.sample.series[series]), [0.95])
        start = entry.run.scenario.start if mode == "value" else scenario.start
        follows = entry.follows or (reference.follows and mode != "value")
        return Curve(entry.name, start, measured(entry.run[series], reference.run[series]), style, bands, follows)

    return [curve(reference, None), *(curve(entry, i) for i, entry in enumerate(comparison.others))]


def chart(comparison: Comparison, series: str, mode: str, *, log: bool = False) -> Chart:
    lines, scenario = curves(comparison, series, mode), comparison.reference.run.scenario
    if mode == "value":
        return run_charts.series_chart(CHART, lines, scenario, series, log=log)
    drawn = run_charts.series_chart(CHART, lines, scenario, series, change=mode)
    if not any(np.isnan(line.values[1:]).any() for line in lines):
        return drawn
    at_zero = ", or on which the reference is 0" if mode == "percent" else ""
    gaps = f"A line is missing on days that it does not share with the reference{at_zero}."
    return replace(drawn, note=f"{gaps} {drawn.note}")


def outcome_table(comparison: Comparison, mode: str) -> Table:
    reference, model = comparison.reference.run, comparison.model
    names = comparison.outcomes

    digits = {
        name: formatting.digits_to_compare(reference.outcome(name), *(e.run.outcome(name) for e in comparison.others))
        for name in names
    }

    def draws(entry: Entry, outcome: str, measure: str) -> Array | None:
        if not (entry.sample and comparison.reference.sample):
            return None
        return _measured(entry.sample.outcome(outcome), comparison.reference.sample.outcome(outcome), measure)

    def cell(entry: Entry, outcome: str) -> Text:
        measure = "value" if entry is comparison.reference else mode
        drawn = draws(entry, outcome, measure)
        spread = [] if drawn is None else [(intervals.in_words(drawn, _SHOWN[measure]), "same")]
        return [figure(entry, outcome), *spread]

    def figure(entry: Entry, outcome: str) -> Piece:
        value, base = entry.run.outcome(outcome), reference.outcome(outcome)
        if mode == "value" or entry is comparison.reference:
            return formatting.people(value, digits[outcome]), ""
        difference = formatting.signed_people(formatting.difference(value, base, digits[outcome]), digits[outcome])
        text = difference if mode == "difference" else sentences.relative(value, base)
        kind = "same" if text in ("0", "0%", "") else "better" if value < base else "worse"
        return text or "none: the reference is 0", f"figure {kind}"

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
    head = heads(comparison, "Outcome")
    note = "These count only the days after today." * any(
        entry.run.scenario.today is not None for entry in comparison.entries
    )
    return Table(id="compared-outcomes", title="Outcomes", head=head, rows=rows, note=note, data=data)


def heads(comparison: Comparison, corner: str) -> list[Text]:
    names = (f"{e.name} (reference)" if e is comparison.reference else e.name for e in comparison.entries)
    return [corner, *map(verbatim, names)]
