"""Why a campaign cannot act, and what it would take for a real one to do what a dated change assumes."""

from collections.abc import Iterator

from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.library.channels import CHANNELS
from model_core.scenario import Campaign, Scenario, campaigns, reach, timeline
from model_core.warning import Warning, warning

_UNSEEN = 1e-7
"""A difference of this part of a total is no more than the solver's own."""


def idle(scenario: Scenario) -> Iterator[Warning]:
    for number, campaign in enumerate(scenario.campaigns, 1):
        if reason := _why_idle(scenario, campaign):
            yield warning("of-campaign", campaign=number, warning=reason)


def _why_idle(scenario: Scenario, campaign: Campaign) -> Warning | None:
    model, lever, days = scenario.declaration, campaign.lever, campaigns.days_in_force(scenario, campaign)
    if not campaign.audience:
        return None
    if not days and scenario.today:
        return warning("idle-once-over", end=campaign.end)
    if not days or campaign.start > scenario.end:
        return warning("idle-outside-run", run=[scenario.start, scenario.end])
    if days[0] > scenario.end:
        return warning("idle-until-protected", first=days[0], end=scenario.end)
    if campaigns.vaccinates(scenario, lever) and not campaigns.unvaccinated(scenario, lever):
        return warning("idle-with-all-vaccinated")
    later = [one.values for one in timeline.segments(scenario.without_campaigns) if one.start > days[0]]
    ahead = [timeline.values_on(scenario, days[0]), *later]
    for needed in (name for name in model.levers[lever].needs if name in model.parameters):
        if not any(values[needed] for values in ahead):
            return warning("idle-without-parameter", parameter=model.parameters[needed].label)
    if lever not in model.reaching and all(model.share_of(lever, values) >= 1 for values in ahead):
        return warning("idle-with-all-doing-it")
    return None


def without_effect(run: Run) -> Warning | None:
    """Where campaigns should act, and are seen not to."""
    scenario = run.scenario
    acting = [one for one in scenario.campaigns if campaigns.share(scenario, one) and not _why_idle(scenario, one)]
    if not acting:
        return None
    reference = Run(scenario.without_campaigns)
    for total in filter(outcomes.is_total, outcomes.simulated(run.model)):
        if abs(run.outcome(total) - reference.outcome(total)) > _UNSEEN * reference.outcome(total):
            return None
    is_anybody_infected = run.infected().any()
    return warning("campaigns-have-no-effect" if is_anybody_infected else "idle-with-nobody-infected")


def as_audiences(scenario: Scenario) -> Iterator[Warning]:
    """A change's `reach` counts people who change for all their contacts, and is easily taken for those contacted.

    A share that is set for some weeks after a today stands for a campaign in the same way.
    """
    for number, change in enumerate(scenario.changes, 1):
        for lever, share in reach.shares_reached(scenario, change):
            is_campaign = lever in change.reach or (scenario.today and change.end)
            if not (share and is_campaign and lever in scenario.declaration.campaign_levers):
                continue
            most = {
                channel: float(campaigns.share(scenario, campaigns.usual(scenario, lever, channel).but(audience=1)))
                for channel in CHANNELS
            }
            if channel := next((name for name in CHANNELS if most[name] >= share), None):
                contacting = {"channel": channel, "audience": share / most[channel]}
                yield warning("reach-as-audience", change=number, share=share, contacting=contacting)
            else:
                yield warning("reach-beyond-trials", change=number, share=share, most=max(most.values()))
