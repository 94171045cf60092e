"""What the browser sends with every question: its address, what it stores, and the controls just used."""

from dataclasses import replace
from typing import Self

from pydantic import BaseModel, Field, ValidationError

from epiheed.dashboard.components.state import State, one_of
from epiheed.dashboard.components.ui import background
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.roles import client_role
from epiheed.dashboard.views import address
from epiheed.words.templates import Sentence, say
from model_core import limits
from model_core.errors import InputError, about

NOT_UNDERSTOOD = Sentence("The server did not understand this page. Reload it.")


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
    first_screen_only: bool = False

    @classmethod
    def read(cls, question: object) -> Self:
        try:
            return cls.model_validate(question)
        except ValidationError:
            raise InputError(NOT_UNDERSTOOD()) from None

    def state(self) -> tuple[State, list[str]]:
        """Before the edits, and what in the address could not be used."""
        own_scenario = registry.page_at(self.page).own_scenario
        state, problems = address.read(self.page, self.query, registry.view_keys(), own_scenario)
        notes = () if self.edits else tuple(dict.fromkeys([*self.notes, *state.notes]))
        state = replace(state, notes=notes, kept=self.kept, client=self.client, base=self.base, open=self.open)
        return background.collected(
            replace(state.with_reports_aside(), role=client_role(), first_screen_only=self.first_screen_only)
        ), problems


def edited(state: State, edit: Edit) -> State:
    name, _, argument = edit.key.partition(".")
    actions = {"view": _set_view, "share-reports": _share_reports, **registry.actions()}
    state = actions[one_of(name, actions, say("a control"))](state, argument, edit.value)
    view_keys = registry.view_keys()
    state, dropped = address.with_usable_view(state.with_reports_aside(), view_keys)
    for key, why in dropped.items():
        state = state.with_note(say("{choice} is back at its default. {why}", choice=view_keys[key].label, why=why))
    return state


def _share_reports(state: State, _: str, text: str) -> State:
    return state.sharing_reports(one_of(text, ("0", "1"), say("on or off")) == "1")


def _set_view(state: State, key: str, text: str) -> State:
    view_keys = registry.view_keys()
    view_key = view_keys[one_of(key, view_keys, say("part of the view"))]
    with about(view_key.label):
        return state.with_view(view_key, text)
