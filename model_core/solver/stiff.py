"""The slower path, for rates that are too stiff for the kernel: SciPy's LSODA. It also says why a run has no answer."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from itertools import count
from math import ceil
from typing import cast

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ODEintWarning, odeint

from model_core import deadline, limits
from model_core.errors import InputError
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array, Value, Values
from model_core.solver.equations import NOBODY, equations
from model_core.solver.faults import LARGEST, faults, on_day, too_fast

_FIRST_STEP = 1e-120
# Absolute tolerance and first step. An outbreak can grow back from any fraction of a person, so errors are kept
# relative all the way down, where LSODA's own first step (0) would overflow. Should rounding noise stall it
# at that depth, it gets an easier floor.
_ATTEMPTS = ((NOBODY * 1e-10, _FIRST_STEP), (1e-40, 0.0))
# Tighter than accuracy needs: at 1e-10, LSODA can miss the stiffness and crawl on with its explicit method.
_TOLERANCE = 1e-12
_ROUGH_FLOOR = 1e-15
"""People: the absolute tolerance of a rough pass across a stall."""
_FLOOR_SHARE = 1e-15
"""That of the exact pass, as a share of each count at the end of the rough one."""
_LONGEST_STEP = 0.25
"""Days, where a formula uses `t`. After a quiet stretch, LSODA would otherwise step over a pulse of a whole week."""
_CALLS_BETWEEN_CHECKS = 200
_CALLS_FOR_HEADWAY, _HEADWAY = 1000, 1e-9
"""LSODA has stalled if so many calls take it less far than this part of the way that it has come."""
_SMALL_MODEL = 100
"""Steps in its equations. Up to this size, a call takes about the same time."""


def integrate(model: Model, start: date, rows: NDArray[np.int64], values: Array, starts: Array, out: Array) -> None:
    """As the kernel, for one run: `values[segment, parameter]` and `out[row, state]`."""
    origins, last_rows, restarts = rows.T
    calls = count()
    # Segments that change nothing are joined, since a fresh start of the solver would change the last digits.
    stretches = np.cumsum((restarts > 0) | np.r_[True, (values[1:] != values[:-1]).any(axis=1)])
    for stretch in np.unique(stretches):
        first, last = np.flatnonzero(stretches == stretch)[[0, -1]]
        origin, last_row = int(origins[first]), int(last_rows[last])
        state = out[origin].copy()
        if restarts[first]:
            state[: len(model.names)] = starts[first]
        parameters = dict(zip(model.parameters, values[first].tolist(), strict=True))
        solver = _Solver(model, start, parameters, calls)
        out[origin + 1 : last_row + 1] = solver.solve(state, np.arange(origin, last_row + 1.0))[1:]
    totals = len(model.index) - len(model.totals)
    out[:, totals:] = np.maximum.accumulate(out[:, totals:])


class _OutOfStepsError(InputError):
    """The run has had all the steps that it may have."""


class _StalledError(InputError):
    """LSODA could not get past some moment."""


class _Solver:
    """For a stretch of days with the same parameters. `calls` counts for the whole run."""

    def __init__(self, model: Model, start: date, parameters: Values, calls: Iterator[int]) -> None:
        self._model, self._start, self._parameters, self._calls = model, start, parameters, calls
        found = equations(model)
        self._change = found.change
        self._coefficients = dict(zip(found.names, found.coefficients(parameters), strict=True))
        self._most_calls = limits.SLOW_STEPS * _SMALL_MODEL // max(len(found.change), _SMALL_MODEL)

    def solve(self, state: Array, times: Array) -> Array:
        states = self._first_part(state, times)
        while len(states) < len(times):
            states = np.vstack([states, self._first_part(states[-1], times[len(states) - 1 :])[1:]])
        return states

    def _first_part(self, state: Array, times: Array) -> Array:
        """All the days, or those to just past a moment at which LSODA stalls."""
        try:
            return self._in_one_go(state, times)
        except _StalledError:
            return self._across_the_stall(state, times)
        except _OutOfStepsError:
            raise
        except InputError:  # which may be the late result of an earlier fault, so look for the first a day at a time
            for day in range(len(times) - 1):
                state = self._in_one_go(state, times[day : day + 2])[-1]
            raise

    def _across_the_stall(self, state: Array, times: Array) -> Array:
        """Where a flow switches on into an empty compartment, no step has an error that is small beside that count.

        So for a day on either side, errors are relative to the counts afterwards, which a rough pass finds.
        """
        row = round(self._last[1] - times[0])
        first, last = max(row - 1, 0), min(row + 1, len(times) - 1)
        before = self._in_one_go(state, times[: first + 1])
        around = times[first : last + 1]
        rough = self._in_one_go(before[-1], around, [(_ROUGH_FLOOR, 0.0)])
        floors = (abs(rough[-1]) * _FLOOR_SHARE).clip(NOBODY)
        across = self._in_one_go(before[-1], around, [(floors, _FIRST_STEP)])
        return np.vstack([before, across[1:]])

    def _in_one_go(self, state: Array, times: Array, attempts: Iterable[tuple[Value, float]] = _ATTEMPTS) -> Array:
        self._times, self._last = times, (state, float(times[0]))
        self._refuse_faults(*self._last)
        for floor, first_step in attempts:
            self._come_to, is_solved = float(times[0]), False
            with warnings.catch_warnings(), suppress(_StalledError):
                warnings.simplefilter("ignore", ODEintWarning)
                states, report = odeint(
                    self._slope,
                    state,
                    times,
                    tcrit=times[-1:],
                    rtol=_TOLERANCE,
                    atol=cast("float", floor),  # SciPy also takes one for each state, though its stubs do not
                    h0=first_step,
                    hmax=_LONGEST_STEP if self._model.depends_on_time else 0,  # 0 is no limit
                    mxstep=50_000,
                    full_output=True,
                )
                is_solved = len(times) == 1 or report["message"] == "Integration successful."
            if is_solved:
                people = states[:, : len(self._model.names)]
                people[people < NOBODY] = 0
                for at, time in zip(states, times.tolist(), strict=True):
                    self._refuse_faults(at, time)
                return np.asarray(states)
        raise _StalledError(*self._too_fast(*self._last).problems)

    def _slope(self, at: Array, time: float) -> Array:
        deadline.check()
        if (call := next(self._calls)) > self._most_calls:
            raise _OutOfStepsError(*self._too_fast(at, time).problems)
        if call % _CALLS_FOR_HEADWAY == 0:
            if abs(time - self._come_to) < _HEADWAY * (time - self._times[0]):
                raise _StalledError
            self._come_to = time
        if call % _CALLS_BETWEEN_CHECKS == 0 or not abs(at).max() < LARGEST:  # or LSODA may crawl towards a pole
            self._refuse_faults(at, time)
        # A trial step may take a count below 0, where a rate such as min(3000 / S, 20) would go on taking from it.
        change = np.array(self._change(self._coefficients | self._known(self._clipped(at), time)))
        if not np.isfinite(change).all():
            self._refuse_faults(at, time)
            raise self._too_fast(*self._last)
        self._last = (at.copy(), time)
        return change

    def _known(self, at: Array, time: float) -> dict[str, Value]:
        return dict(zip(self._model.index, at.tolist(), strict=True)) | {TIME: time}

    def _clipped(self, at: Array) -> Array:
        people = len(self._model.names)
        return np.concatenate([at[:people].clip(0), at[people:]])

    def _all_known(self, at: Array, time: float) -> Values:
        return {**self._parameters, **self._known(self._clipped(at), time)}

    def _day(self, time: float) -> date:
        return self._start + timedelta(min(max(ceil(time), self._times[0] + 1), self._times[-1]))

    def _refuse_faults(self, at: Array, time: float) -> None:
        if fault := next(faults(self._model, self._all_known(at, time)), None):
            raise on_day(self._day(time), fault)

    def _too_fast(self, at: Array, time: float) -> InputError:
        return on_day(self._day(time), too_fast(self._model, self._all_known(at, time)))
