"""How transmission is expected to change in the weeks to come.

Left alone, the fitted model knows only concern and immunity. The reports' own trend and earlier seasons know more, so
the three are averaged, and transmission is set to follow that average. A campaign then acts through the model.
"""

from datetime import timedelta

import numpy as np

from model_core.analysis.runs import Runs
from model_core.fitting.following.estimate import slopes
from model_core.fitting.following.prior import Prior
from model_core.fitting.walk import WANDERING_WEEKS
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import weeks_after
from model_core.scenario.targets import DatedFactor, Draws
from model_core.scenario.varied import Batch

_CONTAINMENT = 0.3
"""People who respond have time to contain a slow disease. Its transmission falls by this power of its slowness."""
_CALM = 0.08
"""The trend and the model count alike where growth wanders by so much. The calmer it is, the more the trend counts."""
_SEASONS = 0.3
"""The part of earlier seasons, where they agree well."""
_NEAR_THE_PEAK = 0.06
"""At the level of earlier seasons' peak, weekly growth is lower by so much."""
_FADING = 0.9
"""What is left of the trend's part from one week to the next."""
_CLOSE, _STEP, _WIDEST = 0.05, 0.15, np.log(3)
"""Of logarithms: how near the run is to come to the average, a usual week's change in transmission, and the most."""


def factors(assumed: Prior, fitted: Scenario) -> tuple[float, ...]:
    """On transmission, for each week after the last report."""
    from scipy.optimize import least_squares

    name, primary = next(iter(assumed.steps)), assumed.series[0]
    longer = fitted.model_copy(update={"end": fitted.end + timedelta(weeks=WANDERING_WEEKS)})
    starts = weeks_after(fitted.end, WANDERING_WEEKS)
    values = Runs.of(Batch.of(fitted, {})).segments[-1].values
    most = min(_WIDEST, np.log(fitted.declaration.parameters[name].allowed[1] / max(float(values[name]), 1e-30)))

    def weekly(logs: Array) -> Array:
        """The logarithms of the reports to expect in the last fitted week and those after it, as `[week, run]`."""
        by_week = zip(starts, np.exp(logs.clip(-_WIDEST, most)), strict=True)
        draws: Draws = {DatedFactor((name,), start=start, days=7): factor for start, factor in by_week}
        total = Runs.of(Batch.of(longer, draws)).series(f"cumulative_{primary.count}")
        rows = np.arange(fitted.days - 7, longer.days + 1, 7).clip(0)
        counts = np.diff(total[rows], axis=0) * 7 / np.diff(rows)[:, None]
        return np.asarray(np.log(primary.observed.fraction * counts.clip(0) + 0.5))

    power = _CONTAINMENT if fitted.declaration.response else 0
    contained = np.full((WANDERING_WEEKS, 1), -power * np.log(max(assumed.slowness, 1)))
    own = weekly(contained)[:, 0]
    goal = _average(assumed, own)
    # Small counts and distant weeks need not be met closely.
    slack = np.sqrt(_CLOSE**2 + np.exp(-own[1:]))[:, None] * np.arange(1, WANDERING_WEEKS + 1)[:, None] ** 0.5

    def residuals(logs: Array) -> Array:
        steps = np.diff(logs - contained, axis=0, prepend=0) / (_STEP * np.sqrt(assumed.slowness))
        return np.vstack([(weekly(logs)[1:] - goal[1:, None]) / slack, steps])

    def at(logs: Array, /) -> Array:
        return residuals(logs[:, None])[:, 0]

    def jacobian(logs: Array, /) -> Array:
        return slopes(residuals, logs)

    found = least_squares(at, contained[:, 0], jacobian, ftol=1e-2, max_nfev=6).x
    return tuple(np.exp(found.clip(-_WIDEST, most)).round(3).tolist())


def _average(assumed: Prior, own: Array) -> Array:
    """Of the logarithms of the weekly counts, from the last fitted week on. `own` are the model's."""
    trend, seasons = assumed.trends[0].logs, assumed.seasons
    first_part = 1 / (1 + (assumed.trends[0].wander / _CALM) ** 2)
    part = first_part * _FADING ** np.arange(WANDERING_WEEKS)
    level, growth = own[0] + first_part * (trend[0] - own[0]), (1 - part) * np.diff(own) + part * np.diff(trend)
    if seasons:
        part_of_seasons = _SEASONS * seasons.agreement
        growth = (1 - part_of_seasons) * growth + part_of_seasons * seasons.growth
        nearness = min(np.exp(level) / seasons.peak, 1.5)
        growth -= _NEAR_THE_PEAK * nearness * _FADING ** np.arange(WANDERING_WEEKS)
    return np.asarray(level + np.r_[0, growth.cumsum()])
