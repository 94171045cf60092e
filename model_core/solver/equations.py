"""A model's differential equations, as programs that serve SciPy's floats and the kernel's vectors alike."""

from functools import lru_cache

from model_core.library.models import is_own
from model_core.model.algebra import Hoisting
from model_core.model.declaration import IN_HOSPITAL, TIME, Model
from model_core.model.expressions import (
    ONE,
    ZERO,
    Expression,
    applied,
    extreme,
    named,
    number,
    total,
)
from model_core.model.generations import generations
from model_core.model.program import Program

NOBODY = 1e-200
"""Counts below this become 0, which keeps slow denormal numbers out. An outbreak that falls so far is over."""
LOWEST_RATE = -1e-9
"""A rate below this is negative by more than rounding, and would take people who may not be there."""
HIGHEST_RATE = 1e290
"""A rate above this comes from dividing by 0."""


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
    """It is below `LOWEST_RATE` if any rate is, and in a user's model also if one is above `HIGHEST_RATE`."""
    parts = list(dict.fromkeys(map(model.separate, model.rates)))
    constant = extreme("min", [factor for factor, varying in parts if varying is ONE])
    others = [factor * varying for factor, varying in parts if varying is not ONE]
    headroom = [number(HIGHEST_RATE) - extreme("max", others)] if is_own(model) else []
    return extreme("min", [constant, *others, *headroom])


def counted(model: Model) -> tuple[str, ...]:
    """The series that every outcome is read from."""
    return (*model.totals, IN_HOSPITAL) if model.in_hospital else model.totals


def figures_of(model: Model) -> int:
    """How many a summary has for each segment: the totals, their largest daily rises, and the most in hospital."""
    return len(model.totals) + len(counted(model))


@lru_cache(maxsize=32)
def equations(model: Model) -> Equations:
    return Equations(model)


@lru_cache(maxsize=32)
def flow_rates(model: Model) -> Program:
    """From the parameters, the state and `t`."""
    return Program(map(model.as_solved, model.rates))


@lru_cache(maxsize=32)
def signal_changes(model: Model) -> Program:
    """From the same."""
    return Program(map(model.as_solved, model.signal_changes))
