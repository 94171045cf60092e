"""Scores candidate plans against the goal, many at a time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from model_core.analysis import batch
from model_core.analysis.runs import Runs
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.planning.goals import Goal
from model_core.planning.records import Mix, Request, Status
from model_core.progress import Progress
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Draws, Target
from model_core.warning import Warning

_RUNS_AT_ONCE = 4096


class Trials:
    """A candidate's score is its outcome or, with draws, the outcome that the chosen share of them stay within.

    So one comparison with the limit serves both. What cannot be run scores infinity.
    """

    is_noisy = False
    """Whether scores have sampling error. A search then looks less closely, and makes nothing of small bumps."""

    def __init__(self, scenario: Scenario, request: Request, progress: Progress) -> None:
        self.scenario, self.progress, self._asked, self._read = scenario, progress, request.goal, request.goal.read
        self.goal = request.goal
        """What a score is held against."""
        self.draws = request.uncertainty.draws(scenario) if request.uncertainty else {}
        self.each = batch.count(self.draws) if self.draws else 1
        self._rank = max(math.ceil((request.confidence or 1) * self.each - 1e-9), 1) - 1
        self.runs = 0
        self.expected = 200
        """About how many candidates the search will score, for the progress bar."""

    @staticmethod
    def of_goal(scenario: Scenario, goal: Goal) -> Trials:
        """In one smooth run each."""
        return Trials(scenario, Request(scenario={}, goal=goal, levers=()), lambda *_: None)

    @staticmethod
    def of_outcome(scenario: Scenario, outcome: str) -> Trials:
        """The same where there is no limit to meet, and less is better."""
        return Trials.of_goal(scenario, Goal(outcome=outcome, limit=0))

    def by_equations(self) -> Trials:
        """For the goal as it was asked, with no draws and no chance."""
        return Trials.of_goal(self.scenario, self._asked)

    def scores(self, targets: Sequence[Target], points: Array) -> Array:
        """`points` is `[target, candidate]`."""
        scores = np.full(points.shape[1], np.inf)
        fine = np.flatnonzero(batch.allowed(self.scenario, dict(zip(targets, points, strict=True))))
        size = max(_RUNS_AT_ONCE // self.each, 1)
        for chunk in (fine[first : first + size] for first in range(0, len(fine), size)):
            draws = {target: np.tile(values, len(chunk)) for target, values in self.draws.items()}
            draws |= {target: np.repeat(row[chunk], self.each) for target, row in zip(targets, points, strict=True)}
            scores[chunk] = np.sort(self._outcomes(self.scenario, draws).reshape(-1, self.each))[:, self._rank]
        return scores

    def score(self, scenario: Scenario) -> float:
        if not self.draws:
            return self.outcome(scenario)
        return float(np.sort(self._outcomes(scenario, self.draws))[self._rank])

    def outcome(self, scenario: Scenario) -> float:
        """In the scenario's own run, with no draws."""
        self.runs += 1
        return float(self._read(Runs(scenario, timeline.segments(scenario)))[0])

    def as_good_as_the_best(self, scores: Array) -> Array:
        """The scores, with the lowest in place of any that cannot be told from it."""
        return scores

    def holds_in(self, scenario: Scenario) -> float | None:
        return float(self.goal.met(self._outcomes(scenario, self.draws)).mean()) if self.draws else None

    def _outcomes(self, scenario: Scenario, draws: Draws) -> Array:
        fine = batch.allowed(scenario, draws)
        values = np.full(len(fine), np.inf)
        if fine.any():
            values[fine] = batch.reduced(scenario, batch.subset(draws, fine), self._read)
        self._count(len(fine))
        return np.where(np.isnan(values), np.inf, values)

    def _count(self, runs: int) -> None:
        self.runs += runs
        self.progress(min(self.runs / (self.each * self.expected), 0.99), Fact("planning.runs", runs=self.runs))


@dataclass(frozen=True)
class Found:
    status: Status
    values: tuple[float, ...]
    scenario: Scenario
    response: tuple[tuple[float, float], ...] = ()
    start: date | None = None
    frontier: tuple[Mix, ...] = ()
    warnings: tuple[Warning, ...] = ()


def response(x: Array, y: Array) -> tuple[tuple[float, float], ...]:
    return tuple((float(at), float(score)) for at, score in zip(x, y, strict=True) if np.isfinite(score))
