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
_LOG_2 = math.log(2)
_ROUNDER = 1.5 * 2.0**_MANTISSA
"""Added to a number, it leaves no room for a fraction, and the nearest whole number is in the lowest bits."""


def _polynomial(x: Lanes, coefficients: Sequence[float]) -> Lanes:
    """By Estrin's scheme, in which few steps wait for another. The constant comes first."""
    terms = list(map(x.constant, coefficients))
    while terms[1:]:
        terms = [terms[i + 1] * x + terms[i] if terms[i + 1 :] else terms[i] for i in range(0, len(terms), 2)]
        x = x * x
    return terms[0]


def _two_to_the(x: Lanes) -> Lanes:
    """2ⁿ·2ʳ, with n whole and r small. At its ends, the bits of 2ⁿ are those of 0 and of infinity."""
    x = x.constant(-_BIAS).at_least(x.constant(_BIAS + 1).at_most(x))  # this way round, NaN stays NaN
    builder, bits, shifted = x.builder, x.type_of(_BITS), x + (_ROUNDER + _BIAS)
    rest = x - (shifted - (_ROUNDER + _BIAS))
    exponent = builder.shl(builder.bitcast(shifted.value, bits), bits(_MANTISSA))
    power = Lanes(builder, builder.bitcast(exponent, x.value.type))
    return power * _polynomial(rest, [_LOG_2**n / math.factorial(n) for n in range(12)])


def _times_log_2(factor: Lanes, x: Lanes) -> Lanes:
    """log₂ x is n + log₂ m, with m between √½ and √2, where the series for artanh is quick.

    A step waits for that series, so the factor and the special cases are dealt with beside it, and not after it.
    """
    builder, bits, number = x.builder, x.type_of(_BITS), x.value.type
    raw, (root_of_half,) = builder.bitcast(x.value, bits), struct.unpack("q", struct.pack("d", 0.5**0.5))
    exponent = builder.ashr(builder.sub(raw, bits(root_of_half)), bits(_MANTISSA))
    near_one = Lanes(builder, builder.bitcast(builder.sub(raw, builder.shl(exponent, bits(_MANTISSA))), number))
    whole = Lanes(builder, builder.sitofp(builder.trunc(exponent, x.type_of(ir.IntType(32))), number))
    whole = ((x > 0) & (x < math.inf)).choose(whole, x.equals(0).choose(-math.inf, math.nan))
    ratio = (near_one - 1) / (near_one + 1)
    series = _polynomial(ratio * ratio, [2 / n / _LOG_2 for n in range(1, 17, 2)])
    return ratio * factor * series + factor.equals(0).choose(0, whole * factor)


def _power(base: Lanes, exponent: Lanes) -> Lanes:
    """A negative base gives NaN, and so sends its run to SciPy."""
    return _two_to_the(_times_log_2(exponent, base))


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
    "exp": lambda x: _two_to_the(x * (1 / _LOG_2)),
    "log": lambda x: _times_log_2(x.constant(_LOG_2), x),
    "sin": _sin,
    "cos": lambda x: _sin(x + math.pi / 2),
    "min": Lanes.at_most,
    "max": Lanes.at_least,
    "below": lambda left, right: (left < right).choose(1, 0),
    "remainder": lambda x: ((x < 0) & (x > -ROUNDING_ERROR)).choose(0, x),
}
