"""What the user has told the page. The tab keeps it, as it does their data, and the final link does not."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from epiheed.dashboard.components.panel import cost
from epiheed.dashboard.components.panel.reading import read_form
from epiheed.dashboard.components.state import State
from model_core import limits, typed
from model_core.errors import InputError, about, quoted

KEY = "start.answers"
_MOST_WEEKS = 104
_PLACE_CHARACTERS = 100


@dataclass(frozen=True)
class FormField:
    label: str
    read: Callable[[str], Any] = str


def _place(text: str) -> str:
    if len(text) > _PLACE_CHARACTERS:
        raise InputError(f"It can have {_PLACE_CHARACTERS} characters at most.")
    return text


def _whole_people(text: str) -> float:
    count, (_, most) = typed.people(text), limits.POPULATION
    if not (count.is_integer() and 1 <= count <= most):
        raise InputError(f"{quoted(text)} must be a whole number of people, from 1 to {most:,}.")
    return count


def _reach(text: str) -> float:
    if (share := typed.percentage(text)) == 1:
        raise InputError("No campaign reaches everybody. Give a share below 100%.")
    return share


def _weeks(text: str) -> int:
    return typed.whole_number(text, 1, _MOST_WEEKS)


FIELDS = {
    "disease": FormField("Disease"),
    "place": FormField("Name of the place", _place),
    "population": FormField("People who live there", _whole_people),
    "vaccinated": FormField("Share vaccinated", typed.percentage),
    "severity": FormField("Age profile"),
    "cases": FormField("Cases so far", _whole_people),
    "today": FormField("Today is", typed.calendar_date),
    "lever": FormField("Kind of campaign"),
    "reach": FormField("People reached", _reach),
    "begins": FormField("Starting on", typed.calendar_date),
    "weeks": FormField("Lasting", _weeks),
    "ahead": FormField("Count its effect for", _weeks),
    "cost": FormField(cost.LABEL, cost.read),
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
    lever: str | None = None
    reach: float = 0.2
    begins: date | None = None
    weeks: int = 6
    ahead: int = 13
    cost: float | None = None


def _as_typed(state: State) -> dict[str, str]:
    with suppress(InputError):  # which leaves every box empty, for all to see
        return {name: text for name, text in read_form(state.kept.get(KEY, "{}"), *FIELDS).items() if text}
    return {}


def answers_of(state: State) -> Answers:
    read = {}
    for name, text in _as_typed(state).items():
        with suppress(InputError):
            read[name] = FIELDS[name].read(text)
    return Answers(**read)


def with_answer(state: State, name: str, text: str) -> State:
    """An empty text takes the answer back."""
    if name not in FIELDS:
        raise InputError("That question is no longer on the page.")
    if text := text.strip():
        with about(FIELDS[name].label):
            FIELDS[name].read(text)
    return state.keeping(KEY, json.dumps(_as_typed(state) | {name: text}))
