"""Rearranges and differentiates formulas."""

import math
from collections.abc import Callable, Collection, Mapping
from functools import cache

from model_core.model.expressions import (
    NAME,
    ONE,
    TINY,
    ZERO,
    Expression,
    applied,
    named,
    number,
    rewritten,
    total,
    written,
)

Parts = tuple[Expression, Expression]
"""A product, as the factor that holds still while the parameters do, and the factor that varies."""


def substitution(formulas: Mapping[str, Expression]) -> Callable[[Expression], Expression]:
    """A function that puts each formula in place of its name."""
    return rewritten(lambda part: formulas.get(part.name), _exactly)


def zeroing(names: Collection[str]) -> Callable[[Expression], Expression]:
    """A function that gives what is left of a formula where these names are 0. A named power is above 0."""

    def join(function: str, *operands: Expression) -> Expression:
        return ZERO if function == "^" and operands[0] is ZERO and operands[1].names else applied(function, *operands)

    return rewritten(lambda part: ZERO if part.name in names else None, join)


def _exactly(function: str, *operands: Expression) -> Expression:
    """Guards two kinds of difference against rounding, and gives 0 / 0 no value."""
    if function == "/" and operands[1] is ZERO:
        return number(math.inf)
    result = applied(function, *operands)
    if result.kind != "-" or function != "-":
        return result
    whole, taken = map(_summands, operands)
    if len(set(whole)) == len(whole) and len(set(taken)) == len(taken) and set(taken) <= set(whole):
        return total(part for part in whole if part not in taken)  # N − H, where nearly everybody is in H
    if operands[0] is ONE or operands[0].kind == "remainder":
        return applied("remainder", result)  # 1 − c − r is 0, and not −10⁻¹⁷, where c and r add up to 1
    return result


def _summands(formula: Expression, levels: int = 10) -> list[Expression]:
    if formula.kind != "+" or not levels:
        return [formula]
    return [summand for part in formula.operands for summand in _summands(part, levels - 1)]


def separation(varying: Collection[str]) -> Callable[[Expression], Parts]:
    """A function that takes a formula apart, so that all which does not depend on `varying` can be done once.

    A denominator that varies gets `TINY` added, so that a share of nobody is 0.
    """
    varying = frozenset(varying)

    @cache
    def separate(formula: Expression) -> Parts:
        if varying.isdisjoint(formula.names):
            return formula, ONE
        if not formula.operands:
            return ONE, formula
        parts = list(map(separate, formula.operands))
        (still, moving), (other_still, other_moving) = parts[0], parts[-1]
        if formula.kind == "*":
            return still * other_still, moving * other_moving
        if formula.kind == "/":
            return still / other_still, moving if other_moving is ONE else moving / (other_moving + number(TINY))
        if formula.kind == "^" and formula.operands[1] is number(2):
            return still * still, moving * moving
        return ONE, applied(formula.kind, *(factor * rest for factor, rest in parts))

    return separate


class Hoisting:
    """Rewrites formulas with a name in place of each largest part that uses none of the `varying` names."""

    def __init__(self, prefix: str, varying: Collection[str]) -> None:
        self._prefix, self._varying = prefix, frozenset(varying)
        self._rewrite = rewritten(self._name_for, written)
        self.parts: dict[Expression, Expression] = {}
        """Those taken out so far, each with its name."""

    def __call__(self, formula: Expression) -> Expression:
        return self._rewrite(formula)

    @property
    def names(self) -> list[str]:
        return [name.name for name in self.parts.values()]

    def _name_for(self, part: Expression) -> Expression | None:
        if not part.names or not self._varying.isdisjoint(part.names):
            return None
        return self.parts.setdefault(part, named(f"{self._prefix} {len(self.parts)}"))


def differentiation(absent: Collection[str] = ()) -> Callable[[Expression, str], Expression]:
    """A function that differentiates a formula by a name, where the names in `absent` are 0.

    It leaves out each term of the product rule that is 0 there, and keeps the other factors as they are. So the
    slope of I/N is 1/N, which is also what one case adds to the force of infection in the middle of an outbreak.
    """
    without = zeroing(absent)

    @cache
    def slope(formula: Expression, name: str) -> Expression:
        if name not in formula.names:
            return ZERO
        if formula.kind == NAME:
            return ONE
        left, right = formula.operands[0], formula.operands[-1]
        d_left, d_right = slope(left, name), slope(right, name)
        if formula.kind in ("*", "/"):
            d_right = ZERO if without(left) is ZERO else d_right
            d_left = ZERO if formula.kind == "*" and without(right) is ZERO else d_left
        return _chain_rule(formula, d_left, d_right)

    return slope


def _chain_rule(formula: Expression, d_left: Expression, d_right: Expression) -> Expression:
    left, right = formula.operands[0], formula.operands[-1]
    match formula.kind:
        case "+" | "-":
            return applied(formula.kind, d_left, d_right)
        case "*":
            return d_left * right + left * d_right
        case "/":
            return (d_left - formula * d_right) / right
        case "^":
            return d_left * right * applied("^", left, right - ONE) + d_right * formula * applied("log", left)
        case "negative":
            return -d_left
        case "exp":
            return d_left * formula
        case "log":
            return d_left / left
        case "sin":
            return d_left * applied("cos", left)
        case "cos":
            return -d_left * applied("sin", left)
        case "remainder":
            return d_left
    # For min and max. Where the two are level, it is the slope to the right.
    lower, higher = applied("below", left, right), applied("below", right, left)
    first, second = (lower, higher) if formula.kind == "min" else (higher, lower)
    return first * d_left + second * d_right + (ONE - lower - higher) * applied(formula.kind, d_left, d_right)


def divides_by(formula: Expression, name: str) -> bool:
    """Whether a denominator is 0 when this name is, whatever the others are."""
    at_zero = zeroing({name})

    @cache
    def found(part: Expression) -> bool:
        if name not in part.names:
            return False
        return (part.kind == "/" and at_zero(part.operands[1]) is ZERO) or any(map(found, part.operands))

    return found(formula)
