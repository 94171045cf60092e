"""Many variants of one scenario, reduced to their outcomes as they are solved."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextvars import copy_context
from math import ceil
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from model_core import deadline, limits, progress, solver
from model_core.analysis.outcomes import R_C
from model_core.analysis.reproduction import follows_from_run, numbers_held
from model_core.analysis.runs import Runs
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.checks import allowed_draws
from model_core.scenario.targets import Draws
from model_core.scenario.timeline import Period
from model_core.scenario.varied import Batch, assigned

T = TypeVar("T")

CHUNK_NUMBERS = 2**21
"""How many numbers of trajectory a thread holds at once: 16 MB."""
_CHUNK_DAYS, _CHUNK_RUNS = 2_000_000, 2**13
"""In one call of the kernel, between which a deadline is checked. As a rule it takes under 0.1 s.

Smaller chunks cost more, since each needs some milliseconds of Python, for which the threads must take turns.
"""
_CHECKED_AT_ONCE = 2**14


def count(draws: Draws) -> int:
    return len(next(iter(draws.values())))


def subset(draws: Draws, which: slice | NDArray[np.bool_]) -> Draws:
    return {target: values[which] for target, values in draws.items()}


def allowed(scenario: Scenario, draws: Draws) -> NDArray[np.bool_]:
    """Which draws give a scenario that can be run."""
    fine = np.ones(count(draws), dtype=np.bool_)
    for first in range(0, len(fine), _CHECKED_AT_ONCE):
        deadline.check()
        chunk = slice(first, first + _CHECKED_AT_ONCE)
        with np.errstate(invalid="ignore", over="ignore"):
            fine[chunk] = allowed_draws(Batch.of(scenario, subset(draws, chunk)))
    for values in draws.values():
        fine &= np.isfinite(values)
    return fine


def check(scenario: Scenario, draws: Draws) -> None:
    """Refuses too many draws, or names the first that cannot be run."""
    if count(draws) > limits.SAMPLES:
        raise InputError(Fact("analysis.too-many-draws", count=count(draws), most=limits.SAMPLES))
    for row in np.flatnonzero(~allowed(scenario, draws)):
        try:
            assigned(scenario, {target: float(values[row]) for target, values in draws.items()})
        except InputError as error:
            raise InputError(Fact("analysis.in-draw", number=int(row) + 1, problem=error.fact)) from None


def reduced(scenario: Scenario, draws: Draws, reduce: Callable[[Runs], Array], *, series: bool = True) -> Array:
    """Solves allowed draws a chunk at a time, on all cores. `reduce` returns an array whose last axis is the run.

    If it reads outcomes alone and no `series`, chunks can be larger.
    """
    threads, runs, model = solver.threads(), count(draws), scenario.declaration
    segments = 2 + len(Runs.of(Batch.of(scenario, subset(draws, slice(1)))).course)
    held = segments * (len(model.parameters) + 2 * len(model.index)) + series * (scenario.days + 1) * len(model.index)
    most = max(min(CHUNK_NUMBERS // max(held, numbers_held(model)), _CHUNK_DAYS // scenario.days, _CHUNK_RUNS), 1)
    turns = max(ceil(runs / (most * threads)), 1)  # the same number for each thread, so that none waits at the end
    size = max(ceil(runs / (turns * threads)), 32)

    def solve(first: int) -> Array:
        deadline.check()  # R_c alone never reaches the solver, which checks too
        batch = Batch.of(scenario, subset(draws, slice(first, first + size)))
        return np.array(reduce(Runs.of(batch)))

    return np.concatenate(list(on_all_cores(solve, range(0, runs, size))), axis=-1)


def on_all_cores(work: Callable[[int], T], chunks: Sequence[int]) -> Iterator[T]:
    """The result of each chunk, in order. Their progress is reported as one."""
    report, done, is_wanted = progress.listener(), dict.fromkeys(chunks, 0.0), True

    def reporting(chunk: int) -> T:
        def advanced(share: float, doing: Fact = progress.SOLVING) -> None:
            if not is_wanted:  # after Ctrl-C or another chunk's error, which would otherwise wait for this one
                raise CancelledError
            done[chunk] = max(done[chunk], share)
            report(sum(done.values()) / len(done), doing)

        with progress.told_to(advanced):
            result = work(chunk)
        advanced(1)
        return result

    report(0, progress.SOLVING)
    if (threads := solver.threads()) == 1 or len(chunks) == 1:
        yield from map(reporting, chunks)
        return
    # The kernels release the GIL. A pool that lives no longer than the call is safe across a fork.
    context = copy_context()  # which carries the deadline
    with ThreadPoolExecutor(threads) as pool:
        try:
            yield from pool.map(lambda chunk: context.copy().run(reporting, chunk), chunks)
        finally:
            is_wanted = False


def outcomes(scenario: Scenario, draws: Draws, names: Sequence[str], day: float, period: Period | None = None) -> Array:
    """`[outcome, run]` for a period, or else for the whole run, with the R_c of its first period."""
    first = timeline.period(scenario)
    series = R_C in names and follows_from_run(scenario.declaration, period or first)

    def read(runs: Runs) -> Array:
        return np.stack(
            [runs.control_number(period or first, day) if n == R_C else runs.outcome(n, period) for n in names]
        )

    return reduced(scenario, draws, read, series=series) if count(draws) else np.empty((len(names), 0))
