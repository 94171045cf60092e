"""For actions: reads what a control sent."""

from base64 import b64decode
from dataclasses import replace
from datetime import date

from pydantic import TypeAdapter, ValidationError

from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.state import SETTING_NAME, State, as_shipped
from epiheed.words.formatting import quoted
from epiheed.words.sentences import EDITED
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import say, translated
from model_core import limits, typed
from model_core.analysis.comparisons import setting_differences
from model_core.errors import InputError, about
from model_core.model.declaration import SHARE, Parameter
from model_core.scenario import Scenario
from model_core.scenario.intervention import Part, Scale, SetTo

_FORM = TypeAdapter(dict[str, str])


def read_value(parameter: Parameter, text: str) -> float:
    with about(translated(parameter.label)):
        if text.strip().endswith("%") and parameter.unit == "per day":
            raise InputError(
                say(
                    "{given} is a share of people, but this is a rate a day. To contact a share of people, "
                    "press “Add a campaign” on Explore.",
                    given=quoted(text),
                )
            )
        if parameter.unit == SHARE:
            return typed.share(text)
        return typed.number(text, like=typed.example(*parameter.slider))


def read_size(scenario: Scenario, kind: type[Part], name: str, text: str, when: date | None = None) -> float:
    """Of a change to a lever: a factor, a percentage reached, or a value as on its slider."""
    if kind is not SetTo:
        return typed.factor(text) if kind is Scale else typed.percentage(text)
    terms = terms_of(scenario, name, when)
    return terms.read(text) if terms else read_value(scenario.declaration.parameter(name), text)


def read_form(text: str, *names: str) -> dict[str, str]:
    """The named fields of a form; one that was not sent is empty."""
    try:
        form = _FORM.validate_json(text)
    except ValidationError:
        raise InputError(say("The form did not arrive whole. Send it again.")) from None
    return {name: form.get(name, "") for name in names}


def uploaded(text: str) -> bytes:
    """The browser sends a file as base64."""
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise InputError(say("The file did not arrive whole. Choose it again.")) from None


def opened(state: State, scenario: Scenario) -> State:
    """Another scenario altogether. Of another model, it keeps only the view that no model governs."""
    same_model, dropped = scenario.declaration == state.scenario.declaration, (PERIOD.name, SETTING_NAME.name)
    keys = [
        key for key in state.view if key.startswith(("compare.", "present.")) or (same_model and key not in dropped)
    ]
    return replace(state, scenario=scenario, view={key: state.view[key] for key in keys})


def opened_by_name(state: State, scenario: Scenario, setting_name: str | None = None) -> State:
    """One whose name may tell of its campaign, as “Masks 50” does, and so holds only until it is changed."""
    later = _setting_name(scenario) if setting_name is None else setting_name
    state = opened(state, scenario)
    return state if later == scenario.name else state.with_view(SETTING_NAME, later)


def _setting_name(scenario: Scenario) -> str:
    """Where nothing records it. A name may be that of a place, which must not be lost."""
    if not (scenario.has_intervention and scenario.name):
        return scenario.name
    shipped = as_shipped(scenario.preset).scenario if scenario.preset else None
    if shipped and (scenario.name == shipped.name or not setting_differences([scenario, shipped])):
        return shipped.name
    if scenario.name.endswith(EDITED):
        return scenario.name
    return scenario.name[: limits.NAME_CHARACTERS - len(EDITED)] + EDITED
