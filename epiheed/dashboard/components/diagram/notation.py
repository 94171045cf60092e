"""Formulas as a paper would print them: a list of symbols, numbers and signs, for text and SVG."""

from epiheed.words import formatting
from epiheed.words.language import current
from epiheed.words.templates import say
from model_core.model.declaration import Model
from model_core.model.document import Flow
from model_core.model.expressions import NAME, NUMBER, Expression

SIGNS = ("+", formatting.MINUS)
_TIGHTNESS = {"+": 1, "-": 1, "negative": 1, "*": 2, "/": 2, "^": 3}
_WHOLE = 4


def symbol(model: Model, name: str) -> str:
    described = model.parameters.get(name) or model.signals.get(name) or model.terms.get(name)
    return described.symbol if described else name


def needs_brackets(formula: Expression, place: int) -> bool:
    """Whether the first or second operand of a formula does, written on one line."""
    part = formula.operands[place]
    inner, outer = _TIGHTNESS.get(part.kind, _WHOLE), _TIGHTNESS.get(formula.kind, 0)
    if formula.kind == "*" and part.kind == "/":
        return place == 0  # or what follows would seem to be below the line
    binds_its_equal = formula.kind in ("^", "negative") or (place == 1 and formula.kind in ("-", "/"))
    return inner < outer or (inner == outer and binds_its_equal)


def times(before: str, after: str) -> list[str]:
    """The sign of a product between these two tokens. Single letters need none."""
    if after[0].isdigit():
        return ["×"]
    return ["·"] if any(len(token.partition("_")[0]) > 1 and token[0].isalpha() for token in (before, after)) else []


def separator() -> str:
    """Between a function's values. Where decimals have a comma, min(1, 5) could be misread."""
    return ";" if current().decimal_mark == "," else ","


def tokens(model: Model, formula: Expression) -> list[str]:
    if formula.kind == NAME:
        return [symbol(model, formula.name)]
    if formula.kind == NUMBER:
        return [formatting.significant(formula.value, 12)]
    parts = [tokens(model, part) for part in formula.operands]
    parts = [["(", *part, ")"] if needs_brackets(formula, place) else part for place, part in enumerate(parts)]
    left, right = parts[0], parts[-1]
    if formula.kind == "negative":
        return [formatting.MINUS, *left]
    if formula.kind == "*":
        return [*left, *times(left[-1], right[0]), *right]
    if formula.kind in _TIGHTNESS:
        return [*left, formula.kind.replace("-", formatting.MINUS), *right]
    return [formula.kind, "(", *left, *([separator(), *right] if parts[1:] else []), ")"]


def name_of(flow: Flow) -> str:
    """With no label of its own, a flow goes by what it counts or by where it leads."""
    if flow.label == f"to {flow.target}":
        return say("to {compartment}", compartment=flow.target)
    return str(formatting.noun(flow.label))


def rate(model: Model, flow: Flow) -> list[str]:
    """For each person in the source; for arrivals, which have none, the whole flow."""
    return tokens(model, flow.rate)


def as_text(written: list[str]) -> str:
    return " ".join(written).replace("( ", "(").replace(" )", ")").replace(" ,", ",").replace(" ;", ";")
