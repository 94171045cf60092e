"""What is assumed before the weekly counts are fitted: which weeks, from where, and what may move.

The numbers in this folder were chosen on what `benchmarks/projections.py --tuning` scores. Run it after changing any.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import ceil

import numpy as np

from model_core.fitting import earlier
from model_core.fitting.following import beginning
from model_core.fitting.following.disease import Disease
from model_core.fitting.following.reaction import Reaction, reaction
from model_core.fitting.following.trend import Seasons, Trend, seasons, trend
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.walk import WANDERING_WEEKS
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.scenario.fitted import CONSTANTS, DYING_ROW, INFECTED_ROW, RESPONSE_ROW

_FITTED_DAYS, _MOST_DAYS, _FEWEST_COUNTS, _MOST_WEEKS = 56, 182, 4, 12
"""Sparse reports are followed further back, in steps longer than a week."""

_USUAL_GENERATION, _SLOWNESS = 6.5, (0.3, 5)
"""Days, and the range of a disease's own `responding_days` over that, which is its slowness."""
_USUAL_WANDER, _PAST_BY_WANDER, _FUTURE_BY_WANDER = 0.22, 0.7, 0.4
"""Transmission's steps go by these powers of the reports' wander over the usual. A calm spell may end."""
_BY_SLOWNESS = 0.45
"""And by this power of a slow disease's slowness. A fast one turns a small step into a large change in growth."""
_LUMPINESS = 0.85
"""A slow disease's cases come in clusters. Their noise is expected to be larger, by this power of the slowness."""
_RESPONSE_DEVIATION = 0.27
"""As a part of its strength. Growth that goes on as cases rise shows that concern is weak."""
_FIRST_INFECTED, _FIRST_DYING, _FIRST_TRANSMISSION, _FIRST_SEVERITY = 2.0, 0.7, 0.4, 1.0
_PAST_TRANSMISSION, _PAST_SEVERITY = 0.12, 0.2
_FUTURE_TRANSMISSION, _FUTURE_SEVERITY = 0.095, 0.1
"""These are deviations of logarithms: at the start, for each fitted week, and for each week to come."""
_CHANCE, _LUCK_BY_SLOWNESS, _FEW = 4, 2.5, 40
"""The variance of a week's luck is the first, times a power of the slowness, over the weekly cases plus the last."""


@dataclass(frozen=True)
class Prior:
    setting: Scenario
    """It runs over the fitted dates, with the likeliest constant values."""
    series: Sequence[Weeks]
    """The counts to fit."""
    trends: Sequence[Trend]
    """Of each. Its logarithms are for the last fitted week and each of those that follow."""
    seasons: Seasons | None
    slowness: float
    starts: Sequence[date]
    steps: dict[str, float]
    chance: float
    mean: Array
    root: Array
    """The logarithms that `walk.varied` takes are `mean + root @ z`, for a standard normal z."""
    replaced: dict[str, float]
    made_immune: float
    room: float
    """The part of those at risk whom the reports leave uninfected. Below 0, there are more cases than can be."""


def prior(own: Scenario, series: Sequence[Weeks], last: date, since: date | None) -> Prior:
    """`own` is the setting with the disease's own values. The first series sets the level of the outbreak."""
    primary, model = series[0], own.declaration
    start = _start(primary, last, since)
    fitted = [part for weeks in series if len(part := weeks[weeks.spans.origins >= start.toordinal()])]
    days = last.toordinal() + 7 * np.arange(WANDERING_WEEKS + 1, dtype=float)
    earlier_years = seasons(primary, last.toordinal(), WANDERING_WEEKS)

    before = Disease(beginning.before_the_outbreak(own, start, last, has_deaths=len(fitted) > 1))
    slowness = float(np.clip(before.responding_days / _USUAL_GENERATION, *_SLOWNESS))
    trends = [trend(weeks, days, max(slowness, 1) ** _LUMPINESS) for weeks in series[: len(fitted)]]
    each = beginning.infections_for_each(before, primary)
    infections = replace(primary.spans, counts=each * primary.a_week / 7 * primary.spans.days)
    immune = beginning.still_immune(before, primary, each, earlier_years)
    made_immune = rounded(earlier.made_immune(immune[0] / own.population, 1 - before.at_risk / own.population))
    disease = Disease(beginning.with_recovered(before, made_immune))

    growth, level = beginning.first_weeks(fitted[0], each)
    seen = beginning.seen_before_the_reports(primary.under_way, each)
    usual_peak = each * earlier_years.peak / 7 if earlier_years else 0
    concern = reaction(disease, infections, before=seen, usual_peak=usual_peak, slowness=slowness)
    so_far = max(earlier.reported_by(primary.observed, start) * primary.observed.fraction, 0) + seen / each * 7
    number = beginning.first_number(disease, so_far, level) if fitted[0].counts.any() else beginning.DYING_OUT
    parameters = {disease.transmission: beginning.transmission_for(number, disease, concern), **concern.parameters}
    severity = beginning.severity(disease, fitted, each) if fitted[1:] else {}
    parameters = {name: rounded(value, 4) for name, value in (parameters | severity).items()}
    setting = disease.setting.replace(parameters={**disease.setting.parameters, **parameters})
    infected = beginning.infected(Disease(setting), growth, level)
    initial = {**setting.initial, **infected, **concern.initial}
    setting = setting.replace(initial={name: rounded(count) for name, count in initial.items() if count})

    moving = {disease.transmission: _transmission_steps(trends[0].wander, slowness)}
    if severity:
        moving[",".join(severity)] = _Moving(_FIRST_SEVERITY, _PAST_SEVERITY, _FUTURE_SEVERITY)
    starts = _week_starts(start, last)
    root = _root(list(moving.values()), starts, concern, max(slowness, 1))
    # The reproduction number is what is expected to stay, so transmission makes up for what the model takes off it.
    numbers = np.array([disease.number_after((day - start).days + 3.5) for day in starts])
    mean = np.zeros(len(root))
    mean[CONSTANTS : CONSTANTS + len(starts)] = np.log(disease.number_for_each / numbers.clip(1e-30)).clip(-3, 3)
    latest = float(primary.a_week[-2:].mean()) * each * beginning.cases_for_each(disease)
    return Prior(
        setting=setting,
        series=fitted,
        trends=trends,
        seasons=earlier_years,
        slowness=slowness,
        starts=starts,
        steps={key: rounded(one.future, 3) for key, one in moving.items()},
        chance=rounded(min(np.sqrt(_CHANCE * slowness**_LUCK_BY_SLOWNESS / (latest + _FEW)), 1), 2),
        mean=mean,
        root=root,
        replaced={name: float(own.parameters.get(name, model.defaults[name])) for name in parameters},
        made_immune=made_immune,
        room=1 - immune[1] / before.at_risk,
    )


def rounded(value: float, digits: int = 5) -> float:
    """Further digits would only lengthen the link."""
    return float(f"{value:.{digits}g}")


def _start(primary: Weeks, last: date, since: date | None) -> date:
    """The day before the first that is fitted."""
    origins = primary.under_way.spans.origins
    ago = last.toordinal() - origins
    wanted = primary.spans.ends[-1] - origins <= _FITTED_DAYS
    wanted[-_FEWEST_COUNTS:] = True
    if since:
        wanted = origins >= since.toordinal() - 7
    wanted &= ago <= _MOST_DAYS
    wanted[-1] = True
    return date.fromordinal(int(origins[wanted][0]))


def _week_starts(start: date, last: date) -> list[date]:
    days = (last - start).days
    step = 7 * ceil(days / 7 / _MOST_WEEKS)
    return [start, *sorted(last - timedelta(ago - 1) for ago in range(step, days - 3, step))]


@dataclass(frozen=True)
class _Moving:
    """The deviations of a logarithm that takes a random walk."""

    first: float
    past: float
    future: float


def _transmission_steps(wander: float, slowness: float) -> _Moving:
    size, restlessness = min(slowness, slowness**_BY_SLOWNESS), wander / _USUAL_WANDER
    return _Moving(
        first=_FIRST_TRANSMISSION,
        past=_PAST_TRANSMISSION * size * restlessness**_PAST_BY_WANDER,
        future=_FUTURE_TRANSMISSION * size * restlessness**_FUTURE_BY_WANDER,
    )


def _root(moving: Sequence[_Moving], starts: Sequence[date], concern: Reaction, slowness: float) -> Array:
    """In the order of `RandomWalk.root`. The root times its transpose is the covariance."""
    weeks = len(starts)
    size = CONSTANTS + len(moving) * weeks
    root = np.zeros((size, size))
    rows = [slice(first, first + weeks) for first in range(CONSTANTS, size, weeks)]
    root[[INFECTED_ROW, DYING_ROW], INFECTED_ROW] = _FIRST_INFECTED
    root[DYING_ROW, DYING_ROW] = _FIRST_DYING
    if concern.parameters:  # transmission makes up for another strength, and a slow disease shows little of either
        root[RESPONSE_ROW, RESPONSE_ROW] = _RESPONSE_DEVIATION / slowness
        root[rows[0], RESPONSE_ROW] = _RESPONSE_DEVIATION / slowness * concern.damping
    lengths = np.diff([day.toordinal() for day in starts]) / 7
    for own, one in zip(rows, moving, strict=True):
        root[own, own] = np.tril(np.tile(np.r_[one.first, one.past * np.sqrt(lengths)], (weeks, 1)))
    for severity in rows[1:]:  # the dying at the start go with it
        root[DYING_ROW, severity.start] = _FIRST_SEVERITY
    return root
