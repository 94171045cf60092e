"""A model's differential equations, written once for SciPy's floats and the kernel's vectors."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add
from typing import Protocol, Self, TypeVar

from model_core.errors import InputError
from model_core.model.declaration import TOTALS, Infection, Model
from model_core.model.expressions import Array, Value, Values, not_negative

TINY = 1e-300
"""Added to a denominator, it changes no population but an empty one."""
NOBODY = 1e-200
"""Counts below this become 0, which keeps slow denormal numbers out. An outbreak that falls so far is over."""


class Arithmetic(Protocol):
    def __add__(self, other: Self | float, /) -> Self: ...
    def __sub__(self, other: Self | float, /) -> Self: ...
    def __mul__(self, other: Self | float, /) -> Self: ...
    def __truediv__(self, other: Self | float, /) -> Self: ...


N = TypeVar("N", bound=Arithmetic)


def flow_rates(model: Model, values: Values) -> list[Value]:
    return [not_negative(flow.rate.evaluate(values)) for flow in model.flows]


def infectiousness(model: Model, values: Values) -> list[Value]:
    """What one person in each infectious compartment adds to the force of infection's numerator."""
    contact = not_negative(model.force.contact.evaluate(values))
    return [contact * weight.evaluate(values) for weight in model.force.weights.values()]


def terms(model: Model, values: Values) -> list[Value]:
    """The coefficients that `derivative` takes: flows' rates, infectiousness, and each compartment's own decay."""
    rates = flow_rates(model, values)
    decay: dict[str | None, Value] = dict.fromkeys((*model.names, None), 0.0)
    for flow, rate in zip(model.flows, rates, strict=True):
        if not isinstance(flow, Infection):
            decay[flow.source] = decay[flow.source] - rate
    return [*rates, *infectiousness(model, values), *(decay[name] for name in model.names)]


def term_count(model: Model) -> int:
    return len(model.flows) + len(model.force.weights) + len(model.names)


def total(model: Model, state: Sequence[N], names: Iterable[str]) -> N:
    return reduce(add, (state[model.index[name]] for name in names))


def infectious(model: Model, state: Sequence[N], coefficients: Sequence[N]) -> N:
    """The numerator of the force of infection."""
    weights = zip(model.force.weights, coefficients[len(model.flows) :], strict=False)
    return reduce(add, (weight * state[model.index[name]] for name, weight in weights))


def derivative(model: Model, state: Sequence[N], coefficients: Sequence[N], zero: N) -> list[N]:
    """The rate of change of each compartment and running total."""
    index, rates, decays = model.index, coefficients[: len(model.flows)], coefficients[-len(model.names) :]
    force = infectious(model, state, coefficients) / (total(model, state, model.mixing) + TINY)
    living = total(model, state, model.names)

    # Outflows are summed beforehand, so that each inflow is one fused multiply-add.
    change = [decay * state[i] for i, decay in enumerate(decays)] + [zero] * len(TOTALS)
    for flow, rate in zip(model.flows, rates, strict=True):
        people = state[index[flow.source]] if flow.source else living
        if isinstance(flow, Infection):
            people, source = people * force, index[str(flow.source)]
            change[source] = change[source] - rate * people
        for gainer in (flow.target, flow.counts and f"cumulative_{flow.counts}"):
            if gainer:
                change[index[gainer]] = change[index[gainer]] + rate * people
    return change


def refuse_overflow(state: Array) -> None:
    if not state.max() < 1e280:
        raise InputError(
            "The population overflows: it grows past any number that can be computed, because arrivals "
            "outrun deaths and departures. Lower the arrival rate or shorten the run."
        )
