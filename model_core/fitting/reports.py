"""Lines reported counts up with the rows of a run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from model_core import limits
from model_core.analysis import outcomes
from model_core.analysis.runs import Runs
from model_core.data.series import Kind
from model_core.errors import InputError, excerpt, unknown
from model_core.facts import Fact
from model_core.fitting.defaults import seems_to_count
from model_core.fitting.records import Observed
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario
from model_core.warning import Warning, warning

Rows = NDArray[np.int64]
_RECENT_DAYS = 14
_ANCHORS = 6


def kind_of(output: str) -> Kind:
    return "cumulative" if outcomes.is_total(output) else "new" if outcomes.is_daily(output) else "current"


@dataclass(frozen=True)
class Reports:
    """One series in the form of its output, within the run. The first `fitted` are fitted, and the rest held back."""

    observed: Observed
    rows: Rows
    values: Array
    origins: Rows
    """For a count, the row after which it starts counting; −1 is before anything had happened."""
    fitted: int
    notes: tuple[Warning, ...]

    @property
    def kind(self) -> Kind:
        return kind_of(self.observed.output)

    @property
    def name(self) -> str:
        return excerpt(self.observed.series.label)

    def without_held_back(self) -> Reports:
        part = slice(self.fitted)
        return Reports(self.observed, self.rows[part], self.values[part], self.origins[part], self.fitted, self.notes)

    def modelled(self, runs: Runs) -> Array:
        """What these runs would have had reported, as `[report, run]`."""
        output, fraction = self.observed.output, self.observed.fraction
        if self.kind == "current":
            return fraction * runs.series(output)[self.rows]
        total = runs.series(f"cumulative_{outcomes.count_of(output)}")
        return fraction * (total[self.rows] - np.where(self.origins[:, None] < 0, 0, total[self.origins]))

    def anchors(self) -> list[tuple[str, int]]:
        """Evenly spaced places on the fitted curve, from the first report above 0. Counts go by their total."""
        output = self.observed.output
        rows = self.rows[int(np.flatnonzero(self.values)[0]) : self.fitted]
        name = output if self.kind == "current" else f"cumulative_{outcomes.count_of(output)}"
        return [(name, int(part[-1])) for part in np.array_split(rows, min(_ANCHORS, len(rows)))]

    def naive(self) -> Array:
        """The held-back reports, had counts gone on at their pace of the last two weeks, or a level stayed put."""
        rows, values, later = self.rows[: self.fitted], self.values[: self.fitted], slice(self.fitted, None)
        if self.kind == "current":
            return np.full(len(self.rows[later]), values[-1])
        total = values if self.kind == "cumulative" else values.cumsum()
        first = max(int(np.searchsorted(rows, rows[-1] - _RECENT_DAYS, side="right")) - 1, 0)
        pace = max(float(total[-1] - total[first]), 0) / max(int(rows[-1] - rows[first]), 1)
        if self.kind == "new":
            return np.asarray(pace * (self.rows[later] - self.origins[later]), dtype=np.float64)
        return np.asarray(values[-1] + pace * (self.rows[later] - rows[-1]))


def lined_up(scenario: Scenario, observed: Observed, since: date | None = None, until: date | None = None) -> Reports:
    """Reports past the scenario's end are kept: `reaching` gives a run that is long enough for them."""
    check(scenario.declaration, observed)
    series, kind = observed.series, kind_of(observed.output)
    rows = np.array([(day - scenario.start).days for day in series.dates], dtype=np.int64)
    values = np.array(series.values, dtype=np.float64)
    gaps = np.diff(rows)
    usual_gap = int(np.median(gaps)) if len(gaps) else 1
    origins = np.r_[rows[0] - usual_gap, rows[:-1]]

    inside = (rows >= 0) & (rows <= limits.DAYS)
    if (series.kind, kind) == ("cumulative", "new"):
        values = np.diff(values, prepend=0)
        origins[0] = -1
    elif series.kind == "new":
        # A run has no new counts up to its first row, so a report that starts earlier is not within it.
        inside &= origins >= 0
    wanted = rows >= (since - scenario.start).days if since else np.ones_like(inside)
    keep = inside & wanted
    if not keep.any():
        dates, first = (series.dates[0], series.dates[-1]), max(since or scenario.start, scenario.start)
        raise InputError(
            Fact("fitting.out-of-reach", series=excerpt(series.label), dates=dates, since=first, start=scenario.start)
        )
    notes = [*_left_out(scenario, series.label, rows[wanted & ~inside])]
    if seems_to_count(series.label) == "deaths" and "deaths" not in scenario.declaration.counts:
        taken_for = outcomes.noun(scenario.declaration, observed.output)
        notes.append(warning("model-has-no-deaths", series=series.label, noun=taken_for))
    rows, values, origins = rows[keep], values[keep], np.maximum(origins[keep], -1)
    if series.kind == "new" and len(set(rows - origins)) > 1:
        notes.append(warning("unevenly-spaced", series=series.label))
    if kind == "cumulative":
        values = values.cumsum() if series.kind == "new" else values
        origins = np.full_like(rows, origins[0] if series.kind == "new" else -1)
    fitted = int((rows <= (until - scenario.start).days).sum()) if until else len(rows)
    return Reports(observed, rows, values, origins, fitted, tuple(notes))


def reaching(scenario: Scenario, row: int) -> Scenario:
    """The scenario, made longer if it ends before this row."""
    return scenario if row <= scenario.days else scenario.replace(end=scenario.start + timedelta(days=int(row)))


def check(model: Model, observed: Observed) -> None:
    series, output = observed.series, observed.output
    if output not in model.outputs:
        raise InputError(unknown(Fact("fitting.an-output"), output, model.outputs))
    if not 0 < observed.fraction <= 1:
        raise InputError(Fact("fitting.fraction", fraction=observed.fraction))
    if max(map(abs, series.values)) > 1e15:
        raise InputError(Fact("fitting.too-large", series=excerpt(series.label)))
    if (series.kind == "current") != (kind_of(output) == "current"):
        label, meant = excerpt(series.label), outcomes.described(model, output)
        if series.kind == "current":
            raise InputError(Fact("fitting.read-as-current", series=label, output=meant))
        raise InputError(Fact("fitting.read-as-events", series=label, output=meant))


def _left_out(scenario: Scenario, label: str, rows: Rows) -> Iterator[Warning]:
    if early := int((rows <= limits.DAYS).sum()):
        yield warning("reports-before-run", count=early, series=label, start=scenario.start)
    if late := len(rows) - early:
        yield warning("reports-beyond-any-run", count=late, series=label, most=limits.DAYS)
