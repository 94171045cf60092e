"""What is assumed before the weekly counts are fitted: where the run starts, and what may move.

The numbers here and in `reaction` were chosen on the tuning places of `benchmarks/projections.py`.
Run it after changing any.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from math import ceil

import numpy as np

from model_core.analysis.outcomes import R_T
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.fitting import earlier
from model_core.fitting.following import reaction
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.walk import DYING
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.fitted import CONSTANTS, DYING_ROW, INFECTED_ROW, KAPPA_ROW

REPLACED = ("R_0", "kappa", "alarm", "fade_days")
"""Whatever later values the setting has for these give way to the fit's."""
_FITTED_DAYS, _MOST_DAYS, _FEWEST_COUNTS, _MOST_WEEKS = 56, 182, 4, 12
"""Sparse reports are followed further back, in steps longer than a week."""
FEWEST_WEEKS, FEWEST_PEOPLE, _QUIET_DAYS = 3, 10, 28
"""With less than the first two, the pace of an outbreak cannot be told."""

_FAST_GENERATION = 6.5
"""Days. A slower disease has more time to be contained: its rates take larger steps, and concern lasts longer."""

_KAPPA_DEVIATION = 0.25
"""As a part of it. Growth that goes on as cases rise shows that concern is weak. A slow disease shows little."""
_FIRST = {"infected": 2.0, "dying": 0.7, "R_0": 0.4, "fatality": 1.0}
_PAST_STEPS = {"R_0": 0.12, "fatality": 0.2}
_FUTURE_STEPS = {"R_0": 0.09, "fatality": 0.1}
"""These three are deviations of logarithms: at the start, for each fitted week, and for each week to come."""
_CHANCE, _FEW = 10, 40
"""The variance of a week's luck is the first over the weekly cases plus the second."""
_CONTAINMENT = 0.15
"""The newest week has barely reached the reports of a slow disease. It is expected to be lower, by this power."""


@dataclass(frozen=True)
class Prior:
    setting: Scenario
    """It runs over the fitted dates, with the likeliest constant values."""
    series: Sequence[Weeks]
    """The counts to fit."""
    starts: Sequence[date]
    steps: dict[str, float]
    chance: float
    mean: Array
    root: Array
    """The logarithms that `walk.varied` takes are `mean + root @ z`, for a standard normal z."""
    replaced: dict[str, float]
    made_immune: float
    is_estimated: bool


def prior(own: Scenario, series: Sequence[Weeks], last: date, since: date | None) -> Prior:
    """`own` is the setting with the disease's own values. The first series sets the level of the outbreak."""
    primary = series[0]
    is_estimated = _is_enough(primary, last)
    start = _start(primary, last, since, is_estimated)
    fitted = [weeks[weeks.origins >= start.toordinal()] for weeks in series]
    fitted = [weeks for weeks in fitted if len(weeks)]
    names = ["R_0", "fatality"][: len(fitted)]

    setting = edits.without_later_values(own, [*REPLACED, *names])
    phases = [p.model_copy(update={"restart": None}) if p.start <= last else p for p in setting.phases]
    setting = setting.replace(start=start, end=last, phases=phases)
    values = {name: float(value) for name, value in timeline.values_on(setting, start).items()}
    generation = values["latent_days"] + values["early_days"] + (1 - values["early_share"]) * values["ill_days"]
    slowness = float(np.clip(generation / _FAST_GENERATION, 1, 5))

    cases_each = _cases_for_each(primary, values)
    daily_cases = primary.without_lumps / 7 * cases_each
    first_level = daily_cases[primary.origins >= start.toordinal()][:2].mean() + cases_each / 14
    infections = infected_by(primary, start, values)
    immune = own.starting.get("R", 0) / own.population
    made_immune = rounded(earlier.made_immune(infections / own.population, immune))

    parameters, concern = dict[str, float](), 0.0
    if is_estimated:
        parameters, concern = reaction.concern(setting, primary, daily_cases, slowness, 1 - immune - made_immune)
        parameters, concern = {name: rounded(value, 3) for name, value in parameters.items()}, rounded(concern)
        parameters |= {"fatality": _fatality(fitted, values)} if fitted[1:] else {}
    protected = min(own.initial.get("S_e", 0), 0.8 * own.population * (1 - immune - made_immune))
    infected = _infected(first_level, values | parameters, own.population * (1 - immune - made_immune) / 10)
    setting = setting.replace(
        immune=round(immune + made_immune, 10) or None,
        initial={name: count for name, count in {**infected, "S_e": protected, "concern": concern}.items() if count},
        parameters={**setting.parameters, **parameters},
    )
    if is_estimated:
        is_new = infections < FEWEST_PEOPLE * cases_each
        parameters["R_0"] = _first_r_0(setting, values["R_0"] * (1 - immune) if is_new else 1)
        setting = setting.replace(parameters={**setting.parameters, **parameters})
        starts = _week_starts(start, last)
        doubt = _Doubt(
            names,
            starts,
            kappa=_KAPPA_DEVIATION / slowness,
            damping=parameters["kappa"] * np.log1p(concern / parameters["alarm"]),
            steps={**_PAST_STEPS, "R_0": _PAST_STEPS["R_0"] * np.sqrt(slowness)},
            newest_week=-_CONTAINMENT * np.log(slowness),
        )
    else:
        starts = [start]
        doubt = _Doubt(names, starts)

    mean, root = _mean_and_root(doubt)
    latest = float(daily_cases[-2:].mean()) * 7
    steps = {name: _FUTURE_STEPS[name] for name in names}
    steps["R_0"] = rounded(steps["R_0"] * np.sqrt(slowness), 3)
    chance = rounded(np.sqrt(_CHANCE / (latest + _FEW)), 2)
    replaced = {name: values[name] for name in parameters}
    return Prior(setting, fitted, starts, steps, chance, mean, root, replaced, made_immune, is_estimated)


def rounded(value: float, digits: int = 5) -> float:
    """Further digits would only lengthen the link."""
    return float(f"{value:.{digits}g}")


def _is_enough(primary: Weeks, last: date) -> bool:
    """A handful of cases says nothing of their pace, unless weeks without any have followed."""
    is_quiet = not primary.counts[primary.ends > last.toordinal() - _QUIET_DAYS].any()
    reported = earlier.reported_by(primary.observed, last) * primary.observed.fraction
    return len(primary.under_way) >= FEWEST_WEEKS and (
        primary.counts.sum() >= FEWEST_PEOPLE or (is_quiet and reported > 0)
    )


def _start(primary: Weeks, last: date, since: date | None, is_estimated: bool) -> date:
    """The day before the first that is fitted."""
    under_way = primary.under_way
    origins = under_way.origins if len(under_way) else primary.origins
    ago = last.toordinal() - origins
    wanted = ago <= _FITTED_DAYS
    wanted[-_FEWEST_COUNTS:] = True
    if since:
        wanted = origins >= since.toordinal() - 7
    wanted &= ago <= (_MOST_DAYS if is_estimated else _QUIET_DAYS)
    wanted[-1] = True
    return date.fromordinal(int(origins[wanted][0]))


def _week_starts(start: date, last: date) -> list[date]:
    days = (last - start).days
    step = 7 * ceil(days / 7 / _MOST_WEEKS)
    return [start, *sorted(last - timedelta(ago - 1) for ago in range(step, days - 3, step))]


def infected_by(weeks: Weeks, day: date, values: Mapping[str, float]) -> float:
    """How many infections the reports up to a day stand for."""
    reported = max(earlier.reported_by(weeks.observed, day), 0) * weeks.observed.fraction
    return reported * _cases_for_each(weeks, values) / (1 - values["silent_share"])


def _cases_for_each(weeks: Weeks, values: Mapping[str, float]) -> float:
    """How many of the model's cases one reported person stands for."""
    of_cases = {
        "cases": 1,
        "infections": 1 / (1 - values["silent_share"]),
        "admissions": max(values["hospital_share"], values["fatality"]),
        "deaths": values["fatality"],
    }
    if of_cases[weeks.count] < 1e-9:
        raise InputError(f"This disease is set to cause no {weeks.count}, so they cannot be fitted. Fit cases instead.")
    return 1 / (of_cases[weeks.count] * weeks.observed.fraction)


def _fatality(fitted: Sequence[Weeks], values: dict[str, float]) -> float:
    """The reported deaths over the reported cases, with the disease's own rate counting for one death."""
    primary, deaths = fitted
    days = float((deaths.ends - deaths.origins).sum())
    cases = primary.without_lumps.mean() / 7 * days * _cases_for_each(primary, values)
    dead = deaths.counts.sum() / deaths.observed.fraction
    return rounded(min((dead + 1) / (cases + 1 / max(values["fatality"], 1e-4)), 0.9))


def _infected(daily_cases: float, values: dict[str, float], most: float) -> dict[str, float]:
    """As many in each stage as a steady flow of cases keeps there, but at most so many in all."""
    silent, fatality = values["silent_share"], values["fatality"]
    daily_infections = daily_cases / (1 - silent)
    stages = {
        "E": daily_infections * values["latent_days"],
        "P": daily_infections * values["early_days"],
        "A": daily_infections * silent * values["ill_days"],
        "I": daily_cases * values["ill_days"],
        "H_r": daily_cases * max(values["hospital_share"] - fatality, 0) * values["stay_days"],
        DYING: daily_cases * fatality * values["stay_days"],
    }
    part = min(most / sum(stages.values()), 1)
    return {name: part * count for name, count in stages.items()}


def _first_r_0(setting: Scenario, wanted: float) -> float:
    """That which gives this reproduction number at the start."""
    for_one = float(Run(setting.replace(parameters={**setting.parameters, "R_0": 1}))[R_T][0])
    highest = setting.declaration.parameters["R_0"].allowed[1]
    return rounded(min(max(wanted, 1) / max(for_one, 1e-9), 0.9 * highest))


@dataclass(frozen=True)
class _Doubt:
    """How far the fit may move from the likeliest constant values. By default only the first counts may."""

    names: Sequence[str]
    starts: Sequence[date]
    kappa: float = 0
    """Its deviation, as a part of it."""
    damping: float = 0
    """The logarithm of what concern takes off transmission at the start. R_0 makes up for another kappa by so much."""
    steps: Mapping[str, float] = field(default_factory=dict)
    """For each parameter that takes a random walk, the deviation of its logarithm in a week."""
    newest_week: float = 0
    """The mean of R_0's logarithm in the newest week."""


def _mean_and_root(doubt: _Doubt) -> tuple[Array, Array]:
    """In the order of `RandomWalk.root`. The root times its transpose is the covariance."""
    weeks = len(doubt.starts)
    rows = {name: slice(CONSTANTS + i * weeks, CONSTANTS + (i + 1) * weeks) for i, name in enumerate(doubt.names)}
    size = CONSTANTS + len(rows) * weeks
    mean, root = np.zeros(size), np.zeros((size, size))
    root[[INFECTED_ROW, DYING_ROW], INFECTED_ROW] = _FIRST["infected"]
    root[DYING_ROW, DYING_ROW] = _FIRST["dying"]
    root[KAPPA_ROW, KAPPA_ROW] = doubt.kappa
    root[rows["R_0"], KAPPA_ROW] = doubt.kappa * doubt.damping
    mean[rows["R_0"].stop - 1] = doubt.newest_week
    lengths = np.diff([day.toordinal() for day in doubt.starts]) / 7
    for name in rows.keys() & doubt.steps.keys():
        own = rows[name]
        root[own, own] = np.tril(np.tile(np.r_[_FIRST[name], doubt.steps[name] * np.sqrt(lengths)], (weeks, 1)))
        if name == "fatality":  # the dying at the start go with it
            root[DYING_ROW, own.start] = _FIRST[name]
    return mean, root
