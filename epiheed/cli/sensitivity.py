"""`epiheed sensitivity`."""

from typing import Annotated

import typer

from epiheed.cli.options import Day, Factors, Outcome, Phase, ScenarioName, Values, read_scenario, warn_of_caveats
from epiheed.cli.output import show, warn
from model_core import typed
from model_core.errors import InputError, quoted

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
    from epiheed import sensitivity_api

    given = read_scenario(scenario, values, factors)
    frame = sensitivity_api.sensitivity(
        given,
        outcome,
        method=method,
        samples=samples,
        day=day,
        seed=seed,
        vary=vary,
        ranges=_read_ranges(ranges or []),
        phase=phase,
        over_time=over_time,
    )
    warn_of_caveats(given, outcome)
    for warning in frame.attrs["warnings"]:
        warn(warning)
    show(frame)


def _read_ranges(texts: list[str]) -> dict[str, tuple[float, float]]:
    ranges = {}
    for text in texts:
        name, _, span = text.partition("=")
        if span.count(":") != 1:
            raise InputError(f"--range takes a name and two ends, as in --range psi=0.01:0.05, not {quoted(text)}.")
        if name in ranges:
            raise InputError(f"--range gives {quoted(name)} twice. Keep one.")
        low, high = map(typed.number, span.split(":"))
        ranges[name] = (low, high)
    return ranges
