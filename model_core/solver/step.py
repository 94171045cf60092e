"""The steps of `method.py` as the kernel takes them, with a step size for each lane."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import add, and_

from model_core.model.declaration import TIME, Model
from model_core.model.program import Program
from model_core.solver import method
from model_core.solver.emitting import Emitter
from model_core.solver.equations import LOWEST_RATE, NOBODY, equations
from model_core.solver.functions import FUNCTIONS
from model_core.solver.lanes import Lanes

# A run that needs more steps than this is stiff, and LSODA is faster.
_STEPS_A_DAY, _SPARE_STEPS = 128, 16_384

_STEP, _LEFT, _BUDGET, _GIVEN_UP = range(4)
"""A lane's clock: its step size, the part of the day still to go, the steps that it may yet take, and 0 or 1."""


class Stepper:
    """Each method emits the code that does what it says."""

    def __init__(self, model: Model, emitter: Emitter) -> None:
        self._model, self._equations, self._emitter = model, equations(model), emitter
        self._zero = Lanes.of(emitter.builder, 0)
        self.state, self._slope = emitter.variables(len(model.index)), emitter.variables(len(model.index))
        self._clock, self._coefficients = emitter.variables(4), dict[str, Lanes]()

    @property
    def given_up(self) -> Lanes:
        return self._clock[_GIVEN_UP]

    def begin(self, state: Sequence[Lanes], in_use: Lanes) -> None:
        for i, value in enumerate(state):
            self.state[i], self._slope[i] = value, self._zero
        self._clock[_STEP], self._clock[_BUDGET] = self._zero.constant(1), self._zero.constant(_SPARE_STEPS)
        self._clock[_GIVEN_UP] = in_use.choose(0, 1)

    def use(self, parameters: Mapping[str, Lanes]) -> None:
        """A step's last slope is the next one's first. After new parameters or a new state, advance by no days."""
        found = self._run(self._equations.coefficients, parameters)
        self._coefficients = dict(zip(self._equations.names, found, strict=True))

    def advance(self, end: Lanes, days: Lanes) -> None:
        """By one day or none, to the time `end`."""
        clock = self._clock
        clock[_LEFT], clock[_BUDGET] = (self.given_up > 0).choose(0, days), days * _STEPS_A_DAY + clock[_BUDGET]
        with self._emitter.repeating() as again:
            is_faulty = self._attempt(end)
            busy = clock[_LEFT] > 0
            clock[_BUDGET] = busy.choose(clock[_BUDGET] - 1, clock[_BUDGET])
            hopeless = is_faulty | (busy & ((clock[_BUDGET] < 0) | (clock[_STEP] < method.SMALLEST_STEP)))
            clock[_GIVEN_UP], clock[_LEFT] = hopeless.choose(1, self.given_up), hopeless.choose(0, clock[_LEFT])
            again.append((clock[_LEFT] > 0).any())

    def _attempt(self, end: Lanes) -> Lanes:
        """Advances the lanes whose error is small enough, and adjusts every lane's step size.

        It returns the mask of those that have come to a negative rate.
        """
        model, clock, places = self._model, self._clock, range(len(self._model.index))
        old, step, left = [self.state[i] for i in places], clock[_STEP], clock[_LEFT]
        h, now = step.at_most(left), end - left
        slopes = [[self._slope[i] for i in places]]

        def moved(start: Sequence[Lanes], weights: Sequence[float]) -> list[Lanes]:
            used = [(slope, weight) for slope, weight in zip(slopes, weights, strict=True) if weight]
            means = (reduce(add, (slope[i] * weight for slope, weight in used)) for i in range(len(start)))
            return [mean * h + value for mean, value in zip(means, start, strict=True)]

        for weights, time in zip(method.STAGES, method.TIMES, strict=True):
            new = unclipped = moved(old, weights)
            if weights is method.STAGES[-1]:
                new = self._clipped(old, unclipped)
            known = {**dict(zip(model.index, new, strict=True)), **self._coefficients, TIME: h * time + now}
            slopes.append(self._run(self._equations.change, known))

        spreading, lowest_rate = self._run(self._equations.watched, known)
        bounds = self._bounds(old, new, spreading)
        errors = list(map(abs, moved([self._zero] * len(bounds), method.ERROR)))
        # Raising a count to 0 creates people, so that is an error too.
        errors[: len(model.names)] = [(-unclipped[i]).at_least(errors[i]) for i in range(len(model.names))]
        accepted = reduce(and_, (error < bound for error, bound in zip(errors, bounds, strict=True)))
        easy = reduce(
            and_, (error * method.SAFE_TO_DOUBLE < bound for error, bound in zip(errors, bounds, strict=True))
        )

        for i in places:
            self.state[i] = accepted.choose(new[i], self.state[i])
            self._slope[i] = accepted.choose(slopes[-1][i], self._slope[i])
        clock[_LEFT] = accepted.choose(left - h, left)
        longer = (h < step).choose(step, easy.choose((step * 2).at_most(1), step))
        clock[_STEP] = accepted.choose(longer, step * 0.5)
        return accepted & (lowest_rate < LOWEST_RATE)

    def _clipped(self, old: Sequence[Lanes], new: Sequence[Lanes]) -> list[Lanes]:
        """No count is below 0, and no running total falls."""
        people, totals = len(self._model.names), len(self._model.names) + len(self._model.signals)
        return [
            *((count < NOBODY).choose(0, count) for count in new[:people]),
            *((abs(signal) < NOBODY).choose(0, signal) for signal in new[people:totals]),
            *(after.at_least(before) for before, after in zip(old[totals:], new[totals:], strict=True)),
        ]

    def _bounds(self, old: Sequence[Lanes], new: Sequence[Lanes], spreading: Lanes) -> list[Lanes]:
        """The error allowed in each compartment and signal: relative to its size, or to one person.

        Where the susceptible, or those `spreading` the disease, are less than one person, it is relative to them.
        An outbreak can grow back from such a fraction, and the protected share is a ratio of them. The
        tolerance is then tighter too, as errors add up over the halvings down and the doublings back.
        """
        model, bounds = self._model, dict[str, Lanes]()
        groups = [
            (names, sum((new[model.index[n]] for n in names), self._zero)) for names in (model.names, model.susceptible)
        ]
        for group, people in (*groups, (model.infected, spreading)):
            below_one = (people < method.TINY_FRACTION).choose(
                method.TINY_FRACTION_TOLERANCE, method.FRACTION_TOLERANCE
            )
            tolerance = (people < 1).choose(below_one, method.TOLERANCE)
            floor = people.at_most(1) * tolerance + NOBODY
            bounds |= {name: new[model.index[name]] * tolerance + floor for name in group}
        for name in model.signals:
            size = abs(old[model.index[name]]).at_least(abs(new[model.index[name]]))
            bounds[name] = size * method.SIGNAL_TOLERANCE + method.SMALLEST_SIGNAL
        return list(bounds.values())

    def _run(self, program: Program, values: Mapping[str, Lanes]) -> list[Lanes]:
        return program.run(values, FUNCTIONS, self._zero.constant)
