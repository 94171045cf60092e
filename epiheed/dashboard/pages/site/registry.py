"""What the pages have registered with Dash. A page is known by its path without the slash: "" or "maps"."""

from collections.abc import Mapping
from typing import Any

import dash

from epiheed.dashboard.components.panel import actions as panel
from epiheed.dashboard.components.panel import chance, cost, past, uncertain
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.state import SETTING_NAME, Action, Page, ViewKey
from epiheed.dashboard.pages.site import opening

NOT_FOUND = "not-found"


def pages() -> dict[str, Page]:
    """In the order of the header."""
    return {entry["path"].strip("/"): entry["page"] for entry in dash.page_registry.values()}


def page_at(path: str) -> Page:
    known = pages()
    return known.get(path) or known[NOT_FOUND]


def view_keys() -> Mapping[str, ViewKey[Any]]:
    """Of all pages, since the address keeps one page's view while another is shown."""
    own = (view_key for page in pages().values() for view_key in page.view_keys)
    return {
        view_key.name: view_key for view_key in (SETTING_NAME, PERIOD, cost.EACH, *uncertain.KEYS, *chance.KEYS, *own)
    }


def actions() -> Mapping[str, Action]:
    """Of all pages, since a control on one may lead to another."""
    own = {name: action for page in pages().values() for name, action in page.actions.items()}
    shared = {**panel.ACTIONS, **uncertain.ACTIONS, **chance.ACTIONS, **cost.ACTIONS, **past.ACTIONS}
    return {**shared, **opening.ACTIONS, **own}
