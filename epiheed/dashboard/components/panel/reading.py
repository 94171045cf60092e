"""For actions: reads what a control sent."""

from base64 import b64decode
from dataclasses import replace

from pydantic import TypeAdapter, ValidationError

from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.state import State
from model_core import typed
from model_core.errors import InputError, about, quoted
from model_core.model.declaration import SHARE, Parameter
from model_core.scenario import Scenario

_FORM = TypeAdapter(dict[str, str])


def read_value(parameter: Parameter, text: str) -> float:
    with about(parameter.label):
        if text.strip().endswith("%") and parameter.unit == "per day":
            raise InputError(
                f"{quoted(text)} is a share of people, but this is a rate a day. To reach a share of people by a date, "
                "add a change under “Campaigns over time”, and choose “reaching”."
            )
        return typed.share(text) if parameter.unit == SHARE else typed.number(text)


def read_form(text: str, *names: str) -> dict[str, str]:
    """The named fields of a form; one that was not sent is empty."""
    try:
        form = _FORM.validate_json(text)
    except ValidationError:
        raise InputError("The form did not arrive whole. Send it again.") from None
    return {name: form.get(name, "") for name in names}


def uploaded(text: str) -> bytes:
    """The browser sends a file as base64."""
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise InputError("The file did not arrive whole. Choose it again.") from None


def opened(state: State, scenario: Scenario) -> State:
    """Another scenario altogether. Of another model, it keeps only the view that no model governs."""
    same_model = scenario.declaration == state.scenario.declaration
    keys = [
        key for key in state.view if key.startswith(("compare.", "present.")) or (same_model and key != PERIOD.name)
    ]
    return replace(state, scenario=scenario, view={key: state.view[key] for key in keys})
