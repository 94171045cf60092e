"""Text as components, in a form that survives a drag."""

from collections.abc import Callable
from typing import Any

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.state import Node
from epiheed.words.text import SUBSCRIPT, Text, pieces


def rich(text: Text) -> list[Node] | str:
    if isinstance(text, str) and "_" not in text:
        return text
    nodes: list[Node] = [
        words if not style else html.Sub(words) if style == SUBSCRIPT else html.Small(words, className=style)
        for words, style in pieces(text)
    ]
    return nodes if any(isinstance(node, dict) for node in nodes) else "".join(map(str, nodes))


def live(element: Callable[..., Component], name: str, text: Text, **props: Any) -> Component:
    """An element whose text a frame of that name replaces during a drag.

    Its key is its text, so React makes a new element for new text, and never edits what a frame put there.
    """
    return element(rich(text), key=str(text), **{"data-live": name}, **props)
