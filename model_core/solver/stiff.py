"""The slower path, for rates that are too stiff for the kernel: SciPy's LSODA. It also says why a run has no answer."""

import warnings
from datetime import date, timedelta
from itertools import count
from math import ceil, isfinite

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ODEintWarning, odeint

from model_core import deadline, formatting
from model_core.errors import InputError
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array, Value, Values
from model_core.solver.equations import NOBODY, SIGNAL_FAULT, equations, faults, refuse_overflow

# Absolute tolerance and first step. An outbreak can grow back from any fraction of a person, so errors are kept
# relative all the way down, where LSODA's own first step (0) would overflow. Should rounding noise stall it
# at that depth, it gets an easier floor.
_ATTEMPTS = ((NOBODY * 1e-10, 1e-120), (1e-40, 0.0))
# Tighter than accuracy needs: at 1e-10, LSODA can miss the stiffness and crawl on with its explicit method.
_TOLERANCE = 1e-12
_CALLS_BETWEEN_CHECKS = 200


def integrate(model: Model, start: date, rows: NDArray[np.int64], values: Array, starts: Array, out: Array) -> None:
    """As the kernel, for one run: `values[segment, parameter]` and `out[row, state]`."""
    origins, last_rows, restarts = rows.T
    # Segments that change nothing are joined, since a fresh start of the solver would change the last digits.
    stretches = np.cumsum((restarts > 0) | np.r_[True, (values[1:] != values[:-1]).any(axis=1)])
    for stretch in np.unique(stretches):
        first, last = np.flatnonzero(stretches == stretch)[[0, -1]]
        origin, last_row = int(origins[first]), int(last_rows[last])
        state = out[origin].copy()
        if restarts[first]:
            state[: len(model.names)] = starts[first]
        parameters = dict(zip(model.parameters, values[first].tolist(), strict=True))
        out[origin + 1 : last_row + 1] = _solve(model, start, state, parameters, np.arange(origin, last_row + 1.0))[1:]
    totals = len(model.index) - len(model.totals)
    out[:, totals:] = np.maximum.accumulate(out[:, totals:])


def _solve(model: Model, start: date, state: Array, parameters: Values, times: Array) -> Array:
    try:
        return _in_one_go(model, start, state, parameters, times)
    except InputError:  # which may be the late result of an earlier fault, so look for the first a day at a time
        for day in range(len(times) - 1):
            state = _in_one_go(model, start, state, parameters, times[day : day + 2])[-1]
        raise


def _in_one_go(model: Model, start: date, state: Array, parameters: Values, times: Array) -> Array:
    found, calls = equations(model), count()
    coefficients = dict(zip(found.names, found.coefficients(parameters), strict=True))

    def known(at: Array, time: float) -> dict[str, Value]:
        return dict(zip(model.index, at.tolist(), strict=True)) | {TIME: time}

    def clipped(at: Array) -> Array:
        return np.concatenate([at[: len(model.names)].clip(0), at[len(model.names) :]])

    def refuse_faults(at: Array, time: float) -> None:
        when = formatting.day(start + timedelta(min(max(ceil(time), times[0] + 1), times[-1])))
        if fault := next(faults(model, {**parameters, **known(clipped(at), time)}), None):
            raise InputError(f"On {when}, {fault}")

    def slope(at: Array, time: float) -> Array:
        refuse_overflow(at)
        deadline.check()
        if next(calls) % _CALLS_BETWEEN_CHECKS == 0:  # or LSODA may crawl for long towards a pole
            refuse_faults(at, time)
        change = np.array(found.change(coefficients | known(at, time)))
        if not isfinite(change.sum()):  # which may only be that a trial step has taken a count below 0
            refuse_faults(at, time)
            change = np.array(found.change(coefficients | known(clipped(at), time)))
        if not isfinite(change.sum()):
            raise InputError(SIGNAL_FAULT)
        return change

    for floor, first_step in _ATTEMPTS:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ODEintWarning)
            states, report = odeint(
                slope,
                state,
                times,
                tcrit=times[-1:],
                rtol=_TOLERANCE,
                atol=floor,
                h0=first_step,
                mxstep=50_000,
                full_output=True,
            )
        if len(times) == 1 or report["message"] == "Integration successful.":
            people = states[:, : len(model.names)]
            people[people < NOBODY] = 0
            for at, time in zip(states, times.tolist(), strict=True):
                refuse_faults(at, time)
            return np.asarray(states)
    raise InputError("These rates are too extreme to be solved. Bring the largest of them down.")
