"""Refuses a model that would take too long to compile. It counts, so the verdict is the same on every machine."""

from collections.abc import Iterable, Mapping

from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Expression, in_order, number

_WEIGHTS = {"exp": 30, "log": 35, "sin": 35, "cos": 35, "^": 65}
"""The kernel writes each of these out as a series of about so many operations."""
_FOR_A_FLOW, _FOR_A_STATE = 2, 11


def operations(formulas: Iterable[Expression], flows: int, states: int) -> int:
    """A part that several formulas share counts once."""
    steps = (part for part in in_order(list(formulas)) if part.operands)
    weights = (1 if _is_square(step) else _WEIGHTS.get(step.kind, 1) for step in steps)
    return sum(weights) + _FOR_A_FLOW * flows + _FOR_A_STATE * states


def _is_square(step: Expression) -> bool:
    return step.kind == "^" and step.operands[1] is number(2)


def check_operations(formulas: Iterable[Expression], flows: int, states: int) -> None:
    if (count := operations(formulas, flows, states)) > limits.OPERATIONS:
        raise InputError(Fact("model.too-many-operations", count=count, most=limits.OPERATIONS))


def check_matrix(forces: int, links: Mapping[str, set[str | None]]) -> None:
    """`links` has the states to which each infected one leads."""
    if forces > limits.FORCES:
        raise InputError(Fact("model.too-many-forces", count=forces, most=limits.FORCES))
    if _reroutings(links) > limits.REROUTINGS:
        raise InputError(Fact("model.too-many-links"))


def _reroutings(links: Mapping[str, set[str | None]]) -> int:
    """The terms that arise when `generations.py` removes one infected state at a time, from the last."""
    exits, ahead, count = dict(links), {name: {name} for name in links}, 0
    for name in reversed(list(links)):
        onward = exits.pop(name)
        for other in (other for other in exits if name in exits[other]):
            exits[other] = (exits[other] | onward) - {name, other}
            ahead[other] |= ahead[name]
            count += len(onward) + len(ahead[name])
    return count
