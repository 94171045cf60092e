"""One day of one run, as events among whole people.

In each step, a flow with few events is simulated exactly, by Gillespie's direct method. Those with many leap over the
step at once, half-way through it, by the weak trapezoidal method (Anderson and Koyama 2012). Both that and the
splitting are of second order. Where nothing leaps, the day is exact.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import inf
from operator import add
from typing import Any, TypeVar

from model_core.model.declaration import TIME, Model
from model_core.model.program import Program
from model_core.solver.emitting import WHOLE, Emitter, Whole
from model_core.solver.equations import LOWEST_RATE
from model_core.solver.events.dice import Dice
from model_core.solver.events.formulas import formulas
from model_core.solver.events.memory import Memory, Scratch, as_number, loop, whole_part
from model_core.solver.functions import FUNCTIONS
from model_core.solver.lanes import DOUBLE, Lanes

T = TypeVar("T")

TURNOVER = 0.25
"""The part of a compartment's people who may be expected to leave it in one leap."""
MANY = 6
"""A flow leaps if it expects more events than this in the step, which takes about 25 people in its compartment."""
MOST_IN_A_DAY = 1e14
"""With more events than this, counts would soon be too large to hold exactly."""
_SEASONAL_PACE = 16 * TURNOVER
"""Where a formula uses `t`, a day has at least 16 steps."""
_WORK_OF_A_STEP = 3
"""It takes about as long as so many events."""


def moves(model: Model) -> list[tuple[int, int, int]]:
    """For each flow, the places in the state of its source, its target and its running total.

    Two places after the state stand for none: one that never runs out of people, and one that is never read.
    """
    outside, nowhere = len(model.index), len(model.index) + 1
    return [
        (
            model.index.get(flow.source or "", outside),
            model.index.get(flow.target or "", nowhere),
            model.index.get(f"cumulative_{flow.counts}", nowhere),
        )
        for flow in model.flows
    ]


class Stepper:
    """Each method emits the code that does what it says."""

    def __init__(self, model: Model, emitter: Emitter, scratch: Scratch, moves: Any, most_work: Lanes) -> None:
        self._model, self._formulas, self._emitter, self._builder = model, formulas(model), emitter, emitter.builder
        self._moves, self._most_work, self._dice = moves, most_work, Dice(emitter.builder, scratch)
        self.state, self.work = scratch.take(len(model.index) + 2), scratch.take()
        self.coefficients = scratch.take(len(self._formulas.coefficient_names))
        self._held, self._slopes = scratch.take(len(self._formulas.held_names)), scratch.take(len(model.signals))
        self._is_exact, self._events, self._events_before = (scratch.take(len(model.flows)) for _ in range(3))
        self._time, self._step, self._day_left, self._half_left, self._leaping = (scratch.take() for _ in range(5))
        self._places = {
            **{name: (self.state, i) for name, i in model.index.items()},
            **{name: (self.coefficients, i) for i, name in enumerate(self._formulas.coefficient_names)},
            **{name: (self._held, i) for i, name in enumerate(self._formulas.held_names)},
            TIME: (self._time, 0),
        }

    def begin(self, stream: Whole) -> None:
        self._dice.begin(stream)
        self.state[len(self._model.index)] = inf
        self.work.set(0)

    def advance(self, end: Lanes, give_up: Callable[[], None]) -> None:
        """By one day, to the time `end`. `give_up` emits what follows a rate with no value, or too much work."""
        builder = self._builder
        self._day_left.set(1)
        with loop(builder) as only_while:
            self._time.set(end - self._day_left.value)
            with self._emitter.counting(WHOLE(0), WHOLE(2)) as half:
                self._store(self._formulas.held, self._held)
                with builder.if_else(builder.icmp_signed("==", half, WHOLE(0))) as (at_the_start, half_way):
                    with at_the_start:
                        self._plan(give_up)
                    with half_way, builder.if_then((self._leaping.value > 0).value):
                        self._leap()
                self._one_by_one(self._step.value * 0.5)
                self._time.set(self._time.value + self._step.value * 0.5)
            with builder.if_then((self.work.value > self._most_work).value, likely=False):
                give_up()
            self._day_left.set(self._day_left.value - self._step.value)
            only_while(self._day_left.value > 0)

    def _plan(self, give_up: Callable[[], None]) -> None:
        """Chooses the step's length, and the flows that leap."""
        found, builder, left = self._formulas, self._builder, self._day_left.value
        pace_of_disease, pace, busiest, fewest, total = self._run(found.watched)
        with builder.if_then(builder.not_(((fewest > LOWEST_RATE) & (total < MOST_IN_A_DAY)).value), likely=False):
            give_up()
        for slope in self._store(found.slopes, self._slopes):
            pace = abs(slope).at_least(pace)
        pace = pace.at_least(_SEASONAL_PACE if self._model.depends_on_time else 0)

        def step_at(pace: Lanes) -> Lanes:
            """The rest of the day in equal parts."""
            return left / (whole_part((left * pace * (1 / TURNOVER)).at_most(1e15)) + 1)

        # While the disease's flows are all exact, its own pace sets no limit.
        shorter = step_at(pace_of_disease.at_least(pace))
        is_large = busiest * shorter > MANY
        self._step.set(step := is_large.choose(shorter, step_at(pace)))
        many = step.constant(MANY) / step
        many_of_disease = is_large.choose(many, inf)
        flags = [
            (events > (many_of_disease if of_disease else many)).choose(0, 1)
            for events, of_disease in zip(self._run(found.events), found.of_disease, strict=True)
        ]
        for number, is_exact in enumerate(flags):
            self._is_exact[number] = is_exact
        self._leaping.set(-_running_sums(flags)[-1] + len(flags))
        self.work.set(self.work.value + self._leaping.value * 2 + _WORK_OF_A_STEP)

    def _one_by_one(self, days: Lanes) -> None:
        """The events of the flows that do not leap. The signals move on between them."""
        builder, left = self._builder, self._half_left
        left.set(days)
        with loop(builder) as only_while:
            exponential = self._dice.exponential()
            rates = [events * self._is_exact[i] for i, events in enumerate(self._run(self._formulas.events))]
            *sums, total = _running_sums(rates)
            wait = (total > 0).choose(exponential / total, inf)
            self._move_signals(wait.at_most(left.value))
            only_while((wait < left.value) & (self.work.value < self._most_work + 1))
            left.set(left.value - wait)
            self.work.set(self.work.value + 1)
            chosen = self._dice.uniform() * total
            passed = [builder.zext((so_far < chosen).value, WHOLE) for so_far in sums]
            self._move(_running_sums([WHOLE(0), *passed], builder.add)[-1], days.constant(1))

    def _move_signals(self, days: Lanes) -> None:
        """To second order, as the people hold still meanwhile."""
        for number, change in enumerate(self._run(self._formulas.changes)):
            place = len(self._model.names) + number
            self.state[place] = self.state[place] + change * days * (self._slopes[number] * days * 0.5 + 1)

    def _leap(self) -> None:
        """In two halves. The second has the rates that the first led to, carried on as far again."""
        builder = self._builder
        with self._emitter.counting(WHOLE(0), WHOLE(2)) as half:
            self._store(self._formulas.events, self._events)
            is_second = as_number(builder, half) > 0
            with (
                self._emitter.counting(WHOLE(0), WHOLE(len(self._model.flows))) as flow,
                builder.if_then(self._is_exact[flow].equals(0).value),
            ):
                now = self._events[flow]
                rate = is_second.choose(now * 2 - self._events_before[flow], now)
                self._events_before[flow] = now
                self._move(flow, self._dice.poisson(rate * self._step.value * 0.5))

    def _move(self, flow: Whole, people: Lanes) -> None:
        """No more than are there, so nobody is created."""
        builder, state = self._builder, self.state
        first = builder.mul(flow, WHOLE(3))
        source, *gainers = (self._emitter.whole_at(self._moves, builder.add(first, WHOLE(i))) for i in range(3))
        moved = people.at_most(state[source])
        state[source] = state[source] - moved
        for place in gainers:
            state[place] = state[place] + moved

    def _run(self, program: Program) -> list[Lanes]:
        known = {name: self._places[name][0][self._places[name][1]] for name in program.names}
        return program.run(known, FUNCTIONS, Lanes(self._builder, DOUBLE(0)).constant)

    def _store(self, program: Program, memory: Memory) -> list[Lanes]:
        values = self._run(program)
        for i, value in enumerate(values):
            memory[i] = value
        return values


def _running_sums(numbers: Sequence[T], plus: Callable[[T, T], T] = add) -> list[T]:
    """In halves, which a processor adds up side by side."""
    if len(numbers) <= 6:
        return list(accumulate(numbers, plus))
    middle = len(numbers) // 2
    first, second = _running_sums(numbers[:middle], plus), _running_sums(numbers[middle:], plus)
    return [*first, *(plus(first[-1], number) for number in second)]
