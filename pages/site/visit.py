"""What the browser sends with every question: its address, what it stores, and the controls just used."""

from dataclasses import replace
from typing import Self

from pydantic import BaseModel, Field, ValidationError

from components.state import State, one_of
from components.ui import background
from model_core import limits
from model_core.errors import InputError, about
from pages.site import address, registry
from pages.site.standing import standing

NOT_UNDERSTOOD = "The server did not understand this page. Reload it."


class Edit(BaseModel):
    key: str
    value: str = ""


class Visit(BaseModel):
    page: str = Field("", max_length=200)
    query: str = Field("", max_length=limits.SCENARIO_FILE_BYTES)
    """A scenario from a file may be longer than a link."""
    edits: list[Edit] = Field([], max_length=100)
    open: set[str] = Field(set(), max_length=500)
    """The ids of the folds that are open."""
    kept: dict[str, str] = Field({}, max_length=1000)
    notes: tuple[str, ...] = Field((), max_length=1000)
    """Those on screen. They stay until the user's next edit."""
    client: str = Field("", max_length=100)
    base: str = Field("", max_length=500)
    """The address at which the browser reached the dashboard."""
    origin: str | None = Field(None, max_length=200)
    """The page on which the user followed a link of the header to this one."""

    @classmethod
    def read(cls, question: object) -> Self:
        try:
            return cls.model_validate(question)
        except ValidationError:
            raise InputError(NOT_UNDERSTOOD) from None

    def state(self) -> tuple[State, list[str]]:
        """Before the edits, and what in the address could not be used."""
        own_scenario = registry.page_at(self.page).own_scenario
        state, problems = address.read(self.page, self.query, registry.options(), own_scenario)
        notes = () if self.edits else self.notes
        state = replace(state, notes=notes, kept=self.kept, client=self.client, base=self.base, open=self.open)
        return background.collected(replace(state, standing=standing())), problems


def edited(state: State, edit: Edit) -> State:
    name, _, argument = edit.key.partition(".")
    actions = {"view": _set_view, **registry.actions()}
    state, options = actions[one_of(name, actions, "a control")](state, argument, edit.value), registry.options()
    state, dropped = address.with_usable_view(state, options)
    for key, why in dropped.items():
        state = state.with_note(f"{options[key].label} is back at its default. {why}")
    return state


def _set_view(state: State, key: str, text: str) -> State:
    options = registry.options()
    option = options[one_of(key, options, "part of the view")]
    with about(option.label):
        return state.with_view(option, text)
