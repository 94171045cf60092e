"""Reads a formula such as `beta * I / N` into a tree, and writes one back. The text is never executed."""

import math
import re
from collections.abc import Callable
from functools import reduce

from model_core import digits, limits
from model_core.errors import InputError, excerpt, unknown
from model_core.facts import Fact
from model_core.model.expressions import Expression, named, number, written

IDENTIFIER = r"[A-Za-z][A-Za-z0-9_]*"
OF_ONE, OF_SEVERAL = ("exp", "log", "sin", "cos"), ("min", "max")

_TOKEN = re.compile(rf"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|{IDENTIFIER}|\*\*|\S", re.ASCII)
_MOST_NESTING = 40
_END = ""


def parse(text: str) -> Expression:
    reader = _Reader(text)
    formula = reader.sum()
    reader.expect(_END, Fact("model.a-sign"))
    return formula


class _Reader:
    """Each method reads one level of the grammar, from the loosest signs to the tightest."""

    def __init__(self, text: str) -> None:
        self._text, self._nesting = excerpt(text), 0
        self._tokens: list[str] = [_END, *reversed(_TOKEN.findall(text))]

    def sum(self) -> Expression:
        return self._chain(("+", "-"), self._product)

    def _product(self) -> Expression:
        return self._chain(("*", "/"), self._signed)

    def _chain(self, signs: tuple[str, ...], read: Callable[[], Expression]) -> Expression:
        formula = read()
        while self._tokens[-1] in signs:
            formula = written(self._tokens.pop(), formula, read())
            if formula.depth > limits.FORMULA_DEPTH:
                raise InputError(Fact("model.long-formula", formula=self._text))
        return formula

    def _signed(self) -> Expression:
        """As in print, −x^2 is −(x^2), and a^b^c is a^(b^c)."""
        self._nesting += 1
        if self._nesting > _MOST_NESTING:
            raise InputError(Fact("model.deep-formula", formula=self._text, most=_MOST_NESTING))
        if self._take("-"):
            formula = written("negative", self._signed())
        else:
            formula = self._single()
            formula = written("^", formula, self._signed()) if self._take("^") else formula
        self._nesting -= 1
        return formula

    def _single(self) -> Expression:
        token = self._tokens[-1]
        if self._take("("):
            formula = self.sum()
            self.expect(")", Fact("model.a-closing-bracket"))
            return formula
        if re.fullmatch(IDENTIFIER, token):
            self._tokens.pop()
            return self._call(token) if self._take("(") else named(token)
        if not (re.match(r"\.?[0-9]", token) and math.isfinite(float(token))):
            raise self._unexpected(Fact("model.an-operand"))
        return number(float(self._tokens.pop()))

    def _call(self, function: str) -> Expression:
        if function not in (*OF_ONE, *OF_SEVERAL):
            raise InputError(unknown(Fact("model.a-function"), function, (*OF_ONE, *OF_SEVERAL)))
        operands = [self.sum()]
        while function in OF_SEVERAL and len(operands) < _MOST_NESTING and self._take(","):
            operands.append(self.sum())
        self.expect(")", Fact("model.a-closing-bracket"))
        if function in OF_ONE:
            return written(function, *operands)
        if len(operands) == 1:
            raise InputError(Fact("model.too-few-values", formula=self._text, function=function))
        return reduce(lambda left, right: written(function, left, right), operands)

    def _take(self, token: str) -> bool:
        if found := self._tokens[-1] == token:
            self._tokens.pop()
        return found

    def expect(self, token: str, wanted: Fact) -> None:
        if not self._take(token):
            raise self._unexpected(wanted)

    def _unexpected(self, wanted: Fact) -> InputError:
        token = self._tokens[-1]
        if token == "**":
            return InputError(Fact("model.power-sign", formula=self._text))
        if not token:
            return InputError(Fact("model.formula-ends", formula=self._text, wanted=wanted))
        return InputError(Fact("model.unexpected", formula=self._text, found=excerpt(token), wanted=wanted))


_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 3, "^": 4}


def as_text(formula: Expression, within: int = 0) -> str:
    """What `parse` reads back as the same. It is in brackets if its sign binds less tightly than `within`."""
    if not formula.operands:
        return formula.name or digits.exact(formula.value)
    if not (binding := _BINDING.get(formula.kind)):
        return f"{formula.kind}({', '.join(map(as_text, formula.operands))})"
    left, right = formula.operands[0], formula.operands[-1]
    if formula.kind == "negative":
        text = f"-{as_text(left, binding)}"
    elif formula.kind == "^":
        text = f"{as_text(left, binding + 1)} ^ {as_text(right, binding - 1)}"
    else:
        text = f"{as_text(left, binding)} {formula.kind} {as_text(right, binding + 1)}"
    return f"({text})" if binding < within else text
