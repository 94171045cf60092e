"""What a scenario offers. One model serves every disease, but water is nothing to measles, nor masks to cholera.

Whatever is left out stays valid in files and links, and is offered again once a scenario acts on it.
"""

from collections.abc import Iterable, Mapping

from model_core.library.presets import PRESETS
from model_core.scenario.schema import Entries


def left_out(scenario: Entries) -> set[str]:
    """Parameters and signals: the model's optional parts that are switched off, and what its preset has no use for."""
    model = scenario.declaration
    names = {name for switch, parts in model.optional.items() if not _is_on(scenario, switch) for name in parts}
    names.update(PRESETS[scenario.preset].without if scenario.preset else ())
    return names - {*scenario.changed, *(campaign.lever for campaign in scenario.every_campaign)}


def _is_on(scenario: Entries, name: str) -> bool:
    """Whether a parameter is above 0 on any date."""
    later = [scenario.values, *(one.parameters for one in scenario.phases), *(one.values for one in scenario.changes)]
    first = scenario.parameters.get(name, scenario.declaration.defaults[name])
    return bool(first or any(values.get(name) for values in later))


def offered(scenario: Entries, names: Iterable[str], *chosen: str) -> list[str]:
    """A picker must also hold whatever a link has `chosen`."""
    without = left_out(scenario) - set(chosen)
    return [name for name in names if name not in without]


def offered_choices(scenario: Entries, labels: Mapping[str, str], *chosen: str) -> dict[str, str]:
    return {name: labels[name] for name in offered(scenario, labels, *chosen)}
