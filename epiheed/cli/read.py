"""`epiheed read`, and the flags that say how to read a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from inspect import Parameter
from typing import TYPE_CHECKING, Annotated, Any

import typer

from epiheed.cli.flags import Command, with_shared_flags
from epiheed.cli.output import show
from epiheed.cli.status import tell, warn
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence
from model_core.errors import InputError

if TYPE_CHECKING:
    from epiheed.use_cases.reading import Reading

_POPULATION = Sentence("The file gives a population of {population}.", population="{:,}".format)

DataFile = Annotated[str, typer.Argument(metavar="FILE", help="CSV, TSV, JSON, or an Excel or OpenDocument workbook.")]
Column = Annotated[str | None, typer.Option(help="The column of counts; with one row a case, the date to count by.")]


def _one(text: str, metavar: str | None = None) -> object:
    return Annotated[str | None, typer.Option(help=text, metavar=metavar)]


def _several(text: str, metavar: str) -> object:
    return Annotated[list[str] | None, typer.Option(help=text, metavar=metavar)]


_FLAGS = {
    "rows": _one("Whether a row is one case, or holds counts.", "cases|counts"),
    "date_column": _several("The column of dates. Repeat it for several, such as year and week.", "COLUMN"),
    "sum": _several("In place of --column: repeat it for each column to add up.", "COLUMN"),
    "kind": _one("What the counts are.", "cumulative|new|current"),
    "covers": _one("Its own day, or the week to it as a sum or a daily mean.", "day|week|week-mean"),
    "version_column": _one("Where reports were revised, the column that says which is the latest.", "COLUMN"),
    "where": _several("The rows that count; != leaves rows out. May be repeated.", "COLUMN=VALUE"),
    "region": _one("The region to read, or all to add them up."),
    "region_column": _one("The column of regions.", "COLUMN"),
    "measure": _one("The disease or measure to read, where a column names several."),
    "part": _one("One of a region's several rows a date, or all to add them up."),
    "sheet": _one("The sheet of a workbook, or all to join those that follow on."),
    "dates": _one("The order of a date such as 03/04/2020.", "dmy|mdy|ymd"),
    "weeks": _one("How weeks are numbered.", "iso|mmwr"),
    "dated": _one("The day of its week or month that each date is.", "first|last"),
    "first_date": _one("Of the first report, if no year is given.", "YEAR|DATE"),
    "restarts": _one("Whether a total that falls far starts again.", "yes|no"),
    "decimal": _one("The decimal mark.", ".|,"),
    "blanks": _one("Whether an empty cell is no report, or a count of 0.", "skip|zero"),
    "unreadable": _one("Leave out the cells that cannot be read, with a note.", "skip"),
    "encoding": _one("The encoding of text that is not Unicode, such as cp1252."),
}


def reading_a_file(command: Command) -> Command:
    """Adds the reader's flags, which arrive as `choices`."""
    flags = [Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=flag) for name, flag in _FLAGS.items()]
    return with_shared_flags(command, "choices", dict, before=[], after=flags)


@reading_a_file
def read(choices: dict[str, Any], file: DataFile, column: Column = None) -> None:
    """Read one series of reported counts from a file."""
    from epiheed.api import reading

    with naming_flags():
        found = reading.read_file(file, column=column, **choices)
    series = reading.as_frame(found)
    del series.attrs["warnings"]  # they are told below, with flags in place of arguments
    show(series)
    tell_reading(found)


@contextmanager
def naming_flags() -> Iterator[None]:
    """Makes the reader's questions name the flag that answers them."""
    from epiheed.api.reading import OpenChoice

    try:
        yield
    except OpenChoice as error:
        raise InputError(error.advice(_flag)) from None


def tell_reading(reading: "Reading") -> None:
    from epiheed.api.reading import doubts

    answers = {name: [given] if isinstance(given, str) else given for name, given in reading.choices.answers.items()}
    tell("Read with", *(f"{_flag(name)} {quoted(one)}" for name in answers for one in answers[name]))
    for note in reading.notes:
        warn(note)
    if reading.population:
        warn(_POPULATION(population=reading.population))
    for caution in filter(None, (*(doubt.advice(_flag) for doubt in doubts(reading)), reading.disagreement)):
        tell("Warning:", caution)
    tell(reading.summary)


def _flag(choice: str) -> str:
    return f"--{choice.replace('_', '-')}"
