"""Turns a scenario's dates and layers into the values in force on each row of a run.

Row 0 is the initial state, and row d is the end of day d. Whatever starts on a date governs the day
that ends in that date's row. Everything here works alike on one number and on an array of draws.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise, takewhile

import numpy as np

from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.model.expressions import Value, Values, not_negative
from model_core.scenario.fitted import weeks_after
from model_core.scenario.intervention import Change
from model_core.scenario.schema import Entries
from model_core.scenario.uptake import Uptake, days_to_act, rate_to_reach

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """A phase as it falls within the run, or within the days after today."""

    number: int
    start: date
    end: date
    first_row: int
    last_row: int
    restart: Mapping[str, float] | None

    @property
    def rows(self) -> slice:
        return slice(self.first_row, self.last_row + 1)

    @property
    def origin(self) -> int:
        """The row after which this period's first day begins."""
        return max(self.first_row - 1, 0)


@dataclass(frozen=True)
class Segment:
    """Rows over which nothing changes."""

    start: date
    first_row: int
    last_row: int
    values: Values
    restart: Mapping[str, float] | None


def periods(scenario: Entries) -> list[Period]:
    """The periods that results cover. With a today, only the days after it. They keep their numbers."""
    first, *later = (period for period in whole_periods(scenario) if period.end >= scenario.first_day)
    if first.start < scenario.first_day:
        first = replace(first, start=scenario.first_day, first_row=scenario.past_rows, restart=None)
    return [first, *later]


def whole_periods(scenario: Entries) -> list[Period]:
    """The phases within the run, numbered from 1. Those on or before the start are part of the first."""
    later = [phase for phase in scenario.phases if scenario.start < phase.start <= scenario.end]
    starts = [scenario.start, *(phase.start for phase in later)]
    ends = [*(start - ONE_DAY for start in starts[1:]), scenario.end]
    restarts = [None, *(phase.restart for phase in later)]
    return [
        Period(number, start, end, (start - scenario.start).days, (end - scenario.start).days, restart)
        for number, (start, end, restart) in enumerate(zip(starts, ends, restarts, strict=True), 1)
    ]


def period(scenario: Entries, number: int | None = None) -> Period:
    """One of `periods`, by default the first."""
    found = periods(scenario)
    first, last = found[0].number, found[-1].number
    if number is None:
        return found[0]
    if number not in range(1, last + 1):
        if last == 1:
            raise InputError(Fact("scenario.only-one-phase", given=excerpt(number)))
        raise InputError(Fact("scenario.no-phase", given=excerpt(number), last=last))
    if number < first:
        raise InputError(Fact("scenario.phase-is-over", phase=number, today=scenario.today, first=first))
    return found[int(number) - first]


def days_of_r_c(scenario: Entries, period: Period) -> Period:
    """The days over which R_c follows a campaign. From today, they run on through later phases as far as a restart."""
    if not scenario.today or period.start != scenario.first_day:
        return period
    for following in takewhile(lambda later: later.restart is None, periods(scenario)[1:]):
        period = replace(period, end=following.end, last_row=following.last_row)
    return period


def segments(scenario: Entries) -> list[Segment]:
    restarts = {found.start: found.restart for found in whole_periods(scenario)}
    starts = sorted({*restarts, *(d for d in change_dates(scenario) if scenario.start < d <= scenario.end)})
    rows = [*((start - scenario.start).days for start in starts), scenario.days + 1]
    plain = [
        Segment(start, rows[i], rows[i + 1] - 1, values_on(scenario, start), restarts.get(start))
        for i, start in enumerate(starts)
    ]
    return with_campaigns_in_force(scenario, plain)


def with_campaigns_in_force(scenario: Entries, plain: list[Segment]) -> list[Segment]:
    """Campaigns act on top of everything else, and cut the segments into their steps."""
    if not scenario.campaigns:
        return plain
    uptake = Uptake(scenario)
    return [
        replace(one, values=uptake.step(one.start, one.last_row + 1 - max(one.first_row, 1), one.values))
        for one in _cut(scenario, plain, uptake.step_starts())
    ]


def with_outlook(scenario: Entries, plain: list[Segment]) -> list[Segment]:
    """As they are solved: a fit expects transmission to go on changing in the weeks after its last report.

    That is no part of anybody's plan, so controls and R_c go by the plain segments.
    """
    if not (scenario.fit and (walk := scenario.walk) and walk.outlook):
        return plain
    name, found = walk.transmission, []
    starts = weeks_after(scenario.fit.last, len(walk.outlook))
    factors, highest = (1, *walk.outlook), scenario.declaration.parameters[name].allowed[1]
    for one in _cut(scenario, plain, starts):
        value = np.minimum(one.values[name] * factors[bisect_right(starts, one.start)], highest)
        found.append(replace(one, values={**one.values, name: value}))
    return found


def _cut(scenario: Entries, whole: list[Segment], starts: Iterable[date]) -> Iterator[Segment]:
    """So that one begins on each of these dates."""
    rows = sorted({(start - scenario.start).days for start in starts})
    for segment in whole:
        within = rows[bisect_right(rows, segment.first_row) : bisect_right(rows, segment.last_row)]
        for first, following in pairwise([segment.first_row, *within, segment.last_row + 1]):
            restart = segment.restart if first == segment.first_row else None
            yield Segment(scenario.start + timedelta(first), first, following - 1, segment.values, restart)


def new_values(timeline: Iterable[Segment]) -> Iterator[tuple[Segment, Values]]:
    """Each segment, with those of its values that are not the very ones of the segment before."""
    before: Values = {}
    for segment in timeline:
        yield segment, {name: value for name, value in segment.values.items() if value is not before.get(name)}
        before = segment.values


def change_dates(scenario: Entries) -> set[date]:
    """The dates on which a slider or a dated change starts or no longer holds."""
    starts = {scenario.first_day, *(change.start for change in scenario.changes)}
    ends = {change.end for change in scenario.changes if change.end}
    ends |= {_days_to_reach(scenario, change)[1] for change in scenario.changes if change.reach}
    return starts | {end + ONE_DAY for end in ends}


def _days_to_reach(scenario: Entries, change: Change) -> tuple[date, date]:
    assert change.end, "a change with reach has an end"
    return days_to_act(scenario, change.start, change.end)


def in_force(change: Change, when: date) -> bool:
    return change.start <= when and (change.end is None or when <= change.end)


def phases_begun(scenario: Entries, when: date) -> int:
    return bisect_right(scenario.phases, when, key=lambda phase: phase.start)


def values_on(scenario: Entries, when: date, changes: Iterable[Change] | None = None) -> dict[str, Value]:
    """Every parameter on a date: values are set in layers, the last winning; `reach` is added; factors multiply.

    `changes` narrows the dated changes that count. Campaigns are left out: only `segments` has them.
    """
    begun = [change for change in (scenario.changes if changes is None else changes) if change.start <= when]
    active = [change for change in begun if in_force(change, when)]
    layers: list[Entries | Change] = [*active] if scenario.today and when <= scenario.today else [scenario, *active]
    values: dict[str, Value] = {**scenario.declaration.defaults, **scenario.parameters}
    for phase in scenario.phases[: phases_begun(scenario, when)]:
        values.update(phase.parameters)
    for layer in layers:
        values.update(layer.values)
    for change in (change for change in begun if change.reach):
        first, last = _days_to_reach(scenario, change)
        for name, share in change.reach.items() if when <= last else ():
            values[name] = values[name] + rate_to_reach(share, (last - first).days + 1)
    for layer in layers:
        for name, factor in layer.factors.items():
            values[name] = values[name] * factor
    return values


def initial_state(scenario: Entries) -> dict[str, Value]:
    """Every compartment, signal and running total in row 0."""
    model, given = scenario.declaration, scenario.initial
    signals = {name: given.get(name, signal.initial) for name, signal in model.signals.items()}
    return full_state(scenario, scenario.starting) | signals | {name: given.get(name, 0.0) for name in model.totals}


def full_state(scenario: Entries, given: Values) -> dict[str, Value]:
    """All compartments, from a scenario's `starting` or a `restart`: the first takes the rest of the population."""
    first, *others = scenario.declaration.names
    state = {name: given.get(name, 0.0) for name in others}
    return {first: not_negative(scenario.population - sum(state.values())), **state}
