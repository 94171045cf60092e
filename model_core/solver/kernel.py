"""The compiled kernel. There is one for all models; numba specialises it from each declaration."""

import logging
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba import njit, types
from numba.extending import intrinsic
from numpy.typing import NDArray

from model_core.fingerprint import fingerprint
from model_core.library.models import MODELS
from model_core.model.declaration import TOTALS, Model
from model_core.model.expressions import Array
from model_core.solver import step
from model_core.solver.lanes import WIDTH, Rows
from model_core.solver.step import LEFT, STEP

Flags = NDArray[np.bool_]
Kernel = Callable[[NDArray[np.int64], Array, Array, Flags, Array, Array, Flags], None]

# A run that needs more steps than this is stiff, and LSODA is faster.
_STEPS_A_DAY, _SPARE_STEPS, _SMALLEST_STEP = 128, 4096, 2.0**-24

_SIGNATURE = "void(i8[::1], f8[:, :, ::1], f8[:, :, ::1], b1[::1], f8[:, :, ::1], f8[:, :, ::1], b1[::1])"


def _attempt_step(_: Any, name: Any, state: Any, slope: Any, terms: Any, clock: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        arrays = zip(signature.args[1:], arguments[1:], strict=True)
        rows = [Rows(builder, context.make_array(kind)(context, builder, array).data) for kind, array in arrays]
        step.attempt(MODELS[name.literal_value], *rows)

    return types.void(name, state, slope, terms, clock), emit


_attempt = intrinsic(prefer_literal=True)(_attempt_step)


def _source(model: Model) -> Kernel:
    name, code = model.name, fingerprint("model", "library/models", "solver")
    size, compartments, counts = len(model.index), len(model.names), len(TOTALS)
    in_hospital = tuple(model.index[name] for name in model.in_hospital)

    def integrate(
        last_rows: NDArray[np.int64],
        terms: Array,
        starts: Array,
        restarts: Flags,
        out: Array,
        summary: Array,
        stiff: Flags,
    ) -> None:
        """Fills `summary`, and as many last rows as `out` has after its first, and flags the runs that are stiff."""
        _ = code  # numba keys its cache on closure variables, but does not watch other source files
        runs, skipped_rows = out.shape[2], last_rows[-1] + 1 - out.shape[0]
        state, slope, lane_terms = np.zeros((size, WIDTH)), np.zeros((size, WIDTH)), np.zeros((terms.shape[1], WIDTH))
        clock, budget, so_far = np.zeros((2, WIDTH)), np.zeros(WIDTH, np.int64), np.zeros((2 * counts + 1, WIDTH))
        for first in range(0, runs, WIDTH):
            lanes = min(WIDTH, runs - first)
            for lane in range(lanes):
                clock[STEP, lane], budget[lane] = 1.0, _SPARE_STEPS
                for i in range(size):
                    state[i, lane], slope[i, lane] = out[0, i, first + lane], 0.0
                for i in range(counts):
                    so_far[i, lane] = state[compartments + i, lane]
            row = 0
            for segment in range(len(last_rows)):
                for lane in range(lanes):
                    for i in range(terms.shape[1]):
                        lane_terms[i, lane] = terms[segment, i, first + lane]
                    for i in range(compartments if restarts[segment] else 0):
                        state[i, lane] = starts[segment, i, first + lane]
                    for i in range(counts, 2 * counts + 1):
                        so_far[i, lane] = 0.0
                renewing = True
                while renewing or row <= last_rows[segment]:
                    # The slope is renewed, and row 0 read, by a pass of no length.
                    for lane in range(lanes):
                        clock[LEFT, lane] = 0.0 if renewing or stiff[first + lane] else 1.0
                        budget[lane] += 0 if renewing else _STEPS_A_DAY
                    busy = True
                    while busy:
                        _attempt(name, state, slope, lane_terms, clock)
                        busy = False
                        for lane in range(lanes):
                            if clock[LEFT, lane] > 0:
                                busy = True
                                budget[lane] -= 1
                                if budget[lane] < 0 or clock[STEP, lane] < _SMALLEST_STEP:
                                    stiff[first + lane], clock[LEFT, lane] = True, 0.0
                    if row == 0 or not renewing:
                        for lane in range(WIDTH):
                            load = 0.0
                            for i in in_hospital:
                                load += state[i, lane]
                            so_far[2 * counts, lane] = max(so_far[2 * counts, lane], load)
                            for i in range(counts):
                                daily = state[compartments + i, lane] - so_far[i, lane]
                                so_far[counts + i, lane] = max(so_far[counts + i, lane], daily)
                                so_far[i, lane] = state[compartments + i, lane]
                        for i in range(size if row > skipped_rows else 0):
                            for lane in range(lanes):
                                out[row - skipped_rows, i, first + lane] = state[i, lane]
                        row += 1
                    renewing = False
                for i in range(2 * counts + 1):
                    for lane in range(lanes):
                        summary[segment, i, first + lane] = so_far[i, lane]

    integrate.__qualname__ = f"integrate_{name}"  # a cache file each, so that processes cannot mix them up
    return integrate


@cache
def kernel(model: Model) -> Kernel:
    """The kernel for a model, compiled once and then loaded from numba's cache."""
    compiled: Kernel
    try:
        compiled = njit(_SIGNATURE, nogil=True, cache=True)(_source(model))
    except (RuntimeError, OSError) as error:
        logging.getLogger(__name__).warning("The solver is compiled anew, as it cannot be cached: %s", error)
        compiled = njit(_SIGNATURE, nogil=True)(_source(model))
    return compiled


def assembly(model: Model) -> str:
    """The kernel's machine code, compiled afresh, as numba cannot show what it loaded from its cache."""
    return "".join(njit(_SIGNATURE, nogil=True)(_source(model)).inspect_asm().values())
