"""A model's equations as MathML, which browsers typeset without a script."""

from xml.etree.ElementTree import Element

from epiheed.dashboard.components.diagram import notation
from epiheed.dashboard.components.ui.markup import element
from epiheed.words.formatting import MINUS
from epiheed.words.templates import say, translated
from model_core.model.declaration import LIVING, Model
from model_core.model.expressions import Expression, named, written


def equations(model: Model) -> Element:
    """A line for each compartment and signal, then the model's terms and the population."""
    lines = [(translated(c.label), _derivative(c.name), _change(model, c.name)) for c in model.compartments]
    lines += [(translated(s.label), _derivative(s.symbol), _typeset(model, s.change)) for s in model.signals.values()]
    lines += [(translated(t.label), _token(t.symbol), _typeset(model, t.formula)) for t in model.terms.values()]
    lines.append((say("Everyone alive"), _token(LIVING), _sum(list(map(_token, model.names)))))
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


def _change(model: Model, name: str) -> Element:
    """What enters a compartment, less what leaves it."""
    entering = (flow for flow in model.flows if flow.target == name)
    gains = [written("*", flow.rate, named(flow.source)) if flow.source else flow.rate for flow in entering]
    parts = [_sum([_typeset(model, gain) for gain in gains])] if gains else []
    if exits := [flow.rate for flow in model.flows if flow.source == name]:
        parts += [_token(MINUS), _leaving(model, exits, name)]
    return element("mrow", *parts or [_token("0")])


def _leaving(model: Model, rates: list[Expression], name: str) -> Element:
    if not rates[1:]:
        return _typeset(model, written("*", rates[0], named(name)))
    return element("mrow", _bracketed(_sum([_typeset(model, rate) for rate in rates])), _token(name))


def _typeset(model: Model, formula: Expression) -> Element:
    if not formula.operands:
        return _token(*notation.tokens(model, formula))
    parts = [_typeset(model, part) for part in formula.operands]
    if formula.kind == "/":
        return element("mfrac", *parts)
    for place, part in enumerate(formula.operands):
        stands_apart = (formula.kind, place) == ("^", 1) or (part.kind == "/" and formula.kind != "^")
        if notation.needs_brackets(formula, place) and not stands_apart:
            parts[place] = _bracketed(parts[place])
    match formula.kind:
        case "^":
            return element("msup", *parts)
        case "negative":
            return element("mrow", _token(MINUS), *parts)
        case "+" | "-":
            return element("mrow", parts[0], _token(formula.kind.replace("-", MINUS)), parts[1])
        case "*":
            before, after = (notation.tokens(model, part) for part in formula.operands)
            is_plain = formula.operands[1].kind not in ("+", "-", "/", "negative")
            signs = notation.times(before[-1], after[0]) if is_plain else []
            return element("mrow", parts[0], *map(_token, signs), parts[1])
    inside = [parts[0], _token(notation.separator()), parts[1]] if parts[1:] else parts
    return element("mrow", _token(formula.kind), _bracketed(*inside))


def _bracketed(*inside: Element) -> Element:
    tall = str(any(part.tag == "mfrac" for one in inside for part in one.iter())).lower()
    return element("mrow", element("mo", "(", stretchy=tall), *inside, element("mo", ")", stretchy=tall))


def _sum(terms: list[Element]) -> Element:
    return element("mrow", *[part for term in terms for part in (_token("+"), term)][1:])


def _derivative(name: str) -> Element:
    above, below = (element("mrow", element("mi", "d", mathvariant="normal"), _token(of)) for of in (name, "t"))
    return element("mfrac", above, below)


def _token(text: str) -> Element:
    base, _, subscript = text.partition("_")
    if base and subscript:
        return element("msub", _token(base), element("mn" if subscript.isdigit() else "mi", subscript))
    return element("mn" if text[0].isdigit() else "mi" if text[0].isalnum() else "mo", text)
