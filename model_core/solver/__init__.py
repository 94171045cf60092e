"""Solves a scenario, or a batch of variants of it."""

from collections.abc import Callable, Iterable, Sequence
from datetime import timedelta
from hashlib import sha256
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from model_core import deadline, progress, resources
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.library.models import MODELS
from model_core.model.declaration import TIME, Model
from model_core.model.expressions import Array, Value
from model_core.scenario.schema import Entries
from model_core.scenario.timeline import Segment, full_state, initial_state
from model_core.solver import compiler, uncompiled
from model_core.solver.equations import counted, figures_of
from model_core.solver.faults import LARGEST, endless, faults, most_people, on_day, too_fast
from model_core.solver.timing import spikes

_SOLVING_SLOWLY = Fact("solver.solving-slowly")

_warm: WeakSet[Model] = WeakSet()
_is_uncompiled = False
"""Whether this process has found that it cannot compile."""


def solve(scenario: Entries, segments: Sequence[Segment], runs: int = 1) -> Array:
    """The state at the end of each day, as `[row, compartment or signal or running total, run]`."""
    return _Arrays(scenario, segments, runs, rows=segments[-1].last_row + 1).solved()[0]


def count(scenario: Entries, segments: Sequence[Segment], runs: int) -> dict[str, Array]:
    """The totals and the people in hospital, each as `[row, run]`. To store every state would double the time."""
    arrays = _Arrays(scenario, segments, runs, rows=2, rows_counted=segments[-1].last_row + 1)
    arrays.solved()
    return {name: arrays.counts[:, i] for i, name in enumerate(counted(arrays.model))}


def summarize(scenario: Entries, segments: Sequence[Segment], runs: int) -> Array:
    """`[segment, figure, run]`, with no trajectory ever held.

    The figures are the running totals at the segment's end, their largest daily rises, and the most in hospital if
    the model has one.
    """
    return _Arrays(scenario, segments, runs, rows=2).solved()[1]


class _Arrays:
    """A scenario as the arrays that the kernel takes."""

    def __init__(
        self, scenario: Entries, segments: Sequence[Segment], runs: int, rows: int, rows_counted: int = 0
    ) -> None:
        self.model, self.start = scenario.declaration, scenario.start
        for spike in spikes(self.model, segments) if runs == 1 else ():
            if spike.is_endless:
                raise on_day(self.start + timedelta(spike.row), endless(self.model, spike.place))
        self.rows = np.array([(max(s.first_row - 1, 0), s.last_row, s.restart is not None) for s in segments], np.int64)
        self.values = np.empty((len(segments), len(self.model.parameters), runs))
        self.starts = np.zeros((len(segments), len(self.model.names), runs))
        for i, segment in enumerate(segments):
            _fill(self.values[i], map(segment.values.__getitem__, self.model.parameters))
            if segment.restart is not None:
                _fill(self.starts[i], full_state(scenario, segment.restart).values())
        self.out = np.empty((rows, len(self.model.index), runs))
        self.counts = np.empty((rows_counted, len(counted(self.model)), runs))
        _fill(self.out[0], initial_state(scenario).values())

    def solved(self) -> tuple[Array, Array]:
        rows, _, runs = self.out.shape
        if runs > 1:  # a page that ran out of time must still draw its panel
            deadline.check()
        summary, unsolved = self._by_kernel(self.values, self.starts, self.out, self.counts)
        for run in np.flatnonzero(self._has_run_away(self.out[-1])).tolist():
            raise self._where_it_ran_away(run)
        for run in progress.through(np.flatnonzero(unsolved).tolist(), _SOLVING_SLOWLY):
            states = self._stiff(run)
            counts = self._counts(states)
            self.out[1:, :, run], self.counts[..., run] = states[1 - rows :], counts[: len(self.counts)]
            summary[..., run] = self._summary(counts)
        return self.out, summary

    def _by_kernel(self, values: Array, starts: Array, out: Array, counts: Array) -> tuple[Array, Array]:
        """Fills `out` and `counts`, and returns the summary and which runs it left unsolved."""
        model, (rows, _, runs) = self.model, out.shape
        summary, unsolved = np.empty((len(self.rows), figures_of(model), runs)), np.empty(runs)
        arrays = (self.rows, values, starts, out, counts, summary, unsolved)
        if runs and (compiled := _kernel(model)):
            numbers = len(self.rows), runs, int(self.rows[-1, 1]) + 1 - rows, len(counts)
            compiled(*(array.ctypes.data for array in arrays), *numbers)
        elif runs:
            uncompiled.integrate(model, *arrays)
        return summary, unsolved

    def _has_run_away(self, states: Array) -> NDArray[np.bool_]:
        """Of `[state, run]`, or `[state, row]`."""
        people = states[: len(self.model.names)]
        return np.asarray(~(abs(states).max(axis=0) < LARGEST) | (people.max(axis=0) >= most_people(self.model)))

    def _where_it_ran_away(self, run: int) -> InputError:
        """A batch may hold only each run's last day, so this one is solved again with all of them."""
        model, states = self.model, np.tile(self.out[0, :, run, None], (self.rows[-1, 1] + 1, 1, 1))
        self._by_kernel(self.values[..., run, None].copy(), self.starts[..., run, None].copy(), states, np.empty(0))
        row = int(self._has_run_away(states[..., 0].T).argmax())
        values = self.values[np.searchsorted(self.rows[:, 1], row), :, run]
        known = dict(zip((*model.parameters, *model.index, TIME), (*values, *states[row, :, 0], row), strict=True))
        return on_day(self.start + timedelta(row), next(faults(model, known), None) or too_fast(model, known))

    def _stiff(self, run: int) -> Array:
        inputs = (self.rows, self.values[..., run], self.starts[..., run], self.out[0, :, run])

        def slowly() -> Array:
            from model_core.solver import stiff

            states = np.tile(inputs[-1], (self.rows[-1, 1] + 1, 1))
            stiff.integrate(self.model, self.start, *inputs[:-1], states)
            return states

        digest = sha256(b"".join(array.tobytes() for array in inputs)).hexdigest()
        return resources.cached(["stiff", self.model.text, digest], slowly)

    def _counts(self, states: Array) -> Array:
        model, totals = self.model, states[:, -len(self.model.totals) :]
        in_hospital = [states[:, model.index[name]] for name in model.in_hospital]
        return np.c_[totals, sum(in_hospital)] if in_hospital else totals

    def _summary(self, counts: Array) -> Array:
        (totals, in_hospital), last_rows = np.hsplit(counts, [len(self.model.totals)]), self.rows[:, 1]
        peaking = np.c_[np.diff(totals, axis=0, prepend=totals[:1]), in_hospital]
        return np.hstack([totals[last_rows], np.maximum.reduceat(peaking, np.r_[0, last_rows[:-1] + 1])])


def _fill(rows: Array, values: Iterable[Value]) -> None:
    for i, value in enumerate(values):
        rows[i] = value


def _kernel(model: Model) -> Callable[..., None] | None:
    """None where it cannot be compiled."""
    global _is_uncompiled
    if _is_uncompiled:
        return None
    if model not in _warm and (obstacle := compiler.obstacle()):
        _is_uncompiled = True
        deadline.allow_for_a_slow_solver()
        resources.note(Fact("solver.uncompiled", obstacle=obstacle))
        return None
    from model_core.solver.kernel import kernel

    compiled = kernel(model)
    _warm.add(model)
    return compiled


def threads() -> int:
    """How many may share a batch of runs. Kernels run side by side, but NumPy's short steps would only take turns."""
    return 1 if _is_uncompiled else resources.threads()


def warm_up() -> None:
    """Compiles the kernel of every model that comes with epiheed, so that no user waits for it."""
    for model in MODELS.values():
        _kernel(model)


def is_warm(model: Model) -> bool:
    """Whether this process has compiled the model's kernel, which takes far longer than a run."""
    return model in _warm
