"""By the equations: the cheapest mix of several levers, with its frontier, and the best mix for one budget."""

from collections.abc import Sequence

import numpy as np

from model_core.planning import line
from model_core.planning.levers import LeverRange
from model_core.planning.mix_search import MixSearch
from model_core.planning.records import Price
from model_core.planning.trials import Found, Trials

_ROUNDS = 14
_ORDERS = 200


def cheapest(trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price]) -> Found:
    search = MixSearch(trials, levers, prices)
    trials.expected = 500 + search.effort * (700 + 25 * len(levers))
    already_met = bool(trials.goal.met(trials.score(trials.scenario)))
    search.survey()
    for spread in () if already_met else np.geomspace(0.7, 0.004, _ROUNDS):
        if (index := search.cheapest()) is None:
            search.share_out(search.costs[[search.scores.argmin()]] * 1.1, spread, 12 * search.effort)
        else:
            budget = search.costs[index]
            search.share_out(np.array([budget]), spread, 12 * search.effort)
            _economise(search, budget)

    budgets = search.budgets(already_met=already_met)
    for spread in np.geomspace(0.5, 0.02, 6) if budgets.any() else ():
        search.share_out(budgets[1:], spread, 3 * search.effort)
    return search.found(budgets, already_met=already_met)


def _economise(search: MixSearch, budget: float) -> None:
    """Cuts the best mix within a budget back until it only just meets the goal."""
    direction = search.direction_of(search.best_within(budget))
    line.crossing(lambda costs: search.score(search.at_cost(direction, costs)), search.trials.goal.met, 0, budget, 4)


def best_for(
    budget: float, trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price], fixed_costs: Sequence[float]
) -> list[float]:
    """The values that give the lowest score for a budget, of levers that can only rise.

    Effects nearly add up, so the best mix is near one that fills the levers in order of their value for money. Fixed
    costs and overlaps can upset that order, so the search starts from many orders like it, some of them cut short.
    """
    search, count = MixSearch(trials, levers, prices, fixed_costs), len(levers)
    singles = np.array([search.filled(order, budget) for order in ([], *([i] for i in range(count)))]).T
    nothing, *alone = search.score(singles)
    gains = np.nan_to_num(nothing - np.array(alone), neginf=0).clip(0)
    worth = gains / search.cost_of(singles[:, 1:]).clip(1e-12 * budget)
    starts = []
    for spread in np.linspace(0, 2, _ORDERS):
        order = np.argsort(-worth * np.exp(spread * search.rng.normal(size=count)))
        starts.append(search.filled([i for i in order if worth[i] and search.rng.random() > spread / 10], budget))
    search.score(np.unique(starts, axis=0).T)
    for spread in np.geomspace(0.3, 0.01, 4):
        search.share_out(np.array([budget]), spread, 12 * search.effort)
    values: list[float] = search.values(search.mixes)[:, search.best_within(budget)].tolist()
    return values
