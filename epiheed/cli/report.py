"""`epiheed report`."""

from pathlib import Path
from typing import Annotated

import typer

from epiheed.cli.options import Factors, ScenarioName, Values, read_scenario


def report(
    scenario: ScenarioName,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ends in .html or .xlsx.")],
    values: Values = None,
    factors: Factors = None,
) -> None:
    """Write a briefing: a report to print, or a workbook."""
    from epiheed.api import reporting

    reporting.write(read_scenario(scenario, values, factors), scenario, output)
