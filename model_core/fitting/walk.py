"""Runs that the reports leave plausible, each going on to wander in the weeks to come."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import pairwise

import numpy as np

from model_core import limits
from model_core.analysis import sampling
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.model.generations import generations
from model_core.scenario import Scenario, timeline
from model_core.scenario.fitted import CONSTANTS, DYING_ROW, INFECTED_ROW, RESPONSE_ROW, RandomWalk, weeks_after
from model_core.scenario.targets import DatedFactor, Draws, InitialCount, Target

LEAST_RESPONSE = 0.02
"""As a part of its strength."""
WANDERING_WEEKS = 13
"""After these the rates hold still. Left to wander for years, they would reach any value at all."""
_TAILS = 4
"""The degrees of freedom of a week's step. Most weeks change little, and a few change much."""
_LUCK_LASTS = 0.5
"""The part of one week's luck that is left in the next."""


def varied(setting: Scenario, starts: Sequence[date], moving: Sequence[str], logs: Array) -> Draws:
    """`moving` are the keys of `RandomWalk.steps`, and `logs` is `[value, run]`, in the order of its `root`.

    Each moves the setting's own value. One that would leave its allowed range stops at the edge.
    """
    model, factors = setting.declaration, np.exp(np.clip(logs, -30, 30))
    infected = {name: count for name, count in setting.initial.items() if name in model.routes.absent and count}
    room = 1 + float(timeline.initial_state(setting)[model.names[0]]) / 2 / max(model.people_among(infected), 1e-30)
    dying = _dying(model)
    draws: dict[Target, Array] = {
        InitialCount((name,)): count * np.minimum(factors[DYING_ROW if name in dying else INFECTED_ROW], room)
        for name, count in infected.items()
    }
    if model.response:  # transmission's logarithm is linear in its strength, so the two stay in step over a wide range
        strength = DatedFactor((model.response.strength,), start=starts[0], days=limits.DAYS)
        draws[strength] = np.clip(1 + logs[RESPONSE_ROW], LEAST_RESPONSE, 4)
    lengths = [*((later - start).days for start, later in pairwise(starts)), limits.DAYS]
    in_force = [timeline.values_on(setting, start) for start in starts]
    for key, by_week in zip(moving, factors[CONSTANTS:].reshape(len(moving), len(starts), -1), strict=True):
        names = tuple(key.split(","))
        for start, days, values, factor in zip(starts, lengths, in_force, by_week, strict=True):
            most = min(model.parameters[name].allowed[1] / max(float(values[name]), 1e-30) for name in names)
            draws[DatedFactor(names, start=start, days=days)] = np.minimum(factor, most)
    return draws


@lru_cache(maxsize=32)
def _dying(model: Model) -> set[str]:
    """The compartments that are left only by death. Their number says nothing of how many others are infected."""
    may_live = {flow.source for flow in model.flows if flow.counts != "deaths"}
    return set(model.infected) - may_live - set(generations(model).infectious)


def draws(setting: Scenario, walk: RandomWalk, last: date, count: int, seed: int) -> Draws:
    """`last` is the date of the last fitted report. The draws do not depend on how long the run is."""
    from scipy.special import ndtri, stdtrit

    size, names = len(walk.root), list(walk.steps)
    rng, root = np.random.default_rng(seed), np.zeros((size, size))
    root[np.tril_indices(size)] = [number for row in walk.root for number in row]
    shares = sampling.stratified(size + (1 + len(names)) * WANDERING_WEEKS, count, rng)
    fitted = root @ ndtri(shares[:size])
    past = fitted[CONSTANTS:].reshape(len(names), len(walk.starts), count)
    steps = stdtrit(_TAILS, shares[size:-WANDERING_WEEKS]).reshape(len(names), WANDERING_WEEKS, count)
    future = past[:, -1:] + np.array([*walk.steps.values()])[:, None, None] * steps.cumsum(axis=1)
    luck = np.zeros(count)
    for week, share in enumerate(shares[-WANDERING_WEEKS:-1]):  # the last week's values stay, and luck does not
        luck = _LUCK_LASTS * luck + walk.chance * ndtri(share)
        future[0, week] += luck
    # Or a fraction of a person could start an outbreak that is over again.
    future[0][:, rng.permutation(count) < walk.over * count] = -np.inf
    starts = [*walk.starts, *weeks_after(last, WANDERING_WEEKS)]
    paths = np.concatenate([past, future], axis=1).reshape(-1, count)
    return varied(setting, starts, names, np.vstack([fitted[:CONSTANTS], paths]))
