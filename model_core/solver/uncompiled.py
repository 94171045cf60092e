"""The kernel's work done with NumPy, for a computer that cannot compile. It takes the same steps as `step.py`."""

from collections.abc import Sequence
from functools import reduce
from operator import add

import numpy as np
from numpy.typing import NDArray

from model_core import deadline
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import FUNCTIONS, Array, Value
from model_core.model.program import Program
from model_core.solver import method
from model_core.solver.equations import LOWEST_RATE, NOBODY, equations

# Far fewer than the kernel may take. A step costs much more here, so LSODA is sooner the faster.
_STEPS_A_DAY, _SPARE_STEPS = 32, 1_024


def integrate(
    model: Model,
    rows: NDArray[np.int64],
    values: Array,
    starts: Array,
    out: Array,
    daily: Array,
    summary: Array,
    unsolved: Array,
) -> None:
    """It takes and fills the same arrays as `kernel.kernel`."""
    stepper, rows_left_out = _Stepper(model, out[0]), rows[-1, 1] + 1 - len(out)
    counts, in_hospital = len(model.totals), [model.index[name] for name in model.in_hospital]
    totals = out[0, -counts:]
    with np.errstate(all="ignore"):
        for segment, (origin, last_row, restarts) in enumerate(rows.tolist()):
            if restarts:
                stepper.state[: len(model.names)] = starts[segment]
            stepper.use(values[segment], origin)
            peaks = np.zeros_like(summary[segment, counts:])
            for row in range(origin + 1 if segment else origin, last_row + 1):
                if row > origin:
                    stepper.advance(row)
                before, totals = totals, stepper.state[-counts:]
                peaks[:counts] = np.maximum(peaks[:counts], totals - before)
                if in_hospital:
                    peaks[counts] = np.maximum(peaks[counts], _sum(stepper.state, in_hospital))
                if row < len(daily):
                    daily[row] = [*totals, _sum(stepper.state, in_hospital)] if in_hospital else totals
                if row > rows_left_out:
                    out[row - rows_left_out] = stepper.state
            summary[segment] = np.vstack([totals, peaks])
    unsolved[:] = stepper.given_up


class _Stepper:
    """States and slopes are `[state, run]`. Sums go row by row, as NumPy's own order depends on the number of runs."""

    def __init__(self, model: Model, state: Array) -> None:
        self._model, self._equations, self._runs = model, equations(model), state.shape[1]
        self.state, self.given_up = state.copy(), np.zeros(self._runs, np.bool_)
        self._step, self._budget = np.ones(self._runs), np.full(self._runs, _SPARE_STEPS)
        self._people = slice(len(model.names))
        self._signals = slice(len(model.names), len(model.names) + len(model.signals))
        self._everyone, self._susceptible, self._infected = (
            [model.index[name] for name in names] for names in (model.names, model.susceptible, model.infected)
        )

    def use(self, parameters: Array, time: float) -> None:
        """The parameters from this time on."""
        known = dict(zip(self._model.parameters, self._each(parameters), strict=True))
        self._coefficients = dict(zip(self._equations.names, self._equations.coefficients(known), strict=True))
        now = np.full(self._runs, float(time))
        self._slope = self._run(self._equations.change, self.state, now)
        _, lowest_rate = self._run(self._equations.watched, self.state, now)
        self.given_up |= lowest_rate < LOWEST_RATE

    def advance(self, end: int) -> None:
        """By one day, to the time `end`."""
        if self._runs > 1:
            deadline.check()
        left = np.where(self.given_up, 0.0, 1.0)
        self._budget += _STEPS_A_DAY
        while left.any():
            left = self._attempt(end - left, left)
            is_busy = left > 0
            self._budget -= is_busy
            self.given_up |= is_busy & ((self._budget < 0) | (self._step < method.SMALLEST_STEP))
            left[self.given_up] = 0

    def _attempt(self, now: Array, left: Array) -> Array:
        """Advances the runs whose error is small enough, and returns the part of the day that each has still to go."""
        old, step, slopes = self.state, self._step, [self._slope]
        h = np.minimum(step, left)

        def change(weights: Sequence[float]) -> Array:
            return h * reduce(add, (slope * weight for slope, weight in zip(slopes, weights, strict=True) if weight))

        for weights, time in zip(method.STAGES, method.TIMES, strict=True):
            new = unclipped = old + change(weights)
            if weights is method.STAGES[-1]:
                new = self._clipped(old, unclipped)
            slopes.append(self._run(self._equations.change, new, now + h * time))

        spreading, lowest_rate = self._run(self._equations.watched, new, now + h)
        bounds = self._bounds(old, new, spreading)
        errors = abs(change(method.ERROR)[: len(bounds)])
        errors[self._people] = np.maximum(errors[self._people], -unclipped[self._people])
        accepted, easy = (errors < bounds).all(axis=0), (errors * method.SAFE_TO_DOUBLE < bounds).all(axis=0)

        self.state, self._slope = np.where(accepted, new, old), np.where(accepted, slopes[-1], self._slope)
        longer = np.where(easy & (h == step), np.minimum(step * 2, 1), step)
        self._step = np.where(accepted, longer, step * 0.5)
        self.given_up |= accepted & (lowest_rate < LOWEST_RATE)
        return np.where(accepted, left - h, left)

    def _clipped(self, old: Array, new: Array) -> Array:
        people, signals, totals = new[self._people], new[self._signals], slice(self._signals.stop, None)
        counts, levels = np.where(people < NOBODY, 0, people), np.where(abs(signals) < NOBODY, 0, signals)
        return np.concatenate([counts, levels, np.fmax(new[totals], old[totals])])

    def _bounds(self, old: Array, new: Array, spreading: Array) -> Array:
        """The error allowed in each compartment and signal. `step.Stepper._bounds` gives the reasons."""
        bounds = np.empty_like(new[: self._signals.stop])
        people = np.array([_sum(new, self._everyone), _sum(new, self._susceptible), spreading])
        below_one = np.where(people < method.TINY_FRACTION, method.TINY_FRACTION_TOLERANCE, method.FRACTION_TOLERANCE)
        tolerances = np.where(people < 1, below_one, method.TOLERANCE)
        floors = np.fmin(people, 1) * tolerances + NOBODY
        for i, group in enumerate((self._everyone, self._susceptible, self._infected)):
            bounds[group] = new[group] * tolerances[i] + floors[i]
        sizes = np.maximum(abs(old[self._signals]), abs(new[self._signals]))
        bounds[self._signals] = sizes * method.SIGNAL_TOLERANCE + method.SMALLEST_SIGNAL
        return bounds

    def _run(self, program: Program, state: Array, time: Array) -> Array:
        known = self._coefficients | dict(zip(self._model.index, self._each(state), strict=True))
        results = program.run(known | {TIME: self._each(time[None])[0]}, FUNCTIONS, float)
        found = np.empty((len(results), self._runs))
        for i, result in enumerate(results):
            found[i] = result
        return found

    def _each(self, rows: Array) -> list[Value]:
        """Plain numbers for a single run, as they are several times faster than arrays of one."""
        return list(rows[:, 0].tolist() if self._runs == 1 else rows)


def _sum(state: Array, rows: Sequence[int]) -> Array:
    return reduce(add, state[rows], np.zeros_like(state[0]))
