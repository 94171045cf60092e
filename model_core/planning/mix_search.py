"""What every search for a mix of levers has in common: its prices, the mixes that it has scored, and its moves.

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

BUDGETS = 16
"""The steps of the frontier."""


class MixSearch:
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
        """With draws, each mix takes hundreds of runs, so fewer are tried."""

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

    def corners(self) -> Array:
        return self.spending(np.array(list(product(*((v.low, v.high) for v in self.levers)))).T)

    def survey(self) -> None:
        """Each lever alone, every corner of the ranges, and a scatter between them."""
        grids = [lever.grid(8 * self.effort) for lever in self.levers]
        for i, grid in enumerate(grids):
            alone = np.repeat(self.current, len(grid), axis=1)
            alone[i] = grid
            self.score(self.spending(alone))
        self.score(self.corners())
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

    def direction_of(self, index: int) -> Array:
        """A lever at its limit would take more if it could, so it is the last to be cut."""
        mix = self.mixes[:, [index]]
        return np.where((mix <= self.least) | (mix >= self.most), 1.5 * mix, mix)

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

    def cheapest_to_score(self, score: float) -> int:
        return int(np.where(self.scores <= score, self.costs, np.inf).argmin())

    def most_of_the_gain(self) -> float:
        """The score that is 99% of the way from spending nothing to the best."""
        lowest, start = self.scores.min(), self.scores[self.best_within(0)]
        return float(lowest + 0.01 * (start - lowest) if np.isfinite(start) else lowest)

    def budgets(self, *, already_met: bool) -> Array:
        """Those of the frontier: up to twice what the goal costs, or else to where little more can be gained."""
        index = None if already_met else self.cheapest()
        if index is None:
            return np.linspace(0, self.costs[self.cheapest_to_score(self.most_of_the_gain())], BUDGETS + 1)
        return np.linspace(0, 2 * self.costs[index], BUDGETS + 1)

    def found(self, budgets: Array, *, already_met: bool) -> Found:
        """The answer, from all that has been scored."""
        if already_met:
            unchanged = tuple(lever.current for lever in self.levers)
            return Found("already met", unchanged, self.trials.scenario, frontier=self._frontier(budgets))
        reachable = self.cheapest()
        index = line.best(self.scores, self.costs) if reachable is None else reachable
        values, frontier = self._rounded(index), self._frontier(np.append(budgets, self.costs[index]))
        return Found("unreachable" if reachable is None else "found", values, self._scenario(values), frontier=frontier)

    def _frontier(self, budgets: Array) -> tuple[Mix, ...]:
        chosen = [i for i in dict.fromkeys(map(self.best_within, np.sort(budgets))) if np.isfinite(self.scores[i])]
        names, values = [lever.name for lever in self.levers], self.values(self.mixes)
        return tuple(
            Mix(cost=self.costs[i], outcome=self.scores[i], levers=dict(zip(names, values[:, i].tolist(), strict=True)))
            for i in chosen
        )

    def _scenario(self, values: Sequence[float]) -> Scenario:
        """A lever that has not moved is left out, unless there are draws: the search held it still in them."""
        pairs = zip(self.levers, values, strict=True)
        moved: dict[Target, float] = {v.target: value for v, value in pairs if value != v.current or self.trials.draws}
        return assigned(self.trials.scenario, moved)

    def _rounded(self, index: int) -> tuple[float, ...]:
        """The shortest numbers that do as well, at no more than 0.5% of extra cost."""
        exact = self.values(self.mixes)[:, index].tolist()
        targets, goal = [lever.target for lever in self.levers], self.trials.goal
        for digits in range(3, 10):
            values = [
                value if value == v.current else min(rounded(value, digits, up=value > v.current), v.high)
                for v, value in zip(self.levers, exact, strict=True)
            ]
            column = np.array(values)[:, None]
            if np.abs(self.spending(column)).sum() <= 1.005 * self.costs[index]:
                score = self.trials.scores(targets, column)[0]
                if goal.met(score if goal.met(self.scores[index]) else np.inf) or score <= self.scores[index]:
                    return tuple(values)
        return tuple(exact)
