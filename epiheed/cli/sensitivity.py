"""`epiheed sensitivity`."""

from typing import Annotated

import typer

from epiheed.cli.options import (
    Day,
    Factors,
    Outcome,
    Phase,
    ScenarioName,
    Values,
    read_scenario,
    spans,
    warn_of_caveats,
)
from epiheed.cli.output import show, warn

Vary = Annotated[str | None, typer.Option(metavar="A,B", help="NAME, scale.NAME or NAME@PHASE; by default all.")]
Ranges = Annotated[
    list[str] | None, typer.Option("--range", metavar="NAME=LOW:HIGH", help="A parameter's range; may be repeated.")
]


def sensitivity(
    scenario: ScenarioName,
    outcome: Outcome = "R_c",
    method: Annotated[str, typer.Option(help="prcc, sobol or elasticity.")] = "prcc",
    samples: Annotated[int, typer.Option(help="Draws; Sobol takes this many runs for each parameter.")] = 1000,
    day: Day = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 1,
    vary: Vary = None,
    ranges: Ranges = None,
    phase: Phase = None,
    over_time: Annotated[bool, typer.Option("--over-time", help="A row a day, with each parameter's PRCC.")] = False,
    values: Values = None,
    factors: Factors = None,
) -> None:
    """Rank the parameters by their effect on an outcome."""
    from epiheed.api import ranking

    given = read_scenario(scenario, values, factors)
    frame = ranking.sensitivity(
        given,
        outcome,
        method=method,
        samples=samples,
        day=day,
        seed=seed,
        vary=vary,
        ranges=spans("--range", ranges),
        phase=phase,
        over_time=over_time,
    )
    warn_of_caveats(given, outcome)
    for warning in frame.attrs["warnings"]:
        warn(warning)
    show(frame)
