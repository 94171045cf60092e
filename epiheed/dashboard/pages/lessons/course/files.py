"""A lesson that did not come with epiheed, in a file or a link. It is checked, since anyone may have written it."""

import tomllib
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import State, ViewKey
from epiheed.dashboard.pages.lessons.course.schema import BY_CHANCE, Chart, Figure, Lesson, Term
from epiheed.dashboard.views.address import with_usable_view
from epiheed.dashboard.views.maps import keys as map_keys
from epiheed.dashboard.views.maps import results as maps
from epiheed.dashboard.views.tables import keys as table_keys
from epiheed.dashboard.views.tables import results as tables
from epiheed.words import formatting
from epiheed.words.templates import Sentence, say
from model_core import limits, packing
from model_core.analysis import outcomes
from model_core.errors import InputError, Problem, inside, unknown
from model_core.fields import problems_of
from model_core.scenario import Scenario, timeline
from model_core.scenario.files import read_json
from model_core.toml import reading, writing
from model_core.toml.lines import blamed_by_line

_TERMS = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text("utf-8"))
GLOSSARY: Mapping[str, Term] = {key: Term.model_validate(term) for key, term in _TERMS.items()}
"""The terms that lessons use, by their keys."""
OWN = "own"
"""The id of a lesson that travels in its link."""


class Borrowed(NamedTuple):
    """A page whose first card a step can show."""

    view_keys: Sequence[ViewKey[Any]]
    results: Callable[[State], Results]


PAGES = {"maps": Borrowed(map_keys.KEYS, maps.results), "tables": Borrowed(table_keys.KEYS, tables.results)}
_MOST_RUNS_BY_CHANCE = 1000
_NO_LESSON = Sentence("This is no lesson, as it has no steps. A scenario or a model opens under “Scenario file”.")


def from_text(text: str, id: str = OWN) -> Lesson:
    if text.lstrip().startswith("{"):
        raise InputError(_NO_LESSON())
    entries = reading.entries_of(text)
    with blamed_by_line(text):
        return checked(entries, id)


def as_text(lesson: Lesson) -> str:
    return writing.as_text(entries_of(lesson))


@lru_cache(maxsize=8)
def unpacked(text: str) -> Lesson:
    if not packing.is_packed(text):
        raise InputError(say("It holds no lesson. Ask for the whole link, or for the file."))
    return checked(read_json(packing.unpacked(text)))


def packed(lesson: Lesson) -> str:
    return packing.packed(entries_of(lesson))


def entries_of(lesson: Lesson) -> dict[str, Any]:
    return lesson.model_dump(mode="json", exclude_defaults=True, exclude={"id"})


def checked(entries: object, id: str = OWN) -> Lesson:
    if not isinstance(entries, Mapping) or entries.keys().isdisjoint(("steps", "runs", "figures")):
        raise InputError(_NO_LESSON())
    try:
        lesson = Lesson.model_validate({**entries, "id": id})
    except ValidationError as error:
        raise InputError(*problems_of(error, say("a lesson"), Lesson)) from None
    scenarios = {}
    for name in lesson.runs:
        with inside("runs", name, "scenario"):
            scenarios[name] = lesson.scenario(name)
    if problems := [*_problems(lesson, scenarios), *(_too_slow(lesson) if id == OWN else ())]:
        raise InputError(*problems)
    return lesson


def _problems(lesson: Lesson, scenarios: Mapping[str, Scenario]) -> Iterator[Problem]:
    for term in (term for term in lesson.terms if term not in GLOSSARY):
        yield Problem(unknown(say("a term of the glossary"), term, GLOSSARY), (("terms",),))
    for name, figure in lesson.figures.items():
        if fault := _fault_of(figure, scenarios[figure.run]):
            place = f"figures.{name[:60]}"
            yield Problem(say("{label}: {problem}", label=place, problem=fault), (("figures", name),))
    for i, step in enumerate(lesson.steps):
        for run in filter(None, (step.run, step.chart.baseline, *step.chart.runs)):
            for fault in _faults_of(step.chart, scenarios[run]):
                yield Problem(fault, (("steps", i, "chart"),))
    if lesson.reports and lesson.reports.series not in (known := _series(scenarios[lesson.reports.run])):
        yield Problem(unknown(say("a series to report"), lesson.reports.series, known), (("reports",),))


def _series(scenario: Scenario) -> tuple[str, ...]:
    return outcomes.series_names(scenario.declaration)


def _faults_of(chart: Chart, scenario: Scenario) -> list[str]:
    if not chart.page:
        known = (*_series(scenario), outcomes.R_C)
        return [] if chart.series in known else [str(unknown(say("a series to chart"), chart.series, known))]
    view_keys = {view_key.name: view_key for view_key in PAGES[chart.page].view_keys}
    if strangers := [key for key in chart.view if key not in view_keys]:
        return [str(unknown(say("a key of that page"), strangers[0], view_keys))]
    return list(with_usable_view(State(chart.page, scenario, chart.view), view_keys)[1].values())


def _fault_of(figure: Figure, scenario: Scenario) -> str:
    others = (outcomes.R_C, "immune", "herd_threshold", "reports", *BY_CHANCE, *scenario.declaration.parameters)
    if figure.of not in (*_series(scenario), *others):
        return str(unknown(say("a series or a parameter"), figure.of, (*_series(scenario), *others)))
    if figure.on in ("peak", "below one") and figure.of not in _series(scenario):
        return say("only a series has a day for “{on}”. Give a day or a date.", on=figure.on)
    day = (figure.on - scenario.start).days if isinstance(figure.on, date) else figure.on
    last = limits.DAYS if figure.of == outcomes.R_C else scenario.days
    if isinstance(day, int) and not 0 <= day <= last:
        return say("on must lie within days 0 to {last}.", last=last)
    if not 1 <= figure.phase <= (phases := len(timeline.periods(scenario))):
        return say("phase must be 1 to {last}.", last=phases)
    return ""


def _too_slow(lesson: Lesson) -> Iterator[Problem]:
    """Whoever opens the link has it worked out afresh, while a page is drawn."""
    if lesson.reports:
        message = say(
            "A lesson with simulated reports cannot travel in a link. Whoever runs the server can add its file."
        )
        yield Problem(message, (("reports",),))
    for name, case in lesson.runs.items():
        if case.chance and case.chance.runs > _MOST_RUNS_BY_CHANCE:
            most = formatting.whole(_MOST_RUNS_BY_CHANCE)
            yield Problem(say("A shared lesson has at most {most} runs by chance.", most=most), (("runs", name),))
