"""Two habits from textbooks that give a model which runs, but is not the one that was meant."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache

from model_core.model.declaration import LIVING, TIME, Model
from model_core.model.document import OF_THE_DEAD
from model_core.model.expressions import ONE, Expression, applied, in_order, named, written
from model_core.model.parser import as_text
from model_core.model.program import value_of

_FEW, _MANY, _SOME, _LATE = 1e-6, 1e6, 0.1, 300
_MOST_PARTS = 200


@lru_cache(maxsize=32)
def total_rates(model: Model) -> Mapping[int, str]:
    """By its place, each flow whose rate counts all the people who move, with the rate for each of them."""
    found, divided = {}, _division(model)
    for place, (flow, rate) in enumerate(zip(model.flows, model.rates, strict=True)):
        source = flow.source
        if source in rate.names and (each := divided(flow.rate, source)) and _grows_with_the_population(model, rate):
            found[place] = as_text(each if _is_short(each) else written("/", flow.rate, named(source)))
    return found


def _division(model: Model) -> Callable[[Expression, str], Expression | None]:
    """A function that takes one factor of a name from a formula, if it has one. A term may hold that factor."""

    @cache  # or terms that each use the last one twice would take for ever
    def divided(formula: Expression, name: str) -> Expression | None:
        if formula.name == name:
            return ONE
        if formula.name in model.terms:
            return divided(model.terms[formula.name].formula, name)
        if formula.kind not in ("+", "-", "*", "/", "min", "max"):
            return None
        left, right = formula.operands
        first, second = divided(left, name), divided(right, name)
        match formula.kind:
            case "/":
                return first and written("/", first, right)
            case "*":
                return applied("*", first, right) if first else second and applied("*", left, second)
            case "+" | "-":
                return first and second and written(formula.kind, first, second)
        each = first or left / named(name), second or right / named(name)
        return written(formula.kind, *each) if first or second else None

    return divided


def _is_short(formula: Expression) -> bool:
    """As text, where a part stands as often as it is used."""
    sizes: dict[Expression, int] = {}
    for part in in_order([formula]):
        sizes[part] = 1 + sum(sizes[operand] for operand in part.operands)
    return sizes[formula] <= _MOST_PARTS


def _grows_with_the_population(model: Model, rate: Expression) -> bool:
    """A rate that rises with a share, such as I / N, is the same for twice as many. Among a few, nothing saturates."""
    others = {name: default or _SOME for name, default in model.defaults.items()} | dict.fromkeys(model.signals, _SOME)

    def size(people: float, day: float) -> float:
        return abs(value_of(rate, others | dict.fromkeys(model.names, people) | {TIME: day}))

    return any(size(2 * people, day) > 1.5 * size(people, day) for people in (_FEW, _MANY) for day in (_SOME, _LATE))


def holding_the_dead(model: Model) -> list[str]:
    """Compartments of the dead, where that leaves them among the living, or leaves the pages with no deaths."""
    formulas = [
        *(flow.rate for flow in model.flows),
        *(term.formula for term in model.terms.values()),
        *(signal.change for signal in model.signals.values()),
    ]
    uses_the_living = any(LIVING in formula.names for formula in formulas)
    found = []
    for one in model.compartments:
        counts = {flow.counts for flow in model.flows if flow.target == one.name}
        is_never_left = counts and all(flow.source != one.name for flow in model.flows)
        is_of_the_dead = "deaths" in counts or OF_THE_DEAD.fullmatch(one.label)
        if is_never_left and is_of_the_dead and (uses_the_living or "deaths" not in counts):
            found.append(one.name)
    return found
