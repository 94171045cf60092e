"""Finds every reason why a well-formed document is no model."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import islice
from math import isclose, isnan
from typing import Any, get_args

from pydantic import ValidationError

from model_core import limits
from model_core.errors import Location, Problem, excerpt, unknown
from model_core.facts import Fact
from model_core.model.document import OF_THE_DEAD, SHOWN, Document, Role, Split
from model_core.model.expressions import Expression

LIVING, TIME, PROTECTED_SHARE, IN_HOSPITAL = "N", "t", "protected_share", "in_hospital"

USUAL_WORDS = {
    IN_HOSPITAL: "people in hospital",
    PROTECTED_SHARE: "protected share",
    "no_measures": "no campaign",
    "other_parameters": "all other parameters",
}

_OWN_NAMES = (LIVING, TIME, PROTECTED_SHARE, IN_HOSPITAL, "R_c", "R_t", "date", "day")
_OWN_BEGINNINGS = ("cumulative_", "daily_", "weekly_", "peak_")
_STAND_INS = {"rate": 1, "change": 1, "formula": 1, "default": 1, "name": "any", "label": "any", "title": "any"}
_ROLES = get_args(Role)
_A_PARAMETER, _A_COMPARTMENT, _A_COUNT = Fact("model.a-parameter"), Fact("model.a-compartment"), Fact("model.a-count")


def problems(document: Document) -> Iterator[Problem]:
    yield from _names(document)
    yield from _formulas(document)
    yield from _flows(document)
    yield from _outputs(document)
    yield from _controls(document)


def behind(error: ValidationError, entries: dict[str, Any]) -> list[Problem]:
    """The problems that a document's faults of form would hide, found by mending those in `entries`.

    It finds none if a fault is of a kind that it cannot mend.
    """
    for found in error.errors():
        *outer, name = found["loc"]
        try:
            table: Any = entries
            for part in outer:
                table = table[part]
            if found["type"] == "extra_forbidden":
                del table[name]
            elif name == "role":
                table[name] = get_close_matches(str(table.get(name))[:40].lower(), _ROLES, n=1, cutoff=0)[0]
            elif name in _STAND_INS:
                table[name] = _STAND_INS[str(name)]
        except (AttributeError, LookupError, TypeError):
            return []
    try:
        return list(islice(problems(Document.model_validate(entries)), limits.PROBLEMS))
    except ValidationError:
        return []


def of_sliders(document: Document, defaults: Mapping[str, float]) -> Iterator[Problem]:
    """Everyday terms must lead to the parameter and back. It takes a document that has no other problem."""
    for name, terms in ((name, lever.everyday) for name, lever in document.levers.items() if lever.everyday):
        middle = sum(terms.slider) / 2
        back = terms.number({**defaults, name: terms.parameter_value(middle, defaults)})
        if not isclose(back, middle, rel_tol=0.01) or isnan(terms.number(defaults)):
            yield _at(("levers", name, "everyday"), Fact("model.slider-does-not-undo", name=name))


def _at(place: Location, fact: Fact) -> Problem:
    return Problem(fact, (place,))


def _named(place: Location) -> Fact | str:
    if place[0] == "flows":
        return Fact("model.flow", number=int(place[1]) + 1)
    return ".".join(part for part in place if isinstance(part, str))


def _among(place: Location, given: Iterable[str | None], known: Iterable[str], what: Fact) -> Iterator[Problem]:
    choices = dict.fromkeys(known)
    for name in given:
        if name is not None and name not in choices:
            yield _at((*place, name), Fact("errors.about", label=_named(place), problem=unknown(what, name, choices)))


def _names(document: Document) -> Iterator[Problem]:
    taken: set[str] = set()
    for table in ("parameters", "compartments", "signals", "terms"):
        for name in getattr(document, table):
            if name in taken:
                yield _at((table, name), Fact("model.name-twice", name=name))
            if name in _OWN_NAMES or name.startswith(_OWN_BEGINNINGS):
                yield _at((table, name), Fact("model.name-taken", name=name))
            taken.add(name)
    if not document.parameters:
        yield _at(("parameters",), Fact("model.no-parameters"))
    for role in ("susceptible", "infected"):
        if not document.with_role(role):
            yield _at(("compartments",), Fact("model.role-missing", role=role))


def _formulas(document: Document) -> Iterator[Problem]:
    known = [*document.parameters, *document.compartments, *document.signals, LIVING, TIME]

    def check(formula: Expression, *place: str | int) -> Iterator[Problem]:
        for name in (name for name in formula.names if name not in known):
            problem = unknown(Fact("model.a-known-name"), name, dict.fromkeys(known))
            yield _at(place, Fact("model.undeclared", where=_named(place[:2]), problem=problem, name=name[:40]))

    for name, term in document.terms.items():
        yield from check(term.formula, "terms", name, "formula")
        known.append(name)
    for name, signal in document.signals.items():
        yield from check(signal.change, "signals", name, "change")
    for i, flow in enumerate(document.flows):
        yield from check(flow.rate, "flows", i, "rate")


def _flows(document: Document) -> Iterator[Problem]:
    infected = document.with_role("infected")
    for i, flow in enumerate(document.flows):
        yield from _among(("flows", i, "from"), [flow.source], document.compartments, _A_COMPARTMENT)
        if flow.target and flow.target not in document.compartments and OF_THE_DEAD.fullmatch(flow.target):
            yield _at(("flows", i, "to"), Fact("model.flow-to-the-dead", flow=i + 1, target=flow.target))
        else:
            yield from _among(("flows", i, "to"), [flow.target], document.compartments, _A_COMPARTMENT)
        if flow.source == flow.target:
            yield _at(("flows", i), Fact("model.moves-nobody", flow=i + 1))
        if flow.is_transmission and flow.source in infected:
            yield _at(("flows", i, "counts"), Fact("model.infected-already", flow=i + 1, source=flow.source))
    if not any(flow.is_transmission for flow in document.flows):
        counts = {flow.counts.lower(): i for i, flow in enumerate(document.flows) if flow.counts}
        if meant := get_close_matches("infections", counts, n=1):
            yield _at(("flows", counts[meant[0]], "counts"), Fact("model.infections-misspelt"))
        else:
            yield _at(("flows",), Fact("model.no-infections"))


def _outputs(document: Document) -> Iterator[Problem]:
    counts = [flow.counts for flow in document.flows if flow.counts]
    outcomes = [f"{kind}_{count}" for kind in ("cumulative", "peak_daily") for count in counts]
    outcomes += [f"peak_{IN_HOSPITAL}"] if document.in_hospital else []
    if document.headline != "infections":
        yield from _among(("headline",), [document.headline], counts, _A_COUNT)
    named = (*counts, *USUAL_WORDS, *document.compartments, *document.signals)
    yield from _among(("words",), document.words, named, Fact("model.a-word"))
    yield from _among(("key_figures",), document.key_figures, outcomes, Fact("errors.an-outcome"))
    yield from _among(("in_hospital",), document.in_hospital, document.compartments, _A_COMPARTMENT)
    yield from _among(("seed",), [document.seed], document.with_role("infected"), Fact("model.an-infected-compartment"))
    if isinstance(split := document.protection, Split):
        if [split.unprotected, split.protected] != document.with_role("susceptible"):
            yield _at(("protection",), Fact("model.wrong-split"))
    else:
        yield from _among(("protection",), [split], document.parameters, _A_PARAMETER)
    if (first := next(iter(document.compartments.values()), None)) and first.role != "susceptible":
        yield _at(("compartments", first.name), Fact("model.first-not-susceptible"))


def _controls(document: Document) -> Iterator[Problem]:
    parameters = list(document.parameters)
    axes = [*parameters, PROTECTED_SHARE] if isinstance(document.protection, Split) else parameters
    listed: dict[Location, Iterable[str]] = {
        ("levers",): document.levers,
        ("severity",): document.severity,
        ("optional",): document.optional,
        ("fatigue",): filter(None, [document.fatigue]),
        **{("at_most_one", i): shares for i, shares in enumerate(document.at_most_one)},
        **{("groups", i): group.names for i, group in enumerate(document.groups)},
        **{("examples", i): (*one.values, *one.reach, *one.factors) for i, one in enumerate(document.examples)},
    }
    if follow := document.follow:
        listed["follow", "transmission"] = filter(None, [follow.transmission])
        if response := follow.response:
            listed["follow", "response"] = (response.strength, response.level, response.fades)
            yield from _among(("follow", "response"), [response.signal], document.signals, Fact("model.a-signal"))
    for place, names in listed.items():
        yield from _among(place, names, parameters, _A_PARAMETER)
    for name, parts in document.optional.items():
        yield from _among(
            ("optional", name), parts, [*parameters, *document.signals], Fact("model.a-parameter-or-signal")
        )
    for name, lever in document.levers.items():
        counts = filter(None, (flow.counts for flow in document.flows))
        yield from _among(("levers", name, "averts"), [lever.averts], counts, _A_COUNT)
        yield from _among(("levers", name, "needs"), lever.needs, axes, _A_PARAMETER)
        yield from _among(("levers", name, "assumes"), lever.assumes, parameters, _A_PARAMETER)
        if terms := lever.everyday:
            yield from _among(("levers", name, "everyday"), terms.shown.names, parameters, _A_PARAMETER)
            yield from _among(
                ("levers", name, "everyday"), terms.value.names, [*parameters, SHOWN], Fact("model.known")
            )
    for i, named_map in enumerate(document.maps):
        yield from _among(("maps", i), (named_map.x, named_map.y), axes, Fact("model.an-axis"))
        if named_map.x == named_map.y:
            yield _at(("maps", i), Fact("model.same-axes", title=excerpt(named_map.title), name=named_map.x))
