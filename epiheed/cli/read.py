"""`epiheed read`, and the flags that say how to read a file."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from epiheed.cli.output import show, warn
from model_core.errors import InputError, quoted

if TYPE_CHECKING:
    from model_core.data.form import Reading

DataFile = Annotated[str, typer.Argument(metavar="FILE", help="CSV, TSV, JSON, or an Excel or OpenDocument workbook.")]
Column = Annotated[str | None, typer.Option(help="The column of counts; with one row a case, the date to count by.")]
Region = Annotated[str | None, typer.Option(help="The region to read, or all to add them up.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet of a workbook, or all to join those that follow on.")]
Kind = Annotated[str | None, typer.Option(metavar="cumulative|new|current", help="What the counts are.")]
Dates = Annotated[str | None, typer.Option(metavar="dmy|mdy", help="The order of a date such as 03/04/2020.")]
DateColumn = Annotated[str | None, typer.Option(help="The column of dates.")]
RegionColumn = Annotated[str | None, typer.Option(help="The column of regions.")]
Measure = Annotated[str | None, typer.Option(help="The disease or measure to read, where a column names several.")]
Part = Annotated[str | None, typer.Option(help="One of a region's several rows a date, or all to add them up.")]
Decimal = Annotated[str | None, typer.Option(metavar=".|,", help="The decimal mark.")]
Weeks = Annotated[str | None, typer.Option(metavar="iso|mmwr", help="How weeks are numbered.")]
Dated = Annotated[
    str | None, typer.Option(metavar="first|last", help="The day of its week or month that each date is.")
]
Encoding = Annotated[str | None, typer.Option(help="The encoding of text that is not Unicode, such as cp1252.")]
FirstDate = Annotated[str | None, typer.Option(metavar="YEAR|DATE", help="Of the first report, if no year is given.")]
Restarts = Annotated[str | None, typer.Option(metavar="yes|no", help="Whether a total that falls far starts again.")]


def read(
    context: typer.Context,
    file: DataFile,
    column: Column = None,
    region: Region = None,
    sheet: Sheet = None,
    kind: Kind = None,
    dates: Dates = None,
    date_column: DateColumn = None,
    region_column: RegionColumn = None,
    measure: Measure = None,
    part: Part = None,
    decimal: Decimal = None,
    weeks: Weeks = None,
    dated: Dated = None,
    encoding: Encoding = None,
    first_date: FirstDate = None,
    restarts: Restarts = None,
) -> None:
    """Read one series of reported counts from a file."""
    from epiheed.api import reading

    with naming_flags():
        found = reading.read_file(file, column=column, **reading_flags(context))
    series = reading.as_frame(found)
    del series.attrs["warnings"]  # they are told below, with flags in place of arguments
    show(series)
    sys.stdout.flush()  # so that a terminal shows the line to check last
    tell_reading(found)


def reading_flags(context: typer.Context) -> dict[str, str | None]:
    """The command's flag for each of the reader's choices, apart from the column, of which a fit may take several."""
    from model_core.data.form import Choices

    return {name: context.params[name] for name in Choices.model_fields if name != "column"}


@contextmanager
def naming_flags() -> Iterator[None]:
    """Makes the reader's questions name the flag that answers them."""
    from epiheed.api.reading import OpenChoice

    try:
        yield
    except OpenChoice as error:
        raise InputError(error.advice(_flag(error.choice))) from None


def tell_reading(reading: Reading) -> None:
    from epiheed.api.reading import doubts

    flags = (f"{_flag(name)} {quoted(value)}" for name, value in reading.choices if value)
    print("Read with", *flags, file=sys.stderr)
    for note in reading.notes:
        warn(note)
    for doubt in doubts(reading):
        print("Warning:", doubt.advice(_flag(doubt.choice)), file=sys.stderr)
    print(reading.summary, file=sys.stderr)


def _flag(choice: str) -> str:
    return f"--{choice.replace('_', '-')}"
