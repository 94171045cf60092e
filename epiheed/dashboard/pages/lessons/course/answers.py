"""Works a lesson out: its runs, the figures in its prose, and which choice is right."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache
from string import Formatter
from typing import Literal

import numpy as np

from epiheed.dashboard.pages.lessons.course import LESSONS, fits
from epiheed.dashboard.pages.lessons.course.schema import BY_CHANCE, Figure, Lesson, Step
from epiheed.words import formatting
from epiheed.words.formatting import quoted
from epiheed.words.outcomes import label_of
from epiheed.words.templates import say
from model_core import typed
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.analysis.stability import disease_free_on
from model_core.chance.tally import Request, Tally, tally
from model_core.errors import InputError
from model_core.fitting.records import Observed
from model_core.lazy import lazy
from model_core.model.declaration import PROTECTED_SHARE, SHARE

Unit = Literal["people", "percent", "times", "reproduction", "rate"]


@dataclass(frozen=True)
class Measured:
    value: float
    unit: Unit
    day: int
    date: date

    def __str__(self) -> str:
        return shown(self.value, self.unit)


def shown(value: float, unit: Unit) -> str:
    if unit == "percent" and value < 0:  # a cut that has turned out to be a rise, or the reverse
        return formatting.signed_percent(value)
    if unit == "times":
        return say("{number} times", number=formatting.significant(value, 2))
    formats: dict[str, Callable[[float], str]] = {"people": formatting.people, "percent": formatting.percent}
    if unit == "reproduction":
        return formatting.reproduction_number(value)
    return formats[unit](value) if unit in formats else formatting.significant(value)


def read_prediction(text: str, unit: Unit) -> float:
    """Where a percentage is asked for, 40 and 40% are the same."""
    if unit == "percent":
        value = typed.number(text.strip().removesuffix("%"), like=25) / 100
    else:
        value = typed.people(text) if unit == "people" else typed.number(text, like=2.5)
    if value < 0:
        raise InputError(say("{given} is below 0. Give the size alone, with no minus sign.", given=quoted(text)))
    return value


class Worked:
    """Nothing is computed until it is asked for, so a step pays only for its own runs."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self._fits: dict[str, fits.Fitted] = {}
        self._runs: dict[str, Run] = {}

    @lazy
    def reports(self) -> Observed:
        if not (reports := self.lesson.reports):
            raise InputError(say("This lesson has no reports."))
        return fits.simulated(self.run(reports.run), reports)

    def fit(self, name: str) -> fits.Fitted | None:
        if (wanted := self.lesson.runs[name].fit) and name not in self._fits:
            self._fits[name] = fits.fitted(self.lesson.scenario(name), self.reports, wanted)
        return self._fits.get(name)

    def run(self, name: str) -> Run:
        if name not in self._runs:
            fitted = self.fit(name)
            self._runs[name] = Run(fitted.scenario if fitted else self.lesson.scenario(name))
        return self._runs[name]

    def tally(self, name: str, series: str | None = None) -> Tally:
        """Of a run that has `chance`."""
        scenario, chance = self.run(name).scenario, self.lesson.runs[name].chance
        assert chance
        total = outcomes.cases_and_deaths(scenario.declaration)[0]
        return tally(Request(scenario=scenario.to_dict(), chance=chance, total=total, series=series))

    def __getitem__(self, name: str) -> Measured:
        figure = self.lesson.figures[name]
        run = self.run(figure.run)
        day = _day(run, figure)
        value, unit = self._measured(run, figure, day)
        if figure.against and figure.by:
            if not 0 < (reference := self[figure.against].value) < np.inf > value:
                raise InputError(
                    say("This is compared with a figure that is 0 or has no limit, so it has no percentage.")
                )
            ratio = value / reference
            value = {"cut": 1 - ratio, "rise": ratio - 1, "miss": abs(ratio - 1), "times": ratio}[figure.by]
            unit = "times" if figure.by == "times" else "percent"
        origin = run.periods[figure.phase - 1].origin if figure.of == outcomes.R_C else 0
        return Measured(value, unit, day, run.date(origin + day))

    def _measured(self, run: Run, figure: Figure, day: int) -> tuple[float, Unit]:
        if figure.of == outcomes.R_C:
            return run.control_number(run.periods[figure.phase - 1], day), "reproduction"
        if figure.of in ("immune", "herd_threshold"):
            free = disease_free_on(run, run.periods[0], 0)
            return free.immune_share if figure.of == "immune" else free.herd_threshold, "percent"
        if figure.of in BY_CHANCE:
            sizes = np.array(self.tally(figure.run).sizes)
            within = (sizes > figure.above) & (sizes <= (np.inf if figure.at_most is None else figure.at_most))
            return (float(within.sum()), "rate") if figure.of == "runs" else (round(within.mean(), 2), "percent")
        if figure.of == "reports":
            return sum(self.reports.series.values[:day]), "people"
        if figure.of in run.model.parameters:
            segment = next(segment for segment in run.segments if day <= segment.last_row)
            is_share = run.model.parameters[figure.of].unit == SHARE
            return float(segment.values[figure.of]), "percent" if is_share else "rate"
        units: dict[str, Unit] = {PROTECTED_SHARE: "percent", outcomes.R_T: "reproduction"}
        units |= dict.fromkeys(run.model.signals, "rate")
        past = run.by_today(figure.of) if outcomes.is_total(figure.of) and day >= run.scenario.past_rows else 0
        return float(run[figure.of][day]) - past, units.get(figure.of, "people")

    def filled(self, text: str) -> str:
        """Prose for the reader, with its figures written in."""
        parts = Formatter().parse(self.lesson.worded(text))
        return "".join(words + (self._blank(name) if name else "") for words, name, _, _ in parts)

    def label(self, run: str) -> str:
        return self.filled(self.lesson.runs[run].label)

    def _blank(self, blank: str) -> str:
        if blank in self.lesson.figures:
            return str(self[blank])
        name, _, part = blank.rpartition("_")
        return str(self[name].day) if part == "day" else formatting.day(self[name].date)

    def right_choice(self, step: Step) -> int:
        """Its place among the step's choices, from 0."""
        if step.answer is None:
            return int(np.argmin([self[choice.figure].value for choice in step.choices if choice.figure]))
        value = self[step.answer].value
        return next(i for i, choice in enumerate(step.choices) if choice.below is None or value < choice.below)


def _day(run: Run, figure: Figure) -> int:
    if isinstance(figure.on, int):
        return figure.on
    if isinstance(figure.on, date):
        return (figure.on - run.scenario.start).days
    if figure.on == "end":
        return run.scenario.days
    if figure.on == "peak":
        return run.scenario.past_rows + int(run[figure.of][run.scenario.past_rows :].argmax())
    if not (below := np.flatnonzero(run[figure.of] < 1)).size:
        raise InputError(say("{series} never falls below 1 in this run.", series=label_of(run.model, figure.of)))
    return int(below[0])


@cache
def worked(lesson_id: str) -> Worked:
    return Worked(LESSONS[lesson_id])
