"""An outcome for many draws, and what moving one parameter at a time shows about it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from model_core.analysis import batch, outcomes
from model_core.analysis.runs import Runs
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.progress import Progress
from model_core.scenario import timeline
from model_core.scenario.targets import Draws
from model_core.sensitivity.request import Request

Flags = NDArray[np.bool_]

_TIMES, _R_C_DAYS = 25, 180
_CONFIRMING_BASES = 48
_BETWEEN_REPORTS = 8192


def times_of(request: Request) -> list[int]:
    """Campaign days for R_c, closer together early on; or else days of the period or run."""
    spread = np.linspace(0, 1, _TIMES)
    if request.outcome == outcomes.R_C:
        days = max(_R_C_DAYS, min(request.day, 1e6)) * spread**2
    else:
        period = timeline.period(request.scenario, request.phase)
        first, last = max(period.first_row, 1), period.last_row if request.phase else request.scenario.days
        days = min(first, last) + max(last - first, 0) * spread
    return sorted({round(day) for day in days.tolist()})


def respond(request: Request, draws: Draws, times: Sequence[int] = (), progress: Progress | None = None) -> Array:
    """`[row, run]`: the outcome, and then its series at each of `times`."""
    period = request.period

    def read(runs: Runs) -> Array:
        if request.outcome == outcomes.R_C:
            phase = period or timeline.period(request.scenario)
            numbers = np.stack([runs.control_number(phase, day) for day in (request.day, *times)])
            if np.isnan(numbers).any():
                raise InputError(Fact("sensitivity.no-r-c"))
            return numbers
        value = runs.outcome(request.outcome, period)[None]
        return np.vstack([value, runs.series(outcomes.series_of(request.outcome))[list(times)]]) if times else value

    count, parts = batch.count(draws), []
    size = _BETWEEN_REPORTS if progress else count
    for first in range(0, count, size):
        if progress:
            progress(first / count, Fact("jobs.runs-made", made=first, runs=count))
        parts.append(batch.reduced(request.scenario, batch.subset(draws, slice(first, first + size)), read))
    return np.concatenate(parts, axis=-1)


def unchanged(request: Request, values: Array) -> Flags:
    """Along the last axis, to within rounding; a simulated outcome also varies with the solver's choice of steps."""
    low, high = values.min(axis=-1), values.max(axis=-1)
    same: Flags = low >= high * (1 - np.copysign(1e-7 if request.simulated else 1e-12, high))
    return same


def moved_alone(request: Request, draws: Draws, times: Sequence[int] = ()) -> tuple[Flags, Flags]:
    """Which parameters have no effect, `[row, parameter]`, and which both raise and lower the outcome.

    Each crosses its range while the others are held at a few of the draws. One that seems to do nothing is
    tried again at many more.
    """
    everything = list(range(len(draws)))
    bases, steps = 6 if request.samples >= 500 else 3, min(max(150 // len(draws), 5), 25)
    lines = _lines(request, batch.subset(draws, slice(bases)), everything, steps, times)
    idle = np.array(unchanged(request, lines).all(axis=-1))
    if suspects := np.flatnonzero(idle[0]).tolist():
        again = _lines(request, batch.subset(draws, slice(_CONFIRMING_BASES)), suspects, 2, times)
        idle[:, suspects] &= unchanged(request, again).all(axis=-1)

    finite = np.minimum(lines[0], 1e300)
    relative = finite / np.maximum(finite.max(axis=-1, keepdims=True), 1e-300)
    moves = np.diff(relative, axis=-1)
    rise, fall = (np.maximum(sign * moves, 0).sum(axis=-1).mean(axis=-1) for sign in (1, -1))
    # The weaker direction counts if it moves the outcome by 1%, and by a tenth of what the stronger does.
    return idle, np.minimum(rise, fall) > np.maximum(0.01, 0.1 * np.maximum(rise, fall))


def _lines(request: Request, bases: Draws, which: list[int], steps: int, times: Sequence[int]) -> Array:
    """`[row, parameter, base, step]`. A step that breaks a constraint stays at its base."""
    spans, held = list(request.targets.values()), np.array(list(bases.values()))
    shape = (len(which), held.shape[1], steps)
    still = np.broadcast_to(held[:, None, :, None], (len(held), *shape))
    points = still.copy()
    # The inner steps are staggered from base to base, so that a narrow hump is not missed by them all.
    along = np.tile(np.linspace(0.01, 0.99, steps), (shape[1], 1))
    along[:, 1:-1] += np.linspace(-0.7, 0.7, shape[1])[:, None] / steps
    for line, i in enumerate(which):
        low, high = spans[i]
        points[i, line] = low + (high - low) * along

    def as_draws(values: Array) -> Draws:
        return dict(zip(bases, values.reshape(len(held), -1), strict=True))

    points = np.where(batch.allowed(request.scenario, as_draws(points)).reshape(shape), points, still)
    return respond(request, as_draws(np.sort(points, axis=-1)), times).reshape(-1, *shape)
