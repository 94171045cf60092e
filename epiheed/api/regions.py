"""The public function that follows every district of one file."""

import os
from collections.abc import Mapping
from datetime import date
from numbers import Real

import pandas as pd

from epiheed.api import fitting, planning, reading, scenarios
from epiheed.api.progress import Progress, in_words
from epiheed.api.reading import Conditions, File, OpenChoice
from epiheed.runtime.jobs import kinds
from epiheed.use_cases.districts import reports, together
from epiheed.use_cases.districts.reports import Region
from epiheed.use_cases.reading import Reading
from epiheed.words import districts as words
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence
from model_core.data.form import Choices, match
from model_core.errors import InputError, unknown
from model_core.scenario import Scenario
from model_core.scenario.sources import Source, load

Populations = File | Mapping[str, float] | None
_NO_NUMBER = Sentence(
    "The population of {region} is {given}; it must be a number of people.", region=quoted, given=quoted
)
_SAY_WHICH = Sentence("Say which with {name}, or give no name after the region if it is none of them.")
_NOT_ONE = Sentence("{name} has more than one population in the table. Keep one row.", name=quoted)
_MEND = Sentence("The table of populations must be mended, as no flag applies to it. {problem}")


class DoubtfulNames(InputError):
    """`advice` names the argument or the flag that settles them."""

    def __init__(self, questions: list[str]) -> None:
        self.questions = questions
        super().__init__(self.advice('matches={"region": "name"}'))

    def advice(self, name: str) -> str:
        return "\n  ".join([*self.questions, _SAY_WHICH(name=name)])


def districts(
    scenario: Source,
    data: File,
    populations: Populations = None,
    budget: float | None = None,
    *,
    today: date | str | None = None,
    population_column: str | None = None,
    matches: Mapping[str, str] | None = None,
    progress: Progress = lambda done, doing: None,
    **choices: Conditions | None,
) -> pd.DataFrame:
    """A row for each region of a file, as the scenario's disease and campaigns give it alone. The best come first.

    The file is read with the choices of `read`. Populations come from a column of it, or from `populations`: a second
    file, or numbers by name. `matches` gives the name that the second has for a region, where that is in doubt.
    A `budget`, by default a link's, picks districts and an option for each, and adds `chosen` and `chance_chosen`.
    """
    found, regions = read_regions(data, **choices)
    regions = with_populations(regions, populations, population_column, matches or {})
    frame = followed(
        load(scenario),
        regions,
        fitting.day_of(today),
        planning.checked_budget(scenario, budget, together.BUDGET_KEY),
        progress,
    )
    frame.attrs["warnings"] = [*reading.warnings_of(found), *frame.attrs["warnings"]]
    frame.attrs |= {"notes": found.notes, "summary": found.summary}
    return frame


def read_regions(data: File, **choices: object) -> tuple[Reading, list[Region]]:
    given = reading.as_choices(**choices)
    found, regions = reports.read(reading.content_of(data), given)
    return reading.answered(found), regions


def followed(
    given: Scenario,
    regions: list[Region],
    today: date | None,
    budget: float | None,
    progress: Progress,
    end: date | None = None,
) -> pd.DataFrame:
    found = kinds.follow_districts(together.request(given, regions, today, budget, end), in_words(progress))
    frame = together.frame(found, scenarios.dashboard_address())
    frame.attrs["warnings"] = [*found.cautions, *words.limits()]
    return frame


def with_populations(
    regions: list[Region], populations: Populations, column: str | None, matches: Mapping[str, str]
) -> list[Region]:
    names = [one.name for one in regions]
    table = _table(populations, names, column)
    typed: dict[str, float | None] = {}
    for region, name in matches.items():
        if (meant := match(region, names)) is None:
            raise InputError(unknown("a region of the file", region, names))
        typed[meant] = _population_of(name, table) if name else None
    regions, doubtful = reports.with_populations(regions, table, typed)
    if doubtful:
        raise DoubtfulNames([words.which_name(region, entries) for region, entries in doubtful.items()])
    return regions


def _table(populations: Populations, regions: list[str], column: str | None) -> list[tuple[str, float]]:
    if isinstance(populations, str | os.PathLike):
        found, table = reports.read_populations(reading.content_of(populations), regions, Choices(column=column))
        if found.asks == "column":
            raise OpenChoice(found.problem, "population_column", list(found.options["column"]))
        if found.asks:
            raise InputError(_MEND(problem=found.problem))
        return table
    for name, people in (entries := dict({} if populations is None else populations)).items():
        if isinstance(people, bool) or not isinstance(people, Real) or not people >= 1:
            raise InputError(_NO_NUMBER(region=name, given=people))
    return [(str(name), float(people)) for name, people in entries.items()]


def _population_of(name: str, table: list[tuple[str, float]]) -> float:
    names = list(dict.fromkeys(listed for listed, _ in table))
    if (meant := match(name, names)) is None:
        raise InputError(unknown("in the table of populations", name, names))
    if len(found := {people for listed, people in table if listed == meant}) > 1:
        raise InputError(_NOT_ONE(name=meant))
    return found.pop()
