"""The reports to expect in the weeks after today: the fit's draws, with the noise of reporting on top."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from model_core import limits
from model_core.analysis import outcomes
from model_core.analysis.samples import sample
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.fitting.uncertainty import Uncertainty
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import Matched

LEVELS = (0.01, 0.025, *(round(0.05 * step, 2) for step in range(1, 20)), 0.975, 0.99)
"""The quantiles that forecast hubs ask for."""
_REPORTS_A_DRAW = 5
_TAILS, _WIDER = 3, 1.2
"""Reports to come are noisier than those so far suggest, since lumps and gaps are rare."""
_MOST_LOG_NOISE = 4


@dataclass(frozen=True)
class Projection:
    """One series."""

    output: str
    """What is counted, such as "cases"; or the name of a current number."""
    dates: Sequence[date]
    """The last day of each week."""
    reports: Array
    """`[week, possible report]`."""

    def quantiles(self, levels: Sequence[float] = LEVELS) -> Array:
        """`[week, level]`."""
        return np.quantile(self.reports, levels, axis=1).T

    def total(self) -> list[float]:
        """Over all its weeks: the low end of the 95% range, the median, and the high end."""
        return [float(round(count)) for count in np.quantile(self.reports.sum(axis=0), [0.025, 0.5, 0.975])]


def project(scenario: Scenario, weeks: int) -> list[Projection]:
    """Of each fitted series. The scenario's intervention is in force, and its end does not matter."""
    uncertainty, fit = Uncertainty(), scenario.fit
    if not fit:
        raise InputError(Fact("fitting.no-fit"))
    if not uncertainty.fit_of(scenario):
        raise InputError(Fact("fitting.setting-changed"))
    today = scenario.today or fit.last
    most = (limits.DAYS - (today - scenario.start).days) // 7
    if isinstance(weeks, bool) or weeks not in range(1, most + 1):
        raise InputError(Fact("fitting.weeks", weeks=excerpt(weeks), most=most))
    longer = scenario.replace(end=today + timedelta(weeks=weeks))
    series = {_series_of(matched): matched for matched in fit.series}
    drawn = sample(longer, uncertainty.draws(longer), list(series))
    return [reported(longer, matched, drawn.series[name]) for name, matched in series.items()]


def _series_of(matched: Matched) -> str:
    count = outcomes.count_of(matched.output)
    return f"weekly_{count}" if count else matched.output


def matched_to(scenario: Scenario, series: str) -> Matched | None:
    """The fitted series whose reports this weekly series stands for."""
    fit = scenario.valid_fit if outcomes.is_weekly(series) else None
    return next((matched for matched in fit.series if _series_of(matched) == series), None) if fit else None


def reported(scenario: Scenario, matched: Matched, drawn: Array) -> Projection:
    """`drawn` is the weekly series, as `[row, draw]`. Each week has its own seed, so that the end changes none."""
    assert scenario.fit
    today = scenario.today or scenario.fit.last
    rows = range((today - scenario.start).days + 7, scenario.days + 1, 7)
    means = matched.fraction * np.tile(drawn[rows][:, ~np.isnan(drawn[-1])], _REPORTS_A_DRAW).clip(0)
    if rows and not means.size:
        raise InputError(Fact("fitting.no-draw-allowed"))
    reports = np.empty_like(means)
    for week, mean in enumerate(means):
        rng = np.random.default_rng(week)
        reports[week] = rng.poisson(np.minimum(mean * _noise(scenario, matched, len(mean), rng), 1e15))
    dates = [scenario.start + timedelta(row) for row in rows]
    return Projection(outcomes.count_of(matched.output) or matched.output, dates, reports)


def _noise(scenario: Scenario, matched: Matched, count: int, rng: np.random.Generator) -> Array:
    """Factors on the mean, beyond chance."""
    if matched.dispersion is None:
        return np.ones(count)
    if not scenario.walk:  # the negative binomial that was fitted
        return rng.gamma(matched.dispersion, size=count) / matched.dispersion
    errors = _WIDER * rng.permutation(_heavy_tailed(count)) / np.sqrt(matched.dispersion)
    return np.asarray(np.exp(np.clip(errors, -_MOST_LOG_NOISE, _MOST_LOG_NOISE)))


@lru_cache(maxsize=8)
def _heavy_tailed(count: int) -> Array:
    """Evenly spaced quantiles of Student's t."""
    from scipy.special import stdtrit

    return np.asarray(stdtrit(_TAILS, (np.arange(count) + 0.5) / count))
