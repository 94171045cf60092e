"""Refuses a model that would take too long to compile. It counts, so the verdict is the same on every machine."""

from collections.abc import Iterable, Iterator, Sequence

from model_core import limits
from model_core.errors import Problem
from model_core.model.document import Flow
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


def problems(operations: int, forces: int, flows: Sequence[Flow], infected: Sequence[str]) -> Iterator[Problem]:
    if operations > limits.OPERATIONS:
        yield Problem(
            f"The model is too large to compile: it counts {operations:,} operations, and the limit is "
            f"{limits.OPERATIONS:,}. Use fewer compartments, or fewer powers and functions, which count the most."
        )
    if forces > limits.FORCES:
        yield Problem(
            f"The flows that count infections have {forces} different forces of infection; the limit is "
            f"{limits.FORCES}. Join some groups, or write each rate as a factor times a term that they share."
        )
    if _reroutings(flows, infected) > limits.REROUTINGS:
        yield Problem(
            "The infected compartments are linked in too many ways for R_c to be worked out. Use fewer of them or "
            "of the flows between them, and list them in the order of the illness."
        )


def _reroutings(flows: Sequence[Flow], infected: Sequence[str]) -> int:
    """The terms that arise when `generations.py` removes one infected class at a time, from the last."""
    exits = {name: {flow.target for flow in flows if flow.source == name} for name in infected}
    ahead, count = {name: {name} for name in infected}, 0
    for name in reversed(infected):
        onward = exits.pop(name)
        for other in (other for other in exits if name in exits[other]):
            exits[other] = (exits[other] | onward) - {name, other}
            ahead[other] |= ahead[name]
            count += len(onward) + len(ahead[name])
    return count
