"""Normalized sensitivity indices: the percent change in an outcome for a 1% rise in a parameter."""

from dataclasses import replace

import numpy as np

from model_core.analysis import batch
from model_core.model.expressions import Array
from model_core.scenario.targets import Target
from model_core.sensitivity.question import Question, value_of
from model_core.sensitivity.records import AT_LIMIT, AT_ZERO, NO_EFFECT, Effect
from model_core.sensitivity.responses import respond, unchanged


def as_factor(target: Target) -> Target:
    """A factor moves a parameter in proportion wherever it is set, dated changes included."""
    return replace(target, kind="factor")


def outcome_as_it_stands(question: Question) -> float:
    return float(respond(question, {as_factor(next(iter(question.targets))): np.ones(1)})[0, 0])


def elasticities(question: Question, centre: float) -> list[Effect]:
    """By central differences, or from below where a parameter cannot rise. Both are of second order."""
    step = 1e-3 if question.simulated else 1e-5  # well above the solver's error, or that of rounding
    factors = np.array([1 + step, 1 - step, 1 - 2 * step, 0.5])
    targets, count = [as_factor(target) for target in question.targets], len(question.targets)
    points: Array = np.where(np.eye(count, dtype=bool)[:, :, None], factors, 1.0).reshape(count, -1)
    allowed = batch.allowed(question.scenario, dict(zip(targets, points, strict=True)))
    values = respond(question, dict(zip(targets, np.where(allowed, points, 1.0), strict=True)))[0] / centre

    effects = []
    rows = zip(question.ranges, targets, values.reshape(count, -1), allowed.reshape(count, -1), strict=True)
    for name, target, moved, (can_rise, *_) in rows:
        above, below, further, _ = moved
        if unchanged(question, np.append(moved, 1)):
            at_zero = not any(value_of(question.scenario, one, target.phase) for one in target.names)
            effects.append(Effect(parameter=name, note=AT_ZERO if at_zero else NO_EFFECT))
            continue
        value = (above - below if can_rise else 3 - 4 * below + further) / (2 * step)
        effects.append(Effect(parameter=name, value=value, low=value, high=value, note="" if can_rise else AT_LIMIT))
    return effects
