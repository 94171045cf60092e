"""Finds every reason why a scenario's campaigns or options cannot be run."""

from collections.abc import Iterator

from model_core import limits
from model_core.errors import Location, Problem, excerpt, unknown
from model_core.facts import Fact
from model_core.library.channels import CHANNELS
from model_core.scenario import campaigns
from model_core.scenario.intervention import CURRENT, MIX, Campaign
from model_core.scenario.schema import Entries


def problems(scenario: Entries) -> Iterator[Problem]:
    yield from _of_list(scenario, scenario.campaigns, ("campaigns",))
    for index, option in enumerate(scenario.options[: limits.OPTIONS + 1]):
        place, name = ("options", index), excerpt(option.name)
        if index == limits.OPTIONS:
            message = Fact("campaign_checks.too-many-options", name=name, number=index + 1, most=limits.OPTIONS)
            yield Problem(message, tuple(("options", later) for later in range(index, len(scenario.options))))
        elif not option.name.strip():
            yield Problem(Fact("campaign_checks.no-name", number=index + 1), (place,))
        elif option.name in (CURRENT, MIX):
            yield Problem(Fact("campaign_checks.name-is-kept", name=name), (place,))
        elif option.name in (earlier.name for earlier in scenario.options[:index]):
            yield Problem(Fact("campaign_checks.name-twice", name=name), (place,))
        yield from _of_list(scenario, option.campaigns, (*place, "campaigns"), name)


def _of_list(
    scenario: Entries, some: tuple[Campaign, ...], place: Location, option: str | None = None
) -> Iterator[Problem]:
    for index, campaign in enumerate(some):
        for entry, fault in faults(scenario, campaign):
            own = Fact("campaign_checks.of-campaign", number=index + 1, fault=fault)
            named = Fact("campaign_checks.of-option", number=index + 1, name=option, fault=fault)
            yield Problem(own if option is None else named, ((*place, index, entry),))


def faults(scenario: Entries, campaign: Campaign) -> list[tuple[str, Fact]]:
    """Each with the entry to blame. Entries are combined only once each is sound by itself."""
    if found := list(_of_each_entry(scenario, campaign)):
        return found
    if campaign.audience > campaign.largest_audience:
        audience, most = campaign.audience, campaign.largest_audience
        return [("audience", Fact("campaign_checks.audience-too-large", audience=audience, most=most))]
    if campaign.dose_cost is not None and not campaigns.vaccinates(scenario, campaign.lever):
        return [("dose_cost", Fact("campaign_checks.no-doses"))]
    if campaigns.share(scenario, campaign) >= 1:
        return [("moved", Fact("campaign_checks.protects-all"))]
    return []


def _of_each_entry(scenario: Entries, campaign: Campaign) -> Iterator[tuple[str, Fact]]:
    model = scenario.declaration
    declared = model.levers.get(campaign.lever)
    if declared and declared.strength and campaign.lever not in model.campaign_levers:
        yield "lever", Fact("campaign_checks.unsuitable-lever", lever=campaign.lever)
    elif not model.campaign_levers:
        yield "lever", Fact("campaign_checks.no-lever", model=model.name)
    elif campaign.lever not in model.campaign_levers:
        yield (
            "lever",
            unknown(Fact("campaign_checks.a-lever", model=model.name), campaign.lever, model.campaign_levers),
        )
    if campaign.channel not in CHANNELS:
        yield "channel", unknown(Fact("campaign_checks.a-channel"), campaign.channel, CHANNELS)
    if campaign.end < campaign.start:
        yield "end", Fact("campaign_checks.ends-first", start=campaign.start, end=campaign.end)
    for entry in ("audience", "most", "moved"):
        if (share := getattr(campaign, entry)) is not None and not 0 <= share <= 1:
            yield entry, Fact("campaign_checks.no-share", entry=entry, share=share)
    for entry in ("cost", "dose_cost", "fixed_cost"):
        if (amount := getattr(campaign, entry)) is not None and not 0 <= amount <= limits.MONEY:
            yield entry, Fact("campaign_checks.no-amount", entry=entry, amount=amount)
