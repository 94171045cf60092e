"""Why a run has no answer: which flow or signal is at fault, and on which day.

`known` holds the parameters, the state and `t`. Each problem's words follow "On 2 Jan 2027, ".
"""

from collections.abc import Iterator
from datetime import date
from math import inf

import numpy as np

from model_core import formatting
from model_core.errors import InputError, Problem, quoted
from model_core.library.models import is_own
from model_core.model.declaration import Model
from model_core.model.expressions import Values
from model_core.solver.equations import HIGHEST_RATE, LOWEST_RATE, flow_rates, signal_changes

LARGEST = 1e280
"""A state beyond this has run away."""
_MOST_PEOPLE = 1e15
_NO_VALUE = "has no value. Look for a division by 0, or a logarithm or root of less than 0, in it."


def most_people(model: Model) -> float:
    """In one compartment. The papers' equations are followed as far as numbers go, even where their people multiply."""
    return _MOST_PEOPLE if is_own(model) else LARGEST


def on_day(day: date, fault: Problem, lead: str = "On") -> InputError:
    return InputError(Problem(f"{lead} {formatting.day(day)}, {fault.message}", fault.blame))


def faults(model: Model, known: Values) -> Iterator[Problem]:
    """What is wrong with the state, the rates and the signals' changes."""
    sizes = {name: abs(float(known[name])) for name in model.index}
    crowd = max(sizes[name] for name in model.names)
    can_grow = any(not flow.source for flow in model.flows)
    if can_grow and (crowd >= most_people(model) or any(sizes[name] >= LARGEST for name in model.totals)):
        yield runaway(model, known)
    for name in (name for name in model.signals if sizes[name] >= LARGEST):
        yield _of_signal(name, "overflows: it runs past any number that can be computed. Make it level off.")
    yield from of_rates(model, known)
    for name, change in zip(model.signals, map(float, signal_changes(model)(known)), strict=True):
        if not abs(change) < HIGHEST_RATE:
            yield _of_signal(name, f"runs away, or its change {_NO_VALUE}")


def of_rates(model: Model, known: Values) -> Iterator[Problem]:
    for i, rate in enumerate(map(float, flow_rates(model)(known))):
        if -inf < rate < LOWEST_RATE:
            yield _of_rate(model, i, f"is {formatting.significant(rate)}. A rate cannot be below 0.")
        elif not LOWEST_RATE <= rate < HIGHEST_RATE:
            yield _of_rate(model, i, _NO_VALUE)


def too_fast(model: Model, known: Values) -> Problem:
    """For a solver that makes no headway: whatever is changing fastest, for its size."""
    sizes = [1.0 if flow.source else 1 + float(known[str(flow.target)]) for flow in model.flows]
    sizes += [1 + abs(float(known[name])) for name in model.signals]
    with np.errstate(all="ignore"):
        paces = np.abs(np.array([*flow_rates(model)(known), *signal_changes(model)(known)])) / sizes
    cure = "Look for a value that runs away, a division by nearly 0, or a very quick swing."
    found = _of_formula(model, int(np.argmax(paces)), f"is the fastest. {cure}", f"changes fastest. {cure}")
    return Problem(f"the equations are too extreme to be solved, and {found.message}", found.blame)


def endless(model: Model, place: int) -> Problem:
    cure = "Look for a division by 0 in it, or bound it with min."
    return _of_formula(model, place, f"runs to infinity. {cure}", f"has a change that runs to infinity. {cure}")


def _of_formula(model: Model, place: int, if_rate: str, if_signal: str) -> Problem:
    """`place` is among the flows and then the signals."""
    if place < len(model.flows):
        return _of_rate(model, place, if_rate)
    return _of_signal(list(model.signals)[place - len(model.flows)], if_signal)


def runaway(model: Model, known: Values) -> Problem:
    """Only arrivals add people, so the largest of them is to blame."""
    rates = np.nan_to_num(np.array(flow_rates(model)(known)))
    arrivals = [i for i, flow in enumerate(model.flows) if not flow.source]
    i = max(arrivals or range(len(rates)), key=lambda i: float(rates[i]))
    return Problem(
        f"the population overflows: {_named(model, i)} takes it past any number that can be counted. "
        "Lower that rate or shorten the run.",
        (("flows", i, "rate"),),
    )


def _named(model: Model, index: int) -> str:
    return f"flow {index + 1}, {quoted(model.flows[index].label)},"


def _of_rate(model: Model, index: int, words: str) -> Problem:
    return Problem(f"the rate of {_named(model, index)} {words}", (("flows", index, "rate"),))


def _of_signal(name: str, words: str) -> Problem:
    return Problem(f"the signal {name} {words}", (("signals", name, "change"),))
