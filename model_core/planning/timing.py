"""The latest date on which a change of a given size can start."""

from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from model_core.analysis.runs import Runs
from model_core.model.expressions import Array
from model_core.planning import line
from model_core.planning.levers import LeverRange
from model_core.planning.trials import Found, Trials, response
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Audience, LeverReach
from model_core.scenario.timeline import Segment
from model_core.scenario.varied import assigned
from model_core.warning import warning

Rows = NDArray[np.int64]
_DATES, _DATES_ONE_BY_ONE, _DATES_BY_CHANCE = 400, 60, 40
_AT_ONCE = 64


@dataclass(frozen=True)
class _LateChange:
    scenario: Scenario
    lever: LeverRange
    size: float
    days: int | None

    @property
    def window(self) -> tuple[int, int]:
        """The first and last row on which it can act: a lever of one phase stays within that phase."""
        scenario, target = self.scenario, self.lever.target
        period = timeline.period(scenario, target.phase) if target.phase else None
        first, last = (period.first_row, period.last_row) if period else (scenario.past_rows, scenario.days)
        return (target.since - scenario.start).days if target.since else first, last

    def last_row(self, row: int) -> int:
        return min(row + self.days - 1, self.window[1]) if self.days else self.window[1]

    def starting(self, row: int) -> Scenario:
        scenario, target, last = self.scenario, self.lever.target, self.last_row(row)
        if isinstance(target, LeverReach | Audience):
            return assigned(scenario, {replace(target, since=scenario.start + timedelta(row)): self.size})
        change = {
            "start": scenario.start + timedelta(row),
            "end": scenario.start + timedelta(last) if self.days or last < scenario.days else None,
            target.kind.key: dict.fromkeys(target.names, self.size),
        }
        return scenario.replace(changes=[*scenario.changes, change])

    def runs(self, rows: Rows) -> Runs:
        """One batch for many start dates: on each day, a run has the changed values or the old ones."""
        ends = np.array([self.last_row(int(row)) for row in rows])
        without = timeline.segments(self.scenario.without_campaigns)
        within = timeline.segments(replace(self, days=None).starting(self.window[0]).without_campaigns)
        firsts = sorted({*(s.first_row for s in without), *rows.tolist(), *(ends + 1).tolist(), self.scenario.days + 1})
        segments = []
        for first, following in pairwise(firsts):
            old, new = (next(s for s in each if first <= s.last_row) for each in (without, within))
            active = (rows <= first) & (first <= ends)
            values = {name: np.where(active, new.values[name], old.values[name]) for name in self.lever.target.names}
            start, restart = self.scenario.start + timedelta(first), old.restart if first == old.first_row else None
            segments.append(Segment(start, first, following - 1, {**old.values, **values}, restart))
        return Runs(self.scenario, timeline.with_campaigns_in_force(self.scenario, segments), len(rows))


def latest(trials: Trials, lever: LeverRange, size: float, days: int | None) -> Found:
    scenario, goal = trials.scenario, trials.goal
    late = _LateChange(scenario, lever, size, days)
    first, last = late.window
    replace(late, days=None).starting(first)  # which refuses a size that is out of range on any day

    one_by_one = bool(trials.draws) or trials.is_noisy or isinstance(lever.target, LeverReach | Audience)

    def score(rows: Rows) -> Array:
        if one_by_one:
            return np.array([trials.score(late.starting(int(row))) for row in rows])
        trials.runs += len(rows)
        return np.concatenate([goal.read(late.runs(rows[i : i + _AT_ONCE])) for i in range(0, len(rows), _AT_ONCE)])

    dates = _DATES_BY_CHANCE if trials.is_noisy else _DATES_ONE_BY_ONE if one_by_one else _DATES
    trials.expected = dates + 10
    rows = np.unique(np.linspace(first, last, dates).round().astype(np.int64))
    scores = score(rows)
    met = np.flatnonzero(goal.met(scores))
    centre = met[-1] if met.size else int(scores.argmin())
    around = np.arange(rows[max(centre - 1, 0)], rows[min(centre + 1, len(rows) - 1)])
    if (between := np.setdiff1d(around, rows)).size:
        rows, order = np.unique(np.concatenate([rows, between]), return_index=True)
        scores = np.concatenate([scores, score(between)])[order]

    tried = response(rows.astype(float), scores)
    if goal.met(trials.score(scenario)):
        return Found("already met", (lever.current,), scenario, tried)
    for row in map(int, rows[goal.met(scores)][::-1]):
        if goal.met(trials.score(planned := late.starting(row))):
            early = rows[(rows < row) & ~goal.met(scores)]
            warnings = tuple(
                warning("earlier-is-not-better", start=scenario.start + timedelta(int(day)))
                for day in early[-1:]
                if not trials.is_noisy
            )
            return Found("found", (size,), planned, tried, scenario.start + timedelta(row), warnings=warnings)
    row = int(rows[line.best(trials.as_good_as_the_best(scores), rows.astype(float))])
    return Found("unreachable", (size,), late.starting(row), tried, scenario.start + timedelta(row))
