"""`epiheed fit`."""

import json
import sys
from typing import Annotated

import typer

from epiheed.cli import read
from epiheed.cli.options import Factors, ScenarioName, Values, read_scenario, spans
from epiheed.cli.output import show, warn
from model_core import formatting, typed
from model_core.errors import quoted

Columns = Annotated[list[str] | None, typer.Option(help="The column of counts; repeat it to fit several series.")]
Outputs = Annotated[
    list[str] | None,
    typer.Option(metavar="OUTPUT", help="What each column stands for: cumulative_deaths, in_hospital and so on."),
]
Free = Annotated[
    str | None,
    typer.Option(metavar="A,B", help="NAME, NAME@PHASE, scale.NAME or initial.NAME; by default a few that suit."),
]
Bounds = Annotated[
    list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="A free parameter's bounds; may be repeated.")
]
Fractions = Annotated[list[str] | None, typer.Option(metavar="SHARE", help="The part that each column reports.")]


def fit(
    context: typer.Context,
    scenario: ScenarioName,
    file: read.DataFile,
    column: Columns = None,
    to: Outputs = None,
    free: Free = None,
    bounds: Bounds = None,
    fraction: Fractions = None,
    method: Annotated[str, typer.Option(help="least-squares or negative-binomial.")] = "least-squares",
    since: Annotated[str | None, typer.Option(metavar="DATE", help="The first date to fit.")] = None,
    until: Annotated[str | None, typer.Option(metavar="DATE", help="The last; later reports score the fit.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1, help="The same seed gives the same fit.")] = 1,
    as_json: Annotated[bool, typer.Option("--json", help="The whole result, with the fitted scenario.")] = False,
    region: read.Region = None,
    sheet: read.Sheet = None,
    kind: read.Kind = None,
    dates: read.Dates = None,
    date_column: read.DateColumn = None,
    region_column: read.RegionColumn = None,
    measure: read.Measure = None,
    part: read.Part = None,
    decimal: read.Decimal = None,
    weeks: read.Weeks = None,
    dated: read.Dated = None,
    encoding: read.Encoding = None,
    values: Values = None,
    factors: Factors = None,
) -> None:
    """Calibrate a scenario to reported counts."""
    import pandas as pd

    from epiheed.api import fitting
    from model_core.fitting.defaults import default_output

    given = read_scenario(scenario, values, factors)
    with read.naming_flags():
        readings = fitting.readings(file, column, to or None, **read.reading_flags(context))
    for reading in readings:
        read.tell_reading(reading.choices.model_dump(), reading.notes)
    series = [reading.series for reading in readings if reading.series]
    outputs = to or [default_output(given.declaration, one) for one in series]
    result = fitting.fit(
        given,
        series,
        to=outputs,
        free=free,
        bounds=spans("--bounds", bounds),
        fraction=[typed.share(text) for text in fraction] if fraction else None,
        method=method,
        since=since,
        until=until,
        seed=seed,
        progress=_show_progress,
    )
    for one, output, after, before in zip(series, outputs, result.rmse_by_series, result.rmse_before, strict=True):
        errors = f"RMSE {formatting.significant(after, 4)}, from {formatting.significant(before, 4)}"
        print(f"Fitted {quoted(one.label)} to {output}: {errors}", file=sys.stderr)
    for message in dict.fromkeys((*result.warnings, *(test.verdict for test in result.backtests if test))):
        warn(message)
    if as_json:
        print(json.dumps(result.model_dump(mode="json"), indent=2))
    else:
        show(pd.DataFrame([{"parameter": name, **found.model_dump()} for name, found in result.estimates.items()]))


def _show_progress(done: float, doing: str) -> None:
    """One line that rewrites itself, and is wiped at the end. A log would only fill up with it."""
    if sys.stderr.isatty():
        line = f"{doing}: {done:.0%}" if done < 1 else ""
        print(f"\r{line:<40}\r", end="", file=sys.stderr, flush=True)
