"""Text as components, in a form that survives a drag and a browser's translator."""

from collections.abc import Callable
from typing import Any

from dash import html
from dash.development.base_component import Component

from epiheed.dashboard.components.state import Node
from epiheed.words.text import SUBSCRIPT, Text, pieces


def rich(text: Text) -> list[Node] | str:
    if isinstance(text, str) and "_" not in text:
        return text
    nodes: list[Node] = [
        words if not style else html.Sub(words) if style == SUBSCRIPT else html.Small(words, className=style)
        for words, style in pieces(text)
    ]
    return nodes if any(isinstance(node, Component) for node in nodes) else "".join(map(str, nodes))


def live(element: Callable[..., Component], name: str, text: Text, **props: Any) -> Component:
    """An element whose text a frame of that name replaces during a drag.

    Its key is its text, so React makes a new element for new text, and never edits what a frame put there.
    """
    return element(rich(text), key=str(text), **{"data-live": name}, **props)


def key_by_content(node: Any) -> str:
    """Makes a tree safe to translate, and returns its text.

    A translator swaps text nodes for its own, and React goes on updating the detached ones. That happens only where
    an element mixes text with other children, so each of those gets its text as a key, and is replaced as a whole.
    """
    if isinstance(node, list | tuple):
        return "\n".join(map(key_by_content, node))
    if node is None or isinstance(node, str):
        return node or ""
    children = getattr(node, "children", None)
    text = key_by_content(children)
    if isinstance(children, list | tuple) and any(isinstance(child, str) for child in children):
        node.key = getattr(node, "key", text)
    return text
