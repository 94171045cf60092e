"""The next-generation matrix F·V⁻¹ of a model, as formulas in its parameters and its state.

Flows of transmission that differ only by a constant factor share one force of infection. The matrix is written
between the forces, where it has the same spectral radius as between the compartments, and is often a single number.

Only people's infections are in F. A reservoir is a stage on the way, in V, so a generation runs from person to person.
"""

from functools import lru_cache

from model_core.lazy import lazy
from model_core.model.algebra import differentiation, substitution
from model_core.model.declaration import Model
from model_core.model.expressions import ONE, ZERO, Expression, applied, extreme, named, number, total
from model_core.model.program import Program

# Every class is given this slight exit, so that one which nobody leaves needs no special case:
# it yields an enormous number if it is infectious and reached, and nothing otherwise.
_LEAK = number(1e-100)
ENDLESS = 1e50
_TRACE = number(1e-60)
"""Added to the infected in a rate of leaving, so that a cap such as min(r * I, k) / I has its limit at 0."""
_ELSEWHERE = ""

Table = dict[str, dict[str, Expression]]


class Generations:
    def __init__(self, model: Model) -> None:
        self.model, self._routes = model, model.routes
        self.forces: dict[Expression, dict[str, Expression]] = {}
        """For each force, how many people a unit of it brings into each infected class in a day."""
        for flow, rate in model.infections:
            factor, force = model.separate(rate)
            _add(self.forces.setdefault(force, {}), {str(flow.target): flow.people(factor)}, ONE)
        slope, states = differentiation(self._routes.absent), self._routes.states
        slopes = {name: [slope(force, name) for force in self.forces] for name in states}
        self._weights = {name: row for name, row in slopes.items() if any(weight is not ZERO for weight in row)}
        """What one person in an infectious class, or one unit of a reservoir, adds to each force."""
        self.sources = tuple(self._weights)
        """The states from which people are infected."""
        self._feeds: Table = {name: {} for name in states}
        """What one of each state adds to each reservoir in a day."""
        for reservoir, change in self._changes().items():
            for name in (name for name in states if slope(change, name) is not ZERO):
                self._feeds[name][reservoir] = slope(change, name)
        self.infectious = tuple(name for name in self._routes.people if name in self._weights or self._feeds[name])
        """The people who infect others, directly or through a reservoir."""

    @lazy
    def matrix(self) -> Program:
        """Row by row."""
        size = range(len(self.forces))
        return Program(total(self._through(name, i, j) for name in self.sources) for i in size for j in size)

    @lazy
    def parts(self) -> Program:
        """For each source in turn, the part of the matrix that is due to it."""
        size = range(len(self.forces))
        return Program(self._through(name, i, j) for name in self.sources for i in size for j in size)

    @lazy
    def blocks(self) -> Program:
        """F and then V, row by row, in the order of the infected states."""
        states, moves = self._routes.states, self._moves()

        def new(into: str, by: str) -> Expression:
            pairs = zip(self.forces.values(), self._weights.get(by, ()), strict=False)
            return total(entering.get(into, ZERO) * weight for entering, weight in pairs)

        def net(into: str, source: str) -> Expression:
            if into not in moves:
                return -self._feeds[source].get(into, ZERO)
            return total(moves[source].values()) if into == source else -moves.get(source, {}).get(into, ZERO)

        return Program(entry(row, column) for entry in (new, net) for row in states for column in states)

    @lazy
    def slowest_decay(self) -> Program:
        """Of the reservoirs, if they infect anybody. Below 0 they multiply, and the matrix has no meaning."""
        weights = (weight for name in self._routes.reservoirs for weight in self._weights.get(name, ()))
        do_infect = applied("below", ZERO, extreme("max", (applied("max", weight, -weight) for weight in weights)))
        return Program([do_infect * extreme("min", self._from_reservoirs[1])])

    @lazy
    def infections_in_store(self) -> Program:
        """How many people the reservoirs, as they are, will infect before they have decayed."""
        ahead, reached = self._from_reservoirs[0], [total(entering.values()) for entering in self.forces.values()]
        by_each = {
            source: total(people * weight for people, weight in zip(reached, weights, strict=True))
            for source, weights in self._weights.items()
        }
        return Program([total(named(r) * days * by_each[source] for r in ahead for source, days in ahead[r].items())])

    def _through(self, source: str, caused: int, causing: int) -> Expression:
        return self._weights[source][caused] * self._exposure[causing][source]

    @lazy
    def _exposure(self) -> list[dict[str, Expression]]:
        """For each force, the days in each source of all whom a unit of it infects, and of all that they shed."""
        each_day = self._own_days(self._routes.people)
        for name, days in each_day.items():
            for reservoir, shed in self._feeds[name].items():
                _add(days, self._from_reservoirs[0][reservoir], shed)
        ahead, _ = _days_ahead(self._moves(), each_day)
        return [
            {
                name: total(people * ahead[at].get(name, ZERO) for at, people in entering.items())
                for name in self.sources
            }
            for entering in self.forces.values()
        ]

    @lazy
    def _from_reservoirs(self) -> tuple[Table, list[Expression]]:
        """`_days_ahead` of a unit in each. What one feeds to others need not be what it loses."""
        moves: Table = {}
        for name in self._routes.reservoirs:
            feeds = self._feeds[name]
            moves[name] = {other: rate for other, rate in feeds.items() if other != name}
            moves[name][_ELSEWHERE] = -total(feeds.values())
        return _days_ahead(moves, self._own_days(self._routes.reservoirs))

    def _own_days(self, states: tuple[str, ...]) -> Table:
        return {name: {name: ONE} if name in self._weights else {} for name in states}

    def _moves(self) -> Table:
        """The rates at which people go from each infected class to each other one, and elsewhere."""
        moves: Table = {name: {} for name in self._routes.people}
        for place, (flow, rate) in enumerate(zip(self.model.flows, self.model.rates, strict=True)):
            if flow.source in moves and place not in self._routes.infecting:
                leaving = self.model.as_solved(substitution({flow.source: named(flow.source) + _TRACE})(rate))
                _add(moves[flow.source], {flow.target if flow.target in moves else _ELSEWHERE: leaving}, ONE)
        return moves

    def _changes(self) -> dict[str, Expression]:
        """Of each reservoir."""
        model = self.model
        changes = dict(zip(model.signals, map(model.as_solved, model.signal_changes), strict=True))
        for flow, rate in zip(model.flows, model.rates, strict=True):
            for name, sign in ((flow.target, ONE), (flow.source, -ONE)):
                if name in self._routes.reservoirs:
                    _add(changes, {name: flow.people(model.as_solved(rate))}, sign)
        return {name: changes.get(name, ZERO) for name in self._routes.reservoirs}


def _days_ahead(moves: Table, days: Table) -> tuple[Table, list[Expression]]:
    """For one now in each state, the days that they will spend in each source; and the pivots of V.

    `days` has what one day in each state counts for. This inverts V by removing one state at a time and rerouting the
    flows that entered it. Among people it only adds, multiplies and divides positive numbers, so it stays exact where V
    is singular or nearly so.
    """
    order, pivots = list(moves)[::-1], []  # from the end of the illness, which reroutes the fewest flows
    for place, name in enumerate(order):
        pivots.append(total(moves[name].values()) + _LEAK)
        _add(moves[name], {_ELSEWHERE: _LEAK}, ONE)
        stay = ONE / pivots[-1]
        days[name] = {source: time * stay for source, time in days[name].items()}
        moves[name] = {target: rate * stay for target, rate in moves[name].items()}
        for other in order[place + 1 :]:
            if rate := moves[other].pop(name, None):
                _add(days[other], days[name], rate)
                _add(moves[other], {to: chance for to, chance in moves[name].items() if to != other}, rate)
    for name, exits in moves.items():
        for target, chance in exits.items():
            _add(days[name], days.get(target, {}), chance)
    return days, pivots


def _add(sums: dict[str, Expression], more: dict[str, Expression], factor: Expression) -> None:
    for key, value in more.items():
        sums[key] = sums.get(key, ZERO) + factor * value


@lru_cache(maxsize=32)
def generations(model: Model) -> Generations:
    return Generations(model)
