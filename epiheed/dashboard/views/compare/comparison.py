"""Scenarios side by side: their sentence, their chart and their outcomes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import intervals, run_charts
from epiheed.dashboard.components.results import Chart, Curve, Finding, Table
from epiheed.words import effects, formatting
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.templates import Plural, Sentence, count_in, say
from epiheed.words.text import Text, verbatim
from model_core.analysis import comparisons, outcomes
from model_core.analysis.effect import Effect, effect
from model_core.analysis.judgement import likeness
from model_core.analysis.runs import Run
from model_core.analysis.samples import Sample, relative
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.warning import Warning

if TYPE_CHECKING:
    import pandas as pd

CHART, COMMON_TOTAL = "compared", "cumulative_infections"
MODES = {"value": Sentence("Value"), "difference": Sentence("Difference"), "percent": Sentence("Percent")}
_COUNTED = {
    "total": Sentence("{count} total {things}"),
    "peak": Sentence("{count} peak {things}"),
    "peak-daily": Sentence("{count} peak daily {things}"),
}
_UNLIKE = Plural(
    "{names} has {count}, against {theirs} in “{reference}”, but these are not like for like.",
    "{names} have {count}, against {theirs} in “{reference}”, but these are not like for like.",
    "names",
    names=formatting.listed,
)
_LOWEST = Plural(
    "{names} has the lowest {what}: {count}, against {theirs} in “{reference}”.",
    "{names} have the lowest {what}: {count}, against {theirs} in “{reference}”.",
    "names",
    names=formatting.listed,
)
_AGAINST = Plural(
    "{names} has {count}, against {theirs} in “{reference}”.",
    "{names} have {count}, against {theirs} in “{reference}”.",
    "names",
    names=formatting.listed,
)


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

    def effect(self, entry: Entry, outcome: str) -> Effect:
        """Against the reference."""
        samples = list(filter(None, (entry.sample, self.reference.sample)))
        return effect(entry.run, self.reference.run, outcome, samples=samples)

    def digits(self, outcome: str) -> int:
        """Of its row in the table, and of the headline that quotes it."""
        return formatting.digits_to_compare(*(entry.run.outcome(outcome) for entry in (self.reference, *self.others)))

    @property
    def unlike(self) -> Warning | None:
        return likeness.unlike([entry.run.scenario for entry in self.entries])

    @property
    def others(self) -> list[Entry]:
        return [entry for entry in self.entries if entry is not self.reference]


def finding(comparison: Comparison, series: str) -> Finding:
    """Names are users' text, so this is shown as it is, with no subscripts made of it."""
    outcome = series if outcomes.is_total(series) else comparison.headline
    outcome = f"peak_{series}" if f"peak_{series}" in outcomes.simulated(comparison.model) else outcome
    model, reference = comparison.model, comparison.reference

    def dated(words: str) -> str:
        return say("{outcome} after today", outcome=words) if reference.run.scenario.today else words

    def counted(number: str) -> str:
        kind, things = outcomes.described(model, outcome)[0], noun_of(model, outcome).form_for(count_in(number))
        return dated(_COUNTED[kind](count=number, things=things))

    base = reference.run.outcome(outcome)
    if all(entry.run.outcome(outcome) == base for entry in comparison.entries):
        count, prompt = counted(formatting.people(base)), say("Move a slider, or add a scenario below, to compare.")
        if comparison.others:
            return Finding(say("All have {count}.", count=count), prompt=prompt, verbatim=True)
        return Finding(say("“{name}” has {count}.", name=reference.name, count=count), prompt=prompt, verbatim=True)
    best = min(comparison.others, key=lambda entry: entry.run.outcome(outcome))
    value = best.run.outcome(outcome)
    tied = [entry for entry in comparison.others if entry.run.outcome(outcome) == value]
    shown = effects.rounded(comparison.effect(best, outcome), comparison.digits(outcome))
    names = [formatting.in_quotes(entry.name) for entry in tied]
    blanks = {"names": names, "theirs": shown.baseline, "reference": reference.name}
    percent = f" ({shown.percent})" if shown.percent else ""
    if likeness.unlike([entry.run.scenario for entry in (reference, *tied)]):
        sentence = _UNLIKE(count=counted(shown.value), **blanks)
    elif value < base and len(tied) < len(comparison.others) and not comparison.unlike:
        what = dated(formatting.uncapitalized(label_of(model, outcome)))
        sentence = _LOWEST(what=what, count=shown.value + percent, **blanks)
    else:
        sentence = _AGAINST(count=counted(shown.value) + percent, **blanks)
    return Finding(sentence, verbatim=True)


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
            own, theirs = (
                one.run.as_counted(series, one.sample.series[series]) for one in (entry, reference) if one.sample
            )
            bands = intervals.bands(measured(own, theirs), [0.95])
        start = entry.run.scenario.start if mode == "value" else scenario.start
        follows = entry.follows or (reference.follows and mode != "value")
        values = measured(entry.run.as_counted(series), reference.run.as_counted(series))
        return Curve(entry.name, start, values, style, bands, follows)

    return [curve(reference, None), *(curve(entry, i) for i, entry in enumerate(comparison.others))]


def chart(comparison: Comparison, series: str, mode: str, *, log: bool = False) -> Chart:
    lines, scenario = curves(comparison, series, mode), comparison.reference.run.scenario
    if mode == "value":
        return run_charts.series_chart(CHART, lines, scenario, series, log=log, after_today=True)
    drawn = run_charts.series_chart(CHART, lines, scenario, series, change=mode, after_today=True)
    if not any(np.isnan(line.values[1:]).any() for line in lines):
        return drawn
    if mode == "percent":
        gaps = say(
            "A line is missing on days that it does not share with the reference, or on which the reference is 0."
        )
    else:
        gaps = say("A line is missing on days that it does not share with the reference.")
    return replace(drawn, note=f"{gaps} {drawn.note}")


def outcome_table(comparison: Comparison, mode: str) -> Table:
    entries, names = comparison.entries, comparison.outcomes
    found = {name: [comparison.effect(entry, name) for entry in entries] for name in names}

    def row(name: str) -> list[Text]:
        digits = comparison.digits(name)
        modes = ("value" if entry is comparison.reference else mode for entry in entries)
        return [label_of(comparison.model, name), *map(partial(_cell, digits=digits), found[name], modes)]

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            {"scenario": entry.name, "outcome": name, **found[name][i].columns}
            for i, entry in enumerate(entries)
            for name in names
        )

    note = say("These count only the days after today.") if any(entry.run.scenario.today for entry in entries) else ""
    head, rows = heads(comparison, say("Outcome")), list(map(row, names))
    return Table(id="compared-outcomes", title=say("Outcomes"), head=head, rows=rows, note=note, data=data)


def _cell(found: Effect, mode: str, digits: int) -> Text:
    shown, ranges = effects.rounded(found, digits), found.ranges
    if mode == "value":
        text, spread = shown.value, ranges and effects.people_range(ranges.value)
    elif mode == "difference":
        text = formatting.signed_people(shown.difference, shown.digits)
        spread = ranges and effects.people_range(ranges.difference, signed=True)
    else:
        text, spread = shown.percent, ranges and effects.in_words(ranges.change, formatting.signed_percent)
    kind = (
        "same"
        if text in (formatting.people(0), formatting.percent(0), "")
        else "better"
        if found.averted > 0
        else "worse"
    )
    figure = (text or say("none: the reference is 0"), "" if mode == "value" else f"figure {kind}")
    return [figure, (spread, "same")] if spread else [figure]


def heads(comparison: Comparison, corner: str) -> list[Text]:
    names = (
        say("{name} (reference)", name=e.name) if e is comparison.reference else e.name for e in comparison.entries
    )
    return [corner, *map(verbatim, names)]
