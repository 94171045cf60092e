"""Ties an answer to the reports and the form that it was made from, so that every page can say if they have changed.

The tab keeps only digests for this, as they go with every request.
"""

import json
from contextlib import suppress
from hashlib import sha256

from pydantic import TypeAdapter, ValidationError

from epiheed.dashboard.components.state import State
from model_core.scenario import Scenario
from model_core.warning import Warning, warning

PREFIX = "inputs."
REPORTS, FORM, _USED = f"{PREFIX}reports", f"{PREFIX}form", f"{PREFIX}used"
_REMEMBERED = 50
_Used = dict[str, dict[str, str]]
"""For each outbreak that was answered, the digests of its inputs."""
_USED_SHAPE = TypeAdapter(_Used)


def digest(content: object) -> str:
    """By which a result can later be known to be of other inputs."""
    return sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:16]


def outbreak_of(scenario: Scenario) -> str:
    """The same for an answer and for whatever the sliders, or a change of name, make of it."""
    if fit := scenario.fit:
        return digest([fit.setting, fit.last, [series.model_dump(exclude={"reported"}) for series in fit.series]])
    return digest([scenario.preset, scenario.declaration.name, scenario.start, bool(scenario.today)])


def with_input(state: State, key: str, content: object) -> State:
    """Notes what the `REPORTS` or the `FORM` now hold."""
    return state.keeping(key, digest(content) if content else None)


def tied(state: State, *keys: str) -> State:
    """The scenario has been made from these inputs, as they now stand."""
    outbreak = outbreak_of(state.scenario)
    earlier = [entry for entry in _used(state).items() if entry[0] != outbreak][1 - _REMEMBERED :]
    used = dict(earlier) | {outbreak: {key: state.kept.get(key, "") for key in keys}}
    return state.keeping(_USED, json.dumps(used))


def changed(state: State) -> list[str]:
    """The inputs that are no longer those of the scenario. None for one that this tab did not make."""
    if not (used := _used(state)):
        return []
    inputs = used.get(outbreak_of(state.scenario), {})
    return [key for key, then in inputs.items() if state.kept.get(key, "") != then]


def is_made_here(state: State) -> bool:
    return outbreak_of(state.scenario) in _used(state)


def is_made_from(state: State, key: str) -> bool:
    """Whether this tab made the scenario, from that input as it now stands."""
    return bool(used := _used(state)) and used.get(outbreak_of(state.scenario), {}).get(key) == state.kept.get(key, "")


def caution(state: State) -> Warning | None:
    if not (keys := changed(state)):
        return None
    return warning("other-reports-loaded") if REPORTS in keys else warning("form-changed")


def _used(state: State) -> _Used:
    with suppress(ValidationError):
        return _USED_SHAPE.validate_json(state.kept.get(_USED, "{}"))
    return {}
