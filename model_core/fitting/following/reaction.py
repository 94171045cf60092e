"""How people are taken to react to the reports: the concern with which a fit starts."""

import numpy as np

from model_core.fitting.following.weeks import Weeks
from model_core.model.expressions import Array
from model_core.scenario import Scenario

_KAPPA, _LEARNING_DAYS = 0.75, 84
"""Concern tells less in the first months of a slow disease, in which few generations have passed."""
_ALARM, _LEAST_ALARM = 0.12, 1 / 7
"""The alarm level is this part of today's concern, plus so many cases a day."""
_FADING_DAYS, _RISING_DAYS = 130, 28
_ROOM_FOR, _MOST_KAPPA = 1.7, 1.25
"""The highest `R_0` allowed must still give this reproduction number, whatever the concern."""
_UNDER_WAY = 10
"""A first report of so many is not the start of an outbreak."""


def concern(
    setting: Scenario, primary: Weeks, daily_cases: Array, slowness: float, susceptible: float
) -> tuple[dict[str, float], float]:
    """Its parameters, and its level at the start. It follows the reports as the model's own would follow its cases."""
    fading, level, levels = _FADING_DAYS * slowness, 0.0, {}
    for origin, days, cases in zip(primary.origins.tolist(), primary.ends - primary.origins, daily_cases, strict=True):
        levels[origin] = level
        level += (cases - level) * -np.expm1(-days / (_RISING_DAYS if cases > level else fading))
    at_start = levels[setting.start.toordinal()]
    series = primary.observed.series
    if setting.start.toordinal() - primary.origins[0] < _RISING_DAYS and series.values[0] >= _UNDER_WAY:
        # The reports begin in the midst of the outbreak, and people will have seen the cases before them.
        at_start = max(at_start, daily_cases[0] / (1 + _RISING_DAYS * _growth(primary[:4])))
    age = setting.end.toordinal() - int(primary.under_way.ends[0])
    kappa = _KAPPA * (1 - (1 - 1 / slowness) * np.exp(-age / _LEARNING_DAYS))
    alarm, highest = _ALARM * level + _LEAST_ALARM, setting.declaration.parameters["R_0"].allowed[1]
    kappa, alarm = _within_reach(kappa, alarm, max(level, at_start), highest * susceptible / _ROOM_FOR)
    in_100_000 = 1e5 / setting.population
    return {"kappa": kappa, "alarm": min(alarm * in_100_000, 1e5), "fade_days": fading}, at_start * in_100_000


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
