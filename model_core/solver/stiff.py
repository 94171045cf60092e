"""The slower path, for rates that are too stiff for the kernel: SciPy's LSODA."""

import warnings

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ODEintWarning, odeint

from model_core import deadline
from model_core.errors import InputError
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.solver.equations import NOBODY, derivative, refuse_overflow

# Absolute tolerance and first step. An outbreak can grow back from any fraction of a person, so errors are kept
# relative all the way down, where LSODA's own first step (0) would overflow. Should rounding noise stall it
# at that depth, it gets an easier floor.
_ATTEMPTS = ((NOBODY * 1e-10, 1e-120), (1e-40, 0.0))
# Tighter than accuracy needs: at 1e-10, LSODA can miss the stiffness and crawl on with its explicit method.
_TOLERANCE = 1e-12


def integrate(
    model: Model,
    last_rows: NDArray[np.int64],
    terms: Array,
    starts: Array,
    restarts: NDArray[np.bool_],
    out: Array,
) -> None:
    """As the kernel, for one run: `terms[segment, term]` and `out[row, state]`."""
    compartments, row = len(model.names), 0
    # Segments that change nothing are joined, since a fresh start of the solver would change the last digits.
    stretches = np.cumsum(restarts | np.r_[True, (terms[1:] != terms[:-1]).any(axis=1)])
    for stretch in np.unique(stretches):
        first, last = np.flatnonzero(stretches == stretch)[[0, -1]]
        last_row = int(last_rows[last])
        state = out[row].copy()
        if restarts[first]:
            state[:compartments] = starts[first]
        out[row + 1 : last_row + 1] = _solve(model, state, terms[first].tolist(), last_row - row)[1:]
        row = last_row
    out[:, compartments:] = np.maximum.accumulate(out[:, compartments:])


def _solve(model: Model, state: Array, terms: list[float], days: int) -> Array:
    def slope(at: Array, _: float) -> list[float]:
        refuse_overflow(at)
        deadline.check()
        return derivative(model, at.tolist(), terms, 0.0)

    times = np.arange(days + 1.0)
    for floor, first_step in _ATTEMPTS:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ODEintWarning)
            states, report = odeint(
                slope, state, times, rtol=_TOLERANCE, atol=floor, h0=first_step, mxstep=50_000, full_output=True
            )
        if not days or report["message"] == "Integration successful.":
            return np.where(states < NOBODY, 0.0, states)
    raise InputError("These rates are too extreme to be solved. Bring the largest of them down.")
