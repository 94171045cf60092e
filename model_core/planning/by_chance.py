"""Goals such as "under a 10% chance of more than 50 cases"."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from model_core import limits
from model_core.analysis import batch
from model_core.analysis.judgement import luck
from model_core.chance.runs import NoRunError, Runner
from model_core.chance.shares import Share, most_allowed
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.planning.goals import Goal
from model_core.planning.levers import LeverRange
from model_core.planning.records import Check, Request
from model_core.planning.trials import Found, Trials
from model_core.progress import Progress
from model_core.scenario import Scenario
from model_core.scenario.targets import Target
from model_core.scenario.varied import assigned
from model_core.warning import Warning, warning


def _candidates(request: Request) -> int:
    """About how many the search scores."""
    return {"smallest": 45, "bearable": 45, "latest": 60, "cheapest": 60 + 6 * len(request.levers)}[request.question]


def highest_score(risk: float, runs: int) -> float:
    """The share of runs that may miss the goal. It is below the risk by its sampling error."""
    if (count := most_allowed(risk, runs)) is None:
        raise InputError(Fact("planning.too-few-runs", runs=runs, risk=risk))
    return count / runs


class ChanceTrials(Trials):
    """A candidate's score is the share of its runs that miss the goal. All candidates have the same luck."""

    is_noisy = True

    def __init__(self, scenario: Scenario, request: Request, progress: Progress) -> None:
        assert request.chance
        assert request.risk
        super().__init__(scenario, request, progress)
        chance, self._risk = request.chance, request.risk
        self.goal = Goal(outcome=request.goal.outcome, limit=highest_score(request.risk, chance.runs))
        self._runner, self.each = Runner(scenario, chance), chance.runs
        self.draws, self.expected = self._runner.draws, _candidates(request)
        if self._runner.work(most := limits.JOB_EVENTS // self.expected) > most:
            raise InputError(Fact("planning.too-many-events"))

    def scores(self, targets: Sequence[Target], points: Array) -> Array:
        scores = np.full(points.shape[1], np.inf)
        for i in np.flatnonzero(batch.allowed(self.scenario, dict(zip(targets, points, strict=True)))):
            scores[i] = self.score(assigned(self.scenario, dict(zip(targets, points[:, i].tolist(), strict=True))))
        return scores

    def score(self, scenario: Scenario) -> float:
        return float(np.mean(~self._asked.met(self._by_run(self._runner, scenario))))

    def as_good_as_the_best(self, scores: Array) -> Array:
        best = Share(round(min(scores.min(), 1) * self.each), self.each)
        is_level = [not Share(round(min(score, 1) * self.each), self.each).differs_from(best) for score in scores]
        return np.where(is_level & np.isfinite(scores), scores.min(), scores)

    def holds_in(self, scenario: Scenario) -> None:
        """`checked` says that, from other runs."""

    def checked(self, found: Found, levers: Sequence[LeverRange]) -> tuple[Found, Check]:
        """A search favours whatever was lucky in its runs, so its answer is tried on those of the next seed."""
        runner = Runner(self.scenario, self._runner.chance.anew())
        before, after = (
            tuple(None if np.isnan(value) else value for value in self._by_run(runner, scenario).tolist())
            for scenario in (self.scenario, found.scenario)
        )
        check = Check(before=before, after=after)
        then, now = check.missed(self._asked)
        if found.status == "unreachable" and not now.differs_from(then):  # so its best was only luck
            unchanged = tuple(lever.current for lever in levers)
            return replace(found, values=unchanged, scenario=self.scenario, start=None), Check(
                before=before, after=before
            )
        doubt = None
        if found.status != "unreachable" and now.value >= self._risk:
            doubt = warning("close-call")
        elif found.status == "found" and not now.differs_from(then):
            doubt = warning("may-be-luck")
        warnings = (*found.warnings, doubt, self._only_put_off(runner, found.scenario))
        return replace(found, warnings=tuple(filter(None, warnings))), check

    def _only_put_off(self, runner: Runner, planned: Scenario) -> Warning | None:
        """Of the runs that meet the goal only so far."""
        if self._asked.phase is not None:
            return None
        chunks = runner.reduced(lambda runs: self._asked.met(self._read(runs)) & np.isnan(runs.ended()), planned)
        limit = self._asked.limit / (self._asked.bed_share or 1)
        return luck.undecided(planned, self._asked.outcome, limit, float(np.concatenate(list(chunks)).mean()))

    def _by_run(self, runner: Runner, scenario: Scenario) -> Array:
        """NaN, which misses any goal, for a run that could not be made."""
        values = np.full(self.each, np.nan)
        with suppress(NoRunError):
            for numbers, read in runner.reduced(lambda runs: (runs.numbers, self._read(runs)), scenario):
                values[numbers] = read
        self._count(self.each)
        return values
