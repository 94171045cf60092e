"""Percent-change tables: what a step up or down in a lever does to each outcome in each period."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from numbers import Real
from typing import TYPE_CHECKING

from model_core import formatting, limits
from model_core.analysis.outcomes import R_C, SIMULATED
from model_core.analysis.runs import Run
from model_core.errors import InputError, quoted
from model_core.scenario.targets import Target, check_distinct
from model_core.scenario.timeline import Period

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Step:
    change_percent: float
    run: Run | None
    """None if the step leaves the allowed range; the note then says how."""
    note: str = ""


@dataclass(frozen=True)
class Cell:
    change_percent: float
    period_end: date
    outcome: str
    value: float | None = None
    difference: float | None = None
    percent: float | None = None
    note: str = ""


@dataclass(frozen=True)
class PercentTable:
    given: Run
    steps: list[Step]
    """The scenario as given comes first."""
    note: str
    """Why the steps can make no difference, if so."""

    def cell(self, step: Step, period: Period, outcome: str) -> Cell:
        where = (step.change_percent, period.end, outcome)
        if step.run is None:
            return Cell(*where, note=step.note)
        value, reference = (_read(run, period, outcome) for run in (step.run, self.given))
        if math.isinf(value):
            return Cell(*where, note="R_c has no limit here, because some infectious people never stop being so.")
        if math.isinf(reference):
            return Cell(*where, value, note="There is nothing to compare with: R_c has no limit without the change.")
        percent = 100 * (value - reference) / reference if reference else math.inf
        if math.isinf(percent):
            return Cell(*where, value, value, note="This is 0 without the change, so there is no percentage.")
        return Cell(*where, value, value - reference, percent, self.note)

    def cells(self) -> Iterator[Cell]:
        outcomes = (*SIMULATED, R_C)
        return (self.cell(s, period, o) for s in self.steps for period in self.given.periods for o in outcomes)

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        numbers = dict.fromkeys(("value", "difference", "percent"), "float64")
        return pd.DataFrame(map(asdict, self.cells())).astype({**numbers, "period_end": "datetime64[s]"})


def percent_table(given: Run, vary: Sequence[str], by: Iterable[float]) -> PercentTable:
    """Scales the parameters in `vary` together, by each percentage in turn."""
    if not len(vary):
        raise InputError("Name at least one parameter to vary.")
    targets = [Target.parse(f"scale.{str(name).strip().removeprefix('scale.')}", given.scenario) for name in vary]
    check_distinct(targets)
    changes = check_steps(by)
    steps = [Step(0.0, given), *(_step(given, targets, change) for change in changes)]
    return PercentTable(given, steps, _at_zero(given, targets))


def check_steps(by: Iterable[float], most: int = limits.TABLE_STEPS) -> list[float]:
    """The steps other than 0, each once."""
    given = list(by)
    for change in given:
        if not (isinstance(change, Real) and math.isfinite(change)):
            raise InputError(f"The step {quoted(change)} is not a finite number.")
    changes = list(dict.fromkeys(float(change) for change in given if change))
    if len(changes) > most:
        raise InputError(f"There are {len(changes):,} steps; the limit is {most}.")
    return changes


def _step(given: Run, targets: list[Target], change: float) -> Step:
    try:
        run = given.varied(dict.fromkeys(targets, (100 + change) / 100))
        run.outcome(SIMULATED[0])  # a run that overflows is out of range too
    except InputError as error:
        return Step(change, None, f"Out of range. {error}")
    return Step(change, run)


def _read(run: Run, period: Period, outcome: str) -> float:
    return run.control_number(period, run.model.maps[0].day) if outcome == R_C else run.outcome(outcome, period)


def _at_zero(run: Run, targets: list[Target]) -> str:
    def always_zero(name: str, phase: int | None) -> bool:
        rows = range(run.scenario.days + 1)[run.periods[phase - 1].rows if phase else slice(None)]
        return not any(segment.values[name] for segment in run.segments if segment.first_row in rows)

    zero = [run.model.parameter(n).title for t in targets for n in t.names if always_zero(n, t.phase)]
    if not zero:
        return ""
    verb, it = ("is", "it") if len(zero) == 1 else ("are", "them")
    return f"{formatting.listed(zero)} {verb} 0, and any percentage of 0 is 0. Give {it} a value first."
