"""What a screen is drawn from. The address holds all of it: the page, the scenario and the view."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Generic, Literal, TypeVar

from epiheed.dashboard.components import kept_reports
from epiheed.dashboard.components.elements import Component
from epiheed.dashboard.components.results import Results, Track
from epiheed.runtime import sharing
from epiheed.words.templates import Sentence, say
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.errors import InputError, unknown
from model_core.lazy import lazy
from model_core.scenario import Scenario, links
from model_core.scenario.fitted import Fit, Reports

T = TypeVar("T", covariant=True)
Node = Component | str | None
LANGUAGE_KEY = "lang"


@dataclass(frozen=True, eq=False)
class ViewKey(Generic[T]):
    """One key of a page's view, such as which series is charted."""

    name: str
    read: Callable[[str, Scenario], T]
    """Raises an `InputError` for text that does not fit the scenario."""
    default: Callable[[Scenario], T]
    label: Sentence
    replaces: tuple[str, ...] = ()
    """Keys that links may hold for the same choice. They go once this one is set."""


SETTING_NAME: ViewKey[str | None] = ViewKey(
    "opened.setting",
    lambda text, scenario: scenario.replace(name=text).name,
    lambda _: None,
    Sentence("The setting's name"),
)
"""The name that an opened scenario takes once it is changed."""


@cache
def as_shipped(preset: str) -> Run:
    """Most users' baseline is one of these, so they share it."""
    return Run(Scenario.from_dict({"preset": preset}))


@dataclass(frozen=True)
class State:
    page: str
    scenario: Scenario
    view: Mapping[str, str] = field(default_factory=dict)
    language: str = ""
    """The code of the one that the link names. Without it, a page follows the browser."""
    notes: tuple[str, ...] = ()
    """What the last action did, where that is not plain to see."""
    kept: Mapping[str, str] = field(default_factory=dict)
    """What the browser stores for this page. It never enters the address."""
    client: str = ""
    """A random name for the browser, by which its jobs are counted."""
    base: str = ""
    """The address at which the browser reached the dashboard."""
    role: sharing.ClientRole = sharing.ClientRole.ELSEWHERE
    offering_room: bool = False
    """Whether the user has just asked to open the dashboard to the room, and is now to confirm it."""
    refused: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """By a control's key, the text of an edit that has just been refused, and why."""
    open: Collection[str] = ()
    """The ids of the folds that are open."""
    dragging: bool = False
    """While a slider is held, slow parts of a page may wait."""
    first_screen_only: bool = False
    """Whether what follows `blocks.BELOW` is out of view, and will be asked for when it is not."""
    shared_fit: Fit | None = None
    """The fit whose weekly reports go into links: the user has asked for that, or came by a link that had them."""

    @lazy
    def run(self) -> Run:
        return Run(self.scenario) if self.scenario.has_intervention else self.baseline

    @lazy
    def baseline(self) -> Run:
        setting = self.scenario.baseline
        is_shipped = setting.preset and setting == as_shipped(setting.preset).scenario
        return as_shipped(setting.preset) if is_shipped else Run(setting)

    @lazy
    def public_base(self) -> str:
        """What a link that is to be shared begins with."""
        try:
            return sharing.urls_for_others(self.base, self.role)[0]
        except InputError:
            return self.base

    def __getitem__(self, view_key: ViewKey[T]) -> T:
        if view_key.name in self.view:
            with typed.as_stored():
                return view_key.read(self.view[view_key.name], self.scenario)
        return view_key.default(self.scenario)

    def query(self, view_keys: Iterable[ViewKey[Any]]) -> str:
        """Of a link to the scenario, with only these parts of the view, and in their order."""
        view = {view_key.name: self.view[view_key.name] for view_key in view_keys if view_key.name in self.view}
        if self.language:
            view[LANGUAGE_KEY] = self.language
        if (shown := tuple(view.items())) not in self._queries:
            scenario = self.whole_scenario if self.shares_reports else self.scenario
            self._queries[shown] = links.to_query(scenario, view, reports=self.shares_reports)
        return self._queries[shown]

    @lazy
    def _queries(self) -> dict[object, str]:
        return {}

    @lazy
    def whole_scenario(self) -> Scenario:
        """With its weekly counts if this tab has them, as a file holds it."""
        scenario, fit = self.scenario, self.scenario.fit
        return scenario.with_counts(kept_reports.find(self.kept, fit)) if fit and not fit.reports else scenario

    @property
    def reports(self) -> Reports:
        return fit.reports if (fit := self.whole_scenario.fit) else ()

    @property
    def shares_reports(self) -> bool:
        return self.shared_fit == self.scenario.fit and bool(self.reports)

    def with_reports_aside(self) -> State:
        """They move from the scenario to the tab, so that no link or job that a page makes of it can hold them."""
        if not self.scenario.fit or (without := self.scenario.without_counts) is self.scenario:
            return self
        return replace(self.keeping(kept_reports.KEY, kept_reports.adding(self.kept, self.scenario)), scenario=without)

    def sharing_reports(self, wanted: bool) -> State:
        return replace(self, shared_fit=self.scenario.without_counts.fit if wanted else None)

    def with_scenario(self, scenario: Scenario) -> State:
        """A name that was given to the scenario as it stood does not outlast a change."""
        if scenario == self.scenario or (name := self[SETTING_NAME]) is None:
            return replace(self, scenario=scenario)
        view = {key: text for key, text in self.view.items() if key != SETTING_NAME.name}
        is_same_name = scenario.name == self.scenario.name
        return replace(self, scenario=scenario.replace(name=name) if is_same_name else scenario, view=view)

    @property
    def is_projected(self) -> bool:
        """Whether the results are for the back of a room, where there is space for less."""
        return self.page == "present"

    @property
    def is_on_stage(self) -> bool:
        """Whether it is presented or embedded, with room for a sentence, a few sliders and a chart or two."""
        return self.page in ("present", "embed")

    @property
    def setting_name(self) -> str:
        return self.view.get(SETTING_NAME.name, self.scenario.name)

    def with_view(self, view_key: ViewKey[Any], text: object) -> State:
        """A default is left out, which keeps links short."""
        view = {key: value for key, value in self.view.items() if key not in (view_key.name, *view_key.replaces)}
        if view_key.read(str(text), self.scenario) != view_key.default(self.scenario):
            view[view_key.name] = str(text)
        return replace(self, view=view)

    def keeping(self, key: str, text: str | None) -> State:
        """Stores text in the browser, or removes it."""
        others = {name: stored for name, stored in self.kept.items() if name != key}
        return replace(self, kept=others if text is None else others | {key: text})

    def with_note(self, note: str) -> State:
        return replace(self, notes=(*self.notes, note))


Action = Callable[[State, str, str], State]
"""What a control does. A control keyed `value.psi` calls the action `value` with `psi` and the user's text."""


def editing(edit: Callable[[Scenario, str, str], Scenario]) -> Action:
    """An action that needs, and changes, the scenario alone."""
    return lambda state, key, text: state.with_scenario(edit(state.scenario, key, text))


@dataclass(frozen=True)
class Download:
    subject: str
    """The file's name in words; it is made safe before use."""
    extension: str
    content: bytes


@dataclass(frozen=True, kw_only=True)
class Page:
    """What the dashboard knows of a page, beyond the path under which Dash has it."""

    name: Sentence
    render: Callable[[State], Sequence[Node]]
    results: Callable[[State], Results] | None = None
    """With it, its cards download, and the page follows a drag with a request for each answer."""
    track: Callable[[State, str, Collection[str]], Track | None] | None = None
    """With it, a drag needs no request. It takes the slider's key and the ids of the charts in view.

    It gives none where the frames cannot be made beforehand.
    """
    way_out: Callable[[State], Node] = lambda _: None
    """What it still offers when it cannot be drawn."""
    view_keys: Sequence[ViewKey[Any]] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)
    downloads: Mapping[str, Callable[[State, str], Download]] = field(default_factory=dict)
    """Files other than its cards' CSV. `saved.3` calls `saved` with `3`."""
    keeps: tuple[str, ...] = ()
    """The beginnings of the keys that it reads from the browser's storage."""
    own_scenario: Callable[[State], Scenario] | None = None
    """The scenario for a link that holds only a view."""
    entered: Callable[[State, str], State] = lambda state, _: state
    """What coming here from another page does. It takes that page's path."""
    prepared: Callable[[State], State] = lambda state: state
    """What it does first, however it was reached, and before every edit."""
    is_alike_for_all: bool = False
    """Whether it depends on nothing but the link, and what the tab keeps. Users may then share its drawing."""
    sidebar: bool = True
    place: Literal["tab", "menu", "none"] = "menu"
    """How the header leads to it. Tabs are for the few pages that everybody needs."""
    bare: bool = False
    """Whether it fills the window, with no header."""


def one_of(text: str, known: Iterable[str], what: str) -> str:
    choices = list(known)
    if text not in choices:
        raise InputError(unknown(what, text, choices))
    return text


def read_outcome(text: str, scenario: Scenario) -> str:
    return outcomes.check_outcome(text, outcomes.names(scenario.declaration))


def r_c_day(name: str, label: Sentence) -> ViewKey[int]:
    return ViewKey(
        name, lambda text, _: typed.whole_number(text, 0, limits.DAYS), lambda s: s.declaration.r_c_day, label
    )


def flag(name: str, label: Sentence, default: Callable[[Scenario], bool] = lambda _: False) -> ViewKey[bool]:
    """A key that is on with `key=1`, and off with `key=0`."""
    return ViewKey(name, lambda text, _: one_of(text, ("0", "1"), say("on or off")) == "1", default, label)
