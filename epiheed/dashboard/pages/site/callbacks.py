"""The callbacks that all pages share: an edit, the panel, the frames of a drag, and a download."""

from typing import Any

from dash import ALL, Input, Output, callback, dcc, no_update

from epiheed.dashboard.components.ui import background
from epiheed.dashboard.pages.site import downloads, frames, registry, screen
from epiheed.dashboard.pages.site.mailboxes import EDIT, FAULT, FILE, FRAME, PAGE, PANEL, TRACK, clientside, reply
from epiheed.dashboard.pages.site.routing import FIRST_SCREEN
from epiheed.dashboard.pages.site.shell import CONTROLS, DOWNLOAD, SITE
from epiheed.dashboard.pages.site.visit import Visit

Message = dict[str, Any]


@callback(
    Output(CONTROLS, "children"),
    Output(FIRST_SCREEN, "children"),
    *EDIT.outputs,
    Input(EDIT.question, "data"),
    prevent_initial_call=True,
)
def edit(question: Message) -> tuple[Any, ...]:
    """Applies the controls just used to the address, and draws the page again."""
    visit = Visit.read(question)
    if question.get("polling") and background.under_way((state := visit.state()[0]).kept):
        background.show_progress(state.kept)
        return no_update, no_update, *reply(question, screen.answer_of(visit, state, visit.query))
    shown = screen.respond(registry.page_at(visit.page), visit)
    if not shown.main:
        return no_update, no_update, *reply(question, shown.answer)
    return screen.panel(shown.state), shown.main, *reply(question, shown.answer | {"below": shown.below})


@callback(
    Output(CONTROLS, "children", allow_duplicate=True),
    *PANEL.outputs,
    Input(PANEL.question, "data"),
    prevent_initial_call=True,
)
def panel(question: Message) -> tuple[Any, ...]:
    """Draws the panel beside a page that brings another scenario. From page to page it otherwise stays as it is."""
    return screen.panel(Visit.read(question).state()[0]), *reply(question, None)


@callback(*TRACK.outputs, Input(TRACK.question, "data"), prevent_initial_call=True)
def track(question: Message) -> tuple[Any, ...]:
    """The frames of every stop of one slider."""
    return reply(question, frames.track(frames.Drag.read(question)))


@callback(*FRAME.outputs, Input(FRAME.question, "data"), prevent_initial_call=True)
def frame(question: Message) -> tuple[Any, ...]:
    """One frame, for a value that no track holds."""
    return reply(question, frames.single(frames.Drag.read(question)))


@callback(Output(DOWNLOAD, "data"), *FILE.outputs, Input(FILE.question, "data"), prevent_initial_call=True)
def download(question: Message) -> tuple[Any, ...]:
    wanted = downloads.Wanted.read(question)
    file = downloads.download(wanted.state()[0], wanted.name)
    sent = dcc.send_bytes(file.content, downloads.file_name(file))  # type: ignore[attr-defined, no-untyped-call]
    return sent, *reply(question, None)


clientside("start", Output(PAGE.question, "data"), Input(SITE, "data"))
clientside(
    "controlsChanged",
    Input({"edit": ALL, "as": ALL}, "value"),
    Input({"flip": ALL}, "checked"),
    prevent_initial_call=True,
)
# A page's answer comes inside the page. Dash then calls only a callback that has an output outside it.
clientside("pageAnswered", Output(SITE, "clear_data"), Input(PAGE.answer, "data"))
for store in (PANEL.answer, EDIT.answer, TRACK.answer, FRAME.answer, FILE.answer, FAULT):
    clientside("answered", Input(store, "data"), prevent_initial_call=True)
