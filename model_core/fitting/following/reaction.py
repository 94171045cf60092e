"""How people are taken to react to the reports: the concern with which a fit starts."""

from dataclasses import dataclass, field

import numpy as np

from model_core.fitting.following.disease import Disease
from model_core.fitting.following.trend import YEAR
from model_core.fitting.following.weeks import Spans

_STRENGTH, _LEARNING_DAYS = 0.9, 84
"""Concern tells less in the first months of a slow disease, in which few generations have passed."""
_OF_FAST = 3
"""Nor does it keep up with a fast one. It is weaker by this power of the slowness."""
_ALARM, _OF_EARLIER_PEAKS, _LEAST_ALARM = 0.18, 0.4, 1 / 5
"""The alarm level is this part of today's concern, plus this part of what people are used to from earlier seasons, plus
so many infections a day."""
_FADING_DAYS = 110
_ROOM_FOR, _MOST_STRENGTH = 1.7, 1.25
"""The highest transmission allowed must still give this reproduction number, whatever the concern."""


@dataclass(frozen=True)
class Reaction:
    """As it is made by default, nobody reacts."""

    parameters: dict[str, float] = field(default_factory=dict)
    initial: dict[str, float] = field(default_factory=dict)
    """The signal at the start of the run."""
    damping: float = 0
    """The logarithm of what that takes off transmission."""


def reaction(disease: Disease, infections: Spans, *, before: float, usual_peak: float, slowness: float) -> Reaction:
    """Concern follows the reports as it would have followed the model's own cases.

    `before` are the daily infections before the reports began, and `usual_peak` those at the top of earlier seasons.
    """
    model, setting = disease.model, disease.setting
    if not (response := model.response):
        return Reaction()
    fading = _FADING_DAYS * max(slowness, 1)
    fades = {response.fades: float(np.clip(fading, *model.parameters[response.fades].allowed))}
    disease = Disease(setting.model_copy(update={"parameters": {**setting.parameters, **fades}}))

    def settled(daily: float) -> float:
        return disease.signal_after(response.signal, 0, daily, YEAR)

    level = at_start = settled(before)
    recent = infections[infections.ends > setting.start.toordinal() - 2 * YEAR]
    for end, days, count in zip(recent.ends, recent.days, recent.counts, strict=True):
        level = disease.signal_after(response.signal, level, count / days, days)
        at_start = level if end <= setting.start.toordinal() else at_start
    age = setting.end.toordinal() - int(infections.ends[np.argmax(infections.counts > 0)])
    strength = _STRENGTH * min(slowness, 1) ** _OF_FAST
    strength *= 1 - (1 - 1 / max(slowness, 1)) * np.exp(-age / _LEARNING_DAYS)
    alarm = _ALARM * level + settled(_OF_EARLIER_PEAKS * usual_peak + _LEAST_ALARM)
    most = disease.number_for_each * model.parameters[disease.transmission].allowed[1] / _ROOM_FOR
    strength, alarm = _within_reach(strength, alarm, max(level, at_start), most)
    wanted = {response.strength: strength, response.level: alarm}
    allowed = {name: float(np.clip(value, *model.parameters[name].allowed)) for name, value in wanted.items()}
    damping = allowed[response.strength] * np.log1p(at_start / max(allowed[response.level], 1e-30))
    return Reaction(allowed | fades, {response.signal: at_start}, float(damping))


def _within_reach(strength: float, alarm: float, concern: float, most: float) -> tuple[float, float]:
    """Concern divides transmission, which must make up for that. Where most are immune it has little room to.

    A higher alarm with a greater strength answers a rise in cases as strongly, but divides by at most `most`.
    """
    if not (concern and alarm) or (1 + concern / alarm) ** strength <= most:
        return strength, alarm
    response = strength * concern / (concern + alarm)
    over_alarm = min(response / (_MOST_STRENGTH - response), max(most ** (1 / _MOST_STRENGTH) - 1, 0.05))
    return _MOST_STRENGTH, concern / over_alarm
