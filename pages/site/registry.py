"""What the pages have registered with Dash. A page is known by its path without the slash: "" or "maps"."""

from collections.abc import Mapping
from typing import Any

import dash

from components.panel import actions as panel
from components.panel import chance, cost, past, uncertain
from components.panel.levers import PERIOD
from components.state import Action, Option, Page
from pages.site import opening

NOT_FOUND = "not-found"


def pages() -> dict[str, Page]:
    """In the order of the header."""
    return {entry["path"].strip("/"): entry["page"] for entry in dash.page_registry.values()}


def names() -> dict[str, str]:
    return {entry["path"].strip("/"): entry["name"] for entry in dash.page_registry.values()}


def page_at(path: str) -> Page:
    known = pages()
    return known.get(path) or known[NOT_FOUND]


def name_at(path: str) -> str:
    known = names()
    return known.get(path) or known[NOT_FOUND]


def options() -> Mapping[str, Option[Any]]:
    """Of all pages, since the address keeps one page's view while another is shown."""
    own = (option for page in pages().values() for option in page.options)
    return {option.key: option for option in (PERIOD, cost.EACH, *uncertain.OPTIONS, *chance.OPTIONS, *own)}


def actions() -> Mapping[str, Action]:
    """Of all pages, since a control on one may lead to another."""
    own = {name: action for page in pages().values() for name, action in page.actions.items()}
    shared = {**panel.ACTIONS, **uncertain.ACTIONS, **chance.ACTIONS, **cost.ACTIONS, **past.ACTIONS}
    return {**shared, **opening.ACTIONS, **own}
