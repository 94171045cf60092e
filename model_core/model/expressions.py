"""Parameters, and the arithmetic on them in which a model writes its rates.

`1 - omega` builds a small tree. The same tree is evaluated on one value, on a whole grid, or typeset.
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Value = float | Array
"""One number, or one for each run of a batch."""
Values = Mapping[str, Value]
Range = tuple[float, float]

_OPERATORS: dict[str, Callable[[Value, Value], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}


def not_negative(value: Value) -> Value:
    """For a difference that is 0 but for rounding, such as 1 − c − r when c + r is 1."""
    return np.maximum(value, 0.0) if isinstance(value, np.ndarray) else max(value, 0.0)


class Expression(ABC):
    @abstractmethod
    def evaluate(self, values: Values) -> Value: ...

    @abstractmethod
    def parameters(self) -> Iterator[Parameter]: ...

    def __add__(self, other: Expression | float) -> Expression:
        return Operation("+", self, _expression(other))

    def __sub__(self, other: Expression | float) -> Expression:
        return Operation("-", self, _expression(other))

    def __rsub__(self, other: float) -> Expression:
        return Operation("-", _expression(other), self)

    def __mul__(self, other: Expression | float) -> Expression:
        return Operation("*", self, _expression(other))


@dataclass(frozen=True)
class Constant(Expression):
    value: float

    def evaluate(self, values: Values) -> Value:
        return self.value

    def parameters(self) -> Iterator[Parameter]:
        return iter(())


ONE = Constant(1.0)


@dataclass(frozen=True)
class Operation(Expression):
    sign: Literal["+", "-", "*"]
    left: Expression
    right: Expression

    def evaluate(self, values: Values) -> Value:
        return _OPERATORS[self.sign](self.left.evaluate(values), self.right.evaluate(values))

    def parameters(self) -> Iterator[Parameter]:
        yield from self.left.parameters()
        yield from self.right.parameters()


def _expression(term: Expression | float) -> Expression:
    return term if isinstance(term, Expression) else Constant(float(term))


@dataclass(frozen=True)
class Parameter(Expression):
    """A number that users may change. Declare one as a `Rate`, a `Share` or a `Factor`."""

    name: str
    symbol: str
    """As the paper prints it; what follows an underscore is a subscript."""
    label: str
    default: float
    _: KW_ONLY
    help: str
    source: str
    slider: Range = (0.0, 1.0)
    """The useful part of the allowed range."""
    sampling: Range | None = None
    """The plausible range, where the paper gives one."""

    unit: ClassVar[str]
    allowed: ClassVar[Range]

    @property
    def title(self) -> str:
        """For messages, which must also say what to type: "Education rate (psi)"."""
        return f"{self.label} ({self.name})"

    def evaluate(self, values: Values) -> Value:
        return values[self.name]

    def parameters(self) -> Iterator[Parameter]:
        yield self


class Rate(Parameter):
    unit = "per day"
    allowed = (0.0, 10.0)


class Share(Parameter):
    unit = "share"
    allowed = (0.0, 1.0)


class Factor(Parameter):
    unit = "factor"
    allowed = (0.0, 10.0)
