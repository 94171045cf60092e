"""The vocabulary in which a model is declared. Solver, controls, links and maps all derive from it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from model_core.errors import InputError, unknown
from model_core.lazy import lazy
from model_core.model.expressions import ONE, Expression, Parameter

Count = Literal["deaths", "admissions", "infections"]
COUNTS: tuple[Count, ...] = ("deaths", "admissions", "infections")
TOTALS = tuple(f"cumulative_{count}" for count in COUNTS)
"""The running totals, which are integrated with the compartments."""

PROTECTED_SHARE = "protected_share"


@dataclass(frozen=True)
class Compartment:
    name: str
    label: str
    role: Literal["susceptible", "infected", "recovered"] = "infected"
    at: tuple[float, float] | None = None
    """Its column and row in the diagram. If a box has none, the whole diagram is laid out automatically."""


@dataclass(frozen=True)
class Flow:
    """People leave `source` for `target` at a per-person rate. `None` is the world outside."""

    source: str | None
    target: str | None
    rate: Expression
    label: str
    counts: Count | None = None


class Infection(Flow):
    """A flow whose rate is multiplied by the force of infection."""

    def __init__(self, source: str, target: str, susceptibility: Expression = ONE) -> None:
        super().__init__(source, target, susceptibility, "infection", "infections")


class Death(Flow):
    """A death from the disease."""

    def __init__(self, source: str, rate: Expression) -> None:
        super().__init__(source, None, rate, "death", "deaths")


class Exit(Flow):
    """Leaving the population for any other reason."""

    def __init__(self, source: str, rate: Expression, label: str) -> None:
        super().__init__(source, None, rate, label)


class Arrival(Flow):
    """Newcomers, at a rate for each living person."""

    def __init__(self, target: str, rate: Expression) -> None:
        super().__init__(None, target, rate, "arrival")


@dataclass(frozen=True)
class ForceOfInfection:
    """λ = contact · Σ weight · compartment / (the living, less those `isolated`)."""

    contact: Expression
    weights: Mapping[str, Expression]
    isolated: tuple[str, ...] = ()


@dataclass(frozen=True)
class Split:
    """The two susceptible compartments between which behaviour moves people."""

    unprotected: str
    protected: str


@dataclass(frozen=True)
class Lever:
    """A parameter that a campaign can move."""

    parameter: Parameter
    _: KW_ONLY
    meaning: str
    """A value in words. It may use `{half_time}` for a rate, and `{percent}` or `{rest}` for a share."""
    needs: tuple[Parameter, ...] = ()
    """The lever does nothing while one of these is 0."""
    needs_protected: bool = False
    """The lever does nothing while nobody is protected."""


@dataclass(frozen=True)
class LeverGroup:
    """Levers that can also be scaled together."""

    label: str
    parameters: tuple[Parameter, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)


@dataclass(frozen=True)
class NamedMap:
    """A pair of axes worth one click, on the campaign day that shows it best."""

    title: str
    x: str
    y: str
    day: int = 0


@dataclass(frozen=True)
class Example:
    """A ready-made dated change, for the campaign editor to start from."""

    title: str
    _: KW_ONLY
    position: float
    """How far into the run it starts, from 0 to 1."""
    days: int | None = None
    values: tuple[tuple[Parameter, float], ...] = ()
    factors: tuple[tuple[Parameter, float], ...] = ()


@dataclass(frozen=True)
class Paper:
    authors: str
    year: int
    title: str

    def __str__(self) -> str:
        return f"{self.authors} ({self.year}), “{self.title}”"


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    name: str
    title: str
    paper: Paper
    compartments: tuple[Compartment, ...]
    """The first takes whatever part of the population the others leave."""
    force: ForceOfInfection
    flows: tuple[Flow, ...]
    at_most_one: tuple[tuple[Parameter, ...], ...] = ()
    """Shares of one whole, which may not add up to more than 1."""
    protection: Split | Parameter
    in_hospital: tuple[str, ...]
    seed: str
    """The compartment in which a new outbreak's first cases start."""
    headline: Count
    words: Mapping[str, str]
    """What this model calls `admissions`, `in_hospital` and `protected_share`, in lower case."""
    levers: tuple[Lever, ...]
    groups: tuple[LeverGroup, ...] = ()
    examples: tuple[Example, ...] = ()
    maps: tuple[NamedMap, ...]
    """The first is the default."""
    assumptions: tuple[str, ...] = ()
    """What the model takes to be true, in plain words."""
    limits: tuple[str, ...] = ()
    """What it cannot tell, in plain words."""
    index: Mapping[str, int] = field(init=False)
    """The position of each compartment and running total in the state."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "index", {name: i for i, name in enumerate((*self.names, *TOTALS))})
        used = {end for flow in self.flows for end in (flow.source, flow.target) if end}
        used |= {*self.force.weights, *self.force.isolated, *self.in_hospital, self.seed}
        if undeclared := used - set(self.names):
            raise TypeError(f"The {self.name} model uses undeclared compartments: {sorted(undeclared)}")
        split = self.protection
        expected = (split.unprotected, split.protected) if isinstance(split, Split) else self.names[:1]
        if self.susceptible != expected or expected[0] != self.names[0]:
            raise TypeError(f"The {self.name} model must start with its susceptible compartments, {expected}")

    @lazy
    def names(self) -> tuple[str, ...]:
        return tuple(compartment.name for compartment in self.compartments)

    @lazy
    def susceptible(self) -> tuple[str, ...]:
        return tuple(c.name for c in self.compartments if c.role == "susceptible")

    @lazy
    def infected(self) -> tuple[str, ...]:
        return tuple(c.name for c in self.compartments if c.role == "infected")

    @lazy
    def mixing(self) -> tuple[str, ...]:
        """The compartments in the denominator of the force of infection."""
        return tuple(name for name in self.names if name not in self.force.isolated)

    @lazy
    def parameters(self) -> Mapping[str, Parameter]:
        """Every parameter by name: the levers, then the rest in the order in which they are used."""
        expressions = (
            *(lever.parameter for lever in self.levers),
            self.force.contact,
            *self.force.weights.values(),
            *(flow.rate for flow in self.flows),
        )
        return {p.name: p for expression in expressions for p in expression.parameters()}

    @lazy
    def defaults(self) -> Mapping[str, float]:
        return {name: float(parameter.default) for name, parameter in self.parameters.items()}

    def parameter(self, name: str) -> Parameter:
        if name not in self.parameters:
            raise InputError(unknown(f"a parameter of the {self.name} model", name, self.parameters))
        return self.parameters[name]
