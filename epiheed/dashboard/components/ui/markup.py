"""SVG, MathML and long tables, which are built as element trees and not as components."""

from xml.etree.ElementTree import Element, tostring

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.ui.inputs import attributes
from epiheed.words.text import SUBSCRIPT, Text, pieces


def markup(id: str, root: Element, kind: str = "") -> Component:
    """assets/js/markup.mjs fills it. It takes a tree and never text, so whatever a user wrote is always escaped."""
    return html.Div(id=id, className=kind, **attributes(data_markup=written(root)))


def written(root: Element) -> str:
    return tostring(root, "unicode", method="html")


def rich_markup(text: Text) -> list[Element | str]:
    """As `text.rich`."""
    return [
        words if not style else element("sub", words) if style == SUBSCRIPT else element("small", words, class_=style)
        for words, style in pieces(text)
    ]


def element(tag: str, *children: Element | str, **attributes: object) -> Element:
    """`stroke_width=2` is written `stroke-width="2"`, and `class_` as `class`."""
    made = Element(tag, {name.rstrip("_").replace("_", "-"): str(value) for name, value in attributes.items()})
    for child in children:
        if not isinstance(child, str):
            made.append(child)
        elif len(made):
            made[-1].tail = (made[-1].tail or "") + child
        else:
            made.text = (made.text or "") + child
    return made
