"""What the pages have registered with Dash. A page is known by its path without the slash: "" or "maps"."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import dash

from epiheed.dashboard.components.panel import actions as panel
from epiheed.dashboard.components.panel import chance, cost, past, uncertain
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.state import SETTING_NAME, Action, Page, ViewKey
from epiheed.dashboard.pages.site import opening

NOT_FOUND = "not-found"


def pages() -> Mapping[str, Page]:
    """In the order of the header."""
    return _registered(*dash.page_registry).pages


def page_at(path: str) -> Page:
    known = pages()
    return known.get(path) or known[NOT_FOUND]


def view_keys() -> Mapping[str, ViewKey[Any]]:
    """Of all pages, since the address keeps one page's view while another is shown."""
    return _registered(*dash.page_registry).view_keys


def actions() -> Mapping[str, Action]:
    """Of all pages, since a control on one may lead to another."""
    return _registered(*dash.page_registry).actions


class _Registered(NamedTuple):
    pages: Mapping[str, Page]
    view_keys: Mapping[str, ViewKey[Any]]
    actions: Mapping[str, Action]


@lru_cache(maxsize=1)
def _registered(*modules: str) -> _Registered:
    entries = [dash.page_registry[module] for module in modules]
    known: dict[str, Page] = {entry["path"].strip("/"): entry["page"] for entry in entries}
    keys = [SETTING_NAME, PERIOD, cost.EACH, *uncertain.KEYS, *chance.KEYS]
    does = {**panel.ACTIONS, **uncertain.ACTIONS, **chance.ACTIONS, **cost.ACTIONS, **past.ACTIONS, **opening.ACTIONS}
    for page in known.values():
        keys += page.view_keys
        does |= page.actions
    return _Registered(known, {view_key.name: view_key for view_key in keys}, does)
