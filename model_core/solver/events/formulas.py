"""A model's flows as the rates of events, and the figures from which a step's length is chosen."""

from functools import lru_cache

from model_core.model import algebra
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import ONE, Expression, applied, extreme, named, number, total
from model_core.model.program import Program


class Formulas:
    """Each part of a rate is worked out no more often than it can change.

    `coefficients` depend on the parameters alone. What is `held` depends on the signals and `t` too, and is renewed
    twice in a step. The other programs take both, under their names, and the state.
    """

    def __init__(self, model: Model) -> None:
        coefficient = algebra.Hoisting("coefficient", varying=(*model.index, TIME))
        held = algebra.Hoisting("held", varying=model.names)
        by_people, slope = algebra.separation(model.names), algebra.differentiation()

        def prepared(rate: Expression) -> Expression:
            factor, varying = model.separate(rate)
            without_people, with_people = by_people(varying)
            return held(factor * without_people * with_people)

        rates = list(map(prepared, model.rates))
        events = [flow.people(rate) for flow, rate in zip(model.flows, rates, strict=True)]
        changes = [coefficient(model.as_solved(change)) for change in model.signal_changes]

        self.of_disease = [flow.source in model.infected or flow.target in model.infected for flow in model.flows]
        """For each flow, whether it leads into or out of an infected compartment."""
        self.events = Program(events)
        """How many to expect in a day, for each flow."""
        self.changes = Program(changes)
        self.slopes = Program(map(slope, changes, model.signals))
        """Of each signal's change, by that signal."""
        busiest = extreme("max", (n for n, of_disease in zip(events, self.of_disease, strict=True) if of_disease))
        others = applied("max", _pace_of_others(model, events), _pace_of_filling(model, events))
        paces = (_pace_of_disease(model, rates, events), others)
        self.watched = Program((*paces, busiest, extreme("min", events), total(events)))
        self.held, self.held_names = Program(map(coefficient, held.parts)), held.names
        self.coefficients, self.coefficient_names = Program(coefficient.parts), coefficient.names


def _pace_of_disease(model: Model, rates: list[Expression], events: list[Expression]) -> Expression:
    """The largest part of an infected compartment that leaves it in a day, or of the newly infected that is added."""
    leaving = [_out_of(name, model, rates) for name in model.infected]
    entering = {
        i: flow.target
        for i, flow in enumerate(model.flows)
        if flow.target in model.infected and flow.source not in model.infected
    }
    newly_infected = total(named(name) for name in model.infected if name in entering.values())
    return extreme("max", [*leaving, _for_each(total(events[i] for i in entering), newly_infected)])


def _pace_of_others(model: Model, events: list[Expression]) -> Expression:
    """The largest part of any other compartment that leaves it in a day, or of the population that arrives."""
    others = (name for name in model.names if name not in model.infected)
    leaving = [_for_each(_out_of(name, model, events), named(name)) for name in others]
    return extreme("max", [*leaving, _for_each(_out_of(None, model, events), total(map(named, model.names)))])


def _pace_of_filling(model: Model, events: list[Expression]) -> Expression:
    """Keeps one leap from putting a crowd into a compartment whose flows are being simulated one by one."""
    filling = []
    for name in model.names:
        entering = total(formula for flow, formula in zip(model.flows, events, strict=True) if flow.target == name)
        filling.append(entering / (named(name) * number(16) + number(200)))
    return extreme("max", filling)


def _out_of(source: str | None, model: Model, by_flow: list[Expression]) -> Expression:
    return total(formula for flow, formula in zip(model.flows, by_flow, strict=True) if flow.source == source)


def _for_each(events: Expression, people: Expression) -> Expression:
    return events / applied("max", people, ONE)


@lru_cache(maxsize=32)
def formulas(model: Model) -> Formulas:
    return Formulas(model)
