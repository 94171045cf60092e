"""Why a run has no answer: which flow or signal is at fault, and on which day.

`known` holds the parameters, the state and `t`. Each problem's words follow "On 2 Jan 2027, ".
"""

from collections.abc import Iterator
from datetime import date
from math import inf

import numpy as np

from model_core.errors import InputError, Problem
from model_core.facts import Fact
from model_core.library.models import is_own
from model_core.model.declaration import Model
from model_core.model.expressions import Values
from model_core.solver.equations import HIGHEST_RATE, LOWEST_RATE, flow_rates, signal_changes

LARGEST = 1e280
"""A state beyond this has run away."""
_MOST_PEOPLE = 1e15


def most_people(model: Model) -> float:
    """In one compartment. The papers' equations are followed as far as numbers go, even where their people multiply."""
    return _MOST_PEOPLE if is_own(model) else LARGEST


def on_day(day: date, fault: Problem, *, by_chance: bool = False) -> InputError:
    if by_chance:
        return InputError(Problem(Fact("solver.on-day-by-chance", day=day, fault=fault.fact), fault.blame))
    return InputError(Problem(Fact("solver.on-day", day=day, fault=fault.fact), fault.blame))


def faults(model: Model, known: Values) -> Iterator[Problem]:
    """What is wrong with the state, the rates and the signals' changes."""
    sizes = {name: abs(float(known[name])) for name in model.index}
    crowd = max(sizes[name] for name in model.names)
    can_grow = any(not flow.source for flow in model.flows)
    if can_grow and (crowd >= most_people(model) or any(sizes[name] >= LARGEST for name in model.totals)):
        yield runaway(model, known)
    for name in (name for name in model.signals if sizes[name] >= LARGEST):
        yield _of_signal(name, Fact("solver.signal-overflows", name=name))
    yield from of_rates(model, known)
    for name, change in zip(model.signals, map(float, signal_changes(model)(known)), strict=True):
        if not abs(change) < HIGHEST_RATE:
            yield _of_signal(name, Fact("solver.signal-without-value", name=name))


def of_rates(model: Model, known: Values) -> Iterator[Problem]:
    for i, rate in enumerate(map(float, flow_rates(model)(known))):
        if -inf < rate < LOWEST_RATE:
            yield _of_rate(i, Fact("solver.rate-below-zero", flow=i + 1, label=model.flows[i].label, rate=rate))
        elif not LOWEST_RATE <= rate < HIGHEST_RATE:
            yield _of_rate(i, Fact("solver.rate-without-value", flow=i + 1, label=model.flows[i].label))


def too_fast(model: Model, known: Values) -> Problem:
    """For a solver that makes no headway: whatever is changing fastest, for its size."""
    sizes = [1.0 if flow.source else 1 + float(known[str(flow.target)]) for flow in model.flows]
    sizes += [1 + abs(float(known[name])) for name in model.signals]
    with np.errstate(all="ignore"):
        paces = np.abs(np.array([*flow_rates(model)(known), *signal_changes(model)(known)])) / sizes
    if (i := int(np.argmax(paces))) < len(model.flows):
        return _of_rate(i, Fact("solver.rate-too-fast", flow=i + 1, label=model.flows[i].label))
    name = list(model.signals)[i - len(model.flows)]
    return _of_signal(name, Fact("solver.signal-too-fast", name=name))


def endless(model: Model, place: int) -> Problem:
    """`place` is among the flows and then the signals."""
    if place < len(model.flows):
        return _of_rate(place, Fact("solver.rate-endless", flow=place + 1, label=model.flows[place].label))
    name = list(model.signals)[place - len(model.flows)]
    return _of_signal(name, Fact("solver.signal-endless", name=name))


def runaway(model: Model, known: Values) -> Problem:
    """Only arrivals add people, so the largest of them is to blame."""
    rates = np.nan_to_num(np.array(flow_rates(model)(known)))
    arrivals = [i for i, flow in enumerate(model.flows) if not flow.source]
    i = max(arrivals or range(len(rates)), key=lambda i: float(rates[i]))
    return _of_rate(i, Fact("solver.population-overflows", flow=i + 1, label=model.flows[i].label))


def _of_rate(index: int, fault: Fact) -> Problem:
    return Problem(fault, (("flows", index, "rate"),))


def _of_signal(name: str, fault: Fact) -> Problem:
    return Problem(fault, (("signals", name, "change"),))
