"""How campaigns build up, and how fatigue wears them down.

A campaign moves people at the rate r that would win its share in its days. If its lever is itself such a rate, r is
added to it, and the model does the rest. Any other lever is a share of people, x. Campaigns win a part q of the others,
by q' = r (1 − q) − ν q with ν the rate of fatigue, and the lever becomes x + (1 − x) q.

The solver takes values that hold still, so q is given as its exact mean over each of a series of short steps.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from model_core.model.expressions import Value, Values
from model_core.scenario import campaigns
from model_core.scenario.schema import Entries

_DAYS_FOR_EACH_STEP_DAY, _LONGEST_STEP = 8, 7
"""Steps last a day after a campaign starts or ends, when q changes most. They then grow by a day every eight."""


def rate_to_reach(share: Value, days: int) -> Value:
    with np.errstate(divide="ignore", invalid="ignore"):
        rate: Value = -np.log1p(-share) / days
    return rate


def days_to_act(scenario: Entries, first: date, last: date) -> tuple[date, date]:
    """The first and the last day over which people are reached.

    No time passes on a run's first date, whose row is its starting state. What begins then has its other days to
    reach everybody, or else the next.
    """
    if first != scenario.start:
        return first, last
    return first + timedelta(1), max(last, first + timedelta(1))


class Uptake:
    """Follows a scenario's campaigns through one run, a step at a time."""

    def __init__(self, scenario: Entries) -> None:
        self._model, self._end = scenario.declaration, scenario.end
        self._acting: list[tuple[str, date, date, Value]] = []
        for campaign in scenario.campaigns:
            if days := campaigns.days_in_force(scenario, campaign):
                first, last = days_to_act(scenario, *days)
                fewer = (days[1] - days[0]) - (last - first)
                rate = rate_to_reach(campaigns.share(scenario, campaign), campaign.days - fewer.days)
                self._acting.append((campaign.lever, days[0], last, rate))
        self._won: dict[str, Value] = {}
        """q, for each share on which a campaign has begun."""

    def step_starts(self) -> Iterator[date]:
        of_shares: set[date] = set()
        for lever, first, last, _ in self._acting:
            edges = (first, last + timedelta(1))
            yield from edges
            if lever not in self._model.reaching:
                of_shares.update(edges)
        for edge, until in pairwise([*sorted(of_shares), self._end]):
            elapsed = 0
            while elapsed <= (min(until, self._end) - edge).days:
                yield edge + timedelta(elapsed)
                elapsed += min(max(elapsed // _DAYS_FOR_EACH_STEP_DAY, 1), _LONGEST_STEP)

    def step(self, start: date, days: int, values: Values) -> Values:
        """The values in force over the next step, given those without any campaign."""
        rates: dict[str, Value] = defaultdict(float)
        for lever, first, last, rate in self._acting:
            if first <= start <= last:
                rates[lever] = rates[lever] + rate
        changed = {lever: values[lever] + rate for lever, rate in rates.items() if lever in self._model.reaching}
        fatigue = values[self._model.fatigue] if self._model.fatigue else 0.0
        for lever in dict.fromkeys([*self._won, *(lever for lever in rates if lever not in changed)]):
            mean, self._won[lever] = _advanced(self._won.get(lever, 0.0), rates[lever], fatigue, days)
            changed[lever] = self._model.with_more_people(lever, mean, values)
        return {**values, **changed} if changed else values


def _advanced(won: Value, rate: Value, fatigue: Value, days: int) -> tuple[Value, Value]:
    """The mean of q over so many days, and q at their end."""
    with np.errstate(invalid="ignore"):
        gain = (rate * (1 - won) - fatigue * won) * days  # if q kept its first pace
        slowing = np.maximum((rate + fatigue) * days, 1e-6)
        kept = -np.expm1(-slowing) / slowing
        return won + gain * (1 - kept) / slowing, won + gain * kept
