"""The compiled kernel: the loops over runs, segments and days around `step.Stepper`, emitted for one model."""

from functools import lru_cache
from threading import Lock
from typing import Any

from llvmlite import ir

from model_core.model.declaration import Model
from model_core.solver.emitting import WHOLE, Block, Emitter, MachineCode, Whole
from model_core.solver.equations import counted, figures_of
from model_core.solver.lanes import VECTOR, WIDTH, Lanes
from model_core.solver.step import Stepper


def kernel(model: Model) -> MachineCode:
    """It takes the addresses of these arrays, and then the numbers of segments, of runs, of rows to leave out of
    `states`, and of rows in `counts`.

    - `rows[segment]`, its origin and its last row, and whether it restarts
    - `values[segment, parameter, run]` and `starts[segment, compartment, run]`
    - `states[row, state, run]`, which holds the first state, and gets as many of the last as it has room for
    - `counts[row, figure, run]`, which gets the totals and the people in hospital, if it has any rows
    - `summary[segment, figure, run]`, which gets the totals, their largest daily rises, and the most in hospital
    - `unsolved[run]`, which gets 1 for a run that is too stiff, or has a rate that is negative or no number
    """
    with _lock_of(model):
        return _compiled(model)


@lru_cache(maxsize=32)
def _lock_of(_: Model) -> Lock:
    """The threads of a batch wait for one of them to compile, and those on other models do not."""
    return Lock()


@lru_cache(maxsize=32)
def _compiled(model: Model) -> MachineCode:
    return _Writer(model).emitter.compiled()


class _Writer:
    def __init__(self, model: Model) -> None:
        self.model, self.emitter = model, Emitter(arrays=7, numbers=4)
        self.builder = self.emitter.builder
        self.rows, *arrays, segments, runs, self.rows_left_out, self.rows_counted = self.emitter.arguments
        self.stepper = Stepper(model, self.emitter)
        self.figures = figures_of(model)
        self.so_far = self.emitter.variables(self.figures)
        lines = (len(model.parameters), len(model.names), len(model.index), len(counted(model)), self.figures, 1)

        with self.emitter.counting(WHOLE(0), runs, WIDTH) as first:
            lanes = Lanes(self.builder, ir.Constant(VECTOR, list(map(float, range(WIDTH)))))
            in_use = lanes < self.emitter.in_every_lane(self.builder.sub(runs, first))
            blocks = [Block(self.builder, *pair, runs, first, in_use) for pair in zip(arrays, lines, strict=True)]
            self.values, self.starts, self.states, self.counts, self.summary, unsolved = blocks
            self.stepper.begin([self.states[WHOLE(0), i] for i in model.index.values()], in_use)
            for i, name in enumerate(model.totals):
                self.so_far[i] = self.stepper.state[model.index[name]]
            with self.emitter.counting(WHOLE(0), segments) as segment:
                self._segment(segment)
            unsolved[WHOLE(0), 0] = self.stepper.given_up

    def _segment(self, segment: Whole) -> None:
        builder, stepper, model = self.builder, self.stepper, self.model
        origin, last_row, restarts = (
            self.emitter.whole_at(self.rows, builder.add(builder.mul(segment, WHOLE(3)), WHOLE(i))) for i in range(3)
        )
        with builder.if_then(self._differ(restarts, WHOLE(0))):
            for i in range(len(model.names)):
                stepper.state[i] = self.starts[segment, i]
        parameters = {name: self.values[segment, i] for i, name in enumerate(model.parameters)}
        stepper.use(parameters, self.emitter.in_every_lane(origin))
        for i in range(len(model.totals), self.figures):
            self.so_far[i] = Lanes.of(builder, 0)

        # Only the first segment has its origin among its rows: row 0, which is read as it is.
        first_row = builder.select(self._differ(segment, WHOLE(0)), builder.add(origin, WHOLE(1)), origin)
        with self.emitter.counting(first_row, builder.add(last_row, WHOLE(1))) as row:
            with builder.if_then(self._differ(row, origin)):
                stepper.advance(self.emitter.in_every_lane(row))
            self._record(row)
        for i in range(self.figures):
            self.summary[segment, i] = self.so_far[i]

    def _record(self, row: Whole) -> None:
        model, state, so_far, counts = self.model, self.stepper.state, self.so_far, len(self.model.totals)
        figures = [state[model.index[name]] for name in model.totals]
        for i, now in enumerate(figures):
            so_far[counts + i], so_far[i] = so_far[counts + i].at_least(now - so_far[i]), now
        if model.in_hospital:
            first, *others = (state[model.index[name]] for name in model.in_hospital)
            figures.append(sum(others, first))
            so_far[2 * counts] = so_far[2 * counts].at_least(figures[-1])
        with self.builder.if_then(self.builder.icmp_signed("<", row, self.rows_counted)):
            for i, figure in enumerate(figures):
                self.counts[row, i] = figure
        kept = self.builder.sub(row, self.rows_left_out)
        with self.builder.if_then(self.builder.icmp_signed(">", kept, WHOLE(0))):
            for i in model.index.values():
                self.states[kept, i] = state[i]

    def _differ(self, left: Whole, right: Whole) -> Any:
        return self.builder.icmp_signed("!=", left, right)
