"""The free parameters as a unit cube, in which the search, the slopes and the draws all work."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np
from numpy.typing import NDArray

from model_core import limits
from model_core.analysis import batch
from model_core.analysis.runs import Runs
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting import defaults
from model_core.lazy import lazy
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Draws, InitialCount, SettingFactor, SettingTarget, Target
from model_core.scenario.varied import Batch, check_distinct, setting_target

ON_BOUND = 1e-4
"""A point this near a face of the cube is on it."""
_STEP = 1e-5
_WORTH_THREADS = 50_000
"""Simulated days in a batch below which sharing it out costs more than it saves."""


@dataclass(frozen=True)
class Space:
    """Points are `[parameter, point]`. Seeds and factors span orders of magnitude, so their scale is logarithmic."""

    scenario: Scenario
    names: tuple[str, ...]
    targets: tuple[Target, ...]
    bounds: Array
    """`[parameter, low or high]`."""
    log: NDArray[np.bool_]
    applied: Array
    """The factor that the scenario already holds for each, or 1."""

    @classmethod
    def of(cls, scenario: Scenario, free: Mapping[str, tuple[float, float] | None], last: date) -> Self:
        """Refuses whatever the reports up to `last` could not estimate."""
        if not 1 <= len(free) <= limits.FREE_PARAMETERS:
            raise InputError(Fact("fitting.how-many-free", most=limits.FREE_PARAMETERS, count=len(free)))
        targets = tuple(setting_target(name, scenario) for name in free)
        check_distinct(targets)
        bounds = np.array([given or defaults.default_bounds(scenario, name) for name, given in free.items()], float)
        for target, (low, high) in zip(targets, bounds, strict=True):
            _check_bounds(scenario, target, low, high)
            _check_acts(scenario, target, last)
        log = np.array([isinstance(target, InitialCount | SettingFactor) for target in targets]) & (bounds[:, 0] > 0)
        return cls(scenario, tuple(free), targets, bounds, log, np.ones(len(free)))

    @property
    def labels(self) -> list[Fact | str]:
        """For warnings. Links hold those, so a label that is just the model's own is given as it is."""
        described = (defaults.described(self.scenario, target) for target in self.targets)
        return [own[0] if len(own := one.values.get("labels", ())) == 1 else one for one in described]

    @property
    def widths(self) -> Array:
        """Of the bounds, on each one's scale."""
        return np.diff(self._scaled(self.bounds))[:, 0]

    def point(self, values: Array) -> Array:
        """The place of one set of values, or the nearest within the bounds."""
        within = np.clip(values, *self.bounds.T)[:, None]
        return np.clip((self._scaled(within) - self._scaled(self.bounds))[:, 0] / self.widths, 0, 1)

    def values(self, points: Array) -> Array:
        values = self._scaled(self.bounds)[:, :1] + points * self.widths[:, None]
        values[self.log] = np.exp(values[self.log])
        return np.asarray(np.clip(values, self.bounds[:, :1], self.bounds[:, 1:]))

    def draws(self, points: Array) -> Draws:
        return dict(zip(self.targets, self.values(points) / self.applied[:, None], strict=True))

    def allowed(self, points: Array) -> NDArray[np.bool_]:
        return np.ones(points.shape[1], dtype=np.bool_) if self._all_allowed else self._checked(points)

    @lazy
    def _all_allowed(self) -> bool:
        """Every limit is on a sum or product of values that are not negative, so the two far corners settle it."""
        return bool(self._checked(np.tile([0.0, 1.0], (len(self.names), 1))).all())

    def _checked(self, points: Array) -> NDArray[np.bool_]:
        draws = self.draws(points)
        fine = batch.allowed(self.scenario, draws)
        return fine & batch.allowed(self.scenario.baseline, draws) if self.scenario.has_intervention else fine

    def solved(self, points: Array, last_row: int, reduce: Callable[[Runs], Array]) -> Array:
        """Runs allowed points only as far as a row, or the start of the last free phase."""
        phases = [timeline.period(self.scenario, target.phase).first_row for target in self.targets if target.phase]
        end = self.scenario.start + timedelta(days=max(1, last_row, *phases))
        scenario, count = self.scenario.model_copy(update={"end": end}), points.shape[1]
        if count * scenario.days > _WORTH_THREADS:
            return batch.reduced(scenario, self.draws(points), reduce)
        return reduce(Runs.of(Batch.of(scenario, self.draws(points))))

    def slopes(self, function: Callable[[Array], Array], point: Array) -> Array:
        """The Jacobian by central differences, in one batch. It is one-sided at the edge of what is allowed."""
        size, here = len(point), point[:, None]
        around = np.clip(here + _STEP * np.hstack([np.eye(size), -np.eye(size)]), 0, 1)
        around = np.where(self.allowed(around), around, here)
        found = function(around)
        steps = np.diag(around[:, :size] - around[:, size:])
        return np.asarray((found[:, :size] - found[:, size:]) / np.where(steps > 0, steps, 1))

    def _scaled(self, values: Array) -> Array:
        scaled = values.astype(np.float64)
        scaled[self.log] = np.log(scaled[self.log])
        return scaled


def _check_bounds(scenario: Scenario, target: Target, low: float, high: float) -> None:
    least, most = defaults.allowed_bounds(scenario, target)
    title = _title(scenario, target)
    if not low < high:
        raise InputError(Fact("fitting.bounds-reversed", target=title, low=low, high=high))
    if low < least or high > most:
        raise InputError(Fact("fitting.bounds-too-wide", target=title, low=low, high=high, least=least, most=most))
    if 0 < low < 1e-30 or high <= low * (1 + 1e-9) + 1e-30:
        raise InputError(Fact("fitting.bounds-too-fine", target=title, low=low, high=high))
    if isinstance(target, SettingFactor) and low == 0:
        raise InputError(Fact("fitting.factor-from-zero", target=title, low=low, high=high))


def _check_acts(scenario: Scenario, target: Target, last: date) -> None:
    period = timeline.period(scenario, target.phase) if target.phase else None
    first, last = (period.start, min(period.end, last)) if period else (scenario.start, last)
    if first > last:
        raise InputError(Fact("fitting.phase-after-reports", target=_title(scenario, target), first=first, last=last))
    days = [segment.start for segment in timeline.segments(scenario) if first <= segment.start <= last]
    if isinstance(target, SettingTarget) and all(_is_set(scenario, n, day) for n in target.names for day in days):
        raise InputError(Fact("fitting.set-by-intervention", target=_title(scenario, target)))


def _is_set(scenario: Scenario, name: str, day: date) -> bool:
    return scenario.sets(name) or any(c.sets(name) and timeline.in_force(c, day) for c in scenario.changes)


def _title(scenario: Scenario, target: Target) -> Fact:
    return Fact("fitting.with-name", label=defaults.described(scenario, target), name=str(target))
