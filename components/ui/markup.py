"""SVG and MathML, for which Dash has no components."""

from xml.etree.ElementTree import Element, tostring

from components.elements import Component


class Markup(Component):
    """Shows an element tree. It takes no text of markup, so whatever a user wrote is always escaped."""

    def __init__(self, id: str, root: Element, className: str = "") -> None:
        props = {"id": id, "html": tostring(root, "unicode", method="html"), "className": className}
        super().__init__("epiheedComponents", "Markup", props)  # drawn by assets/js/components.js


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
