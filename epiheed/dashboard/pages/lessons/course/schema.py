"""What a lesson's file may hold."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from string import Formatter
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence, say, translated
from model_core import deadline, limits, typed
from model_core.chance.runs import Chance
from model_core.errors import InputError, Location, Problem, unknown
from model_core.fields import Day, Frozen, Number
from model_core.scenario import Scenario

SHIPPED = {path.stem: path for path in Path(__file__).with_name("lessons").glob("*.toml")}
BY_CHANCE = ("runs", "chance")
MOST_STEPS = 20
Title = Annotated[str, Field(min_length=1, max_length=limits.NAME_CHARACTERS)]
_RUN = Sentence("a run of this lesson")
_RUN_BY_CHANCE = Sentence("a run by chance of this lesson")
_UNFITTED_RUN = Sentence("an unfitted run of this lesson")
_FIGURE = Sentence("a figure of this lesson")
_EARLIER_FIGURE = Sentence("an earlier figure of this lesson")


def _when(given: object) -> object:
    if type(given) is int or given in ("end", "peak", "below one"):
        return given
    try:
        return typed.calendar_date(str(given))
    except InputError:
        raise InputError(
            say("{given} is no whole day, no date, and none of end, peak and below one.", given=quoted(given))
        ) from None


class Term(Frozen):
    name: str
    meaning: str


class Reports(Frozen):
    """Simulated reports: a daily series of one run, with random noise."""

    run: str
    series: Literal["daily_deaths", "daily_admissions", "daily_infections"]
    seed: int


class Fit(Frozen):
    until: Day
    free: dict[str, tuple[Number, Number]]


class Case(Frozen):
    """One run of a lesson."""

    label: str
    scenario: dict[str, Any] = Field({})
    """Entries of a scenario file, on top of the lesson's setting."""
    fit: Fit | None = None
    """With it, the scenario is first fitted to the lesson's reports."""
    chance: Chance | None = None
    """With it, the scenario is also run so many times by chance."""


class Figure(Frozen):
    """A number that is read from a run."""

    run: str
    of: str
    """A series, a parameter, `R_c`, the starting `immune` share or `herd_threshold`, or the total of `reports`.

    With a today, totals and peaks count only the days after it, as on the pages.
    By chance, it is the number of `runs`, or their share as a `chance`, whose cases are `above` and `at_most` so many.
    """
    above: int = -1
    at_most: int | None = None
    on: Annotated[int | date | Literal["end", "peak", "below one"], BeforeValidator(_when)] = "end"
    """A day of the run, or for `R_c` a campaign day. `below one` is the first day on which the series is."""
    phase: int = 1
    """Of `R_c`."""
    against: str | None = None
    """An earlier figure to compare with."""
    by: Literal["cut", "rise", "times", "miss"] | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.against is None) != (self.by is None):
            raise InputError(say("a comparison needs both `against` and `by`"))
        if self.of == "R_c" and not isinstance(self.on, int):
            raise InputError(say("R_c needs a campaign day in `on`"))
        return self


class Choice(Frozen):
    label: str
    figure: str | None = None
    """Where the step picks the lowest of several figures."""
    below: Number | None = None
    """Where the step has one answer: the first choice that it is below is right, or else the last."""


class Chart(Frozen):
    series: str = ""
    page: Literal["maps", "tables"] | None = None
    """In place of a series: this page's map or first table, once for each run."""
    view: dict[str, str] = Field({})
    """That page's keys, as in a link."""
    baseline: str | None = None
    runs: Annotated[tuple[str, ...], Field(max_length=6)] = ()
    log: bool = False
    sizes_around: int | None = None
    """With it, the chart is of the final sizes of runs by chance, and marks this one."""
    reports: bool = False
    preview: bool = False
    """Whether the baseline alone is drawn while the class predicts."""

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        if bool(self.series) == bool(self.page) or (self.view and not self.page):
            raise InputError(say("a chart needs either a `series`, or a `page` with its `view`"))
        if not self.baseline and (self.preview or not self.runs):
            raise InputError(say("a chart needs a `baseline`, or else `runs` and no `preview`"))
        return self


class Step(Frozen):
    title: Title
    run: str
    """Its scenario goes into the panel."""
    setup: str
    question: str
    answer: str | None = None
    """The figure asked for. Without one, the choice with the lowest figure is right."""
    choices: Annotated[tuple[Choice, ...], Field(max_length=12)] = ()
    """Without any, the step asks for a number."""
    explanation: str
    chart: Chart

    @model_validator(mode="after")
    def _has_one_right_answer(self) -> Self:
        if self.answer is None:
            if len(self.choices) < 2 or not all(choice.figure for choice in self.choices):
                raise InputError(say("a step needs an `answer`, or two or more choices with a `figure` each"))
        elif self.choices:
            *bounds, last = (choice.below for choice in self.choices)
            if not bounds or last is not None or bounds != sorted({x for x in bounds if x is not None}):
                raise InputError(say("every choice but the last needs a `below`, in rising order"))
        return self


class Lesson(Frozen):
    id: str
    order: int = 100
    title: Title
    summary: str = ""
    minutes: Annotated[int, Field(gt=0, le=1000)] | None = None
    notes: tuple[str, ...] = ()
    """For the teacher. They can be opened before any reveal, so they give no answer away."""
    terms: tuple[str, ...] = ()
    setting: dict[str, Any] = Field({})
    reports: Reports | None = None
    runs: Annotated[dict[str, Case], Field(max_length=2 * MOST_STEPS)]
    figures: Annotated[dict[str, Figure], Field(max_length=10 * MOST_STEPS)]
    steps: Annotated[tuple[Step, ...], Field(min_length=1, max_length=MOST_STEPS)]

    def worded(self, text: str) -> str:
        """One of its texts, for the reader. A teacher's own lesson stays in its own words."""
        return translated(text) if self.id in SHIPPED else text

    def scenario(self, run: str) -> Scenario:
        """Before any fit."""
        deadline.check()
        return Scenario.from_dict(self.setting | self.runs[run].scenario)

    @property
    def prose(self) -> Iterator[str]:
        """Every text in which `{figure}`, `{figure_day}` and `{figure_date}` are filled in."""
        yield from (case.label for case in self.runs.values())
        for step in self.steps:
            yield from (step.setup, step.question, step.explanation, *(choice.label for choice in step.choices))

    @model_validator(mode="after")
    def _names_what_it_has(self) -> Self:
        if problems := list(islice(self._unknown_names(), limits.PROBLEMS)):
            raise InputError(*problems)
        is_wanted = any(case.fit for case in self.runs.values()) or any(step.chart.reports for step in self.steps)
        if is_wanted and not self.reports:
            raise InputError(say("a lesson that fits or charts reports needs a `reports` table"))
        return self

    def _unknown_names(self) -> Iterator[Problem]:
        by_chance = [name for name, case in self.runs.items() if case.chance]
        blanks = [name + ending for name in self.figures for ending in ("", "_day", "_date")]
        for i, (name, figure) in enumerate(self.figures.items()):
            runs, what = (by_chance, _RUN_BY_CHANCE) if figure.of in BY_CHANCE else (list(self.runs), _RUN)
            yield from _among(("figures", name), [figure.run], runs, what)
            yield from _among(("figures", name), [figure.against], list(self.figures)[:i], _EARLIER_FIGURE)
        for name, case in self.runs.items():
            yield from _in_prose(("runs", name), case.label, blanks)
        for i, step in enumerate(self.steps):
            runs, what = (list(self.runs), _RUN) if step.chart.sizes_around is None else (by_chance, _RUN_BY_CHANCE)
            yield from _among(("steps", i, "run"), [step.run], self.runs, _RUN)
            yield from _among(("steps", i, "chart"), [step.chart.baseline, *step.chart.runs], runs, what)
            yield from _among(("steps", i, "answer"), [step.answer], self.figures, _FIGURE)
            for part in ("setup", "question", "explanation"):
                yield from _in_prose(("steps", i, part), getattr(step, part), blanks)
            for j, choice in enumerate(step.choices):
                yield from _among(("steps", i, "choices", j), [choice.figure], self.figures, _FIGURE)
                yield from _in_prose(("steps", i, "choices", j), choice.label, blanks)
        if self.reports:
            unfitted = [name for name, case in self.runs.items() if not case.fit]
            yield from _among(("reports", "run"), [self.reports.run], unfitted, _UNFITTED_RUN)


def blanks_in(text: str) -> list[str]:
    return [blank for _, blank, _, _ in Formatter().parse(text) if blank is not None]


def _in_prose(place: Location, text: str, blanks: Collection[str]) -> list[Problem]:
    try:
        return _among(place, blanks_in(text), blanks, _FIGURE)
    except ValueError:
        unpaired = Sentence("{text} has a brace with no partner. Write {opening} or {closing} for a plain one.")
        return [Problem(unpaired(text=quoted(text), opening="{{", closing="}}"), (place,))]


def _among(place: Location, names: Iterable[str | None], known: Collection[str], what: Sentence) -> list[Problem]:
    strangers = [name for name in names if name is not None and name not in known][: limits.PROBLEMS]
    return [Problem(unknown(what(), name, known), (place,)) for name in strangers]
