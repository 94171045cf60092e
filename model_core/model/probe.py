"""Tries what one state does to a formula, in a population that has no disease apart from that state.

The formula's shape decides where it can. Numbers decide only which way it goes, where that matters.
"""

from collections.abc import Collection, Iterator, Mapping
from math import isclose

from model_core import deadline
from model_core.model.algebra import differentiation, zeroing
from model_core.model.document import Document
from model_core.model.expressions import ZERO, Expression
from model_core.model.program import value_of
from model_core.model.validation import TIME

_PEOPLE, _SOME = 1e6, 1e-3
"""Those in each compartment, and what stands for a value of 0."""


class Probe:
    def __init__(self, document: Document, changes: Mapping[str, Expression], gains: Mapping[str, Expression]) -> None:
        """`changes` are the signals', and `gains` those of the compartments that infection might fill."""
        self._infected, self._susceptible = document.with_role("infected"), document.with_role("susceptible")
        self._signals, self._slope = changes.keys(), differentiation()
        self._usual = {
            **{name: parameter.default or _SOME for name, parameter in document.parameters.items()},
            **{name: signal.initial or _SOME for name, signal in document.signals.items()},
            **dict.fromkeys(document.compartments, _PEOPLE),
            TIME: _SOME,
        }
        unused = [name for name, parameter in document.parameters.items() if not parameter.default]
        self._resting = _resting_at_zero(changes, [*self._infected, *unused])
        self.absent = set(self._infected)
        """The infected compartments, and the signals that only infection lifts from 0."""
        self._moved = dict.fromkeys(self._infected, 1)
        """Each state that infection raises (1) or lowers (−1)."""
        self._follow({**gains, **changes})

    def _follow(self, formulas: Mapping[str, Expression]) -> None:
        order = list(self._infected)
        for cause in order:  # which grows as what it moves is found
            for name, formula in formulas.items():
                if name not in self._moved and (way := self._moved[cause] * self._direction(formula, cause)):
                    self._moved[name] = way
                    order.append(name)
                    if way > 0 and name in self._resting:
                        self.absent.add(name)

    def causes(self, formula: Expression, of: str = "", but: Collection[str] = ()) -> Iterator[str]:
        """The states through which infection raises a rate, or moves a state further the way that it does.

        One without which the formula is 0 is a cause. Beside a risk from outside, concern lowers the formula too, so
        there the direction tells them apart.
        """
        for name in (name for name in formula.names if name in self._moved and name not in but):
            if direction := self._direction(formula, name):
                can_be_zero = name in self._resting or name not in self._signals
                is_needed = can_be_zero and zeroing({*self.absent, name})(formula) is ZERO
                if is_needed or direction * self._moved[name] == self._moved.get(of, 1):
                    yield name

    def also_multiplies(self, formula: Expression, name: str) -> bool:
        """Whether a signal scales both a risk from outside and what cases cause, and so is held at its level."""
        if name not in self._signals or zeroing(self.absent)(formula) is ZERO:
            return False
        alone = zeroing(self.absent - {name})
        return any(name in alone(self._slope(formula, case)).names for case in self._infected)

    def rise(self, formula: Expression, name: str) -> float:
        """Its slope by one state."""
        return value_of(self._slope(formula, name), self._usual | dict.fromkeys(self.absent, 0.0))

    def _direction(self, formula: Expression, name: str) -> int:
        """1 if more of a state raises it, −1 if that lowers it, and 0 if the state by itself does nothing."""
        if name not in formula.names:
            return 0
        deadline.check()
        alone = zeroing(self.absent - {name})(formula)
        if name not in alone.names:
            return 0
        own, others = self.rise(alone, name), (one for one in self._susceptible if one != name and one in alone.names)
        if own and name not in self._signals and any(isclose(own, self.rise(alone, o)) for o in others):
            return 0  # it only adds to the population, as anybody does
        return -1 if own < 0 else 1


def _resting_at_zero(changes: Mapping[str, Expression], zeros: Collection[str]) -> set[str]:
    """The signals that stay at 0 together, while these names are 0."""
    resting = set(changes)
    while True:
        at_rest = zeroing({*zeros, *resting})
        if not (moving := {name for name in resting if at_rest(changes[name]) is not ZERO}):
            return resting
        resting -= moving
