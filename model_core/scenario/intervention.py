"""The kinds of intervention, and what holds them. Only `timeline` turns them into rates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import Field

from model_core import limits
from model_core.fields import EMPTY, Day, Frozen, Number, Numbers


@dataclass(frozen=True)
class Part:
    """One thing that an intervention does to one parameter. In a `Batch`, the number is an array of draws."""

    name: str
    number: Any
    key: ClassVar[str]
    """What files and links call this kind."""
    field: ClassVar[str]


class SetTo(Part):
    """The parameter takes this value."""

    key, field = "set", "values"


class Reach(Part):
    """A rate rises by enough to reach this share of people by the change's last day, before fatigue."""

    key, field = "reach", "reach"


class Scale(Part):
    """The parameter is multiplied by this factor."""

    key, field = "scale", "factors"


KINDS: Mapping[str, type[Part]] = {kind.key: kind for kind in (SetTo, Reach, Scale)}
"""In the order in which they act."""


class Layer(Frozen):
    """Parts that hold on the same days: those of a dated change, or a scenario's own, which the sliders move."""

    @property
    def parts(self) -> list[Part]:
        return [kind(*entry) for kind in KINDS.values() for entry in self.numbers(kind).items()]

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters that its parts act on."""
        return tuple({name: None for kind in KINDS.values() for name in self.numbers(kind)})

    def numbers(self, kind: type[Part]) -> Mapping[str, float]:
        """Those of its parts of one kind, by parameter."""
        numbers: Mapping[str, float] = vars(self).get(kind.field, EMPTY)  # pydantic is slow to say that it has none
        return numbers

    def sets(self, name: str) -> bool:
        return name in self.numbers(SetTo)


class Change(Layer):
    """An intervention between two dates, both included."""

    start: Day
    end: Day | None = None
    values: Numbers = Field(EMPTY, alias="set")
    reach: Numbers = EMPTY
    factors: Numbers = Field(EMPTY, alias="scale")


class Campaign(Frozen):
    """Whom to contact, how, when and for what money. How many of them then change is not the user's to choose."""

    lever: Annotated[str, Field(strict=True)]
    channel: Annotated[str, Field(strict=True)]
    audience: Number
    """The share of the whole population that is contacted."""
    start: Day
    end: Day
    cost: Number | None = None
    """For each person contacted."""
    dose_cost: Number | None = None
    """For each person vaccinated."""
    fixed_cost: Number | None = None
    most: Number | None = None
    """The largest audience that is possible here."""
    moved: Number | None = None
    """From the user's own survey, in place of the channel's."""

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def largest_audience(self) -> float:
        return 1.0 if self.most is None else self.most

    @property
    def has_cost(self) -> bool:
        return (self.cost, self.dose_cost, self.fixed_cost) != (None, None, None)

    def but(self, **entries: object) -> Campaign:
        """An unchecked copy with these entries."""
        return self.model_copy(update=entries)


Campaigns = Annotated[tuple[Campaign, ...], Field(max_length=limits.CAMPAIGNS)]


class Option(Frozen):
    """An alternative to a scenario's own campaigns. It shares everything else with them."""

    name: Annotated[str, Field(strict=True, max_length=limits.NAME_CHARACTERS)]
    campaigns: Campaigns


CURRENT, MIX = "current", "mix"
"""Among options, the names of a scenario's own campaigns and of the best use of a budget."""

AnyLayer = TypeVar("AnyLayer", bound=Layer)


def with_parts(layer: AnyLayer, parts: Iterable[Part]) -> AnyLayer:
    """An unchecked copy that has these parts in place of its own."""
    fields: dict[str, dict[str, Any]] = {part.field: {} for part in layer.parts}
    for part in parts:
        fields.setdefault(part.field, {})[part.name] = part.number
    return layer.model_copy(update=fields)


def with_part(layer: AnyLayer, part: Part) -> AnyLayer:
    """An unchecked copy with one more part. A factor multiplies the one before it, and any other replaces that."""
    numbers, number = layer.numbers(type(part)), part.number
    if isinstance(part, Scale) and part.name in numbers:
        number = numbers[part.name] * number
    return layer.model_copy(update={part.field: {**numbers, part.name: number}})
