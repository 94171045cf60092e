"""The reports beside the model, for charts and for scoring."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from model_core.analysis.runs import Runs
from model_core.fitting.covariance import Z_95
from model_core.fitting.objective import apart, modelled
from model_core.fitting.records import Observed
from model_core.fitting.reports import Reports, lined_up, reaching
from model_core.fitting.spread import in_unit_cube
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.fitted import Spread

_WIDEST = np.log(1e3)
"""A band that reaches a thousand times the curve has said all that it can."""


@dataclass(frozen=True)
class FittedCurve:
    """One series. Every array has a value for each date, except `naive`."""

    dates: tuple[date, ...]
    reported: Array
    model: Array
    low: Array
    high: Array
    """The 95% band of the curve itself. Single reports scatter more widely."""
    fitted: int
    """How many of the dates are fitted. The rest are held back."""
    naive: Array
    """For `dates[fitted:]`."""

    @property
    def residuals(self) -> Array:
        return self.reported - self.model


def fitted_curves(
    scenario: Scenario,
    observed: Sequence[Observed],
    spread: Spread | None = None,
    until: date | None = None,
    since: date | None = None,
) -> list[FittedCurve]:
    """A curve for each series. With a spread, the scenario is the fitted one; without, the band has no width."""
    if spread and scenario.today:  # the baseline alone was fitted
        scenario = scenario.baseline.without_today
    series = [lined_up(scenario, one, since, until) for one in observed]
    scenario = reaching(scenario, max(int(reports.rows[-1]) for reports in series))
    runs = Runs(scenario, timeline.segments(scenario))
    stacked = np.concatenate([reports.modelled(runs)[:, 0] for reports in series])
    reach = np.exp(_log_half_widths(scenario, series, spread)) if spread else np.ones_like(stacked)
    return [
        FittedCurve(
            tuple(scenario.start + timedelta(days=row) for row in reports.rows.tolist()),
            reports.values,
            model,
            model / factor,
            model * factor,
            reports.fitted,
            reports.naive() if reports.fitted else np.zeros(len(model)),
        )
        for reports, model, factor in zip(series, apart(series, stacked), apart(series, reach), strict=True)
    ]


def _log_half_widths(scenario: Scenario, series: Sequence[Reports], spread: Spread) -> Array:
    """The delta method, on the logarithm because growth is close to linear there."""
    space, centre, covariance = in_unit_cube(scenario, spread)
    slopes = space.slopes(lambda points: np.log(np.maximum(modelled(space, series, points), 0) + 1e-3), centre)
    variances = np.maximum(((slopes @ covariance) * slopes).sum(axis=1), 0)
    return np.asarray(np.minimum(Z_95 * np.sqrt(variances), _WIDEST))
