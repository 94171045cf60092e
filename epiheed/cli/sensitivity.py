"""`epiheed sensitivity`."""

from typing import Annotated

import typer

from epiheed.cli.options import Asked, Day, Outcome, Phase, on_a_scenario, spans
from epiheed.cli.output import show

Vary = Annotated[str | None, typer.Option(metavar="A,B", help="NAME, scale.NAME or NAME@PHASE; by default all.")]
Ranges = Annotated[
    list[str] | None, typer.Option("--range", metavar="NAME=LOW:HIGH", help="A parameter's range; may be repeated.")
]


@on_a_scenario
def sensitivity(
    asked: Asked,
    outcome: Outcome = "R_c",
    method: Annotated[str, typer.Option(help="prcc, sobol or elasticity.")] = "prcc",
    samples: Annotated[int, typer.Option(help="Draws; Sobol takes this many runs for each parameter.")] = 1000,
    day: Day = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same draws.")] = 1,
    vary: Vary = None,
    ranges: Ranges = None,
    phase: Phase = None,
    over_time: Annotated[bool, typer.Option("--over-time", help="A row a day, with each parameter's PRCC.")] = False,
) -> None:
    """Rank the parameters by their effect on an outcome."""
    from epiheed.api import ranking

    frame = ranking.sensitivity(
        asked.loaded(),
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
    show(frame)
