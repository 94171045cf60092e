"""`epiheed districts`."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from epiheed.cli import read
from epiheed.cli.flags import Asked, assignments, on_a_scenario
from epiheed.cli.output import show
from epiheed.cli.plan import budget_in
from epiheed.cli.status import show_progress
from epiheed.words.templates import Sentence
from model_core.errors import InputError

_OWN_POPULATIONS = Sentence("Each district has its own population. Give them in a column, or with --populations.")

Populations = Annotated[str | None, typer.Option(metavar="FILE", help="A table of the regions and their populations.")]
Matches = Annotated[
    list[str] | None, typer.Option(metavar="REGION=NAME", help="A region's name in that table; may be repeated.")
]


@on_a_scenario
@read.reading_a_file
def districts(
    choices: dict[str, Any],
    asked: Asked,
    file: read.DataFile,
    column: read.Column = None,
    populations: Populations = None,
    population_column: Annotated[str | None, typer.Option(metavar="COLUMN", help="In that table.")] = None,
    match: Matches = None,
    budget: Annotated[str | None, typer.Option(metavar="SUM", help="Pick districts, and an option for each.")] = None,
) -> None:
    """Follow every region of one file with the scenario's disease and campaigns: a row a region."""
    from epiheed.api import regions
    from epiheed.use_cases.districts.together import BUDGET_KEY

    if asked.population:
        raise InputError(_OWN_POPULATIONS())
    given, dates = replace(asked, today=None, end=None).loaded(), asked.dates()
    with read.naming_flags():
        reading, found = regions.read_regions(file, column=column, **choices)
        read.tell_reading(reading)
        try:
            matches = assignments("--match", match, str, "its name in the table", '"Grand Anse=Grande Anse"')
            found = regions.with_populations(found, populations, population_column, matches)
        except regions.DoubtfulNames as doubt:
            raise InputError(doubt.advice("--match REGION=NAME")) from None
    amount = budget_in(asked, budget, BUDGET_KEY)
    show(regions.followed(given, found, dates.get("today"), amount, show_progress, end=dates.get("end")))
