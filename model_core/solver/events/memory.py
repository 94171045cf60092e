"""What code for one run at a time needs: numbers in memory, and a loop that may stop half-way."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from model_core.solver.emitting import WHOLE, Whole
from model_core.solver.lanes import DOUBLE, Lanes


@dataclass(frozen=True)
class Memory:
    """Numbers that lie one after another."""

    builder: Any
    address: Any

    def after(self, count: int | Whole) -> Memory:
        offset = WHOLE(count) if isinstance(count, int) else count
        return Memory(self.builder, self.builder.gep(self.address, [offset], source_etype=DOUBLE))

    def __getitem__(self, index: int | Whole) -> Lanes:
        return Lanes(self.builder, self.builder.load(self.after(index).address, typ=DOUBLE))

    def __setitem__(self, index: int | Whole, number: Lanes | float) -> None:
        self.builder.store(number.value if isinstance(number, Lanes) else DOUBLE(number), self.after(index).address)

    @property
    def value(self) -> Lanes:
        """The first, for a variable that is one number."""
        return self[0]

    def set(self, number: Lanes | float) -> None:
        self[0] = number


class Scratch:
    """Hands out parts of an array that the caller provides, so that a large model needs no large stack."""

    def __init__(self, whole: Memory) -> None:
        self._whole, self.size = whole, 0

    def take(self, count: int = 1) -> Memory:
        self.size += count
        return self._whole.after(self.size - count)


@contextmanager
def loop(builder: Any) -> Iterator[Callable[[Lanes], None]]:
    """It goes round until the function that it yields is given a condition that is false."""
    body, after = builder.append_basic_block(), builder.append_basic_block()

    def only_while(condition: Lanes) -> None:
        rest = builder.append_basic_block()
        builder.cbranch(condition.value, rest, after)
        builder.position_at_end(rest)

    builder.branch(body)
    builder.position_at_end(body)
    yield only_while
    builder.branch(body)
    builder.position_at_end(after)


def as_number(builder: Any, whole: Whole) -> Lanes:
    return Lanes(builder, builder.sitofp(whole, DOUBLE))


def whole_part(number: Lanes) -> Lanes:
    """Of a number from 0 to 10¹⁸."""
    return as_number(number.builder, number.builder.fptosi(number.value, WHOLE))
