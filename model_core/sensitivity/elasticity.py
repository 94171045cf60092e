"""Normalized sensitivity indices: the percent change in an outcome for a 1% rise in a parameter."""

import numpy as np

from model_core.analysis import batch
from model_core.model.expressions import Array
from model_core.scenario.targets import LeverFactor, Target
from model_core.sensitivity.records import AT_LIMIT, AT_ZERO, NO_EFFECT, Influence
from model_core.sensitivity.request import Request, value_of
from model_core.sensitivity.responses import respond, unchanged


def as_factor(target: Target) -> Target:
    """A factor moves a parameter in proportion wherever it is set, dated changes included."""
    return LeverFactor(target.names, target.phase)


def outcome_as_it_stands(request: Request) -> float:
    return float(respond(request, {as_factor(next(iter(request.targets))): np.ones(1)})[0, 0])


def elasticities(request: Request, centre: float) -> list[Influence]:
    """By central differences, or from below where a parameter cannot rise. Both are of second order."""
    step = 1e-3 if request.simulated else 1e-5  # well above the solver's error, or that of rounding
    factors = np.array([1 + step, 1 - step, 1 - 2 * step, 0.5])
    targets, count = [as_factor(target) for target in request.targets], len(request.targets)
    points: Array = np.where(np.eye(count, dtype=bool)[:, :, None], factors, 1.0).reshape(count, -1)
    allowed = batch.allowed(request.scenario, dict(zip(targets, points, strict=True)))
    values = respond(request, dict(zip(targets, np.where(allowed, points, 1.0), strict=True)))[0] / centre

    influences = []
    rows = zip(request.ranges, targets, values.reshape(count, -1), allowed.reshape(count, -1), strict=True)
    for name, target, moved, (can_rise, *_) in rows:
        above, below, further, _ = moved
        if unchanged(request, np.append(moved, 1)):
            at_zero = not any(value_of(request.scenario, one, target.phase) for one in target.names)
            influences.append(Influence(parameter=name, note=AT_ZERO if at_zero else NO_EFFECT))
            continue
        value = (above - below if can_rise else 3 - 4 * below + further) / (2 * step)
        influences.append(
            Influence(parameter=name, value=value, low=value, high=value, note="" if can_rise else AT_LIMIT)
        )
    return influences
