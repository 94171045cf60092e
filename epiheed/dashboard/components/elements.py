"""Dash's components, as the plain dicts that it sends to the browser.

Its own classes check every property each time that they are made and again when they are sent, which would take a
third of a page's time. The tests pass each component through its class instead.
"""

from collections.abc import Callable
from typing import Any

Component = dict[str, Any]

UPDATED: dict[str, Any] = {"disable_n_clicks": True}
"""Marks an element that a callback or a script updates by its id. assets/js/plain.mjs hides all others from Dash."""
LATER: dict[str, Any] = {"data-later": "true"}
"""On arrival at a page, this element is filled a frame after the rest. Nothing may move to make room for it."""


class Library:
    """`html.P("Text", className="note")` takes what `dash.html.P` does."""

    def __init__(self, namespace: str) -> None:
        self._namespace = namespace

    def __getattr__(self, name: str) -> Callable[..., Component]:
        namespace, has_children = self._namespace, self is html

        def make(children: object = None, **props: object) -> Component:
            if has_children or children is not None:
                props["children"] = children
            # A browser's translator swaps text nodes for its own, and React goes on updating the detached ones. That
            # happens only where text is mixed with other children, so such an element is replaced as a whole.
            if isinstance(children, list | tuple) and "key" not in props and any(isinstance(c, str) for c in children):
                props["key"] = _text_of(children)
            return {"type": name, "namespace": namespace, "props": props}

        setattr(self, name, make)
        return make


def _text_of(node: object) -> str:
    if isinstance(node, list | tuple):
        return "\n".join(map(_text_of, node))
    if isinstance(node, dict):
        return _text_of(node["props"].get("children"))
    return node if isinstance(node, str) else ""


html, dcc, dmc = map(Library, ("dash_html_components", "dash_core_components", "dash_mantine_components"))
