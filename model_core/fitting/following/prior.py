"""What is assumed before the weekly counts are fitted: where the run starts, how people react, and what may move.

The numbers here were chosen on the tuning places of `benchmarks/projections.py`. Run it after changing any.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil

import numpy as np

from model_core.analysis.outcomes import R_T
from model_core.analysis.runs import Run
from model_core.fitting import earlier
from model_core.fitting.following.weeks import Weeks
from model_core.fitting.walk import DYING
from model_core.model.expressions import Array
from model_core.scenario import Scenario, edits, timeline
from model_core.scenario.fitted import CONSTANTS

_FITTED_DAYS, _MOST_DAYS, _FEWEST_COUNTS, _MOST_WEEKS = 56, 182, 4, 12
"""Sparse reports are followed further back, in steps longer than a week."""
FEWEST_WEEKS, FEWEST_PEOPLE, _QUIET_DAYS = 3, 10, 28
_STAY_SUSCEPTIBLE = 0.2
"""At least this part of the susceptible stay so, however many cases came before the run."""

_KAPPA, _LEARNING_DAYS = 0.75, 84
"""Concern tells less in the first months of a slow disease, in which few generations have passed."""
_ALARM, _LEAST_ALARM = 0.12, 1 / 7
"""The alarm level is this part of today's concern, plus so many cases a day."""
_FADING_DAYS, _RISING_DAYS = 130, 28
_ROOM_FOR, _MOST_KAPPA = 1.7, 1.25
"""The highest `R_0` allowed must still give this reproduction number, whatever the concern."""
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
    lead = series[0]
    is_estimated = _is_enough(lead, last)
    start = _start(lead, last, since, is_estimated)
    fitted = [weeks[weeks.origins >= start.toordinal()] for weeks in series]
    fitted = [weeks for weeks in fitted if len(weeks)]
    names = ["R_0", "fatality"][: len(fitted)]

    setting = edits.without_later_values(own, ["R_0", "kappa", "alarm", "fade_days", *names])
    phases = [p.model_copy(update={"restart": None}) if p.start <= last else p for p in setting.phases]
    setting = setting.replace(start=start, end=last, phases=phases)
    values = {name: float(value) for name, value in timeline.values_on(setting, start).items()}
    generation = values["latent_days"] + values["early_days"] + (1 - values["early_share"]) * values["ill_days"]
    slowness = float(np.clip(generation / _FAST_GENERATION, 1, 5))

    cases_each = _cases_for_each(lead, values)
    daily_cases = lead.without_lumps / 7 * cases_each
    first_level = daily_cases[lead.origins >= start.toordinal()][:2].mean() + cases_each / 14
    infections = max(earlier.reported_by(lead.observed, start), 0) * lead.observed.fraction * cases_each
    infections /= 1 - values["silent_share"]
    immune = own.starting.get("R", 0) / own.population
    made_immune = rounded(min(infections / own.population, (1 - _STAY_SUSCEPTIBLE) * (1 - immune)))

    parameters, concern = dict[str, float](), 0.0
    if is_estimated:
        parameters, concern = _concern(setting, lead, daily_cases, slowness, 1 - immune - made_immune)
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

    starts = _week_starts(start, last) if is_estimated else [start]
    mean, root = _moves(names, starts, slowness, is_estimated)
    if is_estimated:  # R_0 makes up for another kappa, as far as the concern at the start goes
        root[2, 2] = _KAPPA_DEVIATION / slowness
        damping = parameters["kappa"] * np.log1p(concern / parameters["alarm"])
        root[CONSTANTS : CONSTANTS + len(starts), 2] = root[2, 2] * damping
    latest = float(daily_cases[-2:].mean()) * 7
    steps = {name: _FUTURE_STEPS[name] for name in names}
    steps["R_0"] = rounded(steps["R_0"] * np.sqrt(slowness), 3)
    chance = rounded(np.sqrt(_CHANCE / (latest + _FEW)), 2)
    replaced = {name: values[name] for name in parameters}
    return Prior(setting, fitted, starts, steps, chance, mean, root, replaced, made_immune, is_estimated)


def rounded(value: float, digits: int = 5) -> float:
    """Further digits would only lengthen the link."""
    return float(f"{value:.{digits}g}")


def _is_enough(lead: Weeks, last: date) -> bool:
    """A handful of cases says nothing of their pace, unless weeks without any have followed."""
    is_quiet = not lead.counts[lead.ends > last.toordinal() - _QUIET_DAYS].any()
    reported = earlier.reported_by(lead.observed, last) * lead.observed.fraction
    return len(_under_way(lead)) >= FEWEST_WEEKS and (lead.counts.sum() >= FEWEST_PEOPLE or (is_quiet and reported > 0))


def _under_way(lead: Weeks) -> Weeks:
    """From the first count, unless a running total shows that the outbreak began before that."""
    series = lead.observed.series
    return lead if series.kind == "cumulative" and series.values[0] > 0 else lead.since_first_count


def _start(lead: Weeks, last: date, since: date | None, is_estimated: bool) -> date:
    """The day before the first that is fitted."""
    under_way = _under_way(lead)
    origins = under_way.origins if len(under_way) else lead.origins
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


def _cases_for_each(weeks: Weeks, values: dict[str, float]) -> float:
    """How many of the model's cases one reported person stands for."""
    of_cases = {
        "cases": 1,
        "infections": 1 / (1 - values["silent_share"]),
        "admissions": max(values["hospital_share"], values["fatality"]),
        "deaths": values["fatality"],
    }
    return 1 / (max(of_cases[weeks.count], 1e-6) * weeks.observed.fraction)


def _concern(
    setting: Scenario, lead: Weeks, daily_cases: Array, slowness: float, susceptible: float
) -> tuple[dict[str, float], float]:
    """Its parameters, and its level at the start. It follows the reports as the model's own would follow its cases."""
    fading, level, levels = _FADING_DAYS * slowness, 0.0, {}
    for origin, days, cases in zip(lead.origins.tolist(), lead.ends - lead.origins, daily_cases, strict=True):
        levels[origin] = level
        level += (cases - level) * -np.expm1(-days / (_RISING_DAYS if cases > level else fading))
    at_start = levels[setting.start.toordinal()]
    series = lead.observed.series
    if setting.start.toordinal() - lead.origins[0] < _RISING_DAYS and series.values[0] >= FEWEST_PEOPLE:
        # The reports begin in the midst of the outbreak, and people will have seen the cases before them.
        at_start = max(at_start, daily_cases[0] / (1 + _RISING_DAYS * _growth(lead[:4])))
    age = setting.end.toordinal() - int(_under_way(lead).ends[0])
    kappa = _KAPPA * (1 - (1 - 1 / slowness) * np.exp(-age / _LEARNING_DAYS))
    alarm, highest = _ALARM * level + _LEAST_ALARM, setting.declaration.parameters["R_0"].allowed[1]
    kappa, alarm = _within_reach(kappa, alarm, max(level, at_start), highest * susceptible / _ROOM_FOR)
    in_100_000 = 1e5 / setting.population
    parameters = {"kappa": kappa, "alarm": min(alarm * in_100_000, 1e5), "fade_days": fading}
    return {name: rounded(value, 3) for name, value in parameters.items()}, rounded(at_start * in_100_000)


def _within_reach(kappa: float, alarm: float, concern: float, most: float) -> tuple[float, float]:
    """Concern divides transmission, and `R_0` must make up for that. Where most are immune it has little room to.

    A higher alarm with a larger kappa answers a rise in cases as strongly, but divides by at most `most`.
    """
    if (1 + concern / alarm) ** kappa <= most or not concern:
        return kappa, alarm
    response = kappa * concern / (concern + alarm)
    over_alarm = min(response / (_MOST_KAPPA - response), max(most ** (1 / _MOST_KAPPA) - 1, 0.05))
    return _MOST_KAPPA, concern / over_alarm


def _growth(weeks: Weeks) -> float:
    """From the first to the last, as a rate a day; 0 for a fall."""
    first, last = weeks.without_lumps[[0, -1]] + 0.5
    return max(float(np.log(last / first)) / max(int(weeks.ends[-1] - weeks.ends[0]), 1), 0)


def _fatality(fitted: Sequence[Weeks], values: dict[str, float]) -> float:
    """The reported deaths over the reported cases, with the disease's own rate counting for one death."""
    lead, deaths = fitted
    days = float((deaths.ends - deaths.origins).sum())
    cases = lead.without_lumps.mean() / 7 * days * _cases_for_each(lead, values)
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


def _moves(names: Sequence[str], starts: Sequence[date], slowness: float, is_estimated: bool) -> tuple[Array, Array]:
    """Each parameter takes a random walk over the weeks."""
    weeks = len(starts)
    size = CONSTANTS + len(names) * weeks
    mean, root = np.zeros(size), np.zeros((size, size))
    root[:2, 0], root[1, 1] = _FIRST["infected"], _FIRST["dying"]
    if not is_estimated:
        return mean, root
    lengths = np.diff([day.toordinal() for day in starts]) / 7
    for number, name in enumerate(names):
        own = slice(CONSTANTS + number * weeks, CONSTANTS + (number + 1) * weeks)
        step = _PAST_STEPS[name] * np.sqrt(slowness if name == "R_0" else 1)
        root[own, own] = np.tril(np.tile(np.r_[_FIRST[name], step * np.sqrt(lengths)], (weeks, 1)))
        if name == "fatality":  # the dying at the start go with it
            root[1, own.start] = _FIRST[name]
    mean[CONSTANTS + weeks - 1] = -_CONTAINMENT * np.log(slowness)
    return mean, root
