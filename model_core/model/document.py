"""The entries of a model's document. docs/reference/writing-models.md describes each one for those who write them."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from model_core import limits
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.fields import EMPTY, Frozen, Number, Numbers
from model_core.model.expressions import Expression, Values, named
from model_core.model.parser import IDENTIFIER, parse
from model_core.model.program import value_of

SHOWN = "shown"
"""In the formula for a lever's value, the number on its slider."""
OF_THE_DEAD = re.compile(r"D(_\w{1,3})?|(?i:.*(dead|death|deceased|buried).*|died|fatal\w*)")
"""What people call a compartment of the dead, which a model must not have."""
Role = Literal["susceptible", "infected", "immune", "recovered"]


def _of_the_living(role: object) -> object:
    if isinstance(role, str) and OF_THE_DEAD.fullmatch(role):
        raise InputError(Fact("model.role-of-the-dead", role=excerpt(role)))
    return role


def _identifier(text: str) -> str:
    if not (re.fullmatch(IDENTIFIER, text) and len(text) <= 40):
        raise InputError(Fact("model.not-a-name", text=excerpt(text)))
    return text


def _formula(given: object) -> Expression:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise InputError(Fact("model.not-a-formula"))
    return parse(str(given))


def _short_formula(given: object) -> Expression:
    if len(str(given)) > limits.SLIDER_FORMULA_CHARACTERS:
        raise InputError(Fact("model.long-slider-formula", most=limits.SLIDER_FORMULA_CHARACTERS))
    return _formula(given)


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= span[0] < span[1] <= 1e15:
        raise InputError(Fact("model.range-must-rise", low=span[0], high=span[1]))
    return span


def _by_name(*also: str) -> BeforeValidator:
    """Gives each item of a table its key as its `name`, and as each of `also` that it leaves out."""

    def fill(table: Any) -> Any:
        if not isinstance(table, Mapping):
            return table
        return {
            key: {**dict.fromkeys(also, key), **item, "name": key} if isinstance(item, Mapping) else item
            for key, item in table.items()
        }

    return BeforeValidator(fill)


Name = Annotated[str, AfterValidator(_identifier)]
Label = Annotated[str, Field(min_length=1, max_length=limits.NAME_CHARACTERS)]
Formula = Annotated[Expression, PlainValidator(_formula)]
SliderFormula = Annotated[Expression, PlainValidator(_short_formula)]
Span = Annotated[tuple[Number, Number], AfterValidator(_rising)]
Days = Annotated[int, Field(ge=0, le=limits.DAYS)]
Place = Annotated[Number, Field(ge=-100, le=100)]


class ParameterEntry(Frozen):
    """A number that users may change."""

    name: Name
    label: Label
    symbol: Label
    """What follows an underscore is a subscript."""
    default: Number
    unit: str = ""
    allowed: Span | None = None
    slider: Span | None = None
    """The useful part of the allowed range."""
    sampling: Span | None = None
    """The plausible range, where a source gives one."""
    help: str = ""
    source: str = "Assumed"


class Compartment(Frozen):
    name: Name
    label: Label
    role: Annotated[Role, BeforeValidator(_of_the_living)]
    """In R_c the immune keep their share of the population, and the recovered are left out."""
    at: tuple[Place, Place] | None = None
    """Its column and row in the diagram. If a box has none, the whole diagram is laid out automatically."""


class Signal(Frozen):
    """A part of the state that is not people."""

    name: Name
    label: Label
    symbol: Label
    change: Formula
    initial: Number = 0


class Term(Frozen):
    """A formula with a name, which later terms, the flows and the signals may use."""

    name: Name
    label: Label
    symbol: Label
    formula: Formula


class Flow(Frozen):
    """People leave `source` for `target`. `None` is the world outside."""

    source: Name | None = Field(None, alias="from")
    target: Name | None = Field(None, alias="to")
    rate: Formula
    """For each person in the source; with no source, people a day."""
    label: str = Field("", max_length=limits.NAME_CHARACTERS)
    counts: Name | None = None

    @property
    def is_transmission(self) -> bool:
        return self.counts == "infections"

    def people(self, rate: Expression) -> Expression:
        """Those who move in a day at this rate."""
        return rate * named(self.source) if self.source else rate


class Split(Frozen):
    """The two susceptible compartments between which behaviour moves people."""

    unprotected: Name
    protected: Name


class Mark(Frozen):
    """What a real campaign achieved, on a slider's own scale."""

    at: Number
    label: Label
    source: str


class Everyday(Frozen):
    """A lever as staff would put it, such as the share of people reached in a month."""

    label: Label
    says: Label
    """For a sentence, with `{}` where the number and its unit go."""
    unit: Label = "%"
    shown: SliderFormula
    value: SliderFormula
    """The parameter, from `shown`."""
    slider: Span
    marks: tuple[Mark, ...] = ()

    def number(self, values: Values) -> float:
        """The number on the slider, to four figures. Infinite for "never"."""
        return float(f"{value_of(self.shown, values):.4g}")

    def parameter_value(self, number: float, values: Values) -> float:
        """To six figures, which keeps a link short and still reads back as the same number."""
        return float(f"{value_of(self.value, {**values, SHOWN: number}):.6g}") + 0.0


class Lever(Frozen):
    """A parameter with a slider."""

    name: Name
    measure: str = ""
    """The plain word for what it does, such as "education", if at 0 nothing of the kind is done."""
    meaning: str = ""
    """A value in words. It may use `{half_time}` for a rate, and `{percent}` or `{rest}` for a share."""
    needs: tuple[Name, ...] = ()
    """The lever does nothing while one of these parameters, or `protected_share`, is 0."""
    assumes: tuple[Name, ...] = ()
    """The parameters on which its effect rests, which a briefing then states. By default those that it `needs`."""
    strength: Annotated[Number, Field(gt=0, le=1)] | None = None
    """The part of their contacts in which people whom a campaign has moved do as asked."""
    calibrated: bool = False
    """Whether that strength was set to match the mask trial. Such levers share their doubt."""
    asks: str = Field("", max_length=limits.NAME_CHARACTERS)
    """What a campaign asks people to do: "wear a mask"."""
    averts: Name | None = None
    """The count by which such a campaign is judged, if that is not the cases."""
    proviso: str = ""
    """What else must hold for it to work, as a sentence."""
    folded: bool = False
    """Whether its slider is one step away."""
    everyday: Everyday | None = None
    example: Number | None = None
    """Its place in the campaign that a new user is shown, in everyday terms if it has them."""


class LeverGroup(Frozen):
    """Levers that can also be scaled together."""

    label: Label
    names: Annotated[tuple[Name, ...], Field(min_length=2)]


class NamedMap(Frozen):
    """A pair of axes worth one click, on the campaign day that shows it best."""

    title: Label
    x: str
    y: str
    day: Days = 0


class Example(Frozen):
    """A ready-made dated change, for the campaign editor to start from."""

    title: Label
    position: Annotated[Number, Field(ge=0, le=1)]
    """How far into the run it starts."""
    days: Days | None = None
    values: Numbers = Field(EMPTY, alias="set")
    reach: Numbers = EMPTY
    factors: Numbers = Field(EMPTY, alias="scale")


class Response(Frozen):
    """How people answer the cases that they see: transmission is times (1 + signal / level) ^ -strength."""

    signal: Name
    strength: Name
    level: Name
    fades: Name
    """The days over which the signal follows a fall."""


class Following(Frozen):
    """What a fit that follows the reports cannot derive from the flows."""

    transmission: Name | None = None
    """The parameter that takes a random walk. By default it is one that multiplies all transmission."""
    response: Response | None = None


class Paper(Frozen):
    authors: str
    year: int
    title: str

    def __str__(self) -> str:
        return f"{self.authors} ({self.year}), “{self.title}”"


class Document(Frozen):
    name: Label
    parameters: Annotated[dict[str, ParameterEntry], _by_name("label", "symbol")]
    compartments: Annotated[dict[str, Compartment], _by_name("label"), Field(max_length=limits.COMPARTMENTS)]
    """The first takes whatever part of the population the others leave."""
    flows: Annotated[tuple[Flow, ...], Field(max_length=limits.FLOWS)]
    signals: Annotated[dict[str, Signal], _by_name("label", "symbol")] = Field({}, max_length=limits.COMPARTMENTS)
    terms: Annotated[dict[str, Term], _by_name("label", "symbol")] = Field({})
    at_most_one: tuple[tuple[Name, ...], ...] = ()
    """Shares of one whole, which may not add up to more than 1."""
    optional: dict[str, tuple[Name, ...]] = Field({})
    """By a parameter, the parameters and signals that do nothing while it is 0, and that pages then leave out."""

    protection: Split | Name | None = None
    """What `protected_share` is: a part of the susceptible, or a parameter."""
    fatigue: Name | None = None
    """The rate at which people give up what a campaign has won; by default that at which the protected do."""
    in_hospital: tuple[Name, ...] = ()
    beds: bool = False
    """Whether those in hospital are a count of beds."""
    seed: Name | None = None
    """The compartment in which a new outbreak's first cases start."""
    headline: Name = "infections"
    key_figures: tuple[Name, ...] = ()
    """The outcomes that head Explore."""
    severity: tuple[Name, ...] = ()
    """What a fit scales to match deaths to cases; by default the parameters of the flows that count deaths."""
    follow: Following | None = None
    """With it, following the reports is the model's usual fit."""

    levers: Annotated[dict[str, Lever], _by_name()] = Field({})
    groups: tuple[LeverGroup, ...] = ()
    examples: tuple[Example, ...] = ()
    maps: tuple[NamedMap, ...] = ()

    title: Label | None = None
    paper: Paper | None = None
    origin: str = ""
    """Where a model comes from that is not one paper's."""
    words: dict[str, Label] = Field({})
    """What it calls its counts, `in_hospital`, `protected_share`, `no_measures` and `other_parameters`."""
    assumptions: tuple[str, ...] = ()
    limits: tuple[str, ...] = ()

    def with_role(self, role: Role) -> list[str]:
        return [name for name, compartment in self.compartments.items() if compartment.role == role]
