"""From an address and the controls just used, the next address and what it shows."""

from dataclasses import dataclass, replace
from typing import Any

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel.sidebar import sidebar
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import background, blocks, inputs
from epiheed.dashboard.pages.site import alike, opening, registry
from epiheed.dashboard.pages.site.visit import Visit, edited
from epiheed.dashboard.views import address
from epiheed.runtime.sharing import door_for
from epiheed.words import sentences
from epiheed.words.templates import Plural, say
from model_core import deadline, limits
from model_core.errors import InputError

_MORE_PROBLEMS = Plural(
    "{count} more part of the link could not be used.", "{count} more parts of the link could not be used.", "count"
)


@dataclass(frozen=True)
class Screen:
    state: State
    main: list[Node]
    """Empty if an edit has led to another page, to which the browser then goes."""
    below: list[Node]
    """What follows the first screen."""
    answer: dict[str, Any]
    """For assets/js/session.mjs, which keeps the address bar and the storage."""


@deadline.within(limits.PAGE_SECONDS)
def respond(page: Page, visit: Visit) -> Screen:
    before, problems = visit.state()
    before = page.prepared(before)
    state, refusals = before if visit.origin is None else page.entered(before, visit.origin), []
    for edit in visit.edits:
        try:
            deadline.check()
            state = edited(state, edit)
        except InputError as error:
            refusals.append(str(error))
            state = replace(state, refused={**state.refused, edit.key: (edit.value, str(error))})
    try:
        content = (
            list(alike.once(state, (_query(state), "page"), lambda: page.render(state)))
            if state.page == visit.page
            else None
        )
    except InputError as error:
        if visit.edits and replace(state, refused={}) != before:  # a change that cannot be drawn is not made
            unchanged = respond(page, visit.model_copy(update={"edits": [], "notes": ()}))
            return replace(unchanged, answer=unchanged.answer | {"refusals": [*refusals, str(error)]})
        content = [*_failure(state, error), page.way_out(state)]
    # An address with a problem stays as it came until the scenario is changed, so that nothing in it is lost.
    if (state.scenario, state.view, state.shared_fit) != (before.scenario, before.view, before.shared_fit):
        problems = []
    answer = answer_of(visit, state, visit.query if problems else None) | {"refusals": refusals}
    if content is None:
        return Screen(state, [], [], answer)
    end = content.index(blocks.BELOW) if blocks.BELOW in content else len(content)
    waits = state.first_screen_only and end < len(content)
    below, answer = [] if waits else content[end + 1 :], answer | {"belowWaits": waits}
    main = [
        _notices(state, problems, fits=answer["link"] is not None),
        html.Div(content[:end], id="page", className=f"page on-{state.page or 'explore'}"),
    ]
    return Screen(state, main, below, answer)


@deadline.within(limits.PAGE_SECONDS)
def panel(state: State) -> list[Node]:
    return (
        alike.once(state, (_query(state), "panel"), lambda: sidebar(state))
        if registry.page_at(state.page).sidebar
        else []
    )


def answer_of(visit: Visit, state: State, query: str | None = None) -> dict[str, Any]:
    """Without a `query` the state's own is written, in which one state has one address."""
    query = _query(state) if query is None else query
    link, keys = f"{state.public_base}{state.page}?{query}", {*state.kept, *visit.kept}
    return {
        "page": state.page,
        "query": query,
        "link": link if len(link) <= limits.LINK_CHARACTERS else None,
        "sharesReports": state.shares_reports if state.reports else None,
        "title": f"{registry.page_at(state.page).name} · {sentences.name_of(state.scenario)} · epiheed",
        "keyPort": door.key_port if (door := door_for(state.role)) else None,
        "notes": state.notes,
        "refusals": [],
        "store": {key: state.kept.get(key) for key in keys if state.kept.get(key) != visit.kept.get(key)},
        "poll": bool(background.under_way(state.kept)),
        "answered": background.answered(visit.kept, state.kept),
    }


def _query(state: State) -> str:
    return address.written(state, registry.view_keys())


def _failure(state: State, error: InputError) -> list[Node]:
    back = inputs.button(say("Start this page afresh"), "clear-view") if state.view else None
    return [blocks.finding(Finding.not_shown(error)), inputs.row(back)]


def _notices(state: State, problems: list[str], *, fits: bool) -> Node:
    too_long = html.P(
        [
            say("The address no longer holds this scenario: it is too large for a link.") + " ",
            inputs.browser_button(say("Save it as a file"), "download", "scenario.json"),
        ],
        className="notice caution",
    )
    shown = problems[:8]
    if len(problems) > 8:
        shown.append(_MORE_PROBLEMS(count=len(problems) - 8))
    return html.Div(
        [
            html.Div([opening.notice(state), opening.question(state)], id="room", role="status"),
            blocks.notices("link-problems", shown, "error"),
            html.Div(None if fits else too_long, id="link-length", role="status"),
            blocks.notices("notes", state.notes, "info"),
        ],
        className="notices",
    )
