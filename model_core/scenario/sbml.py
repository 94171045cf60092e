"""A scenario as SBML Level 3 Version 2, for other simulators to run.

Time is in days from the start. Compartments and running totals are species, under their own names, and flows are
reactions. Phases, restarts and campaigns are events. Every id that epiheed adds begins with _, as no model's can.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element, indent, tostring

from model_core.model.declaration import IN_HOSPITAL, LIVING, TIME, Model
from model_core.model.document import Flow
from model_core.model.expressions import NAME, NUMBER, TINY, Expression, Value
from model_core.scenario import timeline
from model_core.scenario.checked import Scenario

_PLACE, _SHARE = "_place", "_share"
_JUST_AFTER = 1e-9
"""An event comes this long after the end of a day, in days, so that the row of that day still has the old state."""
_OPERATORS = {"+": "plus", "-": "minus", "negative": "minus", "*": "times", "/": "divide", "^": "power", "log": "ln"}
_NOT_XML = re.compile(r"[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def as_sbml(scenario: Scenario, name: str, notes: Sequence[str]) -> bytes:
    """`notes` are paragraphs for the reader, which follow one about the time."""
    model, state = scenario.declaration, timeline.initial_state(scenario)
    segments = timeline.with_outlook(scenario, timeline.segments(scenario))
    about = (
        f"Time is in days from {scenario.start}. Run it to time {scenario.days}, which is {scenario.end}. "
        "To match epiheed to five figures, use a relative tolerance of 1e-10 and an absolute one of 1e-12."
    )
    paragraphs = (_element("p", text) for text in (about, *notes))
    formulas, events = _Formulas(model), list(_events(scenario, segments))
    changing = {assignment.get("variable") for event in events for assignment in event.iter("eventAssignment")}
    lists = {
        "listOfFunctionDefinitions": [_share()],
        "listOfUnitDefinitions": [_day()],
        "listOfCompartments": [_element("compartment", id=_PLACE, size=1, spatialDimensions=3, constant=True)],
        "listOfSpecies": _species(model, state),
        "listOfParameters": [*_parameters(model, segments[0].values, changing), *_variables(model, state)],
        "listOfRules": formulas.rules(),
        "listOfReactions": [formulas.reaction(number, flow) for number, flow in enumerate(model.flows, 1)],
        "listOfEvents": events,
    }
    content = _element(
        "model",
        _element("notes", _element("body", *paragraphs, xmlns="http://www.w3.org/1999/xhtml")),
        *(_element(tag, *items) for tag, items in lists.items() if items),
        id="_scenario",
        name=name,
        timeUnits="day",
        substanceUnits="item",
        extentUnits="item",
        volumeUnits="dimensionless",
    )
    root = _element("sbml", content, xmlns="http://www.sbml.org/sbml/level3/version2/core", level=3, version=2)
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True)) + b"\n"


def _day() -> Element:
    seconds = _element("unit", kind="second", exponent=1, scale=0, multiplier=86_400)
    return _element("unitDefinition", _element("listOfUnits", seconds), id="day")


def _share() -> Element:
    """A division in which, as in the solver, a share of nobody is 0."""
    part, whole = "part", "whole"
    quotient = _apply("divide", _name(part), _apply("plus", _name(whole), _number(TINY)))
    function = _element("lambda", _element("bvar", _name(part)), _element("bvar", _name(whole)), quotient)
    return _element("functionDefinition", _math(function), id=_SHARE, name="A quotient, and 0 for 0 / 0")


def _species(model: Model, state: Mapping[str, Value]) -> list[Element]:
    labels = {c.name: c.label for c in model.compartments} | {name: name.replace("_", " ") for name in model.totals}
    kind = {"compartment": _PLACE, "hasOnlySubstanceUnits": True, "boundaryCondition": False, "constant": False}
    return [_element("species", id=n, name=label, initialAmount=float(state[n]), **kind) for n, label in labels.items()]


def _parameters(model: Model, values: Mapping[str, Value], changing: set[str | None]) -> Iterator[Element]:
    for name, parameter in model.parameters.items():
        yield _element(
            "parameter", id=name, name=parameter.label, value=float(values[name]), constant=name not in changing
        )


def _variables(model: Model, state: Mapping[str, Value]) -> Iterator[Element]:
    """What rules govern. SBML calls these parameters too."""
    for name, signal in model.signals.items():
        yield _element("parameter", id=name, name=signal.label, value=float(state[name]), constant=False)
    labels = {LIVING: "Everyone alive"} | {name: term.label for name, term in model.terms.items()}
    labels |= {IN_HOSPITAL: model.words[IN_HOSPITAL]} if model.in_hospital else {}
    yield from (_element("parameter", id=name, name=label, constant=False) for name, label in labels.items())


def _events(scenario: Scenario, segments: Sequence[timeline.Segment]) -> Iterator[Element]:
    """What starts on a date governs the day that ends at that date's time."""
    for before, segment in pairwise(segments):
        values = {name: value for name, value in segment.values.items() if value != before.values[name]}
        values |= timeline.full_state(scenario, segment.restart) if segment.restart is not None else {}
        if not values:
            continue
        begins = _math(_apply("geq", _time(), _number(segment.first_row - 1 + _JUST_AFTER)))
        assignments = (_element("eventAssignment", _math(_number(value)), variable=n) for n, value in values.items())
        yield _element(
            "event",
            _element("trigger", begins, initialValue=False, persistent=True),
            _element("listOfEventAssignments", *assignments),
            id=f"_day_{segment.first_row}",
            name=f"{'Values' if segment.restart is None else 'Restart'} from {segment.start}",
            useValuesFromTriggerTime=True,
        )


class _Formulas:
    """A model's formulas as they were written, in MathML."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._varying = {*model.index, LIVING, TIME}
        for name, term in model.terms.items():
            self._varying |= {name} if self._varies(term.formula) else set()

    def rules(self) -> list[Element]:
        model = self._model
        sums = {LIVING: model.names} | ({IN_HOSPITAL: model.in_hospital} if model.in_hospital else {})
        assigned = {name: _apply("plus", *map(_name, parts)) for name, parts in sums.items()}
        assigned |= {name: self._written(term.formula) for name, term in model.terms.items()}
        return [
            *(_element("assignmentRule", _math(formula), variable=name) for name, formula in assigned.items()),
            *(_element("rateRule", _math(self._written(s.change)), variable=name) for name, s in model.signals.items()),
        ]

    def reaction(self, number: int, flow: Flow) -> Element:
        gainers = [flow.target, flow.counts and f"cumulative_{flow.counts}"]
        others = (name for name in flow.rate.names if name in self._model.names and name not in (flow.source, *gainers))
        lists = {
            "listOfReactants": _references([flow.source]),
            "listOfProducts": _references(gainers),
            "listOfModifiers": [_element("modifierSpeciesReference", species=name) for name in others],
        }
        rate = self._written(flow.rate)
        return _element(
            "reaction",
            *(_element(tag, *items) for tag, items in lists.items() if items),
            _element("kineticLaw", _math(_apply("times", rate, _name(flow.source)) if flow.source else rate)),
            id=f"_flow_{number}",
            name=flow.label,
            reversible=False,
        )

    def _varies(self, formula: Expression) -> bool:
        return not self._varying.isdisjoint(formula.names)

    def _written(self, formula: Expression) -> Element:
        if formula.kind == NUMBER:
            return _number(formula.value)
        if formula.name in (*self._model.names, *self._model.routes.absent):
            # Another solver may step just below 0, where min(doses / S, 20) would turn negative and drain S for good.
            return _apply("max", _name(formula.name), _number(0))
        if formula.kind == NAME:
            return _time() if formula.name == TIME else _name(formula.name)
        operands = map(self._written, formula.operands)
        if formula.kind == "/" and self._varies(formula.operands[1]):
            return _element("apply", _name(_SHARE), *operands)
        return _apply(_OPERATORS.get(formula.kind, formula.kind), *operands)


def _references(names: Iterable[str | None]) -> list[Element]:
    return [_element("speciesReference", species=name, stoichiometry=1, constant=True) for name in names if name]


def _math(content: Element) -> Element:
    return _element("math", content, xmlns="http://www.w3.org/1998/Math/MathML")


def _apply(operator: str, *operands: Element) -> Element:
    return _element("apply", _element(operator), *operands)


def _name(name: str) -> Element:
    return _element("ci", name)


def _number(value: Value) -> Element:
    """MathML has a notation of its own for exponents."""
    mantissa, _, exponent = repr(float(value)).partition("e")
    if not exponent:
        return _element("cn", mantissa)
    separator = _element("sep")
    separator.tail = str(int(exponent))
    return _element("cn", mantissa, separator, type="e-notation")


def _time() -> Element:
    return _element("csymbol", TIME, encoding="text", definitionURL="http://www.sbml.org/sbml/symbols/time")


def _element(tag: str, *content: Element | str, **attributes: object) -> Element:
    """A character that XML cannot hold, which only a label could have, becomes a question mark."""
    texts = {name: str(given).lower() if isinstance(given, bool) else str(given) for name, given in attributes.items()}
    made = Element(tag, {name: _NOT_XML.sub("?", text) for name, text in texts.items()})
    made.text = _NOT_XML.sub("?", "".join(part for part in content if isinstance(part, str))) or None
    made.extend(part for part in content if isinstance(part, Element))
    return made
