"""A fit's charts, estimates and backtest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from components.charts.series import Dots, reports
from components.elements import html
from components.state import Node
from components.ui import blocks
from model_core import formatting
from model_core.analysis import outcomes
from model_core.fitting import defaults
from model_core.fitting.curves import Curve, fitted_curves
from model_core.fitting.records import Observed, Result
from model_core.scenario import Scenario
from model_core.scenario.targets import Target
from model_core.scenario.timeline import ONE_DAY
from pages.fit.figures import fit_figure

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Shown:
    """Reports beside a scenario: the fitted one if there is a result, or else the one in the panel."""

    scenario: Scenario
    observed: Sequence[Observed]
    since: date | None
    until: date | None
    result: Result | None = None


def finding(result: Result, shown: Shown) -> str:
    error, before = (formatting.people(errors[0]) for errors in (result.rmse_by_series, result.rmse_before))
    curve = fitted_curves(shown.scenario, shown.observed[:1], None, shown.until, shown.since)[0]
    part = formatting.percent(result.rmse_by_series[0] / np.abs(curve.reported[: curve.fitted]).mean())
    first = " on the first series" * (len(result.rmse_by_series) > 1)
    warnings = f" Read the warning{'s' * (len(result.warnings) > 1)} before you rely on it." * bool(result.warnings)
    miss = f"about {error}{first} ({part} of the average report)"
    return f"The fitted curve misses a report by {miss}, against {before} before the fit.{warnings}"


def charts(shown: Shown) -> list[tuple[blocks.Chart, blocks.Chart]]:
    """For each series, the curve through the reports and what it leaves over."""
    spread = shown.result.spread if shown.result else None
    curves = fitted_curves(shown.scenario, shown.observed, spread, shown.until, shown.since)
    pairs = []
    for observed, curve in zip(shown.observed, curves, strict=True):
        what, name = (
            outcomes.label(shown.scenario.declaration, observed.output),
            "Fitted" if spread else "This scenario",
        )
        if observed.series.kind == "new" and any(b - a > ONE_DAY for a, b in pairwise(curve.dates)):
            what = (
                f"{formatting.capitalized(outcomes.noun(shown.scenario.declaration, observed.output))} between reports"
            )
        reported, model = (formatting.people(values[-1]) for values in (curve.reported, curve.model))
        summary = f"On {formatting.day(curve.dates[-1])}, {reported} were reported and the model has {model}."
        band = " The band is the 95% interval of the curve; single reports scatter more widely." * bool(spread)
        data = partial(_frame, curve)
        fit = blocks.Chart(f"{what}: model and reports", fit_figure(curve, name), summary, data, summary + band)
        residuals = reports([Dots("Reported less model", curve.dates, curve.residuals)])
        runs = "In a good fit these scatter around 0; long runs on one side show something that the model lacks."
        if observed.series.kind == "cumulative":
            runs = "Errors in a running total carry over from day to day, so these wander even in a good fit."
        largest = f"The largest residual is {formatting.people(np.abs(curve.residuals).max())}."
        pairs.append((fit, blocks.Chart(f"{what}: residuals", residuals, largest, data, runs)))
    return pairs


def _frame(curve: Curve) -> pd.DataFrame:
    import pandas as pd

    columns = {name: getattr(curve, name) for name in ("reported", "model", "low", "high", "residuals")}
    naive = {"naive": np.r_[np.full(curve.fitted, np.nan), curve.naive]} if len(curve.naive) else {}
    return pd.DataFrame({"date": np.array(curve.dates, dtype="datetime64[s]"), **columns, **naive})


def estimates(result: Result) -> blocks.Card:
    scenario = Scenario.from_dict(result.scenario)

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([{"parameter": name, **found.model_dump()} for name, found in result.estimates.items()])

    rows = [
        [
            defaults.free_label(scenario, Target.in_setting_of(scenario, name)),
            formatting.significant(found.value),
            f"{formatting.significant(found.low)} to {formatting.significant(found.high)}",
        ]
        for name, found in result.estimates.items()
    ]
    note = html.P("The intervals allow for noise in the reports, but not for the model being wrong.", className="note")
    table = blocks.table(["Parameter", "Estimate", "95% interval"], rows, "Estimates", "figures")
    return blocks.Card("estimates", "Estimates", [table, note], data)


def backtest(result: Result, labels: Sequence[str]) -> blocks.Card | None:
    tests = [(label, test) for label, test in zip(labels, result.backtests, strict=False) if test]
    if not tests:
        return None

    def data() -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([{"series": label, **test.model_dump()} for label, test in tests])

    body: list[Node] = []
    for label, test in tests:
        rows = [
            ["Reported", formatting.people(test.reported), ""],
            ["The fitted model", formatting.people(test.projected), formatting.people(test.rmse)],
            ["A naive projection", formatting.people(test.naive), formatting.people(test.naive_rmse)],
        ]
        head: list[Node] = [html.Span(label), "On the last day", "Typical error"]
        body += [html.P(test.verdict), blocks.table(head, rows, "Backtest", "figures")]
    return blocks.Card("backtest", "Backtest on the reports held back", body, data)
