"""Sliders, changes and campaigns that work better or worse than assumed."""

from dataclasses import replace
from datetime import date

import numpy as np

from model_core.model.expressions import Value, Values
from model_core.scenario import campaigns, timeline
from model_core.scenario.by_phase import with_changes
from model_core.scenario.intervention import AnyLayer, Campaign, Part, Reach, SetTo, with_parts
from model_core.scenario.schema import AnyEntries, Entries

_NEARLY_ALL = 0.99


def measures(scenario: Entries) -> list[str]:
    """Those that the sliders or the changes move, and that stand for something that is done, such as education."""
    levers = scenario.declaration.levers
    return [name for name in scenario.without_campaigns.changed if name in levers and levers[name].measure]


def scaled(scenario: AnyEntries, strength: Value) -> AnyEntries:
    """An unchecked copy in which each measure moves `strength` times as far from the baseline, as far as it may."""
    names, parameters = measures(scenario), scenario.declaration.parameters

    def stronger(part: Part, usual: Values) -> object:
        if isinstance(part, SetTo):
            before = usual[part.name]
            return np.clip(before + strength * (part.number - before), *parameters[part.name].allowed)
        if isinstance(part, Reach):
            return np.minimum(strength * part.number, np.maximum(part.number, _NEARLY_ALL))
        return np.maximum(1 + strength * (part.number - 1), 0)

    def moved(layer: AnyLayer, start: date) -> AnyLayer:
        usual = timeline.values_on(scenario.baseline, start)
        parts = [replace(part, number=stronger(part, usual)) if part.name in names else part for part in layer.parts]
        return with_parts(layer, parts)

    if not names:
        return scenario
    changes = [moved(change, change.start) for change in scenario.changes]
    return with_changes(moved(scenario, scenario.first_day), changes)


def with_moved_drawn(scenario: AnyEntries, channel: str, levels: Value) -> AnyEntries:
    """An unchecked copy in which the campaigns of a channel move as many as these quantiles of their beta."""
    drawn = (
        one.but(moved=campaigns.response(scenario, one).quantiles(np.asarray(levels)))
        if one.channel == channel
        else one
        for one in scenario.campaigns
    )
    return campaigns.with_campaigns(scenario, drawn) if scenario.campaigns else scenario


def with_strength_drawn(scenario: AnyEntries, levers: tuple[str, ...], factor: Value) -> AnyEntries:
    """The same with a factor on these levers' strengths, which stop at all of a person's contacts.

    The rates follow from the product of the two, so the factor is kept in `moved`.
    """

    def stronger(one: Campaign) -> Campaign:
        allowed = np.minimum(factor, 1 / campaigns.strength(scenario, one.lever))
        return one.but(moved=campaigns.response(scenario, one).moved * allowed)

    drawn = (stronger(one) if one.lever in levers else one for one in scenario.campaigns)
    return campaigns.with_campaigns(scenario, drawn) if scenario.campaigns else scenario
