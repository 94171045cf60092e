"""Spends a sum on campaigns: on one option, by scaling its audiences, or on the best mix of them all."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from model_core.analysis.runs import Run
from model_core.digits import rounded
from model_core.model.expressions import Value
from model_core.planning import mixes
from model_core.planning.levers import LeverRange
from model_core.planning.records import Price
from model_core.planning.trials import Trials
from model_core.scenario import Campaign, Scenario
from model_core.scenario.campaigns import fixed_cost_to_come, outlay, part_to_come, with_campaigns
from model_core.scenario.schema import Entries
from model_core.scenario.targets import Audience

Campaigns = tuple[Campaign, ...]
_DIGITS = 9
_NEARLY_FREE = 1e-9
"""Of the budget. The search measures an audience by what it costs, so one that costs nothing is given this price."""


def scaled(scenario: Entries, campaigns: Sequence[Campaign], budget: float) -> Campaigns:
    """With all audiences multiplied by the largest factor that the budget pays for. Each stops at its `most`.

    Where `moved` is an array, so are the audiences, as doses may have a cost.
    """
    to_come = [one.audience > 0 and part_to_come(scenario, one) > 0 for one in campaigns]

    def at(factor: Value) -> Campaigns:
        return tuple(
            one.but(audience=np.minimum(factor * one.audience, one.largest_audience)) if is_scaled else one
            for one, is_scaled in zip(campaigns, to_come, strict=True)
        )

    # The factor is sought by its logarithm, since a typed audience may be of any size.
    low, high = np.array(-60.0), np.array(60.0)
    for _ in range(45):
        middle = (low + high) / 2
        is_paid_for = np.asarray(outlay(scenario, at(2**middle)).cost) <= budget
        low, high = np.where(is_paid_for, middle, low), np.where(is_paid_for, high, middle)
    return at(np.where(low > -60, 2**low, 0))


def spent_on(scenario: Scenario, campaigns: Sequence[Campaign], budget: float) -> Campaigns:
    """As `scaled`, in numbers that can be read: 0.3, where the search ends on 0.2999999999."""
    exact = scaled(scenario, campaigns, budget)
    nearest = tuple(one.but(audience=min(float(f"{one.audience:.{_DIGITS}g}"), one.largest_audience)) for one in exact)
    if np.asarray(outlay(scenario, nearest).cost) <= budget:
        return nearest
    return tuple(one.but(audience=rounded(float(one.audience), _DIGITS, up=False)) for one in exact)


def best_mix(scenario: Scenario, options: Mapping[str, Campaigns], budget: float, outcome: str) -> Campaigns:
    """Every option's campaigns in their order, with the audiences that avert the most. `options` are within the budget.

    A campaign that several options have, at whatever size, can be run only once. Its later copies get no audience.
    """
    listed = [(name, *entry) for name, campaigns in options.items() for entry in _numbered(campaigns)]
    places: dict[tuple[Campaign, int], int] = {}
    for place, (_, campaign, copy) in enumerate(listed):
        if part_to_come(scenario, campaign) and campaign.largest_audience:
            places.setdefault((campaign.but(audience=0.0), copy), place)

    def mix(audiences: Mapping[tuple[Campaign, int], float]) -> Campaigns:
        by_place = {places[key]: audience for key, audience in audiences.items() if key in places}
        return tuple(campaign.but(audience=by_place.get(place, 0.0)) for place, (_, campaign, _) in enumerate(listed))

    candidates = [
        mix({(one.but(audience=0.0), copy): one.audience for one, copy in _numbered(campaigns)})
        for campaigns in options.values()
    ]
    if places:
        found = _searched(scenario, [campaign for campaign, _ in places], budget, outcome)
        candidates.append(spent_on(scenario, mix(dict(zip(places, found, strict=True))), budget))
    return min(candidates, key=lambda campaigns: Run(with_campaigns(scenario, campaigns)).outcome(outcome))


def _numbered(campaigns: Campaigns) -> list[tuple[Campaign, int]]:
    """Each with how many before it differ from it in their audience alone."""
    seen: Counter[Campaign] = Counter()
    numbered = []
    for campaign in campaigns:
        numbered.append((campaign, seen[campaign.but(audience=0.0)]))
        seen[campaign.but(audience=0.0)] += 1
    return numbered


def _searched(scenario: Scenario, campaigns: Sequence[Campaign], budget: float, outcome: str) -> list[float]:
    levers, prices = [], []
    for place, campaign in enumerate(campaigns):
        target = Audience((campaign.lever,), campaign=campaign, place=place)
        levers.append(LeverRange(str(target), target, 0, 0, campaign.largest_audience))
        for_everybody = outlay(scenario, [campaign.but(audience=1.0, fixed_cost=0.0)]).cost
        prices.append(Price(step=1, cost=max(float(for_everybody or 0), _NEARLY_FREE * budget)))
    fixed_costs = [fixed_cost_to_come(scenario, campaign) for campaign in campaigns]
    trials = Trials.of_outcome(with_campaigns(scenario, campaigns), outcome)
    return mixes.best_for(budget, trials, levers, prices, fixed_costs)
