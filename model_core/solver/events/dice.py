"""Random numbers. Each run has a stream of its own, so it is the same in any batch and on any thread."""

import math
from typing import Any

from model_core.solver.emitting import WHOLE, Whole
from model_core.solver.events.memory import Scratch, as_number, loop, whole_part
from model_core.solver.functions import FUNCTIONS
from model_core.solver.lanes import VECTOR, WIDTH, Lanes

_exp, _log = FUNCTIONS["exp"], FUNCTIONS["log"]
_SMALL_MEAN = 10
_STOCK = 32


class Dice:
    """Each method emits the code that draws one number."""

    def __init__(self, builder: Any, scratch: Scratch) -> None:
        self._builder = builder
        self._stream, self._count, self._term, self._left = (scratch.take() for _ in range(4))
        self._stock, self._in_stock = scratch.take(_STOCK), scratch.take()

    def begin(self, stream: Whole) -> None:
        self._builder.store(stream, self._stream.address)
        self._in_stock.set(0)

    def uniform(self) -> Lanes:
        """Strictly between 0 and 1, by SplitMix64 (Steele, Lea and Flood 2014)."""
        builder = self._builder
        bits = builder.add(builder.load(self._stream.address, typ=WHOLE), WHOLE(0x9E3779B97F4A7C15))
        builder.store(bits, self._stream.address)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits = builder.mul(builder.xor(bits, builder.lshr(bits, WHOLE(shift))), WHOLE(factor))
        return (as_number(builder, builder.lshr(bits, WHOLE(12))) + 0.5) * 2.0**-52

    def exponential(self) -> Lanes:
        """Logarithms are slow one at a time, so a stock of them is made at once."""
        builder = self._builder
        with builder.if_then(self._in_stock.value.equals(0).value, likely=False):
            for i in range(_STOCK):
                self._stock[i] = self.uniform()
            for address in (self._stock.after(first).address for first in range(0, _STOCK, WIDTH)):
                uniforms = Lanes(builder, builder.load(address, typ=VECTOR, align=8))
                builder.store((-_log(uniforms)).value, address, align=8)
            self._in_stock.set(_STOCK)
        self._in_stock.set(left := self._in_stock.value - 1)
        return self._stock[builder.fptosi(left.value, WHOLE)]

    def poisson(self, mean: Lanes) -> Lanes:
        """0 for a mean that is negative or no number."""
        with self._builder.if_else((mean > _SMALL_MEAN).value) as (if_large, if_small):
            with if_large:
                self._by_rejection(mean)
            with if_small:
                self._by_counting(mean.at_least(0))
        return self._count.value

    def _by_counting(self, mean: Lanes) -> None:
        """Takes the probabilities of 0, 1, 2 … from a uniform number until it is used up."""
        count, term, left = self._count, self._term, self._left
        count.set(0)
        term.set(_exp(-mean))
        left.set(self.uniform())
        with loop(self._builder) as only_while:
            only_while((left.value > term.value) & (term.value > 1e-17))  # rounding may leave a little over
            left.set(left.value - term.value)
            count.set(count.value + 1)
            term.set(term.value * (mean / count.value))

    def _by_rejection(self, mean: Lanes) -> None:
        """The method PTRS of Hörmann (1993), with his letters and constants. Most draws pass its first, cheap test."""
        one, b = mean.constant(1), mean.sqrt() * 2.53 + 0.931
        a, v_r = b * 0.02483 - 0.059, one / (b - 2) * -3.6224 + 0.9277
        with loop(self._builder) as only_while:
            u, v = self.uniform() - 0.5, self.uniform()
            u_s = -abs(u) + 0.5
            proposed = (a * 2 / u_s + b) * u + mean + 0.43
            self._count.set(k := whole_part(proposed.at_least(0).at_most(1e18)))
            only_while((u_s < 0.07) | (v > v_r))
            height = v * (one / (b - 3.4) * 1.1328 + 1.1239) / (a / (u_s * u_s) + b)
            only_while((proposed < 0) | (_log(height) > _log_probability(k, mean)))


def _log_probability(count: Lanes, mean: Lanes) -> Lanes:
    """Of a Poisson count, with Stirling's series for its factorial."""
    n = count + 1
    inverse = n.constant(1) / n
    series = ((inverse * inverse * (1 / 1260) - 1 / 360) * inverse * inverse + 1 / 12) * inverse
    return count * _log(mean * inverse) + (n - mean) - _log(n * (2 * math.pi)) * 0.5 - series
