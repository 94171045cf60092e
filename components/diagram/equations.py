"""A model's equations as MathML, which browsers typeset without a script."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from components.diagram import notation
from components.ui.markup import element
from model_core.formatting import MINUS
from model_core.model.declaration import Model


def equations(model: Model) -> Element:
    """A line for each compartment, then the force of infection and the population."""
    lines = [(c.label, _derivative(c.name), _row(change(model, c.name))) for c in model.compartments]
    lines.append(("Force of infection", _token(notation.FORCE), _force(model)))
    lines.append(("Everyone alive", _token(notation.LIVING), _row(_sum([name] for name in model.names))))
    rows = (
        element(
            "div",
            element("span", label),
            element("math", left, element("mo", "="), right, displaystyle="true"),
            class_="equation",
        )
        for label, left, right in lines
    )
    return element("div", *rows, class_="equations")


def change(model: Model, name: str) -> list[str]:
    """What enters a compartment, less what leaves it."""
    gains = _sum(
        [*notation.rate(flow), *([flow.source] if flow.source else [])] for flow in model.flows if flow.target == name
    )
    exits = [notation.rate(flow) for flow in model.flows if flow.source == name]
    if not exits:
        return gains or ["0"]
    return [*gains, MINUS, *(["(", *_sum(exits), ")"] if exits[1:] else exits[0]), name]


def _force(model: Model) -> Element:
    force = model.force
    infectious = _sum([*notation.factor(weight), name] for name, weight in force.weights.items())
    mixing = [notation.LIVING, *(token for name in force.isolated for token in (MINUS, name))]
    return element("mrow", _row(notation.factor(force.contact)), element("mfrac", _row(infectious), _row(mixing)))


def _sum(terms: Iterable[list[str]]) -> list[str]:
    return [token for term in terms for token in ("+", *term)][1:]


def _derivative(name: str) -> Element:
    above, below = (element("mrow", element("mi", "d", mathvariant="normal"), _token(of)) for of in (name, "t"))
    return element("mfrac", above, below)


def _row(tokens: list[str]) -> Element:
    return element("mrow", *map(_token, tokens))


def _token(text: str) -> Element:
    base, _, subscript = text.partition("_")
    if subscript:
        return element("msub", _token(base), _token(subscript))
    if text[0].isalnum():
        return element("mn" if text[0].isdigit() else "mi", text)
    return element("mo", text, stretchy="false")
