"""What the user has told the page. The tab keeps it, as it does their data, and the final link does not."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import campaign_fields
from epiheed.dashboard.components.panel.campaign_fields import FormField
from epiheed.dashboard.components.state import State
from epiheed.words import formatting
from epiheed.words.templates import Sentence, say
from model_core import digits, limits, typed
from model_core.errors import InputError
from model_core.scenario import Campaign, Change, Option

KEY = "start.answers"
_TYPED = TypeAdapter(dict[str, str])
_OF_ONE_DISEASE = ("vaccinated", "severity")
"""Each disease has its own answer to these."""
MOST_WEEKS = 104
_PLACE_CHARACTERS = 100
_NO_PEOPLE = Sentence(
    "{given} must be a whole number of people, from 1 to {most}.", given=formatting.quoted, most=formatting.whole
)


class Carried(BaseModel):
    """What was set on the other pages, for which the form has no box."""

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="constants")

    model: str = ""
    sliders: dict[str, float] = {}
    """In everyday terms, which mean the same for any disease."""
    factors: dict[str, float] = {}
    changes: tuple[Change, ...] = ()
    campaigns: tuple[Campaign, ...] = ()
    """Those after the first, which the form itself holds."""
    options: tuple[Option, ...] = ()
    note: str = ""
    disease: str = ""
    parameters: dict[str, float] = {}
    """The user's own numbers for that disease."""


def _carried(text: str) -> Carried:
    try:
        return Carried.model_validate_json(text)
    except ValidationError:
        raise InputError(say("It could not be read. Leave it out.")) from None


def _place(text: str) -> str:
    if len(text) > _PLACE_CHARACTERS:
        raise InputError(say("It can have {most} characters at most.", most=_PLACE_CHARACTERS))
    return text


def _whole_people(text: str) -> float:
    count, (_, most) = typed.people(text), limits.POPULATION
    if not (count.is_integer() and 1 <= count <= most):
        raise InputError(_NO_PEOPLE(given=text, most=most))
    return count


def _weeks(text: str) -> int:
    return typed.whole_number(text, 1, MOST_WEEKS)


FIELDS = {
    "disease": FormField(Sentence("Disease")),
    "place": FormField(Sentence("Name of the place"), _place),
    "population": FormField(Sentence("People who live there"), _whole_people),
    "vaccinated": FormField(Sentence("Share vaccinated"), typed.percentage, "%"),
    "severity": FormField(Sentence("Age profile")),
    "cases": FormField(Sentence("Cases so far"), _whole_people),
    "today": FormField(Sentence("Today is"), typed.calendar_date),
    **campaign_fields.FIELDS,
    "ahead": FormField(Sentence("Count its effect for"), _weeks, "weeks"),
    "carried": FormField(Sentence("Kept from the other pages"), _carried),
}


@dataclass(frozen=True)
class Answers:
    """None for a question that has not been answered."""

    disease: str | None = None
    place: str | None = None
    population: float | None = None
    vaccinated: float | None = None
    severity: str | None = None
    cases: float | None = None
    today: date | None = None
    campaign: Mapping[str, Any] = field(default_factory=dict)
    """Those of its fields that have been answered."""
    ahead: int | None = None
    carried: Carried = field(default_factory=Carried)
    refused: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """What was typed but cannot be used, and why. It stays in its box until it is mended."""


def _stored(state: State) -> dict[str, str]:
    with suppress(ValidationError):  # which leaves every box empty, for all to see
        return _TYPED.validate_json(state.kept.get(KEY, "{}"))
    return {}


def _key(name: str, disease: str) -> str:
    return f"{name}.{disease}" if name in _OF_ONE_DISEASE else name


def chosen_disease(state: State) -> str | None:
    return _stored(state).get("disease")


def answers_of(state: State, disease: str) -> Answers:
    stored, read, refused = _stored(state), {}, {}
    for name, form_field in FIELDS.items():
        if text := stored.get(_key(name, disease)):
            try:
                read[name] = form_field.read(text)
            except InputError as error:
                refused[name] = (text, str(error))
    campaign = {name: read.pop(name) for name in campaign_fields.FIELDS if name in read}
    return Answers(**read, campaign=campaign, refused=refused)


def emptied(state: State) -> State:
    return state.keeping(KEY, None)


def _in_any_language(form_field: FormField, text: str) -> str:
    """A count loses its thousands marks. The language may change before it is read again, and French asks of 21,492."""
    with suppress(InputError):
        if isinstance(value := form_field.read(text), float) and form_field.read(digits.exact(value)) == value:
            return digits.exact(value)
    return text


def with_answer(state: State, disease: str, name: str, text: str) -> State:
    """An empty text takes the answer back."""
    if name not in FIELDS:
        raise InputError(say("That question is no longer on the page."))
    text = _in_any_language(FIELDS[name], text.strip())
    stored = {key: typed for key, typed in (_stored(state) | {_key(name, disease): text}).items() if typed}
    return staleness.with_input(state.keeping(KEY, json.dumps(stored)), staleness.FORM, stored)
