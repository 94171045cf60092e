"""The pages' own components as one HTML file, less everything that needs a server or a script."""

import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

from components.elements import HTML, Component, html
from components.ui import blocks
from components.ui.markup import element
from pages.briefing.files.drawing import drawing

_CONTROLS = {"row", "tools"}
"""The classes of what holds only controls."""
_INVITATION = re.compile(r"(?<=\.) Move a slider[^.“”]*\.$|^Click the map to set both values\. ?")
"""Sentences that are of no use on paper."""
_WIDE, _MAP, _HALF = (700, 215), (700, 330), (345, 175)


def document(title: str, body: Any) -> bytes:
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    head = element(
        "head",
        element("meta", charset="utf-8"),
        element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        element("link", rel="icon", href="data:,"),  # or a browser asks for one
        element("title", title),
        element("style", style),
    )
    root = element("html", head, element("body", element("main", *_written(body, _WIDE))), lang="en")
    return f"<!doctype html>\n{tostring(root, 'unicode', method='html')}\n".encode()


def _written(node: Any, size: tuple[int, int]) -> list[Element | str]:
    """`size` is that of any chart inside. Text goes through ElementTree, which escapes it."""
    if isinstance(node, str):
        return [_INVITATION.sub("", node)] if node else []
    if isinstance(node, list | tuple):
        return [made for child in node for made in _written(child, size)]
    if isinstance(node, blocks.Section):
        return _written(html.Div(node.content(), className=node.kind), size)
    if not isinstance(node, Component) or node["namespace"] != HTML or node["type"] == "Button":
        return []
    props = node["props"]
    classes = set(props.get("className", "").split())
    if classes & _CONTROLS:
        return []
    if "plot" in classes:
        figure = next(inner["props"]["figure"] for inner in blocks.descendants(node) if inner["type"] == "Graph")
        is_map = any(trace["type"] == "contour" for trace in figure["data"])
        return [*drawing(figure, props["aria-label"], *(_MAP if is_map else size))]
    children = _written(props.get("children"), _HALF if "grid" in classes else size)
    tag = node["type"].lower()
    if not children and tag not in ("td", "th") and "style" not in props:
        return []
    kept = {name: props[name] for name in ("scope", "href") if name in props}
    kept |= {"class": " ".join(sorted(classes))} if classes else {}
    if colour := props.get("style", {}).get("--colour"):
        kept["style"] = f"--colour: {colour}"
    # A card's title sits under that of its part of the report.
    return [element("h3" if tag == "h2" and "part" not in classes else tag, *children, **kept)]
