"""One attempted step of the Dormand–Prince 5(4) method, with a step size for each lane.

Steps are a day halved a whole number of times, so they end exactly on each day. A lane's steps depend on
that run alone, so a run gives the same digits by itself as in any batch.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add, and_

from model_core.model.declaration import Model
from model_core.solver.equations import NOBODY, derivative, infectious, term_count, total
from model_core.solver.lanes import Lanes, Rows

STEP, LEFT = 0, 1
"""The rows of a clock: the step size, and the part of the day still to go."""

TOLERANCE = 4e-7
_FRACTION_TOLERANCE = 4e-9
_SAFE_TO_DOUBLE = 40  # doubling a step multiplies its error estimate by 32

_STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
_ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)


def attempt(model: Model, state: Rows, slope_now: Rows, terms: Rows, clock: Rows) -> None:
    """Advances the lanes whose error is small enough, and adjusts every lane's step size.

    A step's last slope is the next one's first. After a change of terms or state, a step of length 0 renews it.
    """
    size = len(model.index)
    old = [state[i] for i in range(size)]
    step, left = clock[STEP], clock[LEFT]
    coefficients = [terms[i] for i in range(term_count(model))]
    h, zero = step.at_most(left), step.constant(0)

    def slope(at: Sequence[Lanes]) -> list[Lanes]:
        return derivative(model, at, coefficients, zero)

    def blend(weights: Sequence[float], i: int) -> Lanes:
        mean: Lanes = reduce(add, (k[i] * weight for k, weight in zip(slopes, weights, strict=True) if weight))
        return mean * h

    slopes = [[slope_now[i] for i in range(size)]]
    for weights in _STAGES:
        new = [old[i] + blend(weights, i) for i in range(size)]
        if weights is _STAGES[-1]:
            new = [(y < NOBODY).choose(0, y) if i < len(model.names) else y.at_least(old[i]) for i, y in enumerate(new)]
        slopes.append(slope(new))

    errors = [abs(blend(_ERROR, i)) for i in range(len(model.names))]
    bounds = _bounds(model, new, infectious(model, new, coefficients))
    accepted = reduce(and_, (error < bound for error, bound in zip(errors, bounds, strict=True)))
    easy = reduce(and_, (error * _SAFE_TO_DOUBLE < bound for error, bound in zip(errors, bounds, strict=True)))

    for i in range(size):
        state[i] = accepted.choose(new[i], state[i])
        slope_now[i] = accepted.choose(slopes[-1][i], slope_now[i])
    clock[LEFT] = accepted.choose(left - h, left)
    longer = (h < step).choose(step, easy.choose((step * 2).at_most(1), step))
    clock[STEP] = accepted.choose(longer, step * 0.5)


def _bounds(model: Model, state: Sequence[Lanes], spreading: Lanes) -> list[Lanes]:
    """The error allowed in each compartment: relative to its size, or to one person.

    Where the susceptible, or those `spreading` the disease, are less than one person, it is relative to them.
    An outbreak can grow back from such a fraction, and the protected share is a ratio of them. The
    tolerance is then tighter too, as errors add up over the hundreds of halvings down and doublings back.
    """
    bounds = {}
    groups = [(names, total(model, state, names)) for names in (model.names, model.susceptible)]
    for group, people in (*groups, (model.infected, spreading)):
        tolerance = (people < 1).choose(_FRACTION_TOLERANCE, TOLERANCE)
        for name in group:
            bounds[name] = (state[model.index[name]] + people.at_most(1)) * tolerance + NOBODY
    return list(bounds.values())
