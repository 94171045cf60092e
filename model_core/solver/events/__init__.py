"""Simulates a scenario's flows as chance events among whole people."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model_core import deadline
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array, Values
from model_core.scenario.schema import Entries
from model_core.scenario.timeline import Segment, full_state, initial_state
from model_core.solver import compiler, solve
from model_core.solver.events.formulas import formulas
from model_core.solver.faults import faults, on_day, runaway, too_fast

Streams = NDArray[np.uint64]
"""Where each run's random numbers begin. The same stream gives the same run."""

_EXACT_FRACTION = 2.0**-16
"""A multiple of this loses no digit when whole numbers are added to it, and taken away again."""


class TooManyEventsError(InputError):
    """A run had more than it was allowed."""


class Simulated(NamedTuple):
    states: Array
    """At the end of each day, as `[row, compartment or signal or running total, run]`."""
    work: Array
    """Each run's events. A flow's leap counts as two, and a step as three."""


def streams(seed: int, runs: int) -> Streams:
    """More runs begin with the same ones as fewer."""
    return np.asarray(np.random.PCG64(seed).random_raw(runs), np.uint64)


@cache
def check_available() -> None:
    """A yes is kept, since asking waits for any thread that is compiling. Each new kernel asks again."""
    compiler.require_for_chance()


def simulate(scenario: Entries, segments: Sequence[Segment], streams: Streams, most_work: int) -> Simulated:
    """Chance begins after any today. The days up to it have happened, and so follow the equations."""
    check_available()
    from model_core.solver.events.kernel import kernel  # which needs LLVM

    deadline.check()
    model, runs = scenario.declaration, len(streams)
    ahead = [segment for segment in segments if segment.last_row >= scenario.past_rows]
    luck = (streams >> np.uint64(12)).astype(np.float64) * 2.0**-52
    states = np.empty((runs, scenario.days + 1, len(model.index)))
    origin = _fill_the_past(states, scenario, segments[: len(segments) - len(ahead)], luck)

    starts = np.zeros((runs, len(ahead), len(model.names)))
    for number, segment in enumerate(ahead):
        if segment.restart is not None:
            starts[:, number] = whole_people(model, _by_run(full_state(scenario, segment.restart), runs), luck)
    rows = np.arange(origin + 1, scenario.days + 1)
    in_segment = np.searchsorted([segment.last_row for segment in ahead], rows)
    restarts = np.isin(rows, [segment.first_row for segment in ahead if segment.restart is not None])
    days = np.stack([in_segment, restarts], axis=1).astype(np.int64)

    work, gave_up = kernel(model)(days, _coefficients(model, ahead, runs), starts, streams, states, most_work)

    def known_on(run: int, row: int) -> Values:
        values = ahead[in_segment[max(row - origin - 1, 0)]].values
        known = {name: float(np.broadcast_to(value, runs)[run]) for name, value in values.items()}
        return known | dict(zip(model.index, states[run, row].tolist(), strict=True)) | {TIME: row}

    for run in np.flatnonzero(gave_up).tolist():
        row = int(gave_up[run])
        raise _why_not(scenario, known_on(run, row), row, most_work if work[run] > most_work else None)
    for run in np.flatnonzero(~np.isfinite(states[:, -1]).all(axis=1)).tolist():
        row = int(np.isfinite(states[run]).all(axis=1).argmin())
        fault = next(faults(model, known_on(run, row)), None) or too_fast(model, known_on(run, row - 1))
        raise on_day(scenario.start + timedelta(row), fault, by_chance=True)
    return Simulated(states.transpose(1, 2, 0), work)


def whole_people(model: Model, counts: Array, luck: Array) -> Array:
    """Rounds `[run, compartment]` at random: 2.3 people are 3 in 30% of runs, and 2 in the rest.

    The fractions are laid end to end, the infected first, and one uniform number for each run marks every whole
    step along them. So the mean of each count is kept, and the infected and the population are each within one.
    """
    order = np.argsort([name not in model.infected for name in model.names], kind="stable")
    whole = np.floor(counts)
    so_far = np.cumsum((counts - whole)[:, order], axis=1).round(9)
    whole[:, order] += np.diff(np.floor(so_far + luck[:, None]), axis=1, prepend=0)
    return np.asarray(whole)


def _fill_the_past(states: Array, scenario: Entries, past: Sequence[Segment], luck: Array) -> int:
    """Returns the row from which chance goes on."""
    model, runs, origin = scenario.declaration, len(states), max(scenario.past_rows - 1, 0)
    totals, people = slice(len(model.index) - len(model.totals), None), slice(len(model.names))
    if origin:
        states[:, : origin + 1] = solve(scenario, past, runs).transpose(2, 0, 1)
    else:
        states[:, 0] = _by_run(initial_state(scenario), runs)
    unit = _EXACT_FRACTION if scenario.today else 1
    states[:, : origin + 1, totals] = np.rint(states[:, : origin + 1, totals] / unit) * unit
    states[:, origin, people] = whole_people(model, states[:, origin, people], luck)
    return origin


def _by_run(values: Values, runs: int) -> Array:
    return np.stack([np.broadcast_to(value, runs) for value in values.values()], axis=1, dtype=float)


def _coefficients(model: Model, segments: Sequence[Segment], runs: int) -> Array:
    program = formulas(model).coefficients
    values = np.empty((len(program.names), runs, len(segments)))
    for number, segment in enumerate(segments):
        for i, name in enumerate(program.names):
            values[i, :, number] = segment.values[name]
    found = program(dict(zip(program.names, values, strict=True)))
    return np.stack(found, axis=-1) if found else np.zeros((runs, len(segments), 1))


def _why_not(scenario: Entries, known: Values, row: int, limit_passed: int | None) -> InputError:
    when = scenario.start + timedelta(row)
    if fault := next(faults(scenario.declaration, known), None):
        return on_day(when, fault, by_chance=True)
    if limit_passed:
        return TooManyEventsError(Fact("solver.too-many-events", when=when, most=limit_passed))
    return on_day(when, runaway(scenario.declaration, known), by_chance=True)
