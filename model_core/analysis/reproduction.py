"""Reproduction numbers, derived from a model's flows. Every function takes single values or whole grids.

The next-generation matrix F·V⁻¹ has rank one, so its spectral radius is its trace: the infections caused
by one new case in each entry class, weighted by how many new cases enter there.
"""

from collections.abc import Sequence
from functools import lru_cache
from numbers import Real

import numpy as np

from model_core.errors import InputError, quoted
from model_core.model.declaration import Infection, Model, Split
from model_core.model.expressions import Array, Value, Values, not_negative
from model_core.scenario.timeline import Period, Segment
from model_core.solver.equations import TINY, flow_rates, infectiousness

# Every class is given this slight exit, so that one which nobody leaves needs no special case:
# it yields an enormous number if it is infectious and reached, and nothing otherwise.
_LEAK, _ENDLESS = 1e-100, 1e50


def onward_infections(model: Model, values: Values, weights: Values | None = None) -> dict[str, Value]:
    """For a person now in each infected class: their infectiousness, summed over the rest of their illness.

    This solves Vᵀ·u = w by removing one class at a time and rerouting the flows that entered it. It only
    adds and multiplies positive numbers, so it stays exact where V is singular or nearly so.
    """
    if weights is None:
        weights = dict(zip(model.force.weights, infectiousness(model, values), strict=True))
    gain: dict[str, Value] = {name: weights.get(name, 0.0) for name in model.infected}
    moves: dict[str, dict[str | None, Value]] = {name: {None: _LEAK} for name in model.infected}
    for flow, rate in zip(model.flows, flow_rates(model, values), strict=True):
        if flow.source in moves:
            target = flow.target if flow.target in moves else None
            moves[flow.source][target] = moves[flow.source].get(target, 0.0) + rate

    order = model.infected[::-1]  # from the end of the illness, which reroutes the fewest flows
    for i, name in enumerate(order):
        stay = 1 / sum(moves[name].values())
        gain[name] = gain[name] * stay
        moves[name] = {target: rate * stay for target, rate in moves[name].items()}
        for other in order[i + 1 :]:
            if name in moves[other]:
                rate = moves[other].pop(name)
                gain[other] = gain[other] + rate * gain[name]
                for target, chance in moves[name].items():
                    if target != other:
                        moves[other][target] = moves[other].get(target, 0.0) + rate * chance
    for name in model.infected:
        for target, chance in moves[name].items():
            if target is not None:
                gain[name] = gain[name] + chance * gain[target]
    return gain


@lru_cache(maxsize=256)
def _onward_once(model: Model, values: tuple[tuple[str, Value], ...]) -> Values:
    """A page needs the same answer for R_t and for R_c on several days."""
    return onward_infections(model, dict(values))


def reproduction_number(model: Model, values: Values, susceptible: Values, weights: Values | None = None) -> Array:
    """Given each susceptible class as a fraction of those who mix. Infinite if the infectious never leave."""
    single = weights is None and all(type(value) is float for value in values.values())
    onward = _onward_once(model, tuple(values.items())) if single else onward_infections(model, values, weights)
    number = sum(
        susceptible[str(flow.source)] * not_negative(flow.rate.evaluate(values)) * onward[str(flow.target)]
        for flow in model.flows
        if isinstance(flow, Infection)
    )
    return np.where(number > _ENDLESS, np.inf, number)


def disease_free(model: Model, share: Value) -> dict[str, Value]:
    """The susceptible classes of a population in which nobody is infected or recovered."""
    if isinstance(model.protection, Split):
        return {model.protection.unprotected: 1 - share, model.protection.protected: share}
    return {model.names[0]: 1.0}


def protected_share(model: Model, state: Values, values: Values) -> Value:
    """The protected part of the susceptible; 0 where nobody is susceptible."""
    if not isinstance(model.protection, Split):
        return model.protection.evaluate(values)
    protected = state[model.protection.protected]
    return protected / (protected + state[model.protection.unprotected] + TINY)


def share_after(model: Model, values: Values, share: Value, days: float) -> Value:
    """The protected share of a disease-free population that has changed its behaviour for some days."""
    split = model.protection
    if not isinstance(split, Split):
        return split.evaluate(values)
    taking_up, giving_up = (
        sum(flow.rate.evaluate(values) for flow in model.flows if (flow.source, flow.target) == ends)
        for ends in ((split.unprotected, split.protected), (split.protected, split.unprotected))
    )
    turnover = taking_up + giving_up + TINY
    after: Value = share + (share - taking_up / turnover) * np.expm1(-turnover * days)
    return after


def on_campaign_day(
    model: Model, segments: Sequence[Segment], period: Period, share: Value, day: float
) -> tuple[Value, Values]:
    """The protected share, and the values in force, `day` days into a period that starts with `share`.

    Dated changes act on their dates. Past the period's end, the values of its last day stay.
    """
    within = [segment for segment in segments if period.first_row <= segment.first_row <= period.last_row]
    now, until = float(period.origin), period.origin + check_day(day)
    for segment in within:
        stop = until if segment is within[-1] else min(until, segment.last_row)
        share = share_after(model, segment.values, share, stop - now)
        now = stop
        if now == until:
            break
    return share, segment.values


def check_day(day: float) -> float:
    if not (isinstance(day, Real) and 0 <= day < np.inf):
        raise InputError(f"The campaign day is {quoted(day)}; it must be a number of days, 0 or more.")
    return day


def control_number(model: Model, segments: Sequence[Segment], period: Period, share: Value, day: float) -> Array:
    """R_c on a campaign day of a period."""
    share, values = on_campaign_day(model, segments, period, share, day)
    return reproduction_number(model, values, disease_free(model, share))
