"""The steps of `method.py` as the kernel takes them, with a step size for each lane."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from model_core.model.declaration import TIME, Model
from model_core.model.program import Program
from model_core.solver import method
from model_core.solver.emitting import Emitter, Subroutine
from model_core.solver.equations import LOWEST_RATE, NOBODY, equations
from model_core.solver.functions import FUNCTIONS
from model_core.solver.lanes import Lanes

# A run that needs more steps than this is stiff, and LSODA is faster.
_STEPS_A_DAY, _SPARE_STEPS = 128, 16_384

_STEP, _LEFT, _BUDGET, _GIVEN_UP = range(4)
"""A lane's clock: its step size, the part of the day still to go, the steps that it may yet take, and 0 or 1."""


class _Attempt(NamedTuple):
    """How a step went, as masks of the lanes."""

    accepted: Lanes
    easy: Lanes
    """A step twice as long would be accepted too."""
    faulty: Lanes
    """It has come to a negative rate."""


class Stepper:
    """Each method emits the code that does what it says."""

    def __init__(self, model: Model, emitter: Emitter) -> None:
        self._model, self._equations, self._emitter = model, equations(model), emitter
        self._zero = Lanes.of(emitter.builder, 0)
        self.state = emitter.variables(len(model.index))
        self._slopes = [emitter.variables(len(model.index)) for _ in range(1 + len(method.STAGES))]
        """At the state, and then at each stage of a step. A step's last slope is the next one's first."""
        self._unclipped, self._reached = (emitter.variables(len(model.index)) for _ in range(2))
        """Where a step leads, before and after `_clipped`."""
        self._clock, self._coefficients = emitter.variables(4), dict[str, Lanes]()

    @property
    def given_up(self) -> Lanes:
        return self._clock[_GIVEN_UP]

    def begin(self, state: Sequence[Lanes], in_use: Lanes) -> None:
        self.state.assign(state)
        self._clock[_STEP], self._clock[_BUDGET] = self._zero.constant(1), self._zero.constant(_SPARE_STEPS)
        self._clock[_GIVEN_UP] = in_use.choose(0, 1)

    def use(self, parameters: Mapping[str, Lanes], time: Lanes) -> None:
        """The parameters from this time on. Set any new state first, since this renews the slope."""
        found = self._run(self._equations.coefficients, parameters)
        self._coefficients = dict(zip(self._equations.names, found, strict=True))
        self._slopes[0].assign(self._slope(time, *self.state))
        _, lowest_rate = self._run(self._equations.watched, self._known(list(self.state), time))
        self._clock[_GIVEN_UP] = (lowest_rate < LOWEST_RATE).choose(1, self.given_up)

    def advance(self, end: Lanes) -> None:
        """By one day, to the time `end`."""
        clock = self._clock
        clock[_LEFT], clock[_BUDGET] = (self.given_up > 0).choose(0, 1), clock[_BUDGET] + _STEPS_A_DAY
        with self._emitter.repeating() as again:
            h = clock[_STEP].at_most(clock[_LEFT])
            self._settle(self._attempt(end - clock[_LEFT], h), h)
            again.append((clock[_LEFT] > 0).any())

    def _attempt(self, now: Lanes, h: Lanes) -> _Attempt:
        """A step of length `h`, which leaves the state as it is."""
        # Written out for every stage, a step would outgrow the processor's cache of decoded instructions.
        slope_at = Subroutine(self._emitter.builder, self._slope)
        for weights, time, slope in zip(method.STAGES, method.TIMES, self._slopes[1:], strict=True):
            new = self._moved(list(self.state), weights, h)
            if weights is method.STAGES[-1]:
                self._unclipped.assign(new)
                self._reached.assign(new := self._clipped(list(self.state), new))
            slope.assign(slope_at(h * time + now, *new))

        new = list(self._reached)
        spreading, lowest_rate = self._run(self._equations.watched, self._known(new, now + h))
        bounds, people = self._bounds(new, spreading), len(self._model.names)
        errors = list(map(abs, self._moved([self._zero] * len(bounds), method.ERROR, h)))
        # Raising a count to 0 creates people, so that is an error too.
        errors[:people] = [(-self._unclipped[i]).at_least(errors[i]) for i in range(people)]
        accepted = _all_below(errors, bounds)
        easy = _all_below([error * method.SAFE_TO_DOUBLE for error in errors], bounds)
        return _Attempt(accepted, easy, faulty=accepted & (lowest_rate < LOWEST_RATE))

    def _settle(self, attempt: _Attempt, h: Lanes) -> None:
        """Advances the lanes whose error is small enough, adjusts step sizes, and gives up on hopeless lanes."""
        clock, accepted, (first, *_, last) = self._clock, attempt.accepted, self._slopes
        step, left = clock[_STEP], clock[_LEFT]
        clock[_BUDGET] = (left > 0).choose(clock[_BUDGET] - 1, clock[_BUDGET])
        doubles, hopeless = attempt.easy & h.equals(step) & (step < 1), attempt.faulty | (clock[_BUDGET] < 0)
        # `rarely` could serve for every step. But the processor bets on `mostly`, and so starts on the next step
        # without waiting for the error of this one.
        with self._emitter.builder.if_else((~accepted | doubles | hopeless).any(), likely=False) as (rarely, mostly):
            with mostly:
                self.state.assign(self._reached)
                first.assign(last)
                clock[_LEFT] = left - h
            with rarely:
                self.state.assign(map(accepted.choose, self._reached, self.state))
                first.assign(map(accepted.choose, last, first))
                clock[_STEP] = accepted.choose(doubles.choose(step * 2, step), step * 0.5)
                hopeless |= clock[_STEP] < method.SMALLEST_STEP
                clock[_LEFT] = hopeless.choose(0, accepted.choose(left - h, left))
                clock[_GIVEN_UP] = hopeless.choose(1, self.given_up)

    def _moved(self, start: Sequence[Lanes], weights: Sequence[float], h: Lanes) -> list[Lanes]:
        """start + h · Σ weight · slope. With the first weight taken out of the sum, each slope is one multiply-add."""
        (first, *others), length = self._slopes[: len(weights)], h * weights[0]
        used = [(slope, weight / weights[0]) for slope, weight in zip(others, weights[1:], strict=True) if weight]
        return [
            sum((slope[i] * weight for slope, weight in used), first[i]) * length + value
            for i, value in enumerate(start)
        ]

    def _slope(self, time: Lanes, *state: Lanes) -> list[Lanes]:
        return self._run(self._equations.change, self._known(state, time))

    def _known(self, state: Sequence[Lanes], time: Lanes) -> dict[str, Lanes]:
        return {**dict(zip(self._model.index, state, strict=True)), **self._coefficients, TIME: time}

    def _clipped(self, old: Sequence[Lanes], new: Sequence[Lanes]) -> list[Lanes]:
        """No count is below 0, and no running total falls."""
        people, totals = len(self._model.names), len(self._model.names) + len(self._model.signals)
        return [
            *((count < NOBODY).choose(0, count) for count in new[:people]),
            *((abs(signal) < NOBODY).choose(0, signal) for signal in new[people:totals]),
            *(after.at_least(before) for before, after in zip(old[totals:], new[totals:], strict=True)),
        ]

    def _bounds(self, new: Sequence[Lanes], spreading: Lanes) -> list[Lanes]:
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
            size = abs(self.state[model.index[name]]).at_least(abs(new[model.index[name]]))
            bounds[name] = size * method.SIGNAL_TOLERANCE + method.SMALLEST_SIGNAL
        return list(bounds.values())

    def _run(self, program: Program, values: Mapping[str, Lanes]) -> list[Lanes]:
        return program.run(values, FUNCTIONS, self._zero.constant)


def _all_below(errors: Sequence[Lanes], bounds: Sequence[Lanes]) -> Lanes:
    return reduce(and_, (error < bound for error, bound in zip(errors, bounds, strict=True)))
