"""Solves a scenario, or a batch of variants of it."""

from collections.abc import Iterable, Sequence
from hashlib import sha256

import numpy as np

from model_core import deadline
from model_core.library.models import MODELS
from model_core.model.declaration import TOTALS, Model
from model_core.model.expressions import Array, Value
from model_core.resources import cached
from model_core.scenario import Scenario
from model_core.scenario.timeline import Segment, full_state
from model_core.solver import equations

_warm: set[Model] = set()


def solve(scenario: Scenario, segments: Sequence[Segment], runs: int = 1) -> Array:
    """The state at the end of each day, as `[row, compartment or running total, run]`."""
    return _Batch(scenario, segments, runs, rows=segments[-1].last_row + 1).solved()[0]


def summarize(scenario: Scenario, segments: Sequence[Segment], runs: int) -> Array:
    """`[segment, figure, run]`, with no trajectory ever held.

    The figures are the running totals at the segment's end, their largest daily rises, and the most in hospital.
    """
    return _Batch(scenario, segments, runs, rows=2).solved()[1]


class _Batch:
    """A scenario as the arrays that the kernel takes."""

    def __init__(self, scenario: Scenario, segments: Sequence[Segment], runs: int, rows: int) -> None:
        self.model = model = scenario.declaration
        self.last_rows = np.array([segment.last_row for segment in segments], dtype=np.int64)
        self.restarts = np.array([segment.restart is not None for segment in segments])
        self.terms = np.empty((len(segments), equations.term_count(model), runs))
        self.starts = np.zeros((len(segments), len(model.names), runs))
        for i, segment in enumerate(segments):
            _fill(self.terms[i], equations.terms(model, segment.values))
            if segment.restart is not None:
                _fill(self.starts[i], full_state(scenario, segment.restart).values())
        self.out = np.empty((rows, len(model.index), runs))
        totals = [scenario.initial.get(name, 0.0) for name in TOTALS]
        _fill(self.out[0], [*full_state(scenario, scenario.initial).values(), *totals])

    def solved(self) -> tuple[Array, Array]:
        # Imported here because numba is slow to load, and many commands do not need it.
        from model_core.solver.kernel import kernel

        if self.out.shape[2] > 1:  # a page that ran out of time must still draw its panel
            deadline.check()
        rows, _, runs = self.out.shape
        summary, stiff = np.empty((len(self.last_rows), 2 * len(TOTALS) + 1, runs)), np.zeros(runs, dtype=np.bool_)
        kernel(self.model)(self.last_rows, self.terms, self.starts, self.restarts, self.out, summary, stiff)
        _warm.add(self.model)
        equations.refuse_overflow(self.out[-1])
        for run in np.flatnonzero(stiff).tolist():
            states = self._stiff(run)
            self.out[1:, :, run], summary[..., run] = states[1 - rows :], self._summary(states)
        return self.out, summary

    def _stiff(self, run: int) -> Array:
        inputs = (self.last_rows, self.terms[..., run], self.starts[..., run], self.restarts, self.out[0, :, run])

        def slowly() -> Array:
            from model_core.solver import stiff

            states = np.tile(inputs[-1], (self.last_rows[-1] + 1, 1))
            stiff.integrate(self.model, *inputs[:-1], states)
            return states

        return cached(["stiff", self.model.name, sha256(b"".join(a.tobytes() for a in inputs)).hexdigest()], slowly)

    def _summary(self, states: Array) -> Array:
        totals, firsts = states[:, len(self.model.names) :], np.r_[0, self.last_rows[:-1] + 1]
        load = sum(states[:, self.model.index[name]] for name in self.model.in_hospital)
        peaks = np.maximum.reduceat(np.c_[np.diff(totals, axis=0, prepend=totals[:1]), load], firsts)
        return np.hstack([totals[self.last_rows], peaks])


def _fill(rows: Array, values: Iterable[Value]) -> None:
    for i, value in enumerate(values):
        rows[i] = value


def warm_up() -> None:
    """Compiles or loads the kernel for every model, so that no user waits for it."""
    from model_core.solver.kernel import kernel

    for model in MODELS.values():
        kernel(model)
        _warm.add(model)


def is_warm(model: Model) -> bool:
    """Whether this process has loaded the model's kernel, which takes far longer than a run."""
    return model in _warm
