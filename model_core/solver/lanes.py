"""Arithmetic on several runs at once.

A `Lanes` stands for one number in each of `WIDTH` runs. Calculating with it emits LLVM vector
instructions, so plain Python formulas become straight-line SIMD code while the kernel is built. It may also hold
a plain number, for code that takes one run at a time.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from llvmlite import binding, ir

try:
    FEATURES: str = binding.get_host_cpu_features().flatten()
except RuntimeError:  # LLVM cannot list them on every system, and then goes by the processor's name
    FEATURES = ""

WIDTH = 8 if "+avx512f" in FEATURES.split(",") else 4
DOUBLE = ir.DoubleType()
VECTOR = ir.VectorType(DOUBLE, WIDTH)
_FUSE = ("contract", "nsz")  # fused multiply-add, and 0 + x is x; nothing that reorders a sum or hides a NaN


def intrinsic(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Calls one of LLVM's own functions."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(builder.module.declare_intrinsic(name, fnty=signature), arguments)


@dataclass(frozen=True, eq=False)
class Lanes:
    builder: Any
    value: Any

    @classmethod
    def of(cls, builder: Any, number: float) -> Lanes:
        return cls(builder, ir.Constant(VECTOR, [float(number)] * WIDTH))

    def constant(self, number: float) -> Lanes:
        return self._new(ir.Constant(self.type_of(DOUBLE), float(number)))

    def type_of(self, element: Any) -> Any:
        """The LLVM type that has one such element for each of its lanes."""
        return ir.VectorType(element, WIDTH) if isinstance(self.value.type, ir.VectorType) else element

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

    def __neg__(self) -> Lanes:
        return self._new(self.builder.fneg(self.value, flags=_FUSE))

    def __abs__(self) -> Lanes:
        return self._instruction("fabs")

    def sqrt(self) -> Lanes:
        return self._instruction("sqrt")

    def _instruction(self, name: str) -> Lanes:
        kind = f"v{WIDTH}f64" if self.value.type == VECTOR else "f64"
        return self._new(intrinsic(self.builder, f"llvm.{name}.{kind}", self.value.type, self.value))

    def __lt__(self, other: Lanes | float) -> Lanes:
        """A mask, which is false where either side is NaN."""
        return self._new(self.builder.fcmp_ordered("<", self.value, self._operand(other)))

    def __gt__(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fcmp_ordered(">", self.value, self._operand(other)))

    def equals(self, other: Lanes | float) -> Lanes:
        return self._new(self.builder.fcmp_ordered("==", self.value, self._operand(other)))

    def __and__(self, other: Lanes) -> Lanes:
        return self._new(self.builder.and_(self.value, other.value))

    def __or__(self, other: Lanes) -> Lanes:
        return self._new(self.builder.or_(self.value, other.value))

    def __invert__(self) -> Lanes:
        return self._new(self.builder.not_(self.value))

    def any(self) -> Any:
        """For a mask: whether it is true in any lane, as a condition to branch on."""
        bits = ir.IntType(WIDTH)
        return self.builder.icmp_unsigned("!=", self.builder.bitcast(self.value, bits), bits(0))

    def choose(self, if_true: Lanes | float, if_false: Lanes | float) -> Lanes:
        """For a mask: one of two values in each lane."""
        return self._new(self.builder.select(self.value, self._operand(if_true), self._operand(if_false)))

    def at_most(self, other: Lanes | float) -> Lanes:
        return (self < other).choose(self, other)

    def at_least(self, other: Lanes | float) -> Lanes:
        return (self > other).choose(self, other)
