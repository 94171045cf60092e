"""What is assumed before the weekly counts are fitted: where the run starts, and what may move.

The numbers in this folder were chosen on what `benchmarks/projections.py --tuning` scores. Run it after changing any.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import ceil

import numpy as np

from model_core.analysis.outcomes import noun
from model_core.errors import InputError
from model_core.fitting import earlier
from model_core.fitting.following.disease import Disease
from model_core.fitting.following.reaction import Reaction, reaction
from model_core.fitting.following.trend import YEAR, Seasons, Trend, seasons, trend
from model_core.fitting.following.weeks import Spans, Weeks
from model_core.fitting.walk import WANDERING_WEEKS
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.model.transmission import transmission
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import CONSTANTS, DYING_ROW, INFECTED_ROW, RESPONSE_ROW

_FITTED_DAYS, _MOST_DAYS, _FEWEST_COUNTS, _MOST_WEEKS = 56, 182, 4, 12
"""Sparse reports are followed further back, in steps longer than a week."""
_FEW_PEOPLE = 10
"""After so many reported people, an outbreak is no longer expected to spread at the disease's own pace."""
_DYING_OUT = 0.6
"""The reproduction number that is expected where the fitted weeks have no case at all."""
_NOTICING_DAYS = 28

_USUAL_GENERATION, _SLOWNESS = 6.5, (0.3, 5)
"""Days, and the range of a disease's own over that, which is its slowness."""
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
_LEAST_SEVERITY = 1e-4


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


def replaced(model: Model) -> list[str]:
    """Whatever later values the setting has for these give way to the fit's."""
    response = [model.response.strength, model.response.level, model.response.fades] if model.response else []
    return [*filter(None, [transmission(model)]), *response]


def prior(own: Scenario, series: Sequence[Weeks], last: date, since: date | None) -> Prior:
    """`own` is the setting with the disease's own values. The first series sets the level of the outbreak."""
    primary, model = series[0], own.declaration
    start = _start(primary, last, since)
    fitted = [part for weeks in series if len(part := weeks[weeks.spans.origins >= start.toordinal()])]
    days = last.toordinal() + 7 * np.arange(WANDERING_WEEKS + 1, dtype=float)
    earlier_years = seasons(primary, last.toordinal(), WANDERING_WEEKS)

    before = Disease(_before_the_outbreak(own, start, last, has_deaths=len(fitted) > 1))
    slowness = float(np.clip(before.generation_days / _USUAL_GENERATION, *_SLOWNESS))
    trends = [trend(weeks, days, max(slowness, 1) ** _LUMPINESS) for weeks in series[: len(fitted)]]
    each = _infections_for_each(before, primary)
    infections = replace(primary.spans, counts=each * primary.a_week / 7 * primary.spans.days)
    immune = _still_immune(before, primary, each, earlier_years)
    made_immune = rounded(earlier.made_immune(immune[0] / own.population, 1 - before.at_risk / own.population))
    disease = Disease(_with_recovered(before, made_immune))

    growth, level = _first_weeks(fitted[0], each)
    seen = _seen_before_the_reports(primary.under_way, each)
    usual_peak = each * earlier_years.peak / 7 if earlier_years else 0
    concern = reaction(disease, infections, before=seen, usual_peak=usual_peak, slowness=slowness)
    so_far = max(earlier.reported_by(primary.observed, start) * primary.observed.fraction, 0) + seen / each * 7
    number = _first_number(disease, so_far, level) if fitted[0].counts.any() else _DYING_OUT
    parameters = {disease.transmission: _transmission_for(number, disease, concern), **concern.parameters}
    severity = _severity(disease, fitted, each) if fitted[1:] else {}
    parameters = {name: rounded(value, 4) for name, value in (parameters | severity).items()}
    setting = disease.setting.replace(parameters={**disease.setting.parameters, **parameters})
    infected = _infected(Disease(setting), growth, level)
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
    latest = float(primary.a_week[-2:].mean()) * each * _cases_for_each(disease)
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


def _before_the_outbreak(own: Scenario, start: date, last: date, *, has_deaths: bool) -> Scenario:
    """The setting on the fitted dates, with nobody infected. Reported deaths show that their rate is not 0."""
    model = own.declaration
    severity = model.severity if has_deaths else ()
    setting = edits.without_later_values(own, [*replaced(model), *severity])
    values = {**model.defaults, **setting.parameters}
    least = {} if any(values[name] for name in severity) else dict.fromkeys(severity, _LEAST_SEVERITY)
    kept = set(model.index) - {model.names[0], *model.infected, *model.totals, model.response and model.response.signal}
    return setting.replace(
        start=start,
        end=last,
        phases=[p.model_copy(update={"restart": None}) if p.start <= last else p for p in setting.phases],
        initial={name: count for name, count in setting.initial.items() if name in kept},
        parameters={**setting.parameters, **least},
    )


def _infections_for_each(disease: Disease, weeks: Weeks) -> float:
    """How many infections one reported person stands for."""
    if (count := disease.each_infection(weeks.count)) < 1e-9:
        what = noun(disease.model, weeks.count)
        raise InputError(f"This disease is set to cause no {what}, so they cannot be fitted. Fit cases instead.")
    return 1 / (count * weeks.observed.fraction)


def _cases_for_each(disease: Disease) -> float:
    return disease.each_infection("cases") if "cases" in disease.model.counts else 1


def _still_immune(disease: Disease, weeks: Weeks, each: float, earlier_years: Seasons | None) -> tuple[float, float]:
    """How many the reported infections leave immune at the start of the run, and at its end.

    A disease that comes back each year leaves no lasting immunity, whatever the setting says.
    """
    reports, setting, found = Spans.of(weeks.observed.series), disease.setting, []
    first = max(earlier.reported_by(weeks.observed, setting.end) * weeks.observed.fraction - reports.counts.sum(), 0)
    comes_back = earlier_years and earlier_years.agreement > 0 and not disease.waning
    for day in (setting.start, setting.end):
        ago = day.toordinal() - np.r_[reports.origins[0], reports.ends]
        left = np.exp(-disease.waning * ago.clip(0)) * (ago >= 0) * (ago < YEAR if comes_back else 1)
        found.append(each * max(float(left @ np.r_[first, reports.counts]), 0) if disease.model.after_infection else 0)
    return found[0], found[1]


def _with_recovered(disease: Disease, share: float) -> Scenario:
    """They come from the first compartment, and from the other susceptible ones as far as that has no room."""
    setting, others = disease.setting, disease.model.susceptible[1:]
    most = 0.8 * (disease.at_risk - share * setting.population)
    part = min(most / max(sum(disease.state[name] for name in others), 1e-30), 1)
    initial = {name: count * (part if name in others else 1) for name, count in setting.initial.items()}
    return setting.replace(**edits.with_recovered(setting, initial, share))


def _first_weeks(weeks: Weeks, each: float) -> tuple[float, float]:
    """The growth a day, and the daily infections, with which these weeks begin."""
    start = float(weeks.spans.origins[0])
    first, second = trend(weeks[:4], start + np.array([3.5, 10.5])).logs
    return float(second - first) / 7, each * float(np.exp(first)) / 7


def _seen_before_the_reports(weeks: Weeks, each: float) -> float:
    """As daily infections. Reports that begin with many begin in the midst of an outbreak, which people have seen."""
    growth, level = _first_weeks(weeks, each)
    first = float(weeks.a_week[0])
    return level / (1 + _NOTICING_DAYS * max(growth, 0)) * first**2 / (first**2 + _FEW_PEOPLE**2)


def _first_number(disease: Disease, reported: float, infections: float) -> float:
    """A new outbreak is expected to spread at the disease's own pace, and one with `reported` people to be steady."""
    own = max(disease.number_for_each * disease.values[disease.transmission], 1)
    return float(own ** (_FEW_PEOPLE / (_FEW_PEOPLE + reported)) * max(1 - disease.arrivals / infections, 0.1))


def _transmission_for(number: float, disease: Disease, concern: Reaction) -> float:
    lowest, highest = disease.model.parameters[disease.transmission].allowed
    return float(np.clip(number * np.exp(concern.damping) / disease.number_for_each, 1.1 * lowest, 0.9 * highest))


def _severity(disease: Disease, fitted: Sequence[Weeks], each: float) -> dict[str, float]:
    """Its parameters, scaled to give the reported deaths. The disease's own values count for one death."""
    primary, deaths = fitted
    expected = primary.a_week.mean() / 7 * deaths.days.sum() * each * disease.each_infection("deaths")
    factor = (deaths.counts.sum() / deaths.observed.fraction + 1) / (expected + 1)
    values = {name: disease.values[name] for name in disease.severity}
    factor = min([factor, *(0.9 * disease.model.parameters[name].allowed[1] / value for name, value in values.items())])
    return {name: factor * value for name, value in values.items()}


def _infected(disease: Disease, growth: float, infections: float) -> Mapping[str, float]:
    """As many in each stage as so many daily infections keep there, but at most a part of those who could be."""
    stages = disease.growing(growth)
    infections = min(infections, disease.state[disease.model.names[0]] / 10 / sum(stages.values()))
    return {name: infections * count for name, count in stages.items()}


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
