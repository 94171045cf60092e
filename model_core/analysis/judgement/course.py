"""What is wrong with the course that a run takes, within its dates and just beyond them."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from model_core import limits
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.lazy import lazy
from model_core.model.declaration import TIME
from model_core.model.expressions import Array, Expression
from model_core.model.program import value_of
from model_core.scenario import timeline
from model_core.warning import Warning, warning

_DAYS_BEYOND = 365
_HIGHER = 1.05
"""A later peak counts if it is this many times the one within the run."""
_LASTING = 0.9
"""A saving is put off if, as a part of the reference's total, less than this much of it lasts."""
_OUTBREAK = 10
"""People infected at once, from which there is an outbreak to speak of."""
_RETURNED = 0.05
"""The part of the population that restarts may make susceptible again without a warning."""


class Course:
    """A run, and what would follow it if nothing else changed."""

    def __init__(self, run: Run) -> None:
        self.run, self.scenario = run, run.scenario

    @lazy
    def infected(self) -> Array:
        return self.run.infected()

    @property
    def horizon(self) -> date:
        return self.scenario.start + timedelta(min(self.scenario.days + _DAYS_BEYOND, limits.DAYS))

    @lazy
    def longer(self) -> Run:
        """Just the run itself if the outbreak is over, or if it cannot go on."""
        scenario = self.scenario
        if self.infected[-1] < 1 and not has_arrivals(self.run, scenario.days):
            return self.run
        # Values that first hold after the end have yet to be checked. Without any, a check would only take time.
        dates = (*timeline.change_dates(scenario), *(phase.start for phase in scenario.phases))
        try:
            longer = scenario.model_copy(update={"end": self.horizon})
            run = Run(longer.replace() if max(dates) > scenario.end else longer)
            run.outcome(run.model.totals[0])
        except InputError:
            return self.run
        return run

    @lazy
    def last_row(self) -> int:
        """Of the longer run, which is cut where it has died out: what regrows after that is no finding."""
        longer, days = self.longer, self.scenario.days
        gone = np.flatnonzero(longer.infected()[days:] < 1) + days
        return int(gone[0]) if gone.size and not has_arrivals(longer, int(gone[0])) else longer.scenario.days

    def final(self, total: str) -> float:
        return float(self.longer[total][self.last_row]) - self.run.by_today(total)


@lru_cache(maxsize=8)
def of_reference(run: Run) -> Course:
    """Many scenarios are judged against the same run, such as a preset's."""
    return Course(run)


class Faults(NamedTuple):
    """At most one of each kind."""

    regrown: Warning | None
    counted_twice: Warning | None
    peak_to_come: Warning | None
    put_off: Warning | None


def faults(own: Course, reference: Course, shown: Sequence[str]) -> Faults:
    peaks = (_peak_to_come(own, outcomes.series_of(name)) for name in shown if outcomes.is_peak(name))
    savings = (_put_off(own, reference, name) for name in shown if outcomes.is_total(name) and own is not reference)
    return Faults(
        regrown=_regrown(own.run, own.infected),
        counted_twice=counted_twice(own.run),
        peak_to_come=next(filter(None, peaks), None),
        put_off=next(filter(None, savings), None),
    )


def has_arrivals(run: Run, row: int) -> bool:
    model = run.model
    rates = (
        rate
        for flow, rate in zip(model.flows, model.rates, strict=True)
        if not flow.source and flow.target in model.infected and flow.target not in model.routes.reservoirs
    )
    values = run.values_in(row)

    def arriving(rate: Expression) -> float:
        return value_of(
            rate, {**values, TIME: row, **{name: run[name][row] for name in rate.names if name in model.index}}
        )

    return any(map(arriving, rates))


def _peak_to_come(own: Course, series: str) -> Warning | None:
    run, end = own.run, own.scenario.end
    peak, described = run.peak(series), outcomes.described(run.model, series)
    later = own.longer[series][own.scenario.days : own.last_row + 1]
    is_rising = peak.date == end and run[series][-1] > run[series][-2] * (1 + 1e-6)
    if later.max() < 1 or not (is_rising or later.max() > _HIGHER * peak.value):
        return None
    # A few weeks of reports say too little about next year for a figure to be of use.
    if later.max() <= _HIGHER * peak.value or own.scenario.fit:
        return warning("peak-after-end", series=described, end=end)
    when = end + timedelta(int(later.argmax()))
    return warning("higher-peak-after-end", series=described, end=end, later=later.max(), when=when, within=peak.value)


def _put_off(own: Course, reference: Course, total: str) -> Warning | None:
    value, against = own.run.outcome(total), reference.run.outcome(total)
    if against - value < max(1, 0.01 * against) or own.scenario.end != reference.scenario.end:
        return None
    now, later = value / against - 1, own.final(total) / reference.final(total) - 1
    if later - now < max(0.01, (1 - _LASTING) * -now):
        return None
    noun, end = outcomes.noun(own.run.model, total), own.scenario.end
    if own.scenario.walk:  # as for a peak, a figure for next year would be of no use
        return warning("put-off", noun=noun, end=end)
    return warning("put-off-by", noun=noun, now=now, end=end, later=later, horizon=own.horizon)


def _regrown(run: Run, everyone: Array) -> Warning | None:
    """A restart brings people of its own, so each stretch between two is looked at alone."""
    if everyone.min() >= 1:
        return None
    restarts = [period.first_row for period in timeline.whole_periods(run.scenario) if period.restart is not None]
    for first, end in pairwise([0, *restarts, len(everyone)]):
        infected = everyone[first:end]
        to_come = np.maximum.accumulate(infected[::-1])[::-1]
        # An outbreak that starts from one person may dip a little before it grows.
        too_few = infected < np.where(np.maximum.accumulate(infected) >= 2, 1, 0.5)
        if (rows := np.flatnonzero(too_few & (to_come >= _OUTBREAK))).size:
            row = first + int(rows[infected[rows].argmin()])
            if not has_arrivals(run, row):
                return warning("regrown", when=run.date(row), infected=everyone[row])
    return None


def counted_twice(run: Run) -> Warning | None:
    scenario, susceptible, returned = run.scenario, run.model.susceptible, 0.0
    for period in timeline.whole_periods(scenario):
        if period.restart is not None:
            after = timeline.full_state(scenario, period.restart)
            returned += max(sum(float(after[name] - run[name][period.origin]) for name in susceptible), 0)
    if returned < max(_RETURNED * scenario.population, 1):
        return None
    infections = run["cumulative_infections"][-1]
    return warning("counted-twice", returned=returned, infections=infections, population=scenario.population)
