"""Answers the browser: from an address and the controls just used, the next address and what it shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pydantic import BaseModel, Field

from components.elements import html
from components.panel import actions, uncertain
from components.panel.cautions import cautions
from components.panel.reading import about
from components.panel.sidebar import sidebar
from components.state import Action, Node, State, one_of
from components.ui import background, blocks, inputs
from components.words import sentences
from model_core import deadline, limits
from model_core.errors import InputError, quoted
from pages import PAGES
from pages.site import address


class Edit(BaseModel):
    key: str
    value: str = ""


class Request(BaseModel):
    page: str = Field("", max_length=200)
    query: str = Field("", max_length=limits.SCENARIO_FILE_BYTES)
    """A scenario from a file may be longer than a link."""
    edits: list[Edit] = Field([], max_length=100)
    open: set[str] = Field(set(), max_length=500)
    """The ids of the folds that are open."""
    unseen: set[str] = Field(set(), max_length=500)
    """During a drag, the ids of the sections that are out of sight."""
    kept: dict[str, str] = Field({}, max_length=1000)
    notes: tuple[str, ...] = Field((), max_length=1000)
    """Those on screen. They stay until the user's next edit."""
    client: str = Field("", max_length=100)
    dragging: bool = False
    base: str = Field("", max_length=500)
    """The address at which the browser reached the dashboard."""


@dataclass(frozen=True)
class Screen:
    state: State
    query: str
    controls: list[Node]
    main: list[Node]
    refusals: list[str]
    """Why an edit was not made."""
    link: str | None
    """To share; none if the scenario is too large for one."""

    @property
    def title(self) -> str:
        page = PAGES[self.state.page].title if self.state.page in PAGES else "No such page"
        return f"{page} · {sentences.name_of(self.state.scenario)} · epiheed"


def _set_view(state: State, key: str, text: str) -> State:
    option = address.OPTIONS[one_of(key, address.OPTIONS, "part of the view")]
    with about(option.label):
        return state.with_view(option, text)


def _go_to(state: State, _: str, path: str) -> State:
    moved = replace(state, page=path)
    return PAGES[path].entered(moved, state.page) if path != state.page and {path, state.page} <= set(PAGES) else moved


ACTIONS: Mapping[str, Action] = {
    "view": _set_view,
    "page": _go_to,
    **actions.ACTIONS,
    **uncertain.ACTIONS,
    **{name: action for page in PAGES.values() for name, action in page.actions.items()},
}


@deadline.within(limits.PAGE_SECONDS)
def respond(request: Request) -> Screen:
    before, problems = address.read(request.page, request.query)
    before = replace(before, notes=() if request.edits else request.notes)
    before = background.collected(
        replace(before, kept=request.kept, client=request.client, base=request.base, dragging=request.dragging)
    )
    state, refusals = before, []
    for edit in request.edits:
        try:
            deadline.check()
            state = _edited(state, edit)
        except InputError as error:
            refusals.append(str(error))
    try:
        content = _draw(state)
    except InputError as error:
        if state != before and state.page == before.page:  # a change that cannot be drawn is not made
            return _refused(request, [*refusals, str(error)])
        content = _failure(state, error)
    # An address with a problem stays as it came until the scenario is changed, so that nothing in it is lost.
    if (state.scenario, state.view) != (before.scenario, before.view):
        problems = []
    query = request.query if problems else address.write(state)
    link = f"{state.public_base}{state.page}?{query}"
    fits = len(link) <= limits.LINK_CHARACTERS
    main = [
        _notices(state, problems, fits),
        html.Div(content, id="page", className=f"page on-{state.page or 'explore'}"),
    ]
    controls = sidebar(state) if state.page not in PAGES or PAGES[state.page].sidebar else []
    return Screen(state, query, controls, main, refusals, link if fits else None)


def _refused(request: Request, refusals: list[str]) -> Screen:
    screen = respond(request.model_copy(update={"edits": [], "notes": ()}))
    screen.refusals.extend(refusals)
    return screen


def _edited(state: State, edit: Edit) -> State:
    name, _, argument = edit.key.partition(".")
    state = ACTIONS[one_of(name, ACTIONS, "a control")](state, argument, edit.value)
    state, dropped = address.with_usable_view(state)
    for key, why in dropped.items():
        state = state.with_note(f"{address.OPTIONS[key].label} is back at its default. {why}")
    return state


def _draw(state: State) -> list[Node]:
    if state.page not in PAGES:
        return [blocks.finding(f"There is no page called {quoted(state.page)}.", "Choose one at the top.")]
    return list(PAGES[state.page].render(state))


def _failure(state: State, error: InputError) -> list[Node]:
    back = inputs.button("Start this page afresh", "clear-view") if state.view else None
    return [blocks.finding("This cannot be shown.", str(error)), inputs.row(back)]


def _notices(state: State, problems: list[str], fits: bool) -> Node:
    too_long = html.P(
        [
            "The address no longer holds this scenario: it is too large for a link. ",
            inputs.browser_button("Save it as a file", "download", "scenario.json"),
        ],
        className="notice caution",
    )
    shown = problems[:8] + [f"{len(problems) - 8} more parts of the link could not be used."] * (len(problems) > 8)
    return html.Div(
        [
            blocks.notices("link-problems", shown, "error"),
            html.Div(None if fits else too_long, id="link-length", role="status"),
            blocks.notices("cautions", cautions(state)),
            blocks.notices("notes", state.notes, "info"),
        ],
        className="notices",
    )
