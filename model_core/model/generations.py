"""The next-generation matrix F·V⁻¹ of a model, as formulas in its parameters and its state.

Flows of transmission that differ only by a constant factor share one force of infection. The matrix is written
between the forces, where it has the same spectral radius as between the compartments, and is often a single number.
"""

from functools import lru_cache

from model_core.lazy import lazy
from model_core.model.algebra import differentiation
from model_core.model.declaration import Model
from model_core.model.expressions import ONE, ZERO, Expression, number, total
from model_core.model.program import Program

# Every class is given this slight exit, so that one which nobody leaves needs no special case:
# it yields an enormous number if it is infectious and reached, and nothing otherwise.
_LEAK = number(1e-100)
ENDLESS = 1e50

Table = dict[str, dict[str, Expression]]


class Generations:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.forces: dict[Expression, dict[str, Expression]] = {}
        """For each force, how many people a unit of it brings into each infected class in a day."""
        for flow, rate in zip(model.flows, model.rates, strict=True):
            if flow.is_transmission and flow.target in model.infected:
                factor, force = model.separate(rate)
                entering = self.forces.setdefault(force, {})
                entering[flow.target] = entering.get(flow.target, ZERO) + flow.people(factor)
        slope = differentiation(frozenset(model.infected))
        slopes = {name: [slope(force, name) for force in self.forces] for name in model.infected}
        self._weights = {name: row for name, row in slopes.items() if any(weight is not ZERO for weight in row)}
        """What one person in an infectious class adds to each force."""
        self.infectious = tuple(self._weights)

    @lazy
    def matrix(self) -> Program:
        """Row by row."""
        size = range(len(self.forces))
        return Program(total(self._through(name, i, j) for name in self.infectious) for i in size for j in size)

    @lazy
    def parts(self) -> Program:
        """For each infectious class in turn, the part of the matrix that is due to it."""
        size = range(len(self.forces))
        return Program(self._through(name, i, j) for name in self.infectious for i in size for j in size)

    @lazy
    def blocks(self) -> Program:
        """F and then V, row by row, in the order of `model.infected`."""
        infected, moves = self.model.infected, self._moves()

        def new(into: str, by: str) -> Expression:
            pairs = zip(self.forces.values(), self._weights.get(by, ()), strict=False)
            return total(entering.get(into, ZERO) * weight for entering, weight in pairs)

        def net(into: str, source: str) -> Expression:
            return total(moves[source].values()) if into == source else -moves[source].get(into, ZERO)

        return Program(entry(row, column) for entry in (new, net) for row in infected for column in infected)

    def _through(self, infectious: str, caused: int, causing: int) -> Expression:
        return self._weights[infectious][caused] * self._person_days[causing][infectious]

    @lazy
    def _person_days(self) -> list[dict[str, Expression]]:
        """For each force, the days in each infectious class of all whom a unit of it infects."""
        days = self._days_ahead()
        return [
            {
                name: total(people * days[at].get(name, ZERO) for at, people in entering.items())
                for name in self._weights
            }
            for entering in self.forces.values()
        ]

    def _moves(self) -> Table:
        """The rates from each infected class to each other one, and to "", which is anywhere else."""
        moves: Table = {name: {} for name in self.model.infected}
        for flow, rate in zip(self.model.flows, self.model.rates, strict=True):
            if flow.source in moves:
                factor, varying = self.model.separate(rate)
                _add(moves[flow.source], {flow.target if flow.target in moves else "": factor * varying}, ONE)
        return moves

    def _days_ahead(self) -> Table:
        """For a person now in each infected class, the days that they will spend in each infectious one.

        This inverts V by removing one class at a time and rerouting the flows that entered it. It only adds,
        multiplies and divides positive numbers, so it stays exact where V is singular or nearly so.
        """
        moves = self._moves()
        days: Table = {name: {name: ONE} if name in self._weights else {} for name in moves}
        for exits in moves.values():
            _add(exits, {"": _LEAK}, ONE)
        order = self.model.infected[::-1]  # from the end of the illness, which reroutes the fewest flows
        for place, name in enumerate(order):
            stay = ONE / total(moves[name].values())
            days[name] = {infectious: time * stay for infectious, time in days[name].items()}
            moves[name] = {target: rate * stay for target, rate in moves[name].items()}
            for other in order[place + 1 :]:
                if rate := moves[other].pop(name, None):
                    _add(days[other], days[name], rate)
                    _add(moves[other], {to: chance for to, chance in moves[name].items() if to != other}, rate)
        for name in self.model.infected:
            for target, chance in moves[name].items():
                _add(days[name], days.get(target, {}), chance)
        return days


def _add(sums: dict[str, Expression], more: dict[str, Expression], factor: Expression) -> None:
    for key, value in more.items():
        sums[key] = sums.get(key, ZERO) + factor * value


@lru_cache(maxsize=32)
def generations(model: Model) -> Generations:
    return Generations(model)
