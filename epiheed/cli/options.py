"""The arguments and flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, TypeVar

import typer

import epiheed
from epiheed.cli.output import warn
from model_core import typed
from model_core.errors import InputError, quoted
from model_core.library.presets import PRESETS

T = TypeVar("T")

ScenarioName = Annotated[str, typer.Argument(metavar="SCENARIO", help="A preset's id, a JSON file or a link.")]
Values = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A value for the whole run; may be repeated.")
]
Factors = Annotated[
    list[str] | None,
    typer.Option("--scale", metavar="NAME=FACTOR", help="A factor for the whole run; may be repeated."),
]
Day = Annotated[float | None, typer.Option(help="The campaign day of R_c; by default that of the model's own map.")]
Phase = Annotated[int | None, typer.Option(help="The phase, counted from 1.")]
Outcome = Annotated[str, typer.Option(help="R_c, cumulative_deaths, peak_daily_deaths, peak_in_hospital and so on.")]


def read_scenario(source: str, values: list[str] | None, factors: list[str] | None) -> epiheed.Scenario:
    scenario = epiheed.load(source)
    given = assignments("--scale", factors, typed.factor)
    # Both at once, since a value may be in range only with its factor, or the reverse.
    scenario = scenario.replace(
        set={**scenario.values, **assignments("--set", values, typed.share)},
        scale={**scenario.factors, **{name: scenario.factors.get(name, 1) * f for name, f in given.items()}},
    )
    if scenario.preset and PRESETS[scenario.preset].caution:
        warn(PRESETS[scenario.preset].caution)
    return scenario


def warn_of_caveats(scenario: epiheed.Scenario, outcome: str | None = None) -> None:
    """Repeats what the preset says about one outcome, or about any."""
    for count, caveat in PRESETS[scenario.preset].caveats.items() if scenario.preset else ():
        if outcome is None or outcome.endswith(count):
            warn(caveat)


def assignments(
    flag: str, texts: list[str] | None, read: Callable[[str], T], what: str = "a number", example: str = "psi=0.5"
) -> dict[str, T]:
    """The `NAME=…` of a flag that may be repeated."""
    found: dict[str, T] = {}
    for text in texts or ():
        name, equals, given = (piece.strip() for piece in text.partition("="))
        if not (name and equals):
            raise InputError(f"{flag} takes a name and {what}, as in {flag} {example}, not {quoted(text)}.")
        if name in found:
            raise InputError(f"{flag} gives {quoted(name)} twice. Keep one.")
        try:
            found[name] = read(given)
        except InputError as error:
            raise InputError(f"{flag} {name}: {error}") from None
    return found


def spans(flag: str, texts: list[str] | None) -> dict[str, tuple[float, float]]:
    """`NAME=LOW:HIGH`."""

    def ends(text: str) -> tuple[float, float]:
        low, colon, high = text.partition(":")
        if not colon or ":" in high:
            raise InputError(f"{quoted(text)} is not two numbers. Write {flag} NAME=LOW:HIGH.")
        return typed.number(low), typed.number(high)

    return assignments(flag, texts, ends, "two numbers", "psi=0.01:0.05")
