"""A formula as a tree. The same tree is differentiated, typeset, worked out on arrays, and compiled.

Equal trees are one object, so `is` compares them, and a part that several formulas share is worked out once.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from model_core.lazy import lazy

Array = NDArray[np.float64]
Value = float | Array
"""One number, or one for each run of a batch."""
Values = Mapping[str, Value]
Range = tuple[float, float]

NUMBER, NAME = "number", "name"
TINY = 1e-300
"""Added to a denominator, it changes no population but an empty one."""
ROUNDING_ERROR = 2e-12
_SHALLOW = 100
"""A deeper tree, such as the sum of hundreds of flows, would take recursion past Python's limit."""

FUNCTIONS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.power,
    "negative": operator.neg,
    "exp": np.exp,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "min": np.minimum,
    "max": np.maximum,
    # A model cannot write these two. They arise when its formulas are differentiated or prepared.
    "below": lambda left, right: (left < right) * 1.0,
    "remainder": lambda value: value - value * ((value < 0) & (value > -ROUNDING_ERROR)),
}


def not_negative(value: Value) -> Value:
    """For a difference that is 0 but for rounding."""
    return np.maximum(value, 0.0) if isinstance(value, np.ndarray) else max(value, 0.0)


@dataclass(frozen=True, eq=False)
class Expression:
    """Make one with `number`, `named` or `written`, or by arithmetic on others, which leaves out each 0 and 1."""

    kind: str
    """`NUMBER`, `NAME`, or one of `FUNCTIONS`."""
    operands: tuple[Expression, ...]
    value: float
    name: str
    depth: int

    @lazy
    def names(self) -> tuple[str, ...]:
        """In the order in which they first appear."""
        if self.depth <= _SHALLOW:
            found = [self.name] if self.kind == NAME else [name for part in self.operands for name in part.names]
        else:
            found = [part.name for part in in_order([self]) if part.kind == NAME]
        return tuple(dict.fromkeys(found))

    def __add__(self, other: Expression) -> Expression:
        return applied("+", self, other)

    def __sub__(self, other: Expression) -> Expression:
        return applied("-", self, other)

    def __mul__(self, other: Expression) -> Expression:
        return applied("*", self, other)

    def __truediv__(self, other: Expression) -> Expression:
        return applied("/", self, other)

    def __neg__(self) -> Expression:
        return applied("negative", self)


_known: WeakValueDictionary[tuple[object, ...], Expression] = WeakValueDictionary()


def _made(kind: str, operands: tuple[Expression, ...] = (), value: float = 0.0, name: str = "") -> Expression:
    depth = 1 + max((part.depth for part in operands), default=0)
    return _known.setdefault((kind, *map(id, operands), value, name), Expression(kind, operands, value, name, depth))


def number(value: float) -> Expression:
    return _made(NUMBER, value=float(value))


def named(name: str) -> Expression:
    return _made(NAME, name=name)


def written(function: str, *operands: Expression) -> Expression:
    """Exactly as given, for typesetting."""
    return _made(function, operands)


ZERO, ONE = number(0), number(1)


def applied(function: str, *operands: Expression) -> Expression:
    """As `written`, but as simple as its numbers allow."""
    left, right = operands[0], operands[-1]
    if function in ("*", "/") and (left is ZERO or (function == "*" and right is ZERO)):
        return ZERO
    if all(part.kind == NUMBER for part in operands):
        with np.errstate(all="ignore"):
            return number(FUNCTIONS[function](*(part.value for part in operands)))
    if (function in ("+", "-") and right is ZERO) or (function in ("*", "/", "^") and right is ONE):
        return left
    if (function, left) in (("+", ZERO), ("*", ONE)):
        return right
    return -right if (function, left) == ("-", ZERO) else written(function, *operands)


def total(parts: Iterable[Expression]) -> Expression:
    """Their sum. Added in pairs, it is a shallow tree, whose halves a processor works out side by side."""
    parts = list(parts)
    if len(parts) < 2:
        return parts[0] if parts else ZERO
    return total(parts[: len(parts) // 2]) + total(parts[len(parts) // 2 :])


def extreme(function: str, parts: Iterable[Expression]) -> Expression:
    """Their `min` or `max`, taken in pairs as in `total`; 0 if there are none."""
    parts = list(parts)
    if len(parts) < 2:
        return parts[0] if parts else ZERO
    return applied(function, extreme(function, parts[: len(parts) // 2]), extreme(function, parts[len(parts) // 2 :]))


def rewritten(
    rule: Callable[[Expression], Expression | None], join: Callable[..., Expression] = applied
) -> Callable[[Expression], Expression]:
    """A function that puts `rule(part)` in place of each largest part for which the rule gives anything."""
    done: dict[Expression, Expression] = {}

    def rewrite(part: Expression) -> Expression:
        if part not in done:
            done[part] = rule(part) or (join(part.kind, *map(rewrite, part.operands)) if part.operands else part)
        return done[part]

    return rewrite


def in_order(outputs: list[Expression]) -> list[Expression]:
    """Every part once, after its operands."""
    done: dict[Expression, None] = {}
    waiting = outputs[::-1]
    while waiting:
        if missing := [operand for operand in waiting[-1].operands if operand not in done]:
            waiting += missing[::-1]
        else:
            done[waiting.pop()] = None
    return list(done)
