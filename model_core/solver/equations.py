"""A model's differential equations, as programs that serve SciPy's floats and the kernel's vectors alike."""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

from model_core import formatting
from model_core.errors import InputError, quoted
from model_core.model.algebra import Hoisting
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import (
    ONE,
    ZERO,
    Array,
    Expression,
    Values,
    applied,
    extreme,
    named,
    total,
)
from model_core.model.generations import generations
from model_core.model.program import Program

NOBODY = 1e-200
"""Counts below this become 0, which keeps slow denormal numbers out. An outbreak that falls so far is over."""
LOWEST_RATE = -1e-9
"""A rate below this is negative by more than rounding, and would take people who may not be there."""
SIGNAL_FAULT = "A signal's change has no value. Look for a division by 0 or a logarithm of 0 in it."


class Equations:
    """Whatever depends on the parameters alone is a coefficient, and is worked out once for each segment.

    The other programs take the state, `t`, and the coefficients under their `names`.
    """

    def __init__(self, model: Model) -> None:
        hoisted = Hoisting("coefficient", varying=(*model.index, TIME))
        self.change = Program(map(hoisted, _changes(model)))
        """Of each compartment, signal and running total."""
        self.watched = Program(map(hoisted, (_spreading(model), _lowest_rate(model))))
        self.coefficients = Program(hoisted.parts)
        self.names = hoisted.names


def _changes(model: Model) -> list[Expression]:
    """Flows that vary alike are summed beforehand, so that each kind costs one fused multiply-add."""
    factors: dict[str, dict[Expression, Expression]] = {name: {} for name in model.index}
    for flow, rate in zip(model.flows, model.rates, strict=True):
        factor, varying = model.separate(rate)
        people = flow.people(varying)
        gainers = (flow.target, flow.counts and f"cumulative_{flow.counts}")
        for name, signed in ((flow.source, -factor), *((gainer, factor) for gainer in gainers)):
            if name:
                factors[name][people] = factors[name].get(people, ZERO) + signed
    for name, change in zip(model.signals, model.signal_changes, strict=True):
        factor, varying = model.separate(change)
        factors[name][varying] = factor
    return [_sum_of_products(terms) for terms in factors.values()]


def _sum_of_products(factors: dict[Expression, Expression]) -> Expression:
    """Those that are ready soonest come first. A long sum is cut into pieces, which keeps its tree shallow."""
    products = [factors[people] * people for people in sorted(factors, key=lambda people: people.depth)]
    return total(sum(products[first : first + 16], ZERO) for first in range(0, len(products), 16))


def _spreading(model: Model) -> Expression:
    """About how many people are passing the disease on, for the control of errors."""
    found = generations(model)
    weighted = total(found.forces) * total(map(named, model.names))
    return applied("min", weighted, total(map(named, found.infectious)))


def _lowest_rate(model: Model) -> Expression:
    parts = list(dict.fromkeys(map(model.separate, model.rates)))
    constant = extreme("min", [factor for factor, varying in parts if varying is ONE])
    return extreme("min", [constant, *(factor * varying for factor, varying in parts if varying is not ONE)])


@lru_cache(maxsize=32)
def equations(model: Model) -> Equations:
    return Equations(model)


@lru_cache(maxsize=32)
def flow_rates(model: Model) -> Program:
    """From the parameters, the state and `t`."""
    return Program(factor * varying for factor, varying in map(model.separate, model.rates))


def refuse_overflow(state: Array) -> None:
    if not abs(state).max() < 1e280:
        raise InputError(
            "The population overflows: it grows past any number that can be computed, because arrivals "
            "outrun deaths and departures. Lower the arrival rate or shorten the run."
        )


def faults(model: Model, known: Values) -> Iterator[str]:
    """What is wrong with the rates, given the parameters, the state and `t`."""
    for number, (flow, rate) in enumerate(zip(model.flows, flow_rates(model)(known), strict=True), 1):
        if not LOWEST_RATE <= rate < 1e290:
            subject = f"the rate of flow {number}, {quoted(flow.label)},"
            if -inf < rate < 0:
                yield f"{subject} is {formatting.significant(float(rate))}. A rate cannot be below 0."
            yield f"{subject} has no value. Look for a division by 0, or a logarithm or root of less than 0, in it."
