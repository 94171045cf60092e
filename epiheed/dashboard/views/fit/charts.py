"""A fit's charts, estimates and backtest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.charts.base import Trace
from epiheed.dashboard.components.charts.series import Dots, reports
from epiheed.dashboard.components.results import Chart, Figure, Finding, Table
from epiheed.use_cases import answer
from epiheed.words import effects, formatting
from epiheed.words import fits as fit_words
from epiheed.words.outcomes import label_of, noun_of
from epiheed.words.reading import answers, names
from epiheed.words.templates import Plural, say, say_as
from epiheed.words.text import verbatim
from model_core.analysis.judgement import fits
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.fitting import defaults
from model_core.fitting.curves import FittedCurve, fitted_curves
from model_core.fitting.records import Observed, Result
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import Estimate
from model_core.scenario.timeline import ONE_DAY
from model_core.scenario.varied import setting_target

if TYPE_CHECKING:
    import pandas as pd


_READ_THE_WARNINGS = Plural(
    "Read the warning before you rely on it.", "Read the warnings before you rely on it.", "count"
)
_AS_READ = Plural(
    "{kind}: {count} report, {dates}. The last is {last}.",
    "{kind}: {count} reports, {dates}. The last is {last}.",
    "count",
    count=formatting.whole,
)


@dataclass(frozen=True)
class Shown:
    """Reports beside a scenario: the fitted one if there is a result, or else the one in the panel."""

    scenario: Scenario
    observed: Sequence[Observed]
    since: date | None
    until: date | None
    result: Result | None = None


def finding(fitted: Scenario, warnings: int) -> Finding:
    """Of a scenario that holds its fit. `warnings` is how many stand below it."""
    fit, advice = fitted.fit, f" {_READ_THE_WARNINGS(count=warnings)}" if warnings else ""
    assert fit
    if fitted.walk:
        return Finding(effects.next_weeks(answer.next_weeks(fitted.baseline)) + advice, fit_words.track_record(fitted))
    misses = fit_words.misses(fitted.declaration, ((one.output, one.miss) for one in fit.series))
    implied = fits.implied(Run(fitted.baseline), fit.last)
    return Finding(say("The fitted model is off by {misses}.", misses=misses) + advice, str(implied.fact))


def beside_reports(shown: Shown) -> list[Chart]:
    """For each series, the curve through the reports and what it leaves over."""
    spread = shown.result.spread if shown.result else None
    curves = fitted_curves(shown.scenario, shown.observed, spread, shown.until, shown.since)
    charts, prefix = [], "fit" if shown.result else "now"
    for number, (observed, curve) in enumerate(zip(shown.observed, curves, strict=True), 1):
        what, name = (
            label_of(shown.scenario.declaration, observed.output),
            say("Fitted") if spread else say("This scenario"),
        )
        if observed.series.kind == "new" and any(b - a > ONE_DAY for a, b in pairwise(curve.dates)):
            things = noun_of(shown.scenario.declaration, observed.output)
            what = formatting.capitalized(say("{things} between reports", things=things))
        summary = say(
            "On {day}, the report is {reported} and the model has {model}.",
            day=formatting.day(curve.dates[-1]),
            reported=formatting.people(curve.reported[-1]),
            model=formatting.people(curve.model[-1]),
        )
        band = say("The band is the 95% interval of the curve; single reports scatter more widely.")
        data = partial(_frame, curve)
        charts.append(
            Chart(
                id=f"{prefix}-{number}",
                title=say("{what}: model and reports", what=what),
                figure=fit_figure(curve, name),
                summary=summary,
                data=data,
                note=f"{summary} {band}" if spread else summary,
            )
        )
        residuals = reports([Dots(say("Reported less model"), curve.dates, curve.residuals)])
        runs = say("In a good fit these scatter around 0; long runs on one side show something that the model lacks.")
        if observed.series.kind == "cumulative":
            runs = say("Errors in a running total carry over from day to day, so these wander even in a good fit.")
        largest = say("The largest residual is {count}.", count=formatting.people(np.abs(curve.residuals).max()))
        charts.append(
            Chart(
                id=f"{prefix}-residuals-{number}",
                title=say("{what}: residuals", what=what),
                figure=residuals,
                summary=largest,
                data=data,
                note=runs,
            )
        )
    return charts


def _frame(curve: FittedCurve) -> pd.DataFrame:
    import pandas as pd

    columns = {name: getattr(curve, name) for name in ("reported", "model", "low", "high", "residuals")}
    naive = {"naive": np.r_[np.full(curve.fitted, np.nan), curve.naive]} if len(curve.naive) else {}
    return pd.DataFrame({"date": np.array(curve.dates, dtype="datetime64[s]"), **columns, **naive})


def estimates(scenario: Scenario, estimated: Mapping[str, Estimate]) -> Table:
    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([{"parameter": name, **found.model_dump()} for name, found in estimated.items()])

    rows = [
        [
            str(defaults.free_label(scenario, setting_target(name, scenario))),
            formatting.significant(found.value),
            say("{low} to {high}", low=formatting.significant(found.low), high=formatting.significant(found.high)),
        ]
        for name, found in estimated.items()
    ]
    note = say("The intervals allow for noise in the reports, but not for the model being wrong.")
    head = [say("Parameter"), say_as("noun", "Estimate"), say("95% interval")]
    return Table(id="estimates", title=say("Estimates"), head=head, rows=rows, note=note, data=data)


def backtests(result: Result) -> list[Table]:
    """One for each series that had reports held back. They share one file."""
    tests = [(label, test) for (label, _), test in zip(result.series, result.backtests, strict=True) if test]

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([{"series": label, **test.model_dump()} for label, test in tests])

    return [
        Table(
            id="backtest" if number == 1 else f"backtest-{number}",
            title=say("Backtest on the reports held back"),
            head=[verbatim(names.of_series(label)), say("On the last day"), say("Typical error")],
            rows=[
                [say("Reported"), formatting.people(test.reported), ""],
                [say("The fitted model"), formatting.people(test.projected), formatting.people(test.rmse)],
                [say("A naive projection"), formatting.people(test.naive), formatting.people(test.naive_rmse)],
            ],
            note=str(test.verdict),
            data=data,
        )
        for number, (label, test) in enumerate(tests, 1)
    ]


def read_id(slot: str) -> str:
    return f"reported-{slot}"


def as_read(slot: str, series: Series) -> Chart:
    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({"date": np.array(series.dates, dtype="datetime64[s]"), "value": series.values})

    span = formatting.dates(series.dates[0], series.dates[-1])
    last = formatting.significant(series.values[-1], 12)
    summary = _AS_READ(kind=answers.label("kind", series.kind), count=len(series.dates), dates=span, last=last)
    figure = reports([Dots(names.of_series(series.label), series.dates, np.array(series.values))])
    return Chart(id=read_id(slot), title=say("What was read"), figure=figure, summary=summary, data=data, note=summary)


def fit_figure(curve: FittedCurve, name: str) -> Figure:
    parts = ((say("Reported"), slice(curve.fitted), False), (say("Held back"), slice(curve.fitted, None), True))
    figure = reports(
        [Dots(label, curve.dates[p], curve.reported[p], hollow) for label, p, hollow in parts if curve.dates[p]]
    )
    if (curve.high > curve.low).any():
        fill = {"fill": "tonexty", "fillcolor": base.translucent(base.SCENARIO, 0.25), "legendrank": 2000}
        figure["data"][:0] = [
            _line(curve.dates, curve.low, "", line={"width": 0}, showlegend=False, hoverinfo="skip"),
            _line(curve.dates, curve.high, formatting.percent(0.95), line={"width": 0}, hoverinfo="skip", **fill),
        ]
    figure["data"].append(_line(curve.dates, curve.model, name, line={"color": base.SCENARIO, "width": 2.5}))
    if curve.fitted and len(curve.naive):
        dashed = {"color": base.BASELINE, "width": 2, "dash": "dash"}
        figure["data"].append(_line(curve.dates[curve.fitted :], curve.naive, say("Naive"), line=dashed))
    # The reports stay readable even where the model is far above them.
    top = float(np.max(curve.reported))
    span = figure["layout"]["yaxis"]["range"]
    span[1] = max(span[1], 1.06 * min(float(curve.high.max()), 6 * max(top, 1)))
    return figure


def _line(dates: Sequence[date], values: Array, name: str, **style: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": list(map(str, dates)),
        "y": base.packed(values),
    } | style
