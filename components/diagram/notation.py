"""Rates as a paper would print them: a list of symbols, numbers and signs, for text, SVG and MathML alike."""

from model_core import formatting
from model_core.model.declaration import Flow, Infection
from model_core.model.expressions import ONE, Constant, Expression, Operation, Parameter

FORCE, LIVING = "λ", "N"
SIGNS = ("+", formatting.MINUS)


def tokens(expression: Expression) -> list[str]:
    if isinstance(expression, Parameter):
        return [expression.symbol]
    if isinstance(expression, Constant):
        return [formatting.exact(expression.value)]
    assert isinstance(expression, Operation)
    left, right = expression.left, expression.right
    if expression.sign == "+":
        return [*tokens(left), "+", *tokens(right)]
    if expression.sign == "-":
        return [*tokens(left), formatting.MINUS, *_bracketed(right)]
    after = _bracketed(right)
    return [*_bracketed(left), *(["×"] if after[0][0].isdigit() else []), *after]


def _bracketed(expression: Expression) -> list[str]:
    is_sum = isinstance(expression, Operation) and expression.sign != "*"
    return ["(", *tokens(expression), ")"] if is_sum else tokens(expression)


def factor(expression: Expression) -> list[str]:
    """Ready to stand before another symbol, where a 1 is left out."""
    return [] if expression == ONE else _bracketed(expression)


def rate(flow: Flow) -> list[str]:
    """For each person in the source; for arrivals, which have none, the whole flow."""
    if isinstance(flow, Infection):
        return [*factor(flow.rate), FORCE]
    return _bracketed(flow.rate) if flow.source else [*factor(flow.rate), LIVING]


def as_text(written: list[str]) -> str:
    return " ".join(written).replace("( ", "(").replace(" )", ")")
