"""A campaign that works better or worse than assumed."""

from dataclasses import replace
from datetime import date

import numpy as np

from model_core.model.expressions import Value, Values
from model_core.scenario import timeline
from model_core.scenario.by_phase import with_changes
from model_core.scenario.intervention import AnyLayer, Part, Reach, SetTo, with_parts
from model_core.scenario.schema import AnyEntries, Entries

_NEARLY_ALL = 0.99


def measures(scenario: Entries) -> list[str]:
    """The parameters that the intervention changes, and that stand for something that is done, such as education."""
    levers = scenario.declaration.levers
    return [name for name in scenario.changed if name in levers and levers[name].measure]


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
