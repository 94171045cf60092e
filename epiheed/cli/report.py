"""`epiheed report`."""

from pathlib import Path
from typing import Annotated

import typer

from epiheed.cli.options import Asked, on_a_scenario
from epiheed.cli.output import warn


@on_a_scenario
def report(
    asked: Asked,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ends in .html or .xlsx.")],
    add: Annotated[str, typer.Option(metavar="PARTS", help="For the report: charts,table,map,code.")] = "",
) -> None:
    """Write a briefing: a report to print, or a workbook."""
    from epiheed.api import reporting

    for warning in reporting.write(asked.loaded(), asked.scenario, output, add):
        warn(warning)
