"""Picks at most one offer in each place, to gain the most for a budget: the multiple-choice knapsack problem.

It is solved once for every draw, for which a general solver would be too slow. At the right price for money, each
place's own best offer nearly spends the budget. Any better pick loses less, at that price, than the money left over is
worth, which few offers do. Only those are searched, as in Pisinger (1995), "A minimal algorithm for the multiple-choice
knapsack problem".
"""

import numpy as np
from numpy.typing import NDArray

from model_core.model.expressions import Array

Places = NDArray[np.intp]
NOTHING = -1
_MOST_STATES = 2_000
"""Beyond so many ways to spend, those nearest to the budget are kept. That takes many places with like returns."""
_ROUNDING = 1e-9


def best(costs: Array, gains: Array, budget: float) -> Places:
    """Both are `[place, offer]`. Returns each place's offer, or `NOTHING`. One that gains nothing is never picked."""
    budget, places = budget * (1 + _ROUNDING), np.arange(len(costs))
    gains = np.pad(np.where((costs <= budget) & (gains > 0), gains, -np.inf), ((0, 0), (1, 0)))
    costs = np.pad(costs, ((0, 0), (1, 0)))
    price = _price(costs, gains, budget)
    worth = gains - price * costs
    picks: Places = worth.argmax(axis=1)
    more_cost, more_gain = costs - costs[places, picks, None], gains - gains[places, picks, None]
    spare = budget - costs[places, picks].sum()
    for place, offer in _improvements(more_cost, more_gain, picks, spare, price):
        picks[place] = offer
    return picks - 1


def _price(costs: Array, gains: Array, budget: float) -> float:
    """The lowest gain for each unit of money at which the places' own best offers are within the budget."""

    def spent(price: float) -> float:
        return float(np.take_along_axis(costs, (gains - price * costs).argmax(axis=1)[:, None], axis=1).sum())

    if spent(0) <= budget:
        return 0
    low, high = -100.0, 100.0  # as logarithms, since money may be of any size
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (low, middle) if spent(np.exp(middle)) <= budget else (middle, high)
    return float(np.exp(high))


def _improvements(costs: Array, gains: Array, picks: Places, spare: float, price: float) -> list[tuple[int, int]]:
    """The places to change, each with its offer. Costs and gains are beyond those of `picks`."""
    losses = price * costs - gains
    least = np.where(np.arange(costs.shape[1]) == picks[:, None], np.inf, losses).min(axis=1)
    cost, gain, steps = np.zeros(1), np.zeros(1), list[tuple[int, Places, Places]]()
    most, winner = 0.0, (0, 0)
    for place in np.argsort(least, kind="stable").tolist():
        if least[place] >= (room := price * spare - most):
            break
        offers = np.flatnonzero(losses[place] < room)
        cost, gain = (cost[:, None] + costs[place, offers]).ravel(), (gain[:, None] + gains[place, offers]).ravel()
        kept = _worth_keeping(cost, gain, price * cost - gain, room, spare)
        cost, gain = cost[kept], gain[kept]
        steps.append((place, kept // len(offers), offers[kept % len(offers)]))
        if (last := int(np.searchsorted(cost, spare, "right")) - 1) >= 0 and gain[last] > most:
            most, winner = gain[last], (len(steps), last)
    changes, (count, state) = [], winner
    for place, earlier, offer in reversed(steps[:count]):
        changes.append((place, int(offer[state])))
        state = int(earlier[state])
    return changes


def _worth_keeping(cost: Array, gain: Array, loss: Array, room: float, spare: float) -> Places:
    """In order of cost: the ways to spend that may still win, and gain more than every cheaper one."""
    order = np.lexsort((-gain, cost))
    order = order[loss[order] < room]
    order = order[gain[order] > np.maximum.accumulate(np.r_[-np.inf, gain[order]])[:-1]]
    if len(order) > _MOST_STATES:
        first = int(np.searchsorted(cost[order], spare)) - _MOST_STATES // 2
        order = order[np.clip(first, 0, len(order) - _MOST_STATES) :][:_MOST_STATES]
    return order
