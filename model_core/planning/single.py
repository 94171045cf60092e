"""One lever: the smallest change that meets the goal, and the largest that does not break it."""

from dataclasses import replace

import numpy as np

from model_core.analysis.judgement.levers import NO_EFFECT, named_if_idle
from model_core.analysis.runs import Run
from model_core.digits import rounded
from model_core.model.expressions import Array
from model_core.planning import line
from model_core.planning.levers import LeverRange, is_audience
from model_core.planning.records import Status
from model_core.planning.trials import Found, Trials, response
from model_core.scenario.varied import assigned
from model_core.warning import Warning, warning

_POINTS, _NOISY_POINTS = 40, 12


def move(trials: Trials, lever: LeverRange, *, bearable: bool) -> Found:
    """Where the goal is not met to begin with, both questions have one answer: the nearest value that meets it."""

    def score(values: Array) -> Array:
        return trials.scores([lever.target], values[None])

    goal, scenario = trials.goal, trials.scenario
    x, rounds = (lever.grid(_NOISY_POINTS), 2) if trials.is_noisy else (lever.grid(_POINTS), 5)
    x, y = (x, score(x)) if trials.is_noisy else line.survey(score, x)
    if not goal.met(trials.score(scenario)):
        if pair := line.nearest(score, goal.met, x, y, lever.current, rounds):
            found = _safe(trials, lever, good=pair[1], bad=pair[0])
        else:
            found = _at(trials, lever, "unreachable", _best_value(lever, x, y))
    elif not bearable or not goal.met(y[x == lever.current][0]):
        found = Found("already met", (lever.current,), scenario)
    elif pair := line.nearest(score, lambda scores: ~goal.met(scores), x, y, lever.current, rounds):
        found = _safe(trials, lever, good=pair[0], bad=pair[1])
    else:
        found = _at(trials, lever, "always met", x[y.argmax()] if np.ptp(y) else lever.current)
    return replace(found, response=response(x, y), warnings=() if trials.is_noisy else _warnings(trials, lever, y))


def _at(trials: Trials, lever: LeverRange, status: Status, value: float) -> Found:
    return Found(status, (float(value),), assigned(trials.scenario, {lever.target: float(value)}))


def _best_value(lever: LeverRange, x: Array, y: Array) -> float:
    """A value that is all but the bottom of the range reads better as the bottom, if that does as well."""
    value = float(x[line.best(y, np.abs(x - lever.current))])
    if value - lever.low < 0.01 * (lever.current - lever.low) and y[0] <= y.min() * 1.001:
        return lever.low
    return value if value == lever.current else rounded(value, 4, up=False)


def _safe(trials: Trials, lever: LeverRange, *, good: float, bad: float) -> Found:
    """The shortest number on the safe side that a run confirms, and that gives away next to nothing."""
    exact = _at(trials, lever, "found", good)
    reference = trials.score(exact.scenario)
    # An audience is given in whole percent, as nobody can aim a campaign more finely.
    allowed = 0.01 if is_audience(lever.name) else 0.02 * abs(good - lever.current)
    for digits in range(2 if trials.is_noisy or is_audience(lever.name) else 3, 10):
        value = rounded(good, digits, up=good > bad)
        if lever.low <= value <= lever.high and abs(value - good) <= allowed:
            found = _at(trials, lever, "found", value)
            score = trials.score(found.scenario)
            if trials.goal.met(score) and (trials.is_noisy or score >= 0.99 * reference):
                return found
    return exact


def _warnings(trials: Trials, lever: LeverRange, scores: Array) -> tuple[Warning, ...]:
    finite = scores[np.isfinite(scores)]
    if finite.size and np.ptp(finite) <= 1e-6 * finite.max():
        return (named_if_idle(Run(trials.scenario), lever.target.names[0]) or NO_EFFECT,)
    if np.count_nonzero(np.diff(trials.goal.met(finite))) > 1:
        return (warning("more-is-not-better"),)
    return ()
