"""Outbreaks with known values, as they would be reported."""

from typing import Any

import numpy as np

from epiheed.use_cases.fitting import fit
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.fitting.records import Observed, Request, Result
from model_core.fitting.reports import kind_of
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.sources import load

TRUTH = {"beta_c": 0.8348, "alpha_1": 0.0081}
TOWN = load("rivers-2020").replace(end="2020-08-12")
WRONG = TOWN.replace(parameters={"beta_c": 0.5, "alpha_1": 0.02})


def reported(output: str, values: Array | None = None, rows: Any = slice(None), **more: Any) -> Observed:
    """The town's own series, unless other values are given for those rows."""
    run = Run(TOWN)
    days = np.arange(TOWN.days + 1)[rows]
    counts = run[output][rows] if values is None else values
    dates = tuple(run.date(day) for day in days.tolist())
    series = Series(label="reports", kind=kind_of(output), dates=dates, values=tuple(map(float, counts)))
    return Observed(series=series, output=output, **more)


def noisy_total(rng: np.random.Generator) -> Observed:
    mean = Run(TOWN)["daily_admissions"]
    return reported("cumulative_admissions", 1 + rng.negative_binomial(10, 10 / (10 + mean)).cumsum())


def fitted(*observed: Observed, scenario: Scenario = WRONG, free: Any = tuple(TRUTH), **more: Any) -> Result:
    bounds = {name: pair for name, pair in free.items() if pair} if isinstance(free, dict) else {}
    return fit(Request(scenario=scenario.to_dict(), observed=observed, free=tuple(free), bounds=bounds, **more))


def values(result: Result) -> dict[str, float]:
    return {name: estimate.value for name, estimate in result.estimates.items()}


def warned(result: Result, code: str) -> dict[str, Any] | None:
    """The values of the warning with that code."""
    return next((warning.values for warning in result.warnings if warning.code == code), None)
