"""What a campaign amounts to in its scenario: whom it moves, how far, on which days, and at what cost.

An audience may be an array of draws, and whatever follows from it then is one too.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from model_core.library.channels import CHANNELS, Response
from model_core.library.presets import PRESETS
from model_core.model.expressions import Value
from model_core.scenario.intervention import Campaign
from model_core.scenario.schema import AnyEntries, Entries

USUAL_STRENGTH = 0.5
"""Of a lever that declares none."""
USUAL_CHANNEL, USUAL_AUDIENCE, USUAL_DAYS = "visits", 0.5, 42


def usual(scenario: Entries, lever: str, channel: str = USUAL_CHANNEL, start: date | None = None) -> Campaign:
    """One to start from: half of people in six weeks."""
    start = start or scenario.first_day
    dates = {"start": start, "end": start + timedelta(USUAL_DAYS - 1)}
    return Campaign.model_construct(lever=lever, channel=channel, audience=USUAL_AUDIENCE, **dates)  # type: ignore[arg-type]


def with_campaigns(scenario: AnyEntries, campaigns: Iterable[Campaign]) -> AnyEntries:
    """An unchecked copy that has these in place of its own, and no options."""
    return scenario.model_copy(update={"campaigns": tuple(campaigns), "options": ()})


def vaccinates(scenario: Entries, lever: str) -> bool:
    return lever in scenario.declaration.vaccinating


def response(scenario: Entries, campaign: Campaign) -> Response:
    """Its channel's, with the user's own figure if there is one."""
    channel = CHANNELS[campaign.channel]
    usual = channel.vaccination if vaccinates(scenario, campaign.lever) else channel.behaviour
    return usual if campaign.moved is None else replace(usual, moved=campaign.moved)


def strength(scenario: Entries, lever: str) -> float:
    """The part of their contacts in which people who are moved do as asked. For a vaccine, its efficacy."""
    if (declared := scenario.declaration.levers[lever].strength) is not None:
        return declared
    return _of_the_vaccine(scenario, "efficacy", 1) if vaccinates(scenario, lever) else USUAL_STRENGTH


def delay(scenario: Entries, lever: str) -> timedelta:
    """From being moved to being protected."""
    return timedelta(_of_the_vaccine(scenario, "delay_days", 0) if vaccinates(scenario, lever) else 0)


def _of_the_vaccine(scenario: Entries, entry: str, with_no_disease: float) -> float:
    return float(PRESETS[scenario.preset].vaccine.get(entry, with_no_disease)) if scenario.preset else with_no_disease


def share(scenario: Entries, campaign: Campaign) -> Value:
    """What it would win by its last day, were there no fatigue."""
    if vaccinates(scenario, campaign.lever) and not unvaccinated(scenario, campaign.lever):
        return 0.0
    return campaign.audience * response(scenario, campaign).moved * strength(scenario, campaign.lever)


def first_day_counted(scenario: Entries, campaign: Campaign) -> date:
    """Days up to today are left out, as whatever they did is in the reports."""
    return max(campaign.start, scenario.first_day)


def part_to_come(scenario: Entries, campaign: Campaign) -> float:
    return max((campaign.end - first_day_counted(scenario, campaign)).days + 1, 0) / campaign.days


def days_in_force(scenario: Entries, campaign: Campaign) -> tuple[date, date] | None:
    """The first and the last on which it moves people in the model. None if it is over, or contacts nobody."""
    if not (part_to_come(scenario, campaign) and np.any(campaign.audience)):
        return None
    later = delay(scenario, campaign.lever)
    return first_day_counted(scenario, campaign) + later, campaign.end + later


def unvaccinated(scenario: Entries, lever: str) -> float:
    """The people at the start, less those whose vaccination explains the immune."""
    holder = scenario.declaration.holds_the_immune
    immune = float(np.min(scenario.starting.get(holder, 0))) / scenario.population if holder else 0
    by_the_disease = scenario.walk.made_immune if scenario.walk else 0
    efficacy = strength(scenario, lever)
    vaccinated = max(immune - by_the_disease, 0) / efficacy if efficacy else 0
    return scenario.population * max(round(1 - vaccinated, 9), 0)


@dataclass(frozen=True)
class Outlay:
    """What is still to come of some campaigns."""

    contacted: Value
    doses: Value
    cost: Value | None
    """None if one of them has no cost."""


def outlay(scenario: Entries, campaigns: Iterable[Campaign]) -> Outlay:
    """Audiences are independent, so each vaccination campaign finds fewer unvaccinated people than the one before."""
    contacted: Value = 0.0
    doses: Value = 0.0
    cost: Value | None = 0.0
    for campaign in sorted(campaigns, key=lambda one: one.start):
        audience = campaign.audience * part_to_come(scenario, campaign)
        people, vaccinated = audience * scenario.population, 0.0
        if vaccinates(scenario, campaign.lever):
            still_without = unvaccinated(scenario, campaign.lever) - doses
            vaccinated = audience * response(scenario, campaign).moved * still_without  # type: ignore[assignment]
        contacted, doses = contacted + people, doses + vaccinated
        if cost is None or not campaign.has_cost:
            cost = None
            continue
        once = fixed_cost_to_come(scenario, campaign) * (audience > 0)
        cost = cost + once + people * (campaign.cost or 0) + vaccinated * (campaign.dose_cost or 0)
    return Outlay(contacted, doses, cost)


def fixed_cost_to_come(scenario: Entries, campaign: Campaign) -> float:
    """One that has begun has paid it."""
    return (campaign.fixed_cost or 0) if campaign.start >= scenario.first_day else 0
