"""The compiled kernel for chance: the loops over runs and days around `step.Stepper`, emitted for one model."""

from functools import lru_cache
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.solver import compiler
from model_core.solver.emitting import WHOLE, Emitter, Whole
from model_core.solver.events.formulas import formulas
from model_core.solver.events.memory import Memory, Scratch, as_number
from model_core.solver.events.step import Stepper, moves

_compiling = Lock()


class Kernel:
    """Use `kernel`, which compiles each model once."""

    def __init__(self, model: Model) -> None:
        compiler.require_for_chance()
        writer = _Writer(model)
        self._code, self._scratch_size = writer.emitter.compiled(), writer.scratch.size
        self._moves = np.array(moves(model), np.int64)

    def __call__(
        self,
        days: NDArray[np.int64],
        coefficients: Array,
        starts: Array,
        streams: NDArray[np.uint64],
        states: Array,
        most_work: int,
    ) -> tuple[Array, Array]:
        """Fills the last rows of `states[run, row, state]`, one for each of the `days`, from the row before them.

        `days[day]` is the day's segment, and whether it begins with that segment's `starts[run, segment,
        compartment]`. `coefficients` are `[run, segment, coefficient]`.

        It returns each run's work, and the row on which it gave up, or else 0. It does no runs after such a one.
        """
        runs, rows, _ = states.shape
        report, scratch = np.zeros((runs, 2)), np.zeros(self._scratch_size)
        given = [np.ascontiguousarray(array) for array in (self._moves, days, streams, coefficients, starts)]
        addresses = (array.ctypes.data for array in (*given, states, report, scratch))
        self._code(*addresses, runs, starts.shape[1], rows - len(days), rows, most_work)
        return report[:, 0], report[:, 1]


def kernel(model: Model) -> Kernel:
    with _compiling:
        return _compiled(model)


@lru_cache(maxsize=32)
def _compiled(model: Model) -> Kernel:
    return Kernel(model)


class _Writer:
    def __init__(self, model: Model) -> None:
        self.model, self.emitter = model, Emitter(arrays=8, numbers=5)
        self.builder = builder = self.emitter.builder
        table, self.days, streams, *arrays, runs, self.segments, self.first_row, self.rows, most = (
            self.emitter.arguments
        )
        self.coefficients, self.starts, self.states, self.report, scratch = (Memory(builder, a) for a in arrays)
        self.scratch = Scratch(scratch)
        self.stepper = Stepper(model, self.emitter, self.scratch, table, as_number(builder, most))

        with self.emitter.counting(WHOLE(0), runs) as run:
            self.stepper.begin(self.emitter.whole_at(streams, run))
            _copy(self._row(run, builder.sub(self.first_row, WHOLE(1))), self.stepper.state, len(model.index))
            with self.emitter.counting(self.first_row, self.rows) as row:
                self._day(run, row)
            self._report(run)[0] = self.stepper.work.value

    def _day(self, run: Whole, row: Whole) -> None:
        builder, stepper, model = self.builder, self.stepper, self.model
        day = builder.mul(builder.sub(row, self.first_row), WHOLE(2))
        segment, restarts = (self.emitter.whole_at(self.days, builder.add(day, WHOLE(i))) for i in range(2))

        def of_segment(array: Memory, size: int) -> Memory:
            return self._line(array, run, self.segments, segment, size)

        def record() -> None:
            _copy(stepper.state, self._row(run, row), len(model.index))

        def give_up() -> None:
            record()
            self._report(run)[0], self._report(run)[1] = stepper.work.value, as_number(builder, row)
            builder.ret_void()

        count = len(formulas(model).coefficient_names)
        _copy(of_segment(self.coefficients, count), stepper.coefficients, count)
        with builder.if_then(builder.icmp_signed("!=", restarts, WHOLE(0))):
            _copy(of_segment(self.starts, len(model.names)), stepper.state, len(model.names))
        stepper.advance(as_number(builder, row), give_up)
        record()

    def _row(self, run: Whole, row: Whole) -> Memory:
        return self._line(self.states, run, self.rows, row, len(self.model.index))

    def _report(self, run: Whole) -> Memory:
        return self.report.after(self.builder.mul(run, WHOLE(2)))

    def _line(self, array: Memory, run: Whole, lines: Whole, line: Whole, size: int) -> Memory:
        """`array[run, line]`, where each run has so many `lines` of this `size`."""
        builder: Any = self.builder
        return array.after(builder.mul(builder.add(builder.mul(run, lines), line), WHOLE(size)))


def _copy(source: Memory, target: Memory, count: int) -> None:
    for i in range(count):
        target[i] = source[i]
