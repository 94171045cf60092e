"""A scenario's campaigns and its options side by side, on shared draws, against the same scenario with no campaign."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from model_core.analysis import outcomes
from model_core.analysis.batch import allowed
from model_core.analysis.effect import Effect, effect
from model_core.analysis.runs import Run, Runs
from model_core.analysis.samples import Sample, sample
from model_core.errors import InputError, about, excerpt
from model_core.facts import Fact
from model_core.fitting.uncertainty import Uncertainty
from model_core.model.expressions import Array, Value
from model_core.planning import budget as budgets
from model_core.planning.answer import check_amount
from model_core.planning.budget import Campaigns
from model_core.scenario import Scenario, checks, reach
from model_core.scenario.campaigns import outlay, response, with_campaigns
from model_core.scenario.intervention import CURRENT, MIX
from model_core.scenario.schema import AnyEntries
from model_core.scenario.targets import Audience, Target, without_fatigue
from model_core.scenario.varied import Batch, applied

ALIKE = 0.05
"""An option that averts within this part of the most is about as good."""
_NEARLY_ALL, _POINTS = 0.999, 32


@dataclass(frozen=True)
class BreakEven:
    """What it would take to avert as much as the leader. Of several campaigns, these are of the one that moves most."""

    assumed: float
    needed: float | None
    """The `moved`. None if moving everybody would not do."""


@dataclass(frozen=True)
class Row:
    name: str
    run: Run
    contacted: float
    cost: float | None
    effect: Effect
    """It has no cost if a campaign outlasts the run, which then counts only a part of what it averts."""
    lost_to_fatigue: float = 0
    best: float | None = None
    """The share of the draws in which it averts the most. The mix takes no part."""
    break_even: BreakEven | None = None

    @property
    def campaigns(self) -> Campaigns:
        return self.run.scenario.campaigns


@dataclass(frozen=True)
class Comparison:
    reference: Run
    outcome: str
    budget: float | None
    options: tuple[Row, ...]
    mix: Row | None

    @property
    def rows(self) -> tuple[Row, ...]:
        return (*self.options, self.mix) if self.mix else self.options

    @property
    def leader(self) -> Row:
        return max(self.options, key=lambda row: row.effect.averted)

    def is_as_good(self, row: Row) -> bool:
        return bool(_as_good(np.array([row.effect.averted, self.leader.effect.averted]))[0])


def _as_given(scenario: Scenario) -> dict[str, Campaigns]:
    given = {CURRENT: scenario.campaigns} if scenario.campaigns else {}
    given |= {option.name: option.campaigns for option in scenario.options}
    if not given:
        raise InputError(Fact("planning.nothing-to-compare"))
    return given


def check_priced(scenario: Scenario, budget: float) -> None:
    """Refuses a budget that cannot be spent on them."""
    given = _as_given(scenario)
    check_amount(budget, Fact("planning.budget"))
    if unpriced := [excerpt(name) for name, campaigns in given.items() if outlay(scenario, campaigns).cost is None]:
        raise InputError(Fact("planning.unpriced", options=unpriced))


def lined_up(scenario: Scenario, budget: float | None) -> dict[str, Campaigns]:
    """The scenario's own campaigns and each option's, by name. With a budget they are scaled to it."""
    given = _as_given(scenario)
    if budget is None:
        return given
    check_priced(scenario, budget)
    scaled = {name: budgets.spent_on(scenario, campaigns, budget) for name, campaigns in given.items()}
    for name, campaigns in scaled.items():
        with about(Fact("planning.option-with-budget", name=excerpt(name))):
            checks.check(with_campaigns(scenario, campaigns))
    return scaled


def compare(scenario: Scenario, outcome: str, budget: float | None, uncertainty: Uncertainty) -> Comparison:
    outcomes.check_outcome(outcome, outcomes.simulated(scenario.declaration))
    lineup, reference = lined_up(scenario, budget), Run(scenario.without_campaigns)
    if budget:
        lineup |= {MIX: budgets.best_mix(scenario, lineup, budget, outcome)}
    draws, tireless = uncertainty.model_dump_json(), without_fatigue(scenario)
    before, tireless_before = _sample(reference.scenario, draws), Run(applied(reference.scenario, tireless))
    rows, drawn = {}, {}
    for name, campaigns in lineup.items():
        own = with_campaigns(scenario, campaigns)
        after = _sample(own, draws)
        row = row_of(name, Run(own), reference, outcome, (after, before))
        lost = effect(Run(applied(own, tireless)), tireless_before, outcome).averted - row.effect.averted
        rows[name] = replace(row, lost_to_fatigue=lost)
        drawn[name] = before.outcome(outcome) - after.outcome(outcome)
    mix = rows.pop(MIX, None)
    best, most = _best({name: drawn[name] for name in rows}), max(row.effect.averted for row in rows.values())
    options = (replace(row, best=best[name], break_even=_break_even(row, most, budget)) for name, row in rows.items())
    return Comparison(reference, outcome, budget, tuple(options), mix)


def row_of(name: str, run: Run, reference: Run, outcome: str, samples: Sequence[Sample] = ()) -> Row:
    """Without what takes further runs."""
    spent = outlay(run.scenario, run.scenario.campaigns)
    cost = None if spent.cost is None else float(spent.cost)
    found = effect(run, reference, outcome, None, samples, None if reach.outlasts_the_run(run.scenario) else cost)
    return Row(name, run, float(spent.contacted), cost, found)


@lru_cache(maxsize=32)  # an edit of one option leaves the others as they were
def _sample(scenario: Scenario, uncertainty: str) -> Sample:
    return sample(scenario, Uncertainty.model_validate_json(uncertainty).draws(scenario))


def _as_good(averted: Array) -> Array:
    """Along the first axis, which is the option."""
    most = averted.max(axis=0)
    return np.asarray(averted >= most - ALIKE * np.abs(most))


def _best(drawn: Mapping[str, Array]) -> dict[str, float | None]:
    """Options that are about as good share a draw equally. Only the draws in which all can be run count."""
    averted = np.array(list(drawn.values()))
    winners = _as_good(averted[:, ~np.isnan(averted).any(axis=0)])
    if not winners.size:
        return dict.fromkeys(drawn)
    return dict(zip(drawn, (winners / winners.sum(axis=0)).mean(axis=1).tolist(), strict=True))


@dataclass(frozen=True, kw_only=True)
class _Moving(Target):
    """The `moved` of the campaign that moves most, with the others' in proportion. Doses then cost more of a budget."""

    assumed: float
    budget: float | None
    names: tuple[str, ...] = ()
    stage = Audience.stage

    def applied(self, scenario: AnyEntries, value: Value) -> AnyEntries:
        campaigns = tuple(
            one.but(moved=value * (response(scenario, one).moved / self.assumed if self.assumed else 1))
            for one in scenario.campaigns
        )
        if self.budget and any(one.dose_cost for one in campaigns):
            campaigns = budgets.scaled(scenario, campaigns, self.budget)
        return with_campaigns(scenario, campaigns)


def _break_even(row: Row, most_averted: float, budget: float | None) -> BreakEven | None:
    if not row.campaigns:
        return None
    assumed = max(response(row.run.scenario, campaign).moved for campaign in row.campaigns)
    if row.effect.averted >= most_averted:
        return BreakEven(assumed, assumed)
    moved = assumed + max(_NEARLY_ALL - assumed, 0) * np.linspace(0, 1, _POINTS) ** 2
    scenario, target = row.run.scenario, _Moving(assumed=assumed, budget=budget)
    if scenario.declaration.at_most_one:  # the only way in which more people could take a lever out of its range
        moved = moved[allowed(scenario, {target: moved})]
    averted = row.effect.baseline - Runs.of(Batch.of(scenario, {target: moved})).outcome(row.effect.outcome)
    if not (enough := np.flatnonzero(averted >= most_averted)).size:
        return BreakEven(assumed, None)
    around = slice(max(enough[0] - 1, 0), enough[0] + 1)
    return BreakEven(assumed, float(np.interp(most_averted, averted[around], moved[around])))
