"""A model: its document, checked, with whatever that leaves out filled in. Solver, controls and pages follow it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any, get_args

from pydantic import ValidationError

from model_core import deadline, limits
from model_core.errors import InputError, Problem, unknown
from model_core.facts import Fact
from model_core.fields import problems_of
from model_core.lazy import lazy
from model_core.model import algebra, size, validation
from model_core.model.document import SHOWN, Document, Everyday, Flow, Lever, NamedMap, ParameterEntry, Role, Split
from model_core.model.expressions import Expression, Range, Value, Values, named, total
from model_core.model.program import Program
from model_core.model.routes import routes
from model_core.model.validation import IN_HOSPITAL, LIVING, PROTECTED_SHARE, TIME

__all__ = ["IN_HOSPITAL", "LIVING", "PROTECTED_SHARE", "SHARE", "TIME", "Model", "Parameter", "model_from"]

SHARE = "share"
FIRST_CASES = "first cases"
"""The label of an axis, in the title of a map that the model does not name."""
_ALLOWED = {"per day": (0.0, 10.0), SHARE: (0.0, 1.0), "factor": (0.0, 10.0)}
_USUAL_COUNTS = ("deaths", "admissions", "infections", "cases")
"""In the order of their columns. Any others follow."""
_MOST_SLIDERS_UNASKED = 6


@dataclass(frozen=True)
class Parameter:
    """As `document.ParameterEntry`, with both its ranges."""

    name: str
    label: str
    symbol: str
    default: float
    unit: str
    allowed: Range
    slider: Range
    sampling: Range | None
    help: str
    source: str

    @property
    def title(self) -> str:
        """For messages, which must also say what to type: "Education rate (psi)"."""
        return self.name if self.label == self.name else f"{self.label} ({self.name})"


def model_from(entries: Mapping[str, Any]) -> Model:
    """The model that these entries describe. The same entries give the same object, and so the same kernel."""
    try:
        text = json.dumps(entries, ensure_ascii=False, separators=(",", ":"), default=dict)
        length = len(text.encode())
    except (TypeError, ValueError, RecursionError):
        raise InputError(Fact("model.odd-entries")) from None
    if length > limits.MODEL_CHARACTERS:
        raise InputError(Fact("model.too-long", length=length, most=limits.MODEL_CHARACTERS))
    return _model_from_text(text)


@lru_cache(maxsize=32)
def _model_from_text(text: str) -> Model:
    deadline.check()
    try:
        document = Document.model_validate(json.loads(text))
    except ValidationError as error:
        found = [*problems_of(error, Fact("model.a-model"), Document), *validation.behind(error, json.loads(text))]
        raise InputError(*found[: limits.PROBLEMS]) from None
    if found := list(islice(validation.problems(document), limits.PROBLEMS)):
        raise InputError(*found)
    return Model(document, text)


class Model:
    """Make one with `model_from`. What is not described here is as in `Document`."""

    def __init__(self, document: Document, text: str) -> None:
        self.text = text
        """Its entries as JSON. Two models are equal if these are."""
        self.name, self.title = document.name, document.title or document.name
        self.paper, self.origin = document.paper, document.origin
        self.assumptions, self.limits = document.assumptions, document.limits
        self.words = validation.USUAL_WORDS | document.words

        self.compartments = tuple(document.compartments.values())
        self.names = tuple(document.compartments)
        self.susceptible, self.infected, self.immune, self.recovered = (
            tuple(document.with_role(role)) for role in get_args(Role)
        )
        self.signals, self.terms = document.signals, document.terms
        self.flows = tuple(flow.model_copy(update={"label": flow.label or _label(flow)}) for flow in document.flows)
        counted = dict.fromkeys(flow.counts for flow in self.flows if flow.counts)
        self.counts = tuple(count for count in dict.fromkeys((*_USUAL_COUNTS, *counted)) if count in counted)
        self.totals = tuple(f"cumulative_{count}" for count in self.counts)
        """The running totals, which are integrated with the compartments."""
        self.daily = tuple(f"daily_{count}" for count in self.counts)
        self.index = {name: i for i, name in enumerate((*self.names, *self.signals, *self.totals))}
        """The position of each compartment, signal and running total in the state."""

        self.rates, self.signal_changes = _written_out(document)
        """In the order of the flows and of the signals, and in parameters, the state and `t` alone."""
        self.separate = algebra.separation((*self.names, *self.signals, TIME))
        size.check_operations((*self.rates, *self.signal_changes), len(self.flows), len(self.index))
        self.routes = routes(document, self.rates, dict(zip(self.signals, self.signal_changes, strict=True)))
        self.infections = tuple((self.flows[i], self.rates[i]) for i in self.routes.infecting)
        """Each flow that infects people, whatever it counts, with its rate."""
        size.check_matrix(len({self.separate(rate)[1] for _, rate in self.infections}), self._links())
        self.depends_on_time = any(TIME in formula.names for formula in (*self.rates, *self.signal_changes))
        self.parameters = _all_completed(document, total((*self.rates, *self.signal_changes)))
        self.defaults = {name: parameter.default for name, parameter in self.parameters.items()}
        self.at_most_one, self.optional = document.at_most_one, document.optional

        self.protection, self.in_hospital, self.beds = document.protection, document.in_hospital, document.beds
        self.seed, self.headline = document.seed or self.infected[0], document.headline
        usual = (f"cumulative_{self.headline}", f"peak_daily_{self.headline}", f"peak_{IN_HOSPITAL}")
        self.key_figures = document.key_figures or usual[: 3 if self.in_hospital else 2]
        deadly = total(rate for flow, rate in zip(self.flows, self.rates, strict=True) if flow.counts == "deaths")
        self.severity = document.severity or tuple(name for name in deadly.names if name in self.parameters)
        self.follow = document.follow
        self.response = document.follow.response if document.follow else None

        self.levers = document.levers or {n: Lever(name=n) for n in list(self.parameters)[:_MOST_SLIDERS_UNASKED]}
        if found := list(validation.of_sliders(document, self.defaults)):
            raise InputError(*found)
        self.reaching = self._moving_the_susceptible(self.names)
        """The parameters that are each the rate at which some of the susceptible move."""
        self.vaccinating = self._moving_the_susceptible((*self.immune, *self.recovered))
        giving_up = self._moving_the_susceptible((self.split.unprotected,)) if self.split else ()
        self.fatigue = document.fatigue or next(iter(giving_up), None)
        self.reach_levers = self._levers_that_reach()
        """Those that can reach a share of people. Shares that are folded away, such as tracing, are not among them."""
        self.campaign_levers = self._levers_for_campaigns()
        """Those, and any other such rate or share that declares a strength."""
        self.groups, self.examples = document.groups, document.examples
        self.maps = document.maps or (self._first_map(),)
        self.r_c_day = self.maps[0].day
        """That of R_c, unless another is asked for."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"<the {self.name} model>"

    @property
    def entries(self) -> dict[str, Any]:
        return dict(json.loads(self.text))

    @lazy
    def outputs(self) -> tuple[str, ...]:
        """The series that reports can be fitted to."""
        in_hospital = [IN_HOSPITAL] if self.in_hospital else []
        return (*self.totals, *self.daily, *in_hospital, *self.names)

    @lazy
    def equations(self) -> str:
        """As JSON, all that a fit rests on. Labels, levers and the like are no part of it."""
        entries = self.entries
        parts = [
            self.defaults,
            [(compartment.name, compartment.role) for compartment in self.compartments],
            [
                (f.source, f.target, f.counts, given["rate"])
                for f, given in zip(self.flows, entries["flows"], strict=True)
            ],
            {name: (signal.initial, entries["signals"][name]["change"]) for name, signal in self.signals.items()},
            {name: entries["terms"][name]["formula"] for name in self.terms},
            self.follow and self.follow.model_dump(),
        ]
        return json.dumps(parts, sort_keys=True).replace(" ", "")

    def parameter(self, name: str) -> Parameter:
        if name not in self.parameters:
            raise InputError(unknown(Fact("model.its-parameter", model=self.name), name, self.parameters))
        return self.parameters[name]

    def as_solved(self, formula: Expression) -> Expression:
        """A rate or a signal's change as the solver has it, where a share of nobody is 0."""
        factor, varying = self.separate(formula)
        return factor * varying

    def people_among(self, amounts: Mapping[str, float]) -> float:
        """The sum of those that are compartments, and not signals."""
        return sum(amount for name, amount in amounts.items() if name in self.names)

    def everyday(self, name: str) -> Everyday | None:
        """How staff would put this parameter, if the model says."""
        return self.levers[name].everyday if name in self.levers else None

    @property
    def levers_first(self) -> list[Parameter]:
        """Every parameter, in the order for a list to choose from."""
        return [self.parameters[name] for name in dict.fromkeys((*self.levers, *self.parameters))]

    @property
    def split(self) -> Split | None:
        return self.protection if isinstance(self.protection, Split) else None

    @property
    def holds_the_immune(self) -> str | None:
        """The compartment that a scenario's `immune` fills, if just one can be meant."""
        candidates = self.immune or self.recovered
        return candidates[0] if len(candidates) == 1 else None

    @property
    def after_infection(self) -> str | None:
        """The compartment that holds those who have had the disease. None if they are all susceptible again."""
        ends = (f.target for f in self.flows if f.source in self.infected)
        return next((name for name in ends if name in (*self.immune, *self.recovered)), None)

    def is_share(self, name: str) -> bool:
        """Whether a parameter stands for a share of people, at least in everyday terms."""
        terms = self.everyday(name)
        return terms.unit == "%" if terms else self.parameters[name].unit == SHARE

    def share_of(self, name: str, values: Values) -> Value:
        terms = self.everyday(name)
        return _program(terms.shown)(values)[0] / 100 if terms else values[name]

    def with_more_people(self, name: str, won: Value, values: Values) -> Value:
        """The value of a parameter that `is_share`, once this part of everyone else has joined in."""
        before, terms = self.share_of(name, values), self.everyday(name)
        after = before + (1 - before) * won
        return _program(terms.value)({**values, SHOWN: 100 * after})[0] if terms else after

    def _moving_the_susceptible(self, targets: tuple[str, ...]) -> tuple[str, ...]:
        moves = (
            f for f in self.flows if f.source in self.susceptible and f.target in targets and not f.is_transmission
        )
        return tuple(dict.fromkeys(flow.rate.name for flow in moves if flow.rate.name in self.parameters))

    def _levers_that_reach(self) -> tuple[str, ...]:
        measures = [name for name, lever in self.levers.items() if lever.measure]  # fatigue moves people, but is none
        rates = [name for name in self.reaching if name in measures or not measures]
        shares = [name for name in measures if self.is_share(name) and not self.levers[name].folded]
        return tuple(name for name in self.levers if name in (*rates, *shares))

    def _levers_for_campaigns(self) -> tuple[str, ...]:
        declared = [
            n for n, lever in self.levers.items() if lever.strength and (n in self.reaching or self.is_share(n))
        ]
        return tuple(name for name in self.levers if name in (*declared, *self.reach_levers) and name != self.fatigue)

    def _links(self) -> dict[str, set[str | None]]:
        """For each infected state, those to which it leads."""
        links = {name: {flow.target for flow in self.flows if flow.source == name} for name in self.routes.states}
        fed = [*zip(self.signals, self.signal_changes, strict=True)]
        fed += [(str(flow.target), rate) for flow, rate in zip(self.flows, self.rates, strict=True)]
        for reservoir, formula in (pair for pair in fed if pair[0] in self.routes.reservoirs):
            for name in links.keys() & set(formula.names) - {reservoir}:
                links[name].add(reservoir)
        return links

    def _first_map(self) -> NamedMap:
        x, y, *_ = *(parameter.name for parameter in self.levers_first), f"initial.{self.seed}"
        labels = (self.parameters[name].label if name in self.parameters else FIRST_CASES for name in (x, y))
        return NamedMap(title=" × ".join(labels)[: limits.NAME_CHARACTERS], x=x, y=y)


@lru_cache(maxsize=256)
def _program(formula: Expression) -> Program:
    return Program([formula])


def _label(flow: Flow) -> str:
    if flow.counts:
        return flow.counts.replace("_", " ")
    return f"to {flow.target}" if flow.source and flow.target else "arrival" if flow.target else "departure"


def _written_out(document: Document) -> tuple[tuple[Expression, ...], tuple[Expression, ...]]:
    known = {LIVING: total(map(named, document.compartments))}
    substitute = algebra.substitution(known)

    def in_full(formula: Expression, too_long: Fact, *place: str | int) -> Expression:
        if (found := substitute(formula)).depth > limits.FORMULA_DEPTH:
            raise InputError(Problem(too_long, (place,)))
        return found

    for name, term in document.terms.items():
        known[name] = in_full(term.formula, Fact("model.long-in-full", entry=f"terms.{name}"), "terms", name)
    rates = (
        in_full(flow.rate, Fact("model.rate-long-in-full", flow=i + 1), "flows", i, "rate")
        for i, flow in enumerate(document.flows)
    )
    changes = (
        in_full(signal.change, Fact("model.long-in-full", entry=f"signals.{name}"), "signals", name)
        for name, signal in document.signals.items()
    )
    return tuple(rates), tuple(changes)


def _all_completed(document: Document, formulas: Expression) -> dict[str, Parameter]:
    parameters, problems = {}, list[Problem]()
    for name, entry in document.parameters.items():
        try:
            parameters[name] = _completed(entry, formulas)
        except InputError as error:
            problems.append(Problem(error.fact, (("parameters", name),)))
    if problems:
        raise InputError(*problems[: limits.PROBLEMS])
    return parameters


def _completed(entry: ParameterEntry, formulas: Expression) -> Parameter:
    """Unless it has ranges of its own, a parameter that the model divides by stays above 0."""
    default = entry.default
    is_divisor = not entry.allowed and algebra.divides_by(formulas, entry.name)
    low, high = entry.allowed or _ALLOWED.get(entry.unit, (0.0, min(max(100 * default or 1000.0, 10.0), 1e15)))
    low = default / 1000 if is_divisor and default > 0 else low
    if not low <= default <= high or (is_divisor and not default):
        if is_divisor:
            raise InputError(Fact("model.default-of-divisor", name=entry.name, default=default))
        raise InputError(Fact("model.default-out-of-range", name=entry.name, default=default, low=low, high=high))
    usual = (low, high) if entry.unit == SHARE else (max(low, default / 5) if low else 0.0, min(2 * default or 1, high))
    for key, span in (("slider", entry.slider), ("sampling", entry.sampling)):
        if span and not (low <= span[0] and span[1] <= high):
            raise InputError(Fact("model.range-not-allowed", name=entry.name, key=key, low=low, high=high))
    return Parameter(**{**dict(entry), "allowed": (low, high), "slider": entry.slider or usual})
