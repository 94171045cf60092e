"""Arithmetic on several runs at once.

A `Lanes` stands for one number in each of `WIDTH` runs. Calculating with it emits LLVM vector
instructions, so plain Python formulas become straight-line SIMD code while numba compiles the kernel.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from llvmlite import ir

WIDTH = 4
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FUSE = ("contract", "nsz")  # fused multiply-add, and 0 + x is x; nothing that reorders a sum or hides a NaN


@dataclass(frozen=True, eq=False)
class Lanes:
    builder: Any
    value: Any

    def constant(self, number: float) -> Lanes:
        return self._new(ir.Constant(_VECTOR, [float(number)] * WIDTH))

    def _new(self, value: Any) -> Lanes:
        return Lanes(self.builder, value)

    def _operand(self, other: Lanes | float) -> Any:
        return (other if isinstance(other, Lanes) else self.constant(other)).value

    def __add__(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fadd(self.value, self._operand(other), flags=_FUSE))

    def __sub__(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fsub(self.value, self._operand(other), flags=_FUSE))

    def __mul__(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fmul(self.value, self._operand(other), flags=_FUSE))

    def __truediv__(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fdiv(self.value, self._operand(other)))

    def __abs__(self) -> Lanes:
        signature = ir.FunctionType(_VECTOR, [_VECTOR])
        fabs = self.builder.module.declare_intrinsic(f"llvm.fabs.v{WIDTH}f64", fnty=signature)
        return self._new(self.builder.call(fabs, [self.value]))

    def __lt__(self, other: Lanes | float) -> Lanes:
        """A mask, which is false where either side is NaN."""
        return self._new(self.builder.fcmp_ordered("<", self.value, self._operand(other)))

    def __and__(self, other: Lanes) -> Lanes:
        return self._new(self.builder.and_(self.value, other.value))

    def choose(self, if_true: Lanes | float, if_false: Lanes | float) -> Lanes:
        """For a mask: one of two values in each lane."""
        return self._new(self.builder.select(self.value, self._operand(if_true), self._operand(if_false)))

    def at_most(self, other: Lanes | float) -> Lanes:
        return (self < other).choose(self, other)

    def at_least(self, other: Lanes | float) -> Lanes:
        return (self < other).choose(other, self)


@dataclass(frozen=True)
class Rows:
    """A C-contiguous array of shape (rows, WIDTH), read and written a row at a time."""

    builder: Any
    data: Any

    def __getitem__(self, row: int) -> Lanes:
        return Lanes(self.builder, self.builder.load(self._address(row), align=8))

    def __setitem__(self, row: int, lanes: Lanes) -> None:
        self.builder.store(lanes.value, self._address(row), align=8)

    def _address(self, row: int) -> Any:
        first = self.builder.gep(self.data, [ir.Constant(ir.IntType(64), row * WIDTH)])
        return self.builder.bitcast(first, _VECTOR.as_pointer())
