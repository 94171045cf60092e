"""Finds every reason why a scenario's campaigns or options cannot be run."""

from collections.abc import Iterator

from model_core import formatting, limits
from model_core.errors import Location, Problem, quoted, unknown
from model_core.facts import Fact
from model_core.library.channels import CHANNELS
from model_core.scenario import campaigns
from model_core.scenario.intervention import CURRENT, MIX, Campaign
from model_core.scenario.schema import Entries


def problems(scenario: Entries) -> Iterator[Problem]:
    yield from _of_list(scenario, scenario.campaigns, ("campaigns",), "")
    for index, option in enumerate(scenario.options[: limits.OPTIONS + 1]):
        place, name = ("options", index), quoted(option.name)
        if index == limits.OPTIONS:
            message = f"{name} is option {index + 1}, and a scenario can have {limits.OPTIONS}. Remove one."
            yield Problem(message, tuple(("options", later) for later in range(index, len(scenario.options))))
        elif not option.name.strip():
            yield Problem(f"Option {index + 1} has no name. Give it one.", (place,))
        elif option.name in (CURRENT, MIX):
            yield Problem(f"{name} is a name that epiheed gives itself. Choose another for the option.", (place,))
        elif option.name in (earlier.name for earlier in scenario.options[:index]):
            yield Problem(f"Two options are called {name}. Rename one.", (place,))
        yield from _of_list(scenario, option.campaigns, (*place, "campaigns"), f" of {name}")


def _of_list(scenario: Entries, some: tuple[Campaign, ...], place: Location, owner: str) -> Iterator[Problem]:
    for index, campaign in enumerate(some):
        for entry, fault in faults(scenario, campaign):
            yield Problem(f"Campaign {index + 1}{owner}: {fault}", ((*place, index, entry),))


def faults(scenario: Entries, campaign: Campaign) -> list[tuple[str, Fact | str]]:
    """Each with the entry to blame. Entries are combined only once each is sound by itself."""
    if found := list(_of_each_entry(scenario, campaign)):
        return found
    if campaign.audience > campaign.largest_audience:
        audience, most = _number(campaign.audience), _number(campaign.largest_audience)
        return [("audience", f"its audience is {audience}, above the most that is possible (most), which is {most}.")]
    if campaign.dose_cost is not None and not campaigns.vaccinates(scenario, campaign.lever):
        return [("dose_cost", "it has a dose_cost, but vaccinates nobody.")]
    if campaigns.share(scenario, campaign) >= 1:
        return [("moved", "it would protect everybody fully, which takes for ever. Lower its audience or its moved.")]
    return []


def _of_each_entry(scenario: Entries, campaign: Campaign) -> Iterator[tuple[str, Fact | str]]:
    model = scenario.declaration
    declared = model.levers.get(campaign.lever)
    if declared and declared.strength and campaign.lever not in model.campaign_levers:
        needed = 'the whole rate of a flow that moves the susceptible, or a share of people (unit = "share")'
        yield "lever", f"{campaign.lever} has a strength, but a campaign also needs it to be {needed}."
    elif not model.campaign_levers:
        yield "lever", f"the {model.name} model has no lever for a campaign. Give one a strength in its document."
    elif campaign.lever not in model.campaign_levers:
        yield (
            "lever",
            unknown(f"a lever for campaigns in the {model.name} model", campaign.lever, model.campaign_levers),
        )
    if campaign.channel not in CHANNELS:
        yield "channel", unknown("a channel", campaign.channel, CHANNELS)
    if campaign.end < campaign.start:
        yield "end", f"its end ({campaign.end}) is before its start ({campaign.start})."
    for entry in ("audience", "most", "moved"):
        if (share := getattr(campaign, entry)) is not None and not 0 <= share <= 1:
            yield entry, f"its {entry} is {_number(share)}; it must be a share from 0 to 1, like 0.5 for 50%."
    for entry in ("cost", "dose_cost", "fixed_cost"):
        if (amount := getattr(campaign, entry)) is not None and not 0 <= amount <= limits.MONEY:
            yield entry, f"its {entry} is {_number(amount)}; it must be from 0 to 10¹⁵."


def _number(value: float) -> str:
    return formatting.significant(value, 10)
