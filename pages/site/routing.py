"""A page's layout, which Dash Pages calls when the address bar leads to it."""

from collections.abc import Callable
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from components.state import Page
from pages.site import channels, registry, screen
from pages.site.visit import Visit

MAIN = "main"


def layout_of(page: Page) -> Callable[..., list[Component]]:
    def layout(question: dict[str, Any] | None = None, **_query: object) -> list[Component]:
        """The query is read from the question, which also holds one that is too long for the address bar."""
        if question is None or registry.page_at((visit := Visit.read(question)).page) is not page:
            raise PreventUpdate  # the address bar is ahead of the question, which is on its way
        shown = screen.respond(page, visit)
        answer = dcc.Store(id=channels.PAGE.answer, data=channels.ticketed(question, shown.answer))
        return [html.Main(shown.main, id=MAIN, tabIndex=-1, disable_n_clicks=True), answer]

    return layout
