"""The functions that a formula may use, on `Lanes`.

LLVM would call the C library once for each lane. These series stay in the vector registers, and are right to about
thirteen figures.
"""

import math
import operator
import struct
from collections.abc import Callable, Mapping, Sequence

from llvmlite import ir

from model_core.model.expressions import ROUNDING_ERROR
from model_core.solver.lanes import Lanes

_BITS = ir.IntType(64)
_MANTISSA, _BIAS = 52, 1023
_ROUNDER = 1.5 * 2.0**_MANTISSA
"""Added to a number, it leaves no room for a fraction, and the nearest whole number is in the lowest bits."""


def _polynomial(x: Lanes, coefficients: Sequence[float]) -> Lanes:
    """By Estrin's scheme, in which few steps wait for another. The constant comes first."""
    terms = list(map(x.constant, coefficients))
    while terms[1:]:
        terms = [terms[i + 1] * x + terms[i] if terms[i + 1 :] else terms[i] for i in range(0, len(terms), 2)]
        x = x * x
    return terms[0]


def _exp(x: Lanes) -> Lanes:
    """2ⁿ·eʳ, with n whole and r small."""
    builder, shifted = x.builder, x * (1 / math.log(2)) + _ROUNDER
    rest = x - (shifted - _ROUNDER) * math.log(2)
    bits = x.type_of(_BITS)
    exponent = builder.add(builder.bitcast(shifted.value, bits), bits(_BIAS))
    power = Lanes(builder, builder.bitcast(builder.shl(exponent, bits(_MANTISSA)), x.value.type))
    result = power * _polynomial(rest, [1 / math.factorial(n) for n in range(12)])
    return (x < -700).choose(0, (x > 709).choose(math.inf, result))


def _log(x: Lanes) -> Lanes:
    """n·log 2 + log m, with m between √½ and √2, where the series for artanh is quick."""
    builder, bits, number = x.builder, x.type_of(_BITS), x.value.type
    raw, (root_of_half,) = builder.bitcast(x.value, bits), struct.unpack("q", struct.pack("d", 0.5**0.5))
    exponent = builder.ashr(builder.sub(raw, bits(root_of_half)), bits(_MANTISSA))
    near_one = Lanes(builder, builder.bitcast(builder.sub(raw, builder.shl(exponent, bits(_MANTISSA))), number))
    whole = Lanes(builder, builder.sitofp(builder.trunc(exponent, x.type_of(ir.IntType(32))), number))
    ratio = (near_one - 1) / (near_one + 1)
    result = ratio * _polynomial(ratio * ratio, [2 / n for n in range(1, 17, 2)]) + whole * math.log(2)
    return ((x > 0) & (x < math.inf)).choose(result, x.equals(0).choose(-math.inf, math.nan))


def _power(base: Lanes, exponent: Lanes) -> Lanes:
    """A negative base gives NaN, and so sends its run to SciPy."""
    return exponent.equals(0).choose(1, _exp(_log(base) * exponent))


def _sin(x: Lanes) -> Lanes:
    def nearest(value: Lanes) -> Lanes:
        return value + _ROUNDER - _ROUNDER

    half_turns = nearest(x * (1 / math.pi))
    rest = x - half_turns * math.pi
    result = rest * _polynomial(rest * rest, [(-1) ** n / math.factorial(2 * n + 1) for n in range(10)])
    return (nearest(half_turns * 0.5) * 2).equals(half_turns).choose(result, -result)


FUNCTIONS: Mapping[str, Callable[..., Lanes]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negative": operator.neg,
    "exp": _exp,
    "log": _log,
    "sin": _sin,
    "cos": lambda x: _sin(x + math.pi / 2),
    "min": Lanes.at_most,
    "max": Lanes.at_least,
    "below": lambda left, right: (left < right).choose(1, 0),
    "remainder": lambda x: ((x < 0) & (x > -ROUNDING_ERROR)).choose(0, x),
}
