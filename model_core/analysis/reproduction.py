"""Reproduction numbers, derived from a model's flows. Every function takes single values or whole grids."""

from collections.abc import Sequence
from itertools import pairwise
from numbers import Real

import numpy as np

from model_core.analysis import disease_free
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.library.models import is_own
from model_core.model.declaration import Model
from model_core.model.expressions import Array, Value, Values
from model_core.model.generations import ENDLESS, generations
from model_core.scenario.timeline import Period, Segment
from model_core.solver.equations import LOWEST_RATE, flow_rates


def reproduction_number(model: Model, values: Values, state: Values) -> Array:
    """The spectral radius of F·V⁻¹ in a state, with its signals and `t`.

    It is infinite if the infectious never leave, and NaN where the model defeats the rule: `stability` says how.
    """
    found, known = generations(model), {**values, **state}
    entries, size = found.matrix(known), len(found.forces)
    number = np.asarray(entries[0] if entries else 0.0)
    if size > 1:
        matrices = np.stack(np.broadcast_arrays(*entries), axis=-1)
        finite = np.isfinite(matrices).all(axis=-1)
        eigenvalues = np.linalg.eigvals(np.where(finite[..., None], matrices, 0).reshape(*finite.shape, size, size))
        number = np.where(finite, np.abs(eigenvalues).max(axis=-1), np.nan)
    if is_own(model):
        number = np.where(
            np.isinf(number) | (number < LOWEST_RATE) | (found.slowest_decay(known)[0] < 0), np.nan, number
        )
    return np.where(number > ENDLESS, np.inf, number)


def numbers_held(model: Model) -> int:
    """About how many each run needs at once, for the matrices behind its R_c."""
    return max(len(generations(model).forces), len(model.names) - len(model.infected) + 1) ** 2


def state_on_day(
    model: Model, segments: Sequence[Segment], period: Period, state: Values, day: Value
) -> tuple[Values, Values]:
    """The disease-free state, and the values in force, `day` days into a period that starts with `state`.

    Dated changes act on their dates. Past the period's end, the values of its last day stay. Each run may have a day
    of its own.
    """
    until = period.origin + (day if isinstance(day, np.ndarray) else check_day(day))
    first, *later = (segment for segment in segments if period.first_row <= segment.first_row <= period.last_row)
    latest = np.max(until)
    reached = [first, *(segment for segment in later if segment.first_row - 1 < latest)]
    now: Value = period.origin
    values = dict(first.values)
    for segment, following in pairwise(reached):
        # A campaign on a share has many steps, over which people move alike.
        if not disease_free.moves_alike(model, segment.values, following.values):
            stop = np.minimum(until, segment.last_row)
            state, now = disease_free.after(model, state, segment.values, stop - now), stop
        for name, value in following.values.items():
            if value is not segment.values[name]:
                values[name] = np.where(until > segment.last_row, value, values[name]) if np.ndim(until) else value
    return disease_free.after(model, state, reached[-1].values, until - now), values


def check_day(day: float) -> float:
    if not (isinstance(day, Real) and 0 <= day < np.inf):
        raise InputError(Fact("analysis.no-campaign-day", day=excerpt(day)))
    return day


def control_number(model: Model, segments: Sequence[Segment], period: Period, state: Values, day: Value) -> Array:
    """R_c on a campaign day of a period that starts with this disease-free state."""
    state, values = state_on_day(model, segments, period, state, day)
    number = reproduction_number(model, values, state)
    if is_own(model):  # whose ranges, unlike a shipped model's, may let a rate fall below 0
        for rate in flow_rates(model)({**values, **state}):
            number = np.where(rate < LOWEST_RATE, np.nan, number)
    return number


def follows_from_run(model: Model, period: Period) -> bool:
    """Whether a period's R_c starts from what the days before it left, and so needs them simulated."""
    return period.first_row > 0 and (period.restart is None or bool(model.signals))
