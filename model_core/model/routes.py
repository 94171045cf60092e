"""Which flows infect, and which states pass the disease on. It is read from the formulas, whatever they are called.

A state belongs to the disease if it lies on a loop: the infected move it, and with nobody else infected it leads to
more of them. Water, a vector and a carrier do. Concern does not, as it only multiplies other terms.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import isclose

from model_core.model.document import Document, Flow
from model_core.model.expressions import Expression, total
from model_core.model.probe import Probe

RatedFlow = tuple[Flow, Expression]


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
    healthy: Mapping[str, str]
    """For a reservoir of infected vectors, the signal that counts the healthy ones from which they come."""

    @property
    def states(self) -> tuple[str, ...]:
        """The infected states, in the order of F and V."""
        return (*self.people, *self.reservoirs)


def routes(document: Document, rates: Sequence[Expression], changes: Mapping[str, Expression]) -> Routes:
    """`rates` and `changes` are those of the flows and the signals, with their terms written out."""
    flows, infected = list(zip(document.flows, rates, strict=True)), document.with_role("infected")
    probe = Probe(document, changes, _gains(document, flows))

    def infects(flow: Flow, rate: Expression) -> bool:
        return flow.source not in infected and (flow.is_transmission or any(probe.causes(rate)))

    def formulas_of(state: str) -> Iterable[Expression]:
        if state in changes:
            return [changes[state]]
        entering = ((flow, rate) for flow, rate in flows if flow.target == state and flow.source not in infected)
        return [rate if infects(flow, rate) else flow.people(rate) for flow, rate in entering]

    states, held = list(infected), set[str]()
    for state in states:  # which grows as their causes are found
        for formula in formulas_of(state):
            found = list(probe.causes(formula, of=state, but=states))
            states += found
            held.update(name for name in found if probe.also_multiplies(formula, name))

    well = [name for name in document.with_role("susceptible") if name not in states]
    population = linked(document.flows, [*well, *(flow.target for flow in document.flows if flow.is_transmission)])
    people = tuple(name for name in document.compartments if name in states and name in population)
    reservoirs = tuple(name for name in (*document.compartments, *changes) if name in states and name not in people)
    return Routes(
        infecting=tuple(i for i, (flow, rate) in enumerate(flows) if flow.target in people and infects(flow, rate)),
        people=people,
        reservoirs=reservoirs,
        absent=frozenset(probe.absent.intersection(states) - held),
        healthy=_healthy(probe, changes, [name for name in states if name in changes], infected),
    )


def _gains(document: Document, flows: Sequence[RatedFlow]) -> dict[str, Expression]:
    """Who enter each compartment that might hold the disease, though its role is not `infected`.

    A susceptible one might if it gains from the infected, unless the first is infected at a fixed rate too. That is a
    risk from outside, and no relapse.
    """
    infected, (first, *others) = document.with_role("infected"), document.compartments
    has_outside_risk = any(f.source == first and f.target in infected and not f.is_transmission for f, _ in flows)

    def counts(flow: Flow, name: str) -> bool:
        if document.compartments[name].role != "susceptible" or flow.is_transmission:
            return True
        return flow.source is None or (flow.source in infected and not has_outside_risk)

    return {
        name: total(flow.people(rate) for flow, rate in flows if flow.target == name and counts(flow, name))
        for name in others
        if name not in infected
    }


def _healthy(
    probe: Probe, changes: Mapping[str, Expression], reservoirs: Sequence[str], infected: Sequence[str]
) -> dict[str, str]:
    """Such a signal loses to a case just what a reservoir gains. Later stages of the vector come from the same."""
    healthy: dict[str, str] = {}
    for reservoir in reversed(reservoirs):  # the first to be infected was the last to be found
        change = changes[reservoir]
        gain, case = max((probe.rise(change, name), name) for name in infected)
        pools = (name for name in change.names if name in changes and name not in reservoirs)
        losing = (name for name in pools if gain > 0 and isclose(-probe.rise(changes[name], case), gain))
        if pool := next(losing, None) or next((healthy[name] for name in change.names if name in healthy), None):
            healthy[reservoir] = pool
    return healthy


def linked(flows: Sequence[Flow], first: Collection[str | None]) -> set[str]:
    """These compartments, and all between which and them people move."""
    found, pairs = set(filter(None, first)), [{flow.source, flow.target} for flow in flows]
    while more := {name for pair in pairs if pair & found for name in pair if name} - found:
        found |= more
    return found
