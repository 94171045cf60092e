"""Finds every reason why a well-formed document is no model."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import islice
from math import isclose, isnan
from typing import Any, get_args

from pydantic import ValidationError

from model_core import limits
from model_core.errors import Location, Problem, quoted, unknown
from model_core.model.document import OF_THE_DEAD, SHOWN, TO_MODEL_DEATHS, Document, Role, Split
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
            yield _at(
                ("levers", name, "everyday"),
                f"levers.{name}.everyday: shown and value must undo each other, and work at the default. "
                f'For a share, write shown = "100 * {name}" and value = "shown / 100".',
            )


def _at(place: Location, message: str) -> Problem:
    return Problem(message, (place,))


def _named(place: Location) -> str:
    return f"Flow {int(place[1]) + 1}" if place[0] == "flows" else ".".join(p for p in place if isinstance(p, str))


def _among(place: Location, given: Iterable[str | None], known: Iterable[str], what: str) -> Iterator[Problem]:
    choices = dict.fromkeys(known)
    for name in given:
        if name is not None and name not in choices:
            yield _at((*place, name), f"{_named(place)}: {unknown(what, name, choices)}")


def _names(document: Document) -> Iterator[Problem]:
    taken: set[str] = set()
    for table in ("parameters", "compartments", "signals", "terms"):
        for name in getattr(document, table):
            if name in taken:
                yield _at((table, name), f"{name} is the name of two things. Rename one.")
            if name in _OWN_NAMES or name.startswith(_OWN_BEGINNINGS):
                yield _at((table, name), f"{name} is a name that epiheed uses itself. Choose another.")
            taken.add(name)
    if not document.parameters:
        yield _at(("parameters",), "parameters is empty. A model needs at least one, for a slider to move.")
    for role in ("susceptible", "infected"):
        if not document.with_role(role):
            yield _at(("compartments",), f"No compartment has the role {role}. A model needs one.")


def _formulas(document: Document) -> Iterator[Problem]:
    known = [*document.parameters, *document.compartments, *document.signals, LIVING, TIME]

    def check(formula: Expression, *place: str | int) -> Iterator[Problem]:
        what = "a parameter, a compartment, a signal or an earlier term"
        for name in (name for name in formula.names if name not in known):
            declare = f"If it is new, add {name[:40]} = {{ default = … }} under [parameters]."
            yield _at(place, f"{_named(place[:2])}: {unknown(what, name, dict.fromkeys(known))} {declare}")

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
        yield from _among(("flows", i, "from"), [flow.source], document.compartments, "a compartment")
        if flow.target and flow.target not in document.compartments and OF_THE_DEAD.fullmatch(flow.target):
            yield _at(
                ("flows", i, "to"), f"Flow {i + 1}: {quoted(flow.target)} is not a compartment. {TO_MODEL_DEATHS}"
            )
        else:
            yield from _among(("flows", i, "to"), [flow.target], document.compartments, "a compartment")
        if flow.source == flow.target:
            yield _at(("flows", i), f"Flow {i + 1} moves nobody. Give it a from, a to, or two that differ.")
        if flow.is_transmission and flow.source in infected:
            message = f"Flow {i + 1} counts infections, but those in {flow.source} are infected already."
            yield _at(("flows", i, "counts"), f'{message} Count it as something else, such as "cases".')
    if not any(flow.is_transmission for flow in document.flows):
        message = 'No flow has counts = "infections". Mark each flow of new infections, so that R_c can be worked out.'
        counts = {flow.counts.lower(): i for i, flow in enumerate(document.flows) if flow.counts}
        if meant := get_close_matches("infections", counts, n=1):
            yield _at(("flows", counts[meant[0]], "counts"), f"{message} Check the spelling here.")
        else:
            yield _at(("flows",), message)


def _outputs(document: Document) -> Iterator[Problem]:
    counts = [flow.counts for flow in document.flows if flow.counts]
    outcomes = [f"{kind}_{count}" for kind in ("cumulative", "peak_daily") for count in counts]
    outcomes += [f"peak_{IN_HOSPITAL}"] if document.in_hospital else []
    if document.headline != "infections":
        yield from _among(("headline",), [document.headline], counts, "counted by any flow")
    named = (*counts, *USUAL_WORDS, *document.compartments, *document.signals)
    yield from _among(("words",), document.words, named, "counted by any flow, or otherwise named on the pages")
    yield from _among(("key_figures",), document.key_figures, outcomes, "an outcome")
    yield from _among(("in_hospital",), document.in_hospital, document.compartments, "a compartment")
    yield from _among(("seed",), [document.seed], document.with_role("infected"), "an infected compartment")
    if isinstance(split := document.protection, Split):
        if [split.unprotected, split.protected] != document.with_role("susceptible"):
            message = "protection must name the model's only two susceptible compartments, the unprotected first."
            yield _at(("protection",), message)
    else:
        yield from _among(("protection",), [split], document.parameters, "a parameter")
    if (first := next(iter(document.compartments.values()), None)) and first.role != "susceptible":
        message = "The first compartment takes the rest of the population, so its role must be susceptible."
        yield _at(("compartments", first.name), message)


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
            yield from _among(("follow", "response"), [response.signal], document.signals, "a signal")
    for place, names in listed.items():
        yield from _among(place, names, parameters, "a parameter")
    for name, parts in document.optional.items():
        yield from _among(("optional", name), parts, [*parameters, *document.signals], "a parameter or a signal")
    for name, lever in document.levers.items():
        counts = filter(None, (flow.counts for flow in document.flows))
        yield from _among(("levers", name, "averts"), [lever.averts], counts, "counted by any flow")
        yield from _among(("levers", name, "needs"), lever.needs, axes, "a parameter")
        yield from _among(("levers", name, "assumes"), lever.assumes, parameters, "a parameter")
        if terms := lever.everyday:
            yield from _among(("levers", name, "everyday"), terms.shown.names, parameters, "a parameter")
            yield from _among(("levers", name, "everyday"), terms.value.names, [*parameters, SHOWN], "known")
    for i, named_map in enumerate(document.maps):
        yield from _among(("maps", i), (named_map.x, named_map.y), axes, "an axis")
        if named_map.x == named_map.y:
            yield _at(("maps", i), f"The map {quoted(named_map.title)} has {named_map.x} on both axes. Change one.")
