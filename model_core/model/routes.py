"""Which flows infect, and which states pass the disease on. It is read from the formulas, whatever they are called.

A state belongs to the disease if it lies on a loop: the infected move it, and with nobody else infected it leads to
more of them. Water, a vector and a carrier do. Concern does not, as it only multiplies other terms.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from model_core import deadline
from model_core.model.algebra import zeroing
from model_core.model.document import Document, Flow
from model_core.model.expressions import Expression, total
from model_core.model.program import value_of
from model_core.model.validation import TIME

_PEOPLE, _SOME, _NUDGE = 1000.0, 0.1, 1e-3
"""For telling which way a formula goes: those in each compartment, what stands for a value of 0, and a small step."""


@dataclass(frozen=True)
class Routes:
    infecting: tuple[int, ...]
    """The places, among the flows, of those that infect people."""
    people: tuple[str, ...]
    """The infected compartments, and any others that lead back to infection, as by a relapse."""
    reservoirs: tuple[str, ...]
    """What holds the disease outside people, such as water: signals, or compartments that no person enters."""
    absent: frozenset[str]
    """The states that are 0 where there is no disease."""

    @property
    def states(self) -> tuple[str, ...]:
        """The infected states, in the order of F and V."""
        return (*self.people, *self.reservoirs)


def routes(document: Document, rates: Sequence[Expression], changes: Sequence[Expression]) -> Routes:
    """`rates` and `changes` are those of the flows and the signals, with their terms written out."""
    roles = {name: compartment.role for name, compartment in document.compartments.items()}
    flows, probe = list(zip(document.flows, rates, strict=True)), _Probe(document)
    infected = [name for name in roles if roles[name] == "infected"]
    newly_infected = {flow.target for flow in document.flows if flow.is_transmission}
    stages = [
        name for name in roles if name not in infected and (roles[name] != "susceptible" or name in newly_infected)
    ]
    gains = {name: total(flow.people(rate) for flow, rate in flows if flow.target == name) for name in stages}
    moved = probe.moved_by_infection(gains | dict(zip(document.signals, changes, strict=True)))

    def infects(flow: Flow, rate: Expression) -> bool:
        return flow.source not in infected and (flow.is_transmission or any(probe.raising(rate, moved)))

    def causes_of(state: str) -> Iterable[Expression]:
        if state in document.signals:
            return [changes[list(document.signals).index(state)]]
        entering = ((flow, rate) for flow, rate in flows if flow.target == state and flow.source not in infected)
        return [rate if infects(flow, rate) else flow.people(rate) for flow, rate in entering]

    states, others = list(infected), {name: way for name, way in moved.items() if name not in infected}
    for state in states:  # which grows as their causes are found
        for cause in causes_of(state):
            for name in list(probe.raising(cause, others, moved[state])):
                states.append(name)
                del others[name]

    population = _linked(document.flows, {*newly_infected, *(name for name in roles if roles[name] == "susceptible")})
    people = tuple(name for name in roles if name in states and name in population)
    return Routes(
        infecting=tuple(i for i, (flow, rate) in enumerate(flows) if flow.target in people and infects(flow, rate)),
        people=people,
        reservoirs=tuple(name for name in (*roles, *document.signals) if name in states and name not in people),
        absent=frozenset(probe.absent.intersection(states)),
    )


def _linked(flows: Sequence[Flow], first: Collection[str | None]) -> set[str]:
    """These compartments, and all between which and them people move."""
    linked, pairs = set(filter(None, first)), [{flow.source, flow.target} for flow in flows]
    while more := {name for pair in pairs if pair & linked for name in pair if name} - linked:
        linked |= more
    return linked


class _Probe:
    """Tries what one state does to a formula, in a population that has no disease apart from that state."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.absent = {name for name, one in document.compartments.items() if one.role == "infected"}
        self._susceptible = [name for name, one in document.compartments.items() if one.role == "susceptible"]
        self._usual = {
            **{name: parameter.default or _SOME for name, parameter in document.parameters.items()},
            **{name: signal.initial or _SOME for name, signal in document.signals.items()},
            **dict.fromkeys(document.compartments, _PEOPLE),
            TIME: _SOME,
        }

    def moved_by_infection(self, gains: Mapping[str, Expression]) -> dict[str, int]:
        """The infected, and those of these states that they raise (1) or lower (−1). A raised signal is `absent`."""
        moved, order = dict.fromkeys(sorted(self.absent), 1), sorted(self.absent)
        for cause in order:  # which grows as what it moves is found
            for name, gain in gains.items():
                if name not in moved and (way := moved[cause] * self._direction(gain, cause)):
                    moved[name] = way
                    order.append(name)
                    if way > 0 and name in self._document.signals:
                        self.absent.add(name)
        return moved

    def raising(self, formula: Expression, moved: Mapping[str, int], way: int = 1) -> Iterable[str]:
        """Those of the moved states through which infection raises a formula, or with a `way` of −1 lowers it."""
        return (name for name in formula.names if name in moved and moved[name] * self._direction(formula, name) == way)

    def _direction(self, formula: Expression, name: str) -> int:
        """1 if more of a state raises it, −1 if that lowers it, and 0 if the state by itself does nothing."""
        if name not in formula.names:
            return 0
        deadline.check()
        alone = zeroing(self.absent - {name})(formula)
        if name not in alone.names:
            return 0
        point = self._usual | dict.fromkeys(self.absent, 0.0)

        def rise(state: str) -> float:
            step = _NUDGE * (point[state] or 1) if state in self._document.signals else 1
            return value_of(alone, point | {state: point[state] + step}) - value_of(alone, point)

        own, others = rise(name), (other for other in self._susceptible if other != name and other in alone.names)
        if own and name in self._document.compartments and any(isclose(own, rise(o), rel_tol=1e-6) for o in others):
            return 0  # it only adds to the population, as anybody does
        return -1 if own < 0 else 1
