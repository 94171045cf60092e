"""Formulas as a list of steps, which works them out on numbers, on arrays, or on the kernel's vectors."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from model_core.model.expressions import FUNCTIONS, NAME, NUMBER, Expression, Value, Values, in_order

T = TypeVar("T")


class Program:
    """Each step reads one or two slots and writes another. A slot is used again, so that few arrays are held."""

    def __init__(self, formulas: Iterable[Expression]) -> None:
        outputs = list(formulas)
        parts = in_order(outputs)
        names, numbers = ([part for part in parts if part.kind == kind] for kind in (NAME, NUMBER))
        self.names = [part.name for part in names]
        self._numbers = [part.value for part in numbers]
        slots = {part: slot for slot, part in enumerate((*names, *numbers))}
        last_use = {operand: part for part in parts for operand in part.operands} | dict.fromkeys(outputs)
        free: list[int] = []
        self._size = len(slots)
        self._steps: list[tuple[str, int, int | None, int]] = []
        for part in (part for part in parts if part.operands):
            free += {slots[operand] for operand in part.operands if last_use[operand] is part}
            if not free:
                free.append(self._size)
                self._size += 1
            slots[part] = free.pop()
            second = slots[part.operands[1]] if part.operands[1:] else None
            self._steps.append((part.kind, slots[part.operands[0]], second, slots[part]))
        self._outputs = [slots[output] for output in outputs]

    def __len__(self) -> int:
        """How many steps it has."""
        return len(self._steps)

    def __call__(self, values: Values) -> list[Value]:
        """What has no value, such as 1/0, comes out as infinite or NaN."""
        with np.errstate(all="ignore"):
            return self.run(values, FUNCTIONS, float)

    def run(
        self, values: Mapping[str, T], functions: Mapping[str, Callable[..., T]], constant: Callable[[float], T]
    ) -> list[T]:
        slots: list[Any] = [*map(values.__getitem__, self.names), *map(constant, self._numbers)]
        slots += [None] * (self._size - len(slots))
        for kind, first, second, result in self._steps:
            function = functions[kind]
            slots[result] = function(slots[first]) if second is None else function(slots[first], slots[second])
        return [slots[output] for output in self._outputs]


def value_of(formula: Expression, values: Values) -> float:
    """On single numbers. A slider's track asks for the same few at every stop, so answers are kept."""
    return _value_of(formula, *[float(values[name]) for name in formula.names])


@lru_cache(maxsize=4096)
def _value_of(formula: Expression, *numbers: float) -> float:
    return float(Program([formula])(dict(zip(formula.names, numbers, strict=True)))[0])
