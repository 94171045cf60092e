"""Charts of simulated runs: each figure with its title, its summary in words and its numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from epiheed.dashboard.components.charts import intervals
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.charts.series import Dots, Unit, band_reach, time_series
from epiheed.dashboard.components.results import Band, Chart, Curve
from epiheed.words import formatting
from epiheed.words.outcomes import label_of, labels_of
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import plain
from epiheed.words.warnings import worded
from model_core.analysis import outcomes
from model_core.analysis.judgement import fits
from model_core.analysis.judgement.setting import caveat
from model_core.analysis.runs import Run
from model_core.fitting import projection
from model_core.model.declaration import PROTECTED_SHARE, Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.offered import offered

if TYPE_CHECKING:
    import pandas as pd


_AFTER_TODAY = Sentence("{total} after today")
_CHANGES = {
    "difference": Sentence("{title}: difference from the reference"),
    "percent": Sentence("{title}: percent from the reference"),
}
_FROM_THE_START = Sentence("This total includes the days up to today, which the answer leaves out.")


def unit_of(model: Model, series: str) -> Unit:
    if series in model.signals:
        return "level"
    return "share" if series == PROTECTED_SHARE else "number" if series == outcomes.R_T else "people"


def usual_series(model: Model) -> list[str]:
    """The five that say most about a run, the first of them most of all."""
    load = outcomes.caseload(model)
    behaviour = PROTECTED_SHARE if model.protection else (*model.signals, model.names[0])[0]
    return [f"daily_{model.headline}", f"cumulative_{model.headline}", load, behaviour, outcomes.R_T]


def main_series(scenario: Scenario) -> str:
    """For a fit that followed the reports, it is the weekly count that they are projected in."""
    if scenario.fit and scenario.walk:
        count = outcomes.count_of(scenario.fit.series[0].output)
        if count in scenario.declaration.counts:
            return f"weekly_{count}"
    return f"daily_{scenario.declaration.headline}"


def series_choices(scenario: Scenario, chosen: str) -> dict[str, dict[str, str]]:
    """Weekly counts are for reports, and would only lengthen the list of a scenario that was never fitted."""
    model = scenario.declaration
    weekly = outcomes.weekly(model) if scenario.fit or outcomes.is_weekly(chosen) else ()
    groups = {
        say("Outcomes"): (*outcomes.daily(model), *weekly, *model.totals, *outcomes.in_hospital(model)),
        say("Behaviour and spread"): (*offered(scenario, model.signals, chosen), *outcomes.behaviour(model)),
        say("Compartments"): model.names,
    }
    return {group: labels_of(model, names) for group, names in groups.items()}


def against_baseline(run: Run, baseline: Run, series: str, pair: Pair | None = None) -> list[Curve]:
    start, theirs, own = run.scenario.start, [], []
    if pair and pair.scenario and pair.baseline:
        own = bands_of(run.scenario, series, pair.scenario.series[series])
        theirs = (
            bands_of(baseline.scenario, series, pair.baseline.series[series])
            if pair.baseline is not pair.scenario
            else []
        )
    return [
        Curve(say("Baseline"), start, baseline[series], None, theirs),
        Curve(say("Scenario"), start, run[series], 0, own, follows=True),
    ]


def bands_of(scenario: Scenario, series: str, drawn: Array) -> list[Band]:
    """For the weekly count of a fitted series, they are a fan of the reports to come."""
    matched = projection.matched_to(scenario, series)
    return intervals.fan(scenario, matched, drawn) if matched and not np.isnan(drawn).all() else intervals.bands(drawn)


def series_chart(
    id: str,
    curves: Sequence[Curve],
    scenario: Scenario,
    series: str,
    *,
    log: bool = False,
    change: str = "",
    dots: Sequence[Dots] = (),
    after_today: bool = False,
) -> Chart:
    """With `change`, the curves are a `difference` from the first, or its `percent` as a fraction.

    With `after_today`, they are from `Run.as_counted`.
    """
    title, notes = label_of(scenario.declaration, series), [translated(caveat(scenario, series))]
    if scenario.today and outcomes.is_total(series):
        if after_today:
            title = _AFTER_TODAY(total=title)
        else:
            notes.append(_FROM_THE_START())
    if change:
        title = _CHANGES[change](title=title)
    unit = "share" if change == "percent" else unit_of(scenario.declaration, series)
    if log and not any((np.isfinite(curve.values) & (curve.values > 0)).any() for curve in curves):
        log = False
        notes.append(say("There is no value above 0 to put on a log scale, so the scale is linear."))
    elif log and any((curve.values[1:] == 0).any() for curve in curves):
        notes.append(say("A log scale has no place for 0, so those days are left out."))
    if any(np.isinf(curve.values).any() for curve in curves):
        notes.append(
            say("Where the line is missing R_t has no limit, because some infectious people never stop being so.")
        )
    if projection.matched_to(scenario, series) and not change:
        if any(curve.bands for curve in curves) and not any(curve.samples for curve in curves):
            notes.append(say("The bands are for the weekly reports themselves, with their noise."))
        if horizon := fits.horizon(scenario):
            notes.append(worded(horizon))
    edges = [edge for curve in curves for band in curve.bands for edge in (band.low, band.high)]
    if edges and not log and any((np.abs(edge) > band_reach(curves)).any() for edge in edges):
        notes.append(say("A band runs off the chart; the table has all of it."))
    summary = in_words(title, curves, unit, signed=bool(change))
    figure = time_series(curves, scenario, unit, log=log, signed=bool(change), dots=dots)
    data = partial(
        as_frame, curves, dots, f"{series}_{change}" if change else series, 100 if change == "percent" else 1
    )
    return Chart(id=id, title=title, figure=figure, summary=summary, data=data, note=" ".join(filter(None, notes)))


_SHOWN: dict[tuple[Unit, bool], Callable[[float], str]] = {
    ("people", False): formatting.people,
    ("people", True): formatting.signed_people,
    ("share", False): formatting.percent,
    ("share", True): formatting.signed_percent,
    ("number", False): formatting.reproduction_number,
    ("number", True): formatting.significant,
    ("level", False): formatting.significant,
    ("level", True): formatting.significant,
}


def in_words(title: str, curves: Sequence[Curve], unit: Unit = "people", *, signed: bool = False) -> str:
    """A chart's summary."""
    return f"{plain(title)}. " + " ".join(_in_words(curve, unit, signed) for curve in curves)


def _in_words(curve: Curve, unit: Unit, signed: bool) -> str:
    rows = np.flatnonzero(np.isfinite(curve.values) if signed else ~np.isnan(curve.values))
    if not rows.size:
        return say("{name}: no values.", name=curve.name)
    row = int(rows[np.abs(curve.values[rows]).argmax()])
    largest, last = (_SHOWN[unit, signed](float(curve.values[i])) for i in (row, rows[-1]))
    day = formatting.day(curve.start + timedelta(row))
    return say(
        "{name}: largest at {largest} on {day}, and ends at {last}.",
        name=curve.name,
        largest=largest,
        day=day,
        last=last,
    )


def as_frame(curves: Sequence[Curve], dots: Sequence[Dots], series: str, scale: float = 1) -> pd.DataFrame:
    import pandas as pd

    columns = []
    for curve in curves:
        days = np.datetime64(curve.start) + np.arange(len(curve.values))
        lines = [(curve.name, curve.values)]
        for band in curve.bands:
            lines.append((say("{name}, {band} low", name=curve.name, band=band.name), band.low))
            lines.append((say("{name}, {band} high", name=curve.name, band=band.name), band.high))
        for number, values in enumerate(curve.samples, 1):
            lines.append((say("{name}, run {number}", name=curve.name, number=number), values))
        columns += [pd.Series(scale * values, days, name=f"{series} ({name})") for name, values in lines]
    columns += [
        pd.Series(d.values, np.array(d.dates, dtype="datetime64[D]"), name=f"{series} ({d.name})") for d in dots
    ]
    return pd.concat(columns, axis="columns", sort=True).rename_axis("date").reset_index()
