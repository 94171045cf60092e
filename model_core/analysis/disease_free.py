"""The population behind R_c: nobody is infected, and behaviour and immunity change for some days.

A state here has every compartment, the signals and `t`. Each value is one number, or one for each run.
"""

import itertools
import math
from collections.abc import Collection, Iterable
from functools import lru_cache

import numpy as np

from model_core import deadline
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.algebra import differentiation, zeroing
from model_core.model.declaration import Model
from model_core.model.expressions import TINY, ZERO, Array, Value, Values, total
from model_core.model.program import Program
from model_core.model.routes import linked

_SMALL, _ORDER = 2.0**-5, 7
"""The exponential's series to this order is exact to rounding, for a matrix this small."""
_FEW, _FEW_RATES = 4096, 50
_MOST_CALLS = 100_000
_TOO_EXTREME = Fact("analysis.rates-too-extreme")


def without_infection(model: Model, state: Values) -> dict[str, Value]:
    """In each group, the susceptible and the immune stand for everybody, in the same proportions as before."""
    return made_up_of(model, state, (*model.susceptible, *model.immune))


def made_up_of(model: Model, state: Values, names: tuple[str, ...]) -> dict[str, Value]:
    """With every reservoir empty, and its vectors healthy."""
    made = {**state, **dict.fromkeys(model.routes.absent, 0.0)}
    for reservoir, vectors in model.routes.healthy.items():
        made[vectors] = made[vectors] + state[reservoir] - made[reservoir]
    for group in _groups(model):
        kept = {name: state[name] for name in group if name in names}
        kept[group[0]] = kept[group[0]] + (sum(kept.values()) == 0)  # if there are none, all are susceptible
        made |= dict.fromkeys(group, 0.0) | _scaled(kept, group, state)
    return made


def _scaled(people: Values, group: Collection[str], state: Values) -> dict[str, Value]:
    """By one factor, so that those of a group are as many as it has in the state."""
    living, counted = sum(state[name] for name in group), sum(people.get(name, 0.0) for name in group)
    return {name: count / counted * living for name, count in people.items()}


@lru_cache(maxsize=32)
def _groups(model: Model) -> list[list[str]]:
    """Kinds of people, such as children and adults, each with a susceptible compartment first.

    A compartment belongs with the susceptible ones from which the fewest flows lead to it.
    """
    onward = {
        name: {flow.target for flow in model.flows if flow.source == name and flow.target} for name in model.names
    }
    well = [name for name in model.susceptible if name == model.names[0] or name not in model.routes.people]
    homes = {name: {name} for name in well}
    latest = list(homes)
    while latest:
        reached: dict[str, set[str]] = {}
        for name in latest:
            for target in onward[name] - homes.keys():
                reached.setdefault(target, set()).update(homes[name])
        homes, latest = homes | reached, list(reached)
    together = [set(well)] if model.split else []
    for home in homes.values():
        together = [home.union(*(one for one in together if one & home)), *(one for one in together if not one & home)]
    people = [*well, *(name for name in model.names if name not in (*well, *model.routes.reservoirs))]
    return [[name for name in people if homes.get(name, {model.names[0]}) & one] for one in together]


def protected_share(model: Model, state: Values, values: Values) -> Value:
    """The protected part of the susceptible; 0 where nobody is susceptible, or the model has no protection."""
    if not model.split:
        return values[model.protection] if isinstance(model.protection, str) else 0.0
    protected = state[model.split.protected]
    return protected / (protected + state[model.split.unprotected] + TINY)


def with_protected_share(model: Model, state: Values, share: Value) -> dict[str, Value]:
    """For a model whose susceptible are split."""
    assert model.split
    susceptible = state[model.split.unprotected] + state[model.split.protected]
    return {**state, model.split.unprotected: (1 - share) * susceptible, model.split.protected: share * susceptible}


def after(model: Model, state: Values, values: Values, days: Value) -> Values:
    """The disease-free state some days later, with the signals and `t` held, and as many people as before."""
    moves = _moves(model)
    if not np.any(days) or len(moves.names) == 1:
        return state
    solve = _linear if moves.is_linear else _integrated
    people = solve(moves, {**values, **state}, days)
    later = _scaled(dict(zip(moves.names, people, strict=False)), moves.population, state)
    return {**state, **dict.fromkeys(model.names, 0.0), **later}


def moves_alike(model: Model, values: Values, others: Values) -> bool:
    """Whether the two hold the very same values of all that moves people where nobody is infected."""
    return all(values.get(name) is others.get(name) for name in _moves(model).change.names)


class _Moves:
    """How people move where nobody is infected. Infected arrivals are left out."""

    def __init__(self, model: Model) -> None:
        flows = [
            (flow, rate)
            for flow, rate in zip(model.flows, model.rates, strict=True)
            if not (flow.is_transmission or flow.source in model.infected or flow.target in model.infected)
        ]
        reached = {None, *model.susceptible, *model.immune}
        while more := {flow.target for flow, _ in flows if flow.source in reached} - reached:
            reached |= more
        self.names = [name for name in model.names if name in reached]
        people = linked(model.flows, model.names[:1])
        self.population = [name for name in model.names if name in people]
        """Those of the first kind. Others, such as mosquitoes, may become more or fewer beside them."""

        emptied = zeroing(set(model.names) - reached)
        sizes = [(flow, emptied(flow.people(rate))) for flow, rate in flows]
        changes = [
            total(size for flow, size in sizes if flow.target == name)
            - total(size for flow, size in sizes if flow.source == name)
            for name in self.names
        ]
        self.change = Program(changes)

        slope, from_nobody = differentiation(), zeroing(model.names)
        rows = [[*(slope(change, name) for name in self.names), from_nobody(change)] for change in changes]
        self.matrix = Program(entry for row in (*rows, [ZERO] * len(rows[0])) for entry in row)
        """Of the change, if that is linear. A last column has those who arrive however many people there are."""
        self.is_linear = reached.isdisjoint(self.matrix.names)


@lru_cache(maxsize=32)
def _moves(model: Model) -> _Moves:
    return _Moves(model)


def _linear(moves: _Moves, known: Values, days: Value) -> list[Value]:
    """In proportion to the people after those days."""
    given = (days, *moves.matrix(known))
    is_small = len(given) <= _FEW_RATES and not _runs_in(given)
    power = _small_exponential(*map(float, given)) if is_small else _exponential(*given)
    people = [*(known[name] for name in moves.names), 1.0][: len(power)]
    return [sum(entry * count for entry, count in zip(row, people, strict=True)) for row in power]


def _runs_in(values: Iterable[Value]) -> tuple[int, ...]:
    shapes = {value.shape for value in values if isinstance(value, np.ndarray)}
    return np.broadcast_shapes(*shapes) if shapes else ()


@lru_cache(maxsize=2048)  # few levers move people, so a class's scenarios share these
def _small_exponential(days: float, *rates: float) -> Array:
    return _exponential(days, *rates)


def _exponential(days: Value, *rates: Value) -> Array:
    """Of the matrix of these rates times the days, but for a factor. It is found by scaling and squaring."""
    size, runs = math.isqrt(len(rates)), _runs_in((days, *rates))
    matrix = np.empty((size, size, *runs))
    for place, rate in enumerate(rates):
        matrix[divmod(place, size)] = rate
    if not matrix[:, -1].any():
        matrix = matrix[:-1, :-1]

    def times(left: Array, right: Array) -> Array:
        if left.size <= _FEW:  # the same sums in the same order, in two calls
            return np.asarray((left[:, :, None] * right).sum(axis=1))
        return np.asarray(sum(left[:, k, None] * right[k] for k in range(len(left))))

    with np.errstate(all="ignore"):  # a rate with no value gives an R_c with none
        # Each run is halved as often as it needs itself, so that it has the same digits in any batch.
        norm = np.abs(matrix).sum(axis=0).max(axis=0)
        halvings = np.ceil(np.log2(np.where(np.isfinite(norm), norm, 0) / _SMALL) + np.log2(days))
        halvings = np.maximum(halvings, 0).astype(int)
        small = matrix * np.ldexp(np.asarray(days, float), -halvings)
        identity = np.eye(len(matrix)).reshape(*matrix.shape[:2], *[1] * len(runs))
        power = identity + small / _ORDER
        for n in range(_ORDER - 1, 0, -1):
            power = identity + times(small, power) / n
        for done in range(halvings.max(initial=0)):
            squared = times(power, power)
            power = np.where(done < halvings, squared / squared.max(axis=(0, 1)), power)
    return np.asarray(power)


def _integrated(moves: _Moves, known: Values, days: Value) -> list[Value]:
    """Where people's moves depend on each other's, as when they copy their neighbours.

    Time runs from 0 to 1 in units of `days`, so that every run ends together.
    """
    from scipy.integrate import solve_ivp

    shape = (len(moves.names), *np.broadcast_shapes(*map(np.shape, (*known.values(), days))))
    calls = itertools.count()

    def flat(parts: list[Value]) -> Array:
        return np.array([np.broadcast_to(part, shape[1:]) for part in parts]).ravel()

    def slope(_: float, people: Array) -> Array:
        deadline.check()
        if next(calls) > _MOST_CALLS:
            raise InputError(_TOO_EXTREME)
        daily = moves.change({**known, **dict(zip(moves.names, people.reshape(shape), strict=True))})
        change = flat([part * days for part in daily])
        if not np.isfinite(change).all():
            raise InputError(Fact("analysis.rate-has-no-value"))
        return change

    start = flat([known[name] for name in moves.names])
    found = solve_ivp(slope, (0, 1), start, "DOP853", t_eval=[1], rtol=1e-10, atol=1e-12)
    if not found.success:
        raise InputError(_TOO_EXTREME)
    return list(found.y[:, 0].reshape(shape))
