"""A question and its answer, as JSON can hold them."""

from datetime import date
from typing import Any, Literal

import numpy as np
from pydantic import Field

from model_core.analysis.effect import Effect
from model_core.chance.runs import Chance
from model_core.chance.shares import Share
from model_core.fields import Day, Frozen, Number
from model_core.fitting.uncertainty import Uncertainty
from model_core.planning.goals import Goal
from model_core.warning import Warning

Question = Literal["smallest", "latest", "bearable", "cheapest"]
Status = Literal["found", "already met", "unreachable", "always met"]
PERSON = "person"
"""The step of an audience or a reach, where its cost is for each person."""


class Price(Frozen):
    """What it costs to move a lever by `step`, either way. Part of a step costs that part."""

    step: Number
    cost: Number


class Request(Frozen):
    scenario: dict[str, Any]
    goal: Goal
    levers: tuple[str, ...]
    question: Question = "smallest"
    since: Day | None = None
    """The first day on which anything can be changed; by default the start, or the day after today."""
    size: Number | None = None
    """For the latest start: the value or factor that the change gives the lever."""
    days: int | None = None
    """How long a campaign or a reach lasts; and for the latest start, any change that ends."""
    prices: tuple[Price, ...] = ()
    """For the cheapest mix: one for each lever."""
    confidence: Number | None = None
    """The share of the draws in which the goal must hold."""
    uncertainty: Uncertainty | None = None
    risk: Number | None = None
    """The chance of missing the goal must be below this, in the runs of `chance`."""
    chance: Chance | None = None


class Mix(Frozen):
    """The best that a budget buys."""

    cost: float
    outcome: float
    levers: dict[str, float]


class Check(Frozen):
    """The goal's outcome in runs by chance that the search has not seen. None is a run that could not be made."""

    before: tuple[float | None, ...]
    after: tuple[float | None, ...]

    def missed(self, goal: Goal) -> tuple[Share, Share]:
        before, after = (Share.of(~goal.met(np.array(values, float))) for values in (self.before, self.after))
        return before, after


class Plan(Frozen):
    """If the goal is unreachable, this is the best that can be had. An R_c without limit is none."""

    feasible: bool
    levers: dict[str, float]
    achieved: float | None
    """The goal's outcome in the equations' run of `scenario`."""
    scenario: dict[str, Any]
    status: Status
    before: float | None
    """The goal's outcome in the scenario as it was given."""
    current: dict[str, float]
    """The levers in the scenario as it was given."""
    start: date | None = None
    holds_in: float | None = None
    """The share of the draws in which `scenario` meets the goal."""
    risk: float | None = None
    """The chance that `scenario` misses the goal, in the runs of `check`."""
    risk_before: float | None = None
    check: Check | None = None
    cost: float | None = None
    costs: dict[str, float] = Field(default_factory=dict)
    averted: dict[str, float] = Field(default_factory=dict)
    cost_per_death_averted: float | None = None
    cost_per_infection_averted: float | None = None
    cost_per_case_averted: float | None = None
    effects: tuple[Effect, ...] = ()
    """On the cases, the deaths and the infections to the end of the run, against the scenario as it was given."""
    frontier: tuple[Mix, ...] = ()
    response: tuple[tuple[float, float], ...] = ()
    """The outcome, or the risk, at each value of the lever or each day of starting that was tried."""
    warnings: tuple[Warning, ...] = ()
    runs: int


class Answer(Frozen):
    """A plan with its request, by which it can be known to be out of date, and why."""

    request: Request
    plan: Plan
