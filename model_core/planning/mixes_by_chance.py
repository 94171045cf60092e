"""The cheapest mix for a goal by chance.

Each candidate takes all the runs by chance, so the equations say where to look. They are only a guide: they know
nothing of dying out, and so overrate a lever that acts once an outbreak has taken off. Every score that reaches the
answer or the frontier is counted in runs by chance.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from model_core.model.expressions import Array
from model_core.planning.levers import LeverRange
from model_core.planning.mix_search import MixSearch
from model_core.planning.records import Price
from model_core.planning.trials import Found, Trials

_SHIFTS = (1 / 2, 1 / 2, 1 / 4, 1 / 4, 1 / 8, 1 / 8)
"""The share of the cost that each round moves to one lever."""
_SAVING = 0.01
"""The smallest share of the cost that is worth runs. Luck moves the answer by more."""
_MOST_CUTS = 12
"""Luck can pass a mix however little it spends, and the cuts would then have no end."""
_LAST_CUTS = np.linspace(0.015, 0.12, 8)
_CORNERS = 8
_OF_A_RANGE = (0, 1 / 64, 1 / 16, 1 / 4, 1 / 2, 3 / 4, 1)


def cheapest(trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price]) -> Found:
    search = _GuidedSearch(trials, levers, prices)
    search.follow_the_guide()
    search.challenge(search.ways)
    for share in _SHIFTS:
        search.challenge(search.shifted(share))
    # One unlucky candidate is enough to end a cut, so the last ones are all tried.
    search.score_new(search.as_the_leader(search.costs[search.leader] * (1 - _LAST_CUTS)))
    budgets = search.budgets(already_met=search.already_met)
    search.trace_frontier(budgets[1:])
    return search.found(budgets, already_met=search.already_met)


class _GuidedSearch(MixSearch):
    """Its own scores are by chance, and its guide's by the equations. The leader is the cheapest that is enough."""

    def __init__(self, trials: Trials, levers: Sequence[LeverRange], prices: Sequence[Price]) -> None:
        super().__init__(trials, levers, prices)
        self.guide = MixSearch(trials.by_equations(), levers, prices)
        self.already_met = bool(trials.goal.met(self.score(np.zeros((len(levers), 1)))[0]))
        ways = np.hstack([np.diagflat(np.sign(self.least)), np.diagflat(np.sign(self.most))])
        self.ways = ways[:, ways.any(axis=0)]
        """The direction of each lever alone: down if it can fall, and up if it can rise."""

    @property
    def enough(self) -> float:
        """The score to be had cheaply. A goal that is met, or out of reach, still has a best mix and a frontier."""
        if self.already_met:
            return self.most_of_the_gain()
        return max(self.trials.goal.limit, float(self.scores.min()))

    @property
    def leader(self) -> int:
        return self.cheapest_to_score(self.enough)

    def as_the_leader(self, budgets: Array) -> Array:
        return self.at_cost(self.direction_of(self.leader), budgets)

    def score_once(self, mix: Array) -> float:
        """Different moves often arrive at the same mix, above all at a lever's limit."""
        known = np.isclose(self.mixes.T, mix, rtol=1e-6, atol=0).all(axis=1)
        return float(self.scores[known.argmax()] if known.any() else self.score(mix[:, None])[0])

    def score_new(self, mixes: Array) -> None:
        for mix in mixes.T:
            self.score_once(mix)

    def try_each(self, directions: Array, budget: float) -> None:
        self.score_new(self.at_cost(directions, np.full(directions.shape[1], budget)))

    def is_enough(self, mix: Array) -> bool:
        return self.score_once(mix) <= self.enough

    def follow_the_guide(self) -> None:
        """Finds how far along the equations' own frontier the score is low enough."""
        path = _path(self.guide)
        if not self.trials.goal.met(self.score_once(path[-1])):
            self.look_further()
        bisect_left(path, True, key=self.is_enough)
        self.cut_back(self.leader)

    def look_further(self) -> None:
        """That a goal is out of reach must not rest on the equations' word.

        This tries the likeliest corners of the ranges, and then each lever over its range with the others held.
        """
        corners = self.corners()
        self.score_new(corners[:, self.guide.score(corners).argsort()[:_CORNERS]])
        for i in range(len(self.levers)):
            spent = np.outer([self.least[i], self.most[i]], _OF_A_RANGE).ravel()
            mixes = np.repeat(self.mixes[:, [self.leader]], len(spent), axis=1)
            mixes[i] = spent
            self.score_new(mixes)

    def shifted(self, share: float) -> Array:
        """The leader with this share of its cost moved to each lever in turn, or without a lever that has less."""
        mix, cost = self.mixes[:, [self.leader]], self.costs[self.leader]
        rest = (1 - share) * mix
        moved = np.clip(rest + share * cost * self.ways, self.least, self.most)
        scores = self.guide.score(np.hstack([rest, moved]))
        does_no_harm = scores[1:] <= 1.001 * scores[0]
        is_small = ((mix != 0) & (np.abs(mix) <= share * cost)).ravel()
        without_each = mix * (1 - np.eye(len(mix)))
        return np.hstack([without_each[:, is_small], moved[:, does_no_harm]])

    def challenge(self, directions: Array) -> None:
        """Tries each direction for a little less than the leader costs, and cuts back the best if it is enough."""
        budget = (1 - _SAVING) * self.costs[self.leader]
        self.try_each(directions, budget)
        if self.scores[best := self.best_within(budget)] <= self.enough:
            self.cut_back(best)

    def cut_back(self, index: int) -> None:
        """Makes ever larger cuts until one is too large, and then halves the gap. Most mixes have little to spare."""
        direction, cut = self.direction_of(index), 2 * _SAVING
        too_little, plenty = 0.0, float(self.costs[index])
        for _ in range(_MOST_CUTS):
            if too_little >= (1 - 2 * _SAVING) * plenty:
                return
            cost = max((1 - cut) * plenty, (too_little + plenty) / 2)
            if self.is_enough(self.at_cost(direction, np.array([cost])).ravel()):
                plenty, cut = cost, 3 * cut
            else:
                too_little = cost

    def trace_frontier(self, budgets: Array) -> None:
        """Spends each budget as the leader does, as the equations would, and as the best of its neighbours do."""
        self.score_new(self.as_the_leader(budgets))
        _share_out(self.guide, budgets)
        advised = self.guide.mixes[:, [self.guide.best_within(budget) for budget in budgets]]
        self.score_new(self.at_cost(advised, budgets))
        # A small budget may be best spent on a lever that can never do enough.
        self.try_each(self.ways, budgets[2])
        for known, beside in (*pairwise(budgets), *pairwise(budgets[::-1])):
            self.try_each(self.direction_of(self.best_within(known)), beside)


def _path(guide: MixSearch) -> list[Array]:
    """The mixes that do better in the equations than any cheaper one, from spending nothing upwards."""
    guide.survey()
    if top := guide.costs[guide.scores.argmin()]:
        # A lever's range can be a thousand times what is needed of it.
        _share_out(guide, np.geomspace(top / 1000, top, 30))
    by_cost = np.lexsort((guide.scores, guide.costs))
    _, first_to_reach = np.unique(np.minimum.accumulate(guide.scores[by_cost]), return_index=True)
    return list(guide.mixes.T[by_cost[np.sort(first_to_reach)]])


def _share_out(guide: MixSearch, budgets: Array) -> None:
    for spread in np.geomspace(0.5, 0.05, 4):
        guide.share_out(budgets, spread, 8)
