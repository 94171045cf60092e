"""A dated change that reaches a share of people, as stored scenarios and the lever `reach.NAME` of a plan have it.

To be reached is to change what one does, for all one's contacts. For a rate that moves the susceptible, that is a
change's `reach`. For a lever that is a share, such as mask use, it wins that part of everyone else while it lasts.
"""

from collections.abc import Iterator
from datetime import date, timedelta

from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Value, Values
from model_core.scenario import Change, timeline
from model_core.scenario.intervention import Reach, Scale, SetTo, with_part, with_parts
from model_core.scenario.schema import Entries


def change(scenario: Entries, name: str, share: Value, start: date, days: int) -> Change:
    """Unchecked, so that the share may be an array of draws."""
    model = scenario.declaration
    if name not in (known := model.reach_levers):
        choose = Fact("errors.choose-from", names=list(known)) if known else Fact("scenario.no-such-lever")
        raise InputError(Fact("scenario.does-not-reach", parameter=model.parameter(name).title, advice=choose))
    blank = Change(start=start, end=start + timedelta(days - 1))
    if name in model.reaching:
        return with_part(blank, Reach(name, share))
    return with_part(blank, SetTo(name, model.with_more_people(name, share, _without_changes(scenario, start))))


def shares_reached(scenario: Entries, change: Change) -> Iterator[tuple[str, float]]:
    """Each lever through which a dated change reaches people, with the share that it does."""
    model, values = scenario.declaration, _without_changes(scenario, change.start)
    yield from change.reach.items()
    for name in (name for name in model.reach_levers if name in change.values and name not in model.reaching):
        before, after = (float(model.share_of(name, each)) for each in (values, {**values, **change.values}))
        if after > before:
            yield name, (after - before) / (1 - before)


def people_reached(scenario: Entries) -> float:
    """A change cannot single out those at risk, so to reach a share of them it must reach that share of everybody."""
    shares = (share for change in scenario.changes for _, share in shares_reached(scenario, change))
    return scenario.population * sum(shares)


def outlasts_the_run(scenario: Entries) -> date | None:
    """The last day of a campaign, or of a change that reaches people, if the run ends first and counts only a part."""
    ends = [change.end for change in scenario.changes if change.end and any(shares_reached(scenario, change))]
    ends += [campaign.end for campaign in scenario.campaigns if campaign.audience]
    return max((end for end in ends if end > scenario.end), default=None)


def next_monday(after: date) -> date:
    return after + timedelta(7 - after.weekday())


def unscaled(scenario: Entries) -> Entries:
    """Without the sliders' factors."""
    return with_parts(scenario, [part for part in scenario.parts if not isinstance(part, Scale)])


def _without_changes(scenario: Entries, when: date) -> Values:
    return timeline.values_on(unscaled(scenario), when, ())
