"""Two habits from textbooks that give a model which runs, but is not the one that was meant."""

from model_core.model.declaration import LIVING, TIME, Model
from model_core.model.document import OF_THE_DEAD
from model_core.model.expressions import ONE, Expression, applied, named, written
from model_core.model.parser import as_text
from model_core.model.program import value_of

_FEW, _MANY, _SOME, _LATE = 1e-6, 1e6, 0.1, 300


def total_rates(model: Model) -> dict[int, str]:
    """By its place, each flow whose rate counts all the people who move, with the rate for each of them."""
    found = {}
    for place, (flow, rate) in enumerate(zip(model.flows, model.rates, strict=True)):
        corrected = flow.source and flow.source in rate.names and _divided(model, flow.rate, flow.source)
        if corrected and _grows_with_the_population(model, rate):
            found[place] = as_text(corrected)
    return found


def _divided(model: Model, formula: Expression, name: str) -> Expression | None:
    """Without one factor of that name, if it has one. A term is written out only if the factor lies within it."""
    if formula.name == name:
        return ONE
    if formula.name in model.terms:
        return _divided(model, model.terms[formula.name].formula, name)
    if formula.kind in ("min", "max"):
        parts = [_divided(model, part, name) for part in formula.operands]
        each = (part or applied("/", whole, named(name)) for part, whole in zip(parts, formula.operands, strict=True))
        return written(formula.kind, *each) if any(parts) else None
    if formula.kind not in ("+", "-", "*", "/"):
        return None
    left, right = formula.operands
    first = _divided(model, left, name)
    if formula.kind == "/":
        return first and written("/", first, right)
    if formula.kind == "*" and first:
        return applied("*", first, right)
    second = _divided(model, right, name)
    if formula.kind == "*":
        return second and applied("*", left, second)
    return first and second and written(formula.kind, first, second)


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
