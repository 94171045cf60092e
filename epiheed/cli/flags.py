"""The arguments and flags that several commands share."""

import functools
import inspect
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from inspect import Parameter
from typing import Annotated, Any, TypeVar

import typer

import epiheed
from epiheed.cli.status import warn
from epiheed.words.formatting import quoted
from model_core import typed
from model_core.errors import InputError, about

T = TypeVar("T")
Command = Callable[..., None]

Day = Annotated[float | None, typer.Option(help="The campaign day of R_c; by default that of the model's own map.")]
Phase = Annotated[int | None, typer.Option(help="The phase, counted from 1.")]
Outcome = Annotated[str, typer.Option(help="R_c, cumulative_deaths, peak_daily_deaths, peak_in_hospital and so on.")]


def _flag(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help)


@dataclass(frozen=True)
class Asked:
    """The argument and flags with which every command names a scenario."""

    scenario: Annotated[str, typer.Argument(metavar="SCENARIO", help="A preset's id, a JSON or TOML file, or a link.")]
    values: Annotated[list[str] | None, _flag("--set", "NAME=VALUE", "A value; may be repeated.")] = None
    factors: Annotated[list[str] | None, _flag("--scale", "NAME=FACTOR", "A factor; may be repeated.")] = None
    population: Annotated[str | None, _flag("--population", "PEOPLE", "Those who live there.")] = None
    start: Annotated[str | None, _flag("--start", "DATE", "The first day; all other dates move with it.")] = None
    end: Annotated[str | None, _flag("--end", "DATE", "The last day.")] = None
    today: Annotated[str | None, _flag("--today", "DATE", "Changes act, and outcomes count, from the next day.")] = None

    def dates(self) -> dict[str, date]:
        """Those that were given."""
        texts = {"start": self.start, "end": self.end, "today": self.today}
        return {name: _read(f"--{name}", t, typed.calendar_date) for name, t in texts.items() if t is not None}

    def loaded(self, *, uses_first_cases: bool = True) -> "epiheed.Scenario":
        from model_core.scenario import edits, sources

        with warnings.catch_warnings(record=True) as remarks:
            warnings.simplefilter("always", sources.MendedLink)
            scenario, dates = epiheed.load(self.scenario), self.dates()
        for remark in remarks:
            warn(str(remark.message))
        replaced = [*dates, *(["population"] if self.population else [])]
        if assumed := sources.placeholders_of(self.scenario, replaced):
            warn(assumed)
        if self.population is not None:
            seed, usual = scenario.declaration.seed, scenario.initial
            scenario = edits.with_population(scenario, _read("--population", self.population, typed.people))
            if uses_first_cases and scenario.initial.get(seed) != usual.get(seed):
                warn("The disease's usual first cases are too many for this population, so it starts from one.")
        if (start := dates.pop("start", scenario.start)) != scenario.start:
            if scenario.changes or scenario.campaigns or scenario.options or scenario.phases or scenario.today:
                warn("--start has moved the scenario's other dates too, by as many days.")
            scenario = edits.with_start(scenario, start)
        for name, text in assignments("--set", self.values, str).items():
            if text.endswith("%") and name in scenario.declaration.reaching:
                warn(f"--set {name}={text} is a rate for each day. For a share of people, add a campaign.")
        factors = assignments("--scale", self.factors, lambda text: typed.factor(typed.with_decimal_point(text)))
        # All at once, since a value may be in range only with its factor, or the reverse.
        return scenario.replace(
            set={**scenario.values, **assignments("--set", self.values, typed.stored_share)},
            scale={**scenario.factors, **{name: scenario.factors.get(name, 1) * f for name, f in factors.items()}},
            **dates,
        )


def on_a_scenario(command: Command) -> Command:
    """Adds the argument and the flags of `Asked`, which arrive as `asked`."""
    argument, *flags = inspect.signature(Asked).parameters.values()
    return with_shared_flags(command, "asked", Asked, before=[argument], after=flags)


def with_shared_flags(
    command: Command, name: str, gather: Callable[..., object], *, before: list[Parameter], after: list[Parameter]
) -> Command:
    """Typer reads a command's flags from its signature. This adds some, which are gathered into the argument `name`."""
    own = [parameter for parameter in inspect.signature(command).parameters.values() if parameter.name != name]
    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*before, *own, *after)]

    @functools.wraps(command)
    def with_flags(**given: Any) -> None:
        shared = gather(**{parameter.name: given.pop(parameter.name) for parameter in (*before, *after)})
        command(**{name: shared}, **given)

    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags


def _read(flag: str, text: str, read: Callable[[str], T]) -> T:
    with about(flag):
        return read(text)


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
        found[name] = _read(f"{flag} {name}", given, read)
    return found


def spans(flag: str, texts: list[str] | None) -> dict[str, tuple[float, float]]:
    """`NAME=LOW:HIGH`."""

    def ends(text: str) -> tuple[float, float]:
        low, colon, high = text.partition(":")
        if not colon or ":" in high:
            raise InputError(f"{quoted(text)} is not two numbers. Write {flag} NAME=LOW:HIGH.")
        return typed.stored_number(low), typed.stored_number(high)

    return assignments(flag, texts, ends, "two numbers", "psi=0.01:0.05")
