"""Where a lever stands, and how far it may go."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from model_core.analysis import batch
from model_core.digits import rounded
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.scenario import Scenario, campaign_checks, campaigns, reach, timeline
from model_core.scenario.by_phase import phase_value
from model_core.scenario.targets import Audience, LeverReach, LeverTarget, LeverValue, Target
from model_core.scenario.varied import parse_target

REACH, AUDIENCE = LeverReach.prefix, Audience.prefix
MOST_REACHED = 0.99


@dataclass(frozen=True)
class LeverRange:
    name: str
    """As the user wrote it."""
    target: LeverTarget
    current: float
    low: float
    high: float

    def grid(self, points: int) -> Array:
        """The whole range: even steps, and finer ones near the present value and near the lowest."""
        pieces = [np.array([self.low, self.current, self.high])]
        for room in (self.low - self.current, self.high - self.current):
            if room:
                finest = min(abs(room), self.current or 0.01) / 300 or abs(room)  # the quotient can underflow
                pieces.append(self.current + np.sign(room) * np.geomspace(finest, abs(room), points)[:-1])
                pieces.append(self.current + np.linspace(0, room, points // 2)[:-1])
        pieces.append(self.low + (self.current - self.low) * np.geomspace(1e-3, 0.1, points // 8))
        return np.unique(np.concatenate(pieces))


def is_reach(name: str) -> bool:
    return name.strip().startswith(REACH)


def is_audience(name: str) -> bool:
    return name.strip().startswith(AUDIENCE)


def is_of_people(name: str) -> bool:
    """Whether its number is a share of people, who are contacted or reached within so many days."""
    return is_audience(name) or is_reach(name)


def lever(
    scenario: Scenario, name: str, phase: int | None = None, since: date | None = None, days: int | None = None
) -> LeverRange:
    """`audience.NAME.CHANNEL` is the share of people that a campaign contacts in so many `days`.

    `reach.NAME` is the share whom a dated change moves, for all their contacts.
    """
    if since and scenario.today and since <= scenario.today:
        raise InputError(Fact("planning.starts-in-the-past", since=since, today=scenario.today))
    if is_audience(name):
        return _of_audience(scenario, name.strip(), phase, since, days)
    if is_reach(name):
        return _of_reach(scenario, name.strip(), phase, since, days or campaigns.USUAL_DAYS)
    target = parse_target(name, scenario, phase)
    if not isinstance(target, LeverTarget):
        raise InputError(Fact("planning.no-lever", name=excerpt(name)))
    period, parameters = timeline.period(scenario, target.phase), scenario.declaration.parameters
    _check_in_time(scenario, target.phase, since)
    if since and since > period.start:
        target = replace(target, since=since)
    if isinstance(target, LeverValue):
        # A dated value is multiplied by the sliders' factors, whereas one for the whole run replaces them.
        layers = reach.unscaled(scenario) if target.since else scenario
        current = phase_value(layers, target.names[0], period)
        low, high = parameters[target.names[0]].allowed
    else:
        segments = timeline.segments(scenario.without_campaigns)
        segments = [s for s in segments if not target.phase or period.start <= s.start <= period.end]
        segments = [
            s for s in segments if s.last_row >= (max(since or period.start, period.start) - scenario.start).days
        ]
        values = [(parameters[n].allowed[1], float(s.values[n])) for n in target.names for s in segments]
        current, low, high = 1.0, 0.0, min(min((most / value for most, value in values if value), default=1.0), 1e12)
    high = max(rounded(_highest_allowed(scenario, target, current, high), 6, up=False), current)
    return LeverRange(name.strip(), target, current, float(low), high)


def _check_in_time(scenario: Scenario, phase: int | None, since: date | None) -> None:
    if since and since > (last := (timeline.period(scenario, phase) if phase else scenario).end):
        if phase:
            raise InputError(Fact("planning.starts-after-period", period=phase, end=last, since=since))
        raise InputError(Fact("planning.starts-after-run", end=last, since=since))


def _of_reach(scenario: Scenario, name: str, phase: int | None, since: date | None, days: int) -> LeverRange:
    _check_in_time(scenario, phase, since)
    first = timeline.period(scenario, phase).start
    target = LeverReach((name.removeprefix(REACH),), since=max(since or first, first), days=days)
    return LeverRange(
        name, target, 0.0, 0.0, rounded(_highest_allowed(scenario, target, 0.0, MOST_REACHED), 6, up=False)
    )


def _of_audience(scenario: Scenario, name: str, phase: int | None, since: date | None, days: int | None) -> LeverRange:
    """If the scenario has such a campaign and it has not begun, the plan resizes it. Otherwise it adds one."""
    _check_in_time(scenario, phase, since)
    asked, _, channel = name.removeprefix(AUDIENCE).partition(".")
    if not channel:
        raise InputError(Fact("planning.no-channel", name=excerpt(name)))
    first = timeline.period(scenario, phase).start
    campaign, place = campaigns.usual(scenario, asked, channel, first).but(audience=0.0), None
    for _, fault in campaign_checks.faults(scenario, campaign):
        raise InputError(Fact("planning.fault-of-lever", name=excerpt(name), fault=fault))
    for index, own in enumerate(scenario.campaigns):
        if place is None and (own.lever, own.channel) == (asked, channel) and own.start >= first:
            campaign, place = own, index
    start = max(since, first) if since else campaign.start
    campaign = campaign.but(start=start, end=start + timedelta((days or campaign.days) - 1))
    target = Audience((asked,), since=start if since else None, campaign=campaign, place=place)
    high = rounded(_highest_allowed(scenario, target, campaign.audience, campaign.largest_audience), 6, up=False)
    return LeverRange(name, target, campaign.audience, 0.0, max(high, campaign.audience))


def _highest_allowed(scenario: Scenario, target: Target, fine: float, high: float) -> float:
    """Dated factors, and shares that must add up to at most 1, can stop a lever short of its own limit."""
    for _ in range(5):
        values = np.linspace(fine, high, 65)
        allowed = batch.allowed(scenario, {target: values})
        if allowed.all():
            return high
        first = max(int(allowed.argmin()), 1)
        fine, high = float(values[first - 1]), float(values[first])
    return fine
