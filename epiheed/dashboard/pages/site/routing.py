"""A page's layout, which Dash Pages calls when the address bar leads to it."""

from collections.abc import Callable
from typing import Any

from dash.exceptions import PreventUpdate

from epiheed.dashboard.components.elements import UPDATED, Component, dcc, html
from epiheed.dashboard.components.state import Page
from epiheed.dashboard.pages.site import mailboxes, registry, screen
from epiheed.dashboard.pages.site.visit import Visit

FIRST_SCREEN = "first-screen"


def layout_of(page: Page) -> Callable[..., list[Component]]:
    def layout(question: dict[str, Any] | None = None, **_query: object) -> list[Component]:
        """The query is read from the question, which also holds one that is too long for the address bar."""
        if question is None or registry.page_at((visit := Visit.read(question)).page) is not page:
            raise PreventUpdate  # the address bar is ahead of the question, which is on its way
        shown = screen.respond(page, visit)
        # Back and Forward keep their place in the page, so they need its whole height at once.
        at_once = visit.origin is None
        parts = [
            html.Div(shown.main, id=FIRST_SCREEN, **UPDATED),
            html.Div(shown.below if at_once else None, id="below", className="page", **UPDATED),
        ]
        answer = mailboxes.ticketed(question, shown.answer | {"below": None if at_once else shown.below})
        return [html.Main(parts, id="main", tabIndex=-1), dcc.Store(id=mailboxes.PAGE.answer, data=answer)]

    return layout
