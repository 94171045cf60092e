"""How much of an intervention's effect is due to each lever, with their overlap shared fairly (Shapley values).

Levers overlap: a case that a mask has averted cannot be averted again. So what a lever adds depends on which others
are in force. Its Shapley value is the mean of what it adds over every order in which they could be brought in, and
these values add up to the whole effect.
"""

from dataclasses import replace
from math import comb

import numpy as np

from model_core.analysis.runs import Runs
from model_core.scenario import Scenario, timeline
from model_core.scenario.campaigns import with_campaigns

MOST = 10
"""Levers that are told apart, since each one doubles the runs. Any more go with the last."""

Names = tuple[str, ...]


def levers_of(scenario: Scenario) -> list[Names]:
    """The parameters that the intervention changes. Shares of one whole stay together, as apart they could pass 1."""
    model = scenario.declaration
    changed = scenario.changed
    found: list[Names] = [(parameter.name,) for parameter in model.levers_first if parameter.name in changed]
    for shares in model.at_most_one:
        if together := tuple(name for lever in found if set(lever) & set(shares) for name in lever):
            found = [together if lever[0] == together[0] else lever for lever in found if lever[0] not in together[1:]]
    return [*found[: MOST - 1], sum(found[MOST - 1 :], ())] if found[MOST:] else found


def averted_by_lever(scenario: Scenario, outcome: str) -> dict[Names, float]:
    """Each lever's part of the baseline's outcome less the scenario's."""
    levers = levers_of(scenario)
    mixes = np.arange(2 ** len(levers))
    in_force = {name: mixes >> place & 1 for place, lever in enumerate(levers) for name in lever}
    segments = []
    for segment in timeline.segments(scenario.without_campaigns):
        before = timeline.values_on(scenario.baseline, segment.start)
        mixed = {name: np.where(is_on, segment.values[name], before[name]) for name, is_on in in_force.items()}
        segments.append(replace(segment, values=before | mixed))
    mixed_campaigns = (one.but(audience=one.audience * in_force[one.lever]) for one in scenario.campaigns)
    segments = timeline.with_campaigns_in_force(with_campaigns(scenario, mixed_campaigns), segments)
    totals = Runs(scenario, segments, len(mixes)).outcome(outcome)

    averted = {}
    for place, lever in enumerate(levers):
        without = mixes[in_force[lever[0]] == 0]
        orders = [len(levers) * comb(len(levers) - 1, mix.bit_count()) for mix in without.tolist()]
        averted[lever] = float(((totals[without] - totals[without + 2**place]) / orders).sum())
    return averted
