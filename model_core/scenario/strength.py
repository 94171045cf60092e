"""A campaign that works better or worse than assumed."""

from datetime import date

import numpy as np

from model_core.model.expressions import Value
from model_core.scenario import timeline
from model_core.scenario.checked import Scenario
from model_core.scenario.schema import Change

_NEARLY_ALL = 0.99


def measures(scenario: Scenario) -> list[str]:
    """The parameters that the intervention changes, and that stand for something that is done, such as education."""
    levers = scenario.declaration.levers
    return [name for name in scenario.changed if name in levers and levers[name].measure]


def scaled(scenario: Scenario, strength: Value) -> Scenario:
    """Each measure moves `strength` times as far from the baseline, within what is allowed.

    It is unchecked, so that the strength may be an array of draws.
    """
    names, parameters = measures(scenario), scenario.declaration.parameters

    def values_and_factors(layer: Scenario | Change, start: date) -> dict[str, object]:
        usual = timeline.values_on(scenario.baseline, start)
        values: dict[str, Value] = dict(layer.values)
        factors: dict[str, Value] = dict(layer.factors)
        for name in values.keys() & names:
            values[name] = np.clip(usual[name] + strength * (values[name] - usual[name]), *parameters[name].allowed)
        for name in factors.keys() & names:
            factors[name] = np.maximum(1 + strength * (factors[name] - 1), 0)
        return {"values": values, "factors": factors}

    def moved(change: Change) -> Change:
        reach: dict[str, Value] = dict(change.reach)
        for name in reach.keys() & names:
            reach[name] = np.minimum(strength * reach[name], np.maximum(reach[name], _NEARLY_ALL))
        return change.model_copy(update={**values_and_factors(change, change.start), "reach": reach})

    if not names:
        return scenario
    changes = tuple(map(moved, scenario.changes))
    return scenario.model_copy(update={**values_and_factors(scenario, scenario.first_day), "changes": changes})
