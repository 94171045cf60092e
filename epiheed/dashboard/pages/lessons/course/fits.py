"""A lesson's simulated reports, and fits to them."""

from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

import numpy as np

from epiheed.dashboard.pages.lessons.course.schema import Fit, Reports
from epiheed.use_cases.fitting import fit
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.fitting.curves import fitted_curves
from model_core.fitting.records import Observed, Request
from model_core.model.expressions import Array
from model_core.resources import cached
from model_core.scenario import Scenario
from model_core.scenario.varied import assigned, setting_target

_DISPERSION = 50
_CODE = sha256(Path(__file__).read_bytes()).hexdigest()
"""The cache knows when the core has changed, but not when this file has."""


@dataclass(frozen=True)
class Fitted:
    scenario: Scenario
    low: Array
    high: Array
    """The 95% band of the reported series, for each row of the run."""


def simulated(run: Run, reports: Reports) -> Observed:
    """A count for each day after the first, with negative-binomial noise."""
    rng, days = np.random.default_rng(reports.seed), run.scenario.days
    counts = rng.poisson(run[reports.series][1:] * rng.gamma(_DISPERSION, 1 / _DISPERSION, days))
    dates = tuple(run.date(row) for row in range(1, days + 1))
    series = Series(label="Simulated reports", kind="new", dates=dates, values=tuple(map(float, counts)))
    return Observed(series=series, output=reports.series)


def fitted(scenario: Scenario, observed: Observed, wanted: Fit) -> Fitted:
    request = Request(
        scenario=scenario.to_dict(),
        observed=(observed,),
        free=tuple(wanted.free),
        bounds=dict(wanted.free),
        from_today=False,
        until=wanted.until,
        method="negative-binomial",
    )

    def estimates_and_band() -> Array:
        result = fit(request)
        [curve] = fitted_curves(Scenario.from_dict(result.scenario), [observed], result.spread, wanted.until)
        values = [result.estimates[name].value for name in wanted.free]
        return np.concatenate([values, [0], curve.low, [0], curve.high])

    values, band = np.split(
        cached(["lesson", _CODE, request.model_dump(mode="json")], estimates_and_band), [len(wanted.free)]
    )
    targets = (setting_target(name, scenario) for name in wanted.free)
    low, high = band.reshape(2, -1)[:, : scenario.days + 1]
    return Fitted(assigned(scenario, dict(zip(targets, values.tolist(), strict=True))), low, high)
