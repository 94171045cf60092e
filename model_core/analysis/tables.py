"""Percent-change tables: what a step up or down in a lever does to each outcome in each period."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import TYPE_CHECKING

from model_core import limits, progress
from model_core.analysis.outcomes import R_C, simulated
from model_core.analysis.runs import Run
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.lazy import lazy
from model_core.model.document import Everyday
from model_core.scenario import timeline
from model_core.scenario.by_phase import differs_between_phases, phase_value, phase_values
from model_core.scenario.slider_terms import SliderTerms, terms_of
from model_core.scenario.targets import LeverValue, Target
from model_core.scenario.timeline import Period
from model_core.scenario.varied import check_distinct, parse_target

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Step:
    change_percent: float
    """In a table of sizes, the size."""
    run: Run | None
    """None if the step leaves the allowed range; the note then says how."""
    note: Fact | None = None


@dataclass(frozen=True)
class Cell:
    change_percent: float
    period_end: date
    outcome: str
    value: float | None = None
    difference: float | None = None
    percent: float | None = None
    note: Fact | None = None


@dataclass(frozen=True)
class PercentTable:
    given: Run
    steps: list[Step]
    """The scenario as given comes first."""
    levers: Sequence[LeverValue]
    note: Fact | None
    """Why the steps can make no difference, if so; or that they are sizes."""
    sizes: tuple[Everyday, ...] = ()
    """The terms in which the steps are sizes of campaign, if the levers are at 0."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(lever.names[0] for lever in self.levers)

    @lazy
    def is_stuck_at_zero(self) -> bool:
        """Whether every step is a percentage of 0."""
        return not self.sizes and all(_is_always_zero(self.given, lever) for lever in self.levers)

    @lazy
    def sliders(self) -> dict[SliderTerms, float]:
        """The levers' everyday terms, with their values before any step, if each has one place on its slider."""
        scenario, found = self.given.scenario, {}
        for name in self.names:
            terms, value = terms_of(scenario, name), phase_value(scenario, name, self.given.periods[0])
            if not (terms and value) or differs_between_phases(scenario, name):
                return {}
            found[terms] = value
        return {} if any(lever.phase for lever in self.levers) else found

    def on_sliders(self, step: Step) -> Fact:
        """Where a step of so many percent puts them: "7.27 weeks"."""
        factor = 1 + step.change_percent / 100
        amounts = [(terms.number(value * factor), terms.everyday.unit) for terms, value in self.sliders.items()]
        return Fact("steps.amounts", amounts=amounts)

    def name_of(self, step: Step) -> str:
        return str(self._name(step))

    def _name(self, step: Step) -> Fact:
        if not step.change_percent:
            name = Fact("steps.scenario") if self.given.scenario.has_intervention else Fact("steps.baseline")
            return Fact("steps.first-on-sliders", amounts=self.on_sliders(step), name=name) if self.sliders else name
        if self.sizes:
            units = dict.fromkeys(terms.unit for terms in self.sizes)
            return Fact("steps.amounts", amounts=[(step.change_percent, unit) for unit in units])
        if not (self.sliders and step.run):
            return Fact("steps.percent", change=step.change_percent)
        symbols = [terms.parameter.symbol for terms in self.sliders]
        return Fact("steps.on-sliders", amounts=self.on_sliders(step), symbols=symbols, change=step.change_percent)

    def cell(self, step: Step, period: Period, outcome: str) -> Cell:
        where = (step.change_percent, period.end, outcome)
        if step.run is None:
            return Cell(*where, note=step.note)
        value, reference = (_read(run, period, outcome) for run in (step.run, self.given))
        if math.isinf(value):
            return Cell(*where, note=Fact("steps.unlimited"))
        if math.isinf(reference):
            return Cell(*where, value, note=Fact("steps.from-unlimited"))
        percent = 100 * (value - reference) / reference if reference else math.inf
        if math.isinf(percent):
            return Cell(*where, value, value, note=Fact("steps.from-zero"))
        return Cell(*where, value, value - reference, percent, self.note)

    def cells(self) -> Iterator[Cell]:
        outcomes = (*simulated(self.given.model), R_C)
        return (self.cell(s, period, o) for s in self.steps for period in self.given.periods for o in outcomes)

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        numbers = dict.fromkeys(("value", "difference", "percent"), "float64")
        return pd.DataFrame(vars(cell) | {"note": str(cell.note or "")} for cell in self.cells()).astype(
            {**numbers, "period_end": "datetime64[s]"}
        )


def percent_table(given: Run, vary: Sequence[str], by: Iterable[float]) -> PercentTable:
    """Scales the parameters in `vary` together, by each percentage in turn.

    Any percentage of 0 is 0. So if all are at 0 and have everyday terms, each step is a size in those terms.
    """
    if not len(vary):
        raise InputError(Fact("steps.nothing-varied"))
    targets = [parse_target(f"scale.{str(name).strip().removeprefix('scale.')}", given.scenario) for name in vary]
    check_distinct(targets)
    changes = check_steps(by)
    levers = [LeverValue((name,), target.phase) for target in targets for name in target.names]
    at_zero = [lever.names[0] for lever in levers if _is_always_zero(given, lever)]
    terms = {lever: everyday for lever in levers if (everyday := given.model.everyday(lever.names[0]))}
    if len(at_zero) == len(terms) == len(levers):
        steps = [_step(given, size, _sized(given, terms, size)) for size in progress.through(changes)]
        return PercentTable(
            given, [Step(0.0, given), *steps], levers, _about_sizes(given, terms), tuple(terms.values())
        )
    steps = [_step(given, change, dict.fromkeys(targets, (100 + change) / 100)) for change in progress.through(changes)]
    return PercentTable(given, [Step(0.0, given), *steps], levers, _about_zeros(given, at_zero))


def check_steps(by: Iterable[float], most: int = limits.TABLE_STEPS) -> list[float]:
    """The steps other than 0, each once."""
    given = list(by)
    for change in given:
        if not (isinstance(change, Real) and math.isfinite(change)):
            raise InputError(Fact("steps.not-finite", step=excerpt(change)))
    changes = list(dict.fromkeys(float(change) for change in given if change))
    if len(changes) > most:
        raise InputError(Fact("steps.too-many", count=len(changes), most=most))
    return changes


def _sized(given: Run, terms: Mapping[LeverValue, Everyday], size: float) -> dict[Target, float]:
    return {
        lever: everyday.parameter_value(
            size, phase_values(given.scenario, timeline.period(given.scenario, lever.phase))
        )
        for lever, everyday in terms.items()
    }


def _step(given: Run, change: float, values: Mapping[Target, float]) -> Step:
    if not all(map(math.isfinite, values.values())):
        return Step(change, None, Fact("steps.no-such-size"))
    try:
        run = given.varied(values)
        run.outcome(run.model.totals[0])  # a run that overflows is out of range too
    except InputError as error:
        return Step(change, None, Fact("steps.out-of-range", problem=error.fact))
    return Step(change, run)


def _read(run: Run, period: Period, outcome: str) -> float:
    return run.control_number(period, run.model.r_c_day) if outcome == R_C else run.outcome(outcome, period)


def _is_always_zero(run: Run, lever: Target) -> bool:
    first = timeline.period(run.scenario, lever.phase)
    rows = range(first.first_row, (first.last_row if lever.phase else run.scenario.days) + 1)
    segments = timeline.segments(run.scenario.without_campaigns) if run.scenario.campaigns else run.segments
    return not any(segment.values[lever.names[0]] for segment in segments if segment.first_row in rows)


def _titles(run: Run, names: Iterable[str]) -> list[str]:
    return [run.model.parameters[name].title for name in names]


def _about_zeros(run: Run, names: Sequence[str]) -> Fact | None:
    return Fact("steps.at-zero", levers=_titles(run, names)) if names else None


def _about_sizes(run: Run, terms: Mapping[LeverValue, Everyday]) -> Fact:
    levers = _titles(run, (lever.names[0] for lever in terms))
    return Fact("steps.are-sizes", levers=levers, example=[(one.says, one.unit) for one in terms.values()])
