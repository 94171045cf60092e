"""The cheapest mix of several levers, the frontier of cost against outcome, and the best mix for one budget.

A mix is held as what is spent on each lever, negative where the lever is lowered. Its cost is then the sum of
the sizes, and of the fixed cost of each lever that has moved. Arrays of mixes are `[lever, mix]`.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from model_core.digits import rounded
from model_core.model.expressions import Array
from model_core.planning import line
from model_core.planning.levers import LeverRange
from model_core.planning.records import Mix, Price
from model_core.planning.trials import Found, Trials
from model_core.scenario import Scenario
from model_core.scenario.targets import Target
from model_core.scenario.varied import assigned

_BUDGETS = 16
_ROUNDS = 14
_ORDERS = 200


class _Search:
    """Remembers every mix that it has scored."""

    def __init__(
        self, trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price], fixed_costs: Sequence[float] = (0,)
    ) -> None:
        self.trials, self.levers, self.rng = trials, levers, np.random.default_rng(1)
        self.fixed = np.array(fixed_costs, float)[:, None]
        self.rate = np.array([[price.cost / price.step] for price in prices])
        self.current, self.low, self.high = np.array([(v.current, v.low, v.high) for v in levers]).T[..., None]
        self.least, self.most = self.spending(self.low), self.spending(self.high)
        self.mixes, self.scores = np.empty((len(levers), 0)), np.empty(0)
        self.effort = 1 if trials.each > 1 else 5
        """With draws or by chance, each mix takes hundreds of runs, so fewer are tried."""

    @property
    def costs(self) -> Array:
        return self.cost_of(self.mixes)

    def cost_of(self, mixes: Array) -> Array:
        costs: Array = (np.abs(mixes) + self.fixed * (mixes != 0)).sum(axis=0)
        return costs

    def spending(self, values: Array) -> Array:
        spent: Array = (values - self.current) * self.rate
        return spent

    def values(self, mixes: Array) -> Array:
        values: Array = np.clip(self.current + mixes / self.rate, self.low, self.high)
        return np.where(mixes <= self.least, self.low, np.where(mixes >= self.most, self.high, values))

    def score(self, mixes: Array) -> Array:
        scores = self.trials.scores([lever.target for lever in self.levers], self.values(mixes))
        self.mixes, self.scores = np.hstack([self.mixes, mixes]), np.append(self.scores, scores)
        return scores

    def survey(self) -> None:
        """Each lever alone, every corner of the ranges, and a scatter between them."""
        grids = [lever.grid(8 * self.effort) for lever in self.levers]
        for i, grid in enumerate(grids):
            alone = np.repeat(self.current, len(grid), axis=1)
            alone[i] = grid
            self.score(self.spending(alone))
        self.score(self.spending(np.array(list(product(*((v.low, v.high) for v in self.levers)))).T))
        self.score(self.spending(np.array([self.rng.choice(grid, 200 * self.effort) for grid in grids])))

    def at_cost(self, directions: Array, budgets: Array) -> Array:
        """Stretches each direction until it costs its budget. A lever that reaches its limit stays there."""
        low, high = np.full(len(budgets), -60.0), np.full(len(budgets), 60.0)
        for _ in range(50):
            middle = (low + high) / 2
            over = self.cost_of(np.clip(directions * 2**middle, self.least, self.most)) > budgets
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        mixes: Array = np.clip(directions * 2**low, self.least, self.most)
        return mixes

    def best_within(self, budget: float) -> int:
        return int(np.where(self.costs <= budget * (1 + 1e-9), self.scores, np.inf).argmin())

    def share_out(self, budgets: Array, spread: float, tries: int) -> None:
        """Tries other ways to spend each budget, around the best that is known."""
        centres = np.repeat(self.mixes[:, [self.best_within(budget) for budget in budgets]], tries, axis=1)
        budgets = np.repeat(budgets, tries)
        reach = np.minimum(budgets, self.most - self.least)
        moved = centres + spread * reach * self.rng.normal(size=centres.shape) * (self.rng.random(centres.shape) < 0.7)
        # The cheapest mix often leaves a lever alone, which chance would never hit exactly.
        self.score(self.at_cost(np.where(moved * centres < 0, 0, moved), budgets))

    def filled(self, order: Sequence[int], budget: float) -> Array:
        """The mix in which each lever in turn is raised as far as the rest of the budget goes."""
        mix = np.zeros(len(self.levers))
        for i in order:
            if budget > self.fixed[i, 0]:
                mix[i] = min(budget - self.fixed[i, 0], self.most[i, 0])
                budget -= mix[i] + self.fixed[i, 0]
        return mix

    def cheapest(self) -> int | None:
        met = self.trials.goal.met(self.scores)
        return int(np.where(met, self.costs, np.inf).argmin()) if met.any() else None

    def economise(self, budget: float, spread: float) -> None:
        """Cuts the best mix within a budget back until it only just meets the goal."""
        mix = self.mixes[:, [self.best_within(budget)]]
        # A lever at its limit would take more if it could, so it is the last to be cut.
        direction = np.where((mix <= self.least) | (mix >= self.most), 1.5 * mix, mix)
        least, rounds = (budget * (1 - spread), 1) if self.trials.is_noisy else (0, 4)
        line.crossing(
            lambda costs: self.score(self.at_cost(direction, costs)), self.trials.goal.met, least, budget, rounds
        )

    def frontier(self, budgets: Array) -> tuple[Mix, ...]:
        chosen = [i for i in dict.fromkeys(map(self.best_within, np.sort(budgets))) if np.isfinite(self.scores[i])]
        names, values = [lever.name for lever in self.levers], self.values(self.mixes)
        return tuple(
            Mix(cost=self.costs[i], outcome=self.scores[i], levers=dict(zip(names, values[:, i].tolist(), strict=True)))
            for i in chosen
        )

    def scenario(self, values: Sequence[float]) -> Scenario:
        """A lever that has not moved is left out, unless there are draws: the search held it still in them."""
        pairs = zip(self.levers, values, strict=True)
        moved: dict[Target, float] = {v.target: value for v, value in pairs if value != v.current or self.trials.draws}
        return assigned(self.trials.scenario, moved)


def cheapest(trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price]) -> Found:
    search = _Search(trials, levers, prices)
    if not trials.is_noisy:
        trials.expected = 500 + search.effort * (700 + 25 * len(levers))
    already = trials.goal.met(trials.score(trials.scenario))
    search.survey()
    for spread in np.geomspace(0.7, 0.004, _ROUNDS):
        if already:
            break
        if (index := search.cheapest()) is None:
            search.share_out(search.costs[[search.scores.argmin()]] * 1.1, spread, 12 * search.effort)
        else:
            budget = search.costs[index]
            search.share_out(np.array([budget]), spread, 12 * search.effort)
            search.economise(budget, spread)

    index = None if already else search.cheapest()
    top = 2 * search.costs[index] if index is not None else search.costs[_most_of_the_gain(search)]
    budgets = np.linspace(0, top, _BUDGETS + 1)
    for spread in np.geomspace(0.5, 0.02, 6) if top else ():
        search.share_out(budgets[1:], spread, 3 * search.effort)

    if already:
        return Found(
            "already met", tuple(v.current for v in levers), trials.scenario, frontier=search.frontier(budgets)
        )
    reachable = search.cheapest()
    index = line.best(search.scores, search.costs) if reachable is None else reachable
    values = _rounded(search, index)
    frontier = search.frontier(np.append(budgets, search.costs[index]))
    return Found("unreachable" if reachable is None else "found", values, search.scenario(values), frontier=frontier)


def best_for(
    budget: float, trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price], fixed_costs: Sequence[float]
) -> list[float]:
    """The values that give the lowest score for a budget, of levers that can only rise.

    Effects nearly add up, so the best mix is near one that fills the levers in order of their value for money. Fixed
    costs and overlaps can upset that order, so the search starts from many orders like it, some of them cut short.
    """
    search, count = _Search(trials, levers, prices, fixed_costs), len(levers)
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


def _most_of_the_gain(search: _Search) -> int:
    """The cheapest mix that gets 99% of the way to the best."""
    lowest, start = search.scores.min(), search.scores[search.best_within(0)]
    enough = lowest + 0.01 * (start - lowest) if np.isfinite(start) else lowest
    return int(np.where(search.scores <= enough, search.costs, np.inf).argmin())


def _rounded(search: _Search, index: int) -> tuple[float, ...]:
    """The shortest numbers that do as well, at no more than 0.5% of extra cost."""
    exact = search.values(search.mixes)[:, index].tolist()
    targets, goal = [lever.target for lever in search.levers], search.trials.goal
    for digits in range(3, 10):
        values = [
            value if value == v.current else min(rounded(value, digits, up=value > v.current), v.high)
            for v, value in zip(search.levers, exact, strict=True)
        ]
        column = np.array(values)[:, None]
        if np.abs(search.spending(column)).sum() <= 1.005 * search.costs[index]:
            score = search.trials.scores(targets, column)[0]
            if goal.met(score if goal.met(search.scores[index]) else np.inf) or score <= search.scores[index]:
                return tuple(values)
    return tuple(exact)
