"""Finds every reason why a well-formed document is no model."""

from collections import Counter
from collections.abc import Iterable, Iterator

from model_core.errors import quoted, unknown
from model_core.model.document import SHOWN, Document, Split
from model_core.model.expressions import Expression

LIVING, TIME, PROTECTED_SHARE, IN_HOSPITAL = "N", "t", "protected_share", "in_hospital"

_OWN_NAMES = (LIVING, TIME, PROTECTED_SHARE, IN_HOSPITAL, "R_c", "R_t", "date", "day")
_OWN_BEGINNINGS = ("cumulative_", "daily_", "peak_")


def problems(document: Document) -> Iterator[str]:
    yield from _names(document)
    yield from _formulas(document)
    yield from _flows(document)
    yield from _outputs(document)
    yield from _controls(document)


def _among(where: str, given: Iterable[str | None], known: Iterable[str], what: str) -> Iterator[str]:
    choices = dict.fromkeys(known)
    return (f"{where}: {unknown(what, name, choices)}" for name in given if name is not None and name not in choices)


def _with_role(document: Document, role: str) -> list[str]:
    return [name for name, compartment in document.compartments.items() if compartment.role == role]


def _names(document: Document) -> Iterator[str]:
    uses = Counter([*document.parameters, *document.compartments, *document.signals, *document.terms])
    for name, count in uses.items():
        if count > 1:
            yield f"{name} is the name of two things. Rename one."
        if name in _OWN_NAMES or name.startswith(_OWN_BEGINNINGS):
            yield f"{name} is a name that epiheed uses itself. Choose another."
    if not document.parameters:
        yield "parameters is empty. A model needs at least one, for a slider to move."
    for role in ("susceptible", "infected"):
        if not _with_role(document, role):
            yield f"No compartment has the role {role}. A model needs one."


def _formulas(document: Document) -> Iterator[str]:
    known = [*document.parameters, *document.compartments, *document.signals, LIVING, TIME]

    def check(where: str, formula: Expression) -> Iterator[str]:
        return _among(where, formula.names, known, "a parameter, a compartment, a signal or an earlier term")

    for name, term in document.terms.items():
        yield from check(f"terms.{name}", term.formula)
        known.append(name)
    for name, signal in document.signals.items():
        yield from check(f"signals.{name}", signal.change)
    for number, flow in enumerate(document.flows, 1):
        yield from check(f"Flow {number}", flow.rate)


def _flows(document: Document) -> Iterator[str]:
    infected = _with_role(document, "infected")
    for number, flow in enumerate(document.flows, 1):
        yield from _among(f"Flow {number}", (flow.source, flow.target), document.compartments, "a compartment")
        if flow.source == flow.target:
            yield f"Flow {number} moves nobody. Give it a from, a to, or two that differ."
        if flow.is_transmission and flow.source in infected:
            yield f"Flow {number} counts infections, but those in {flow.source} are infected already."
    if not any(flow.is_transmission for flow in document.flows):
        yield 'No flow has counts = "infections". Mark each flow of new infections, so that R_c can be worked out.'


def _outputs(document: Document) -> Iterator[str]:
    counts = [flow.counts for flow in document.flows if flow.counts]
    outcomes = [f"{kind}_{count}" for kind in ("cumulative", "peak_daily") for count in counts]
    outcomes += [f"peak_{IN_HOSPITAL}"] if document.in_hospital else []
    if document.headline != "infections":
        yield from _among("headline", [document.headline], counts, "counted by any flow")
    yield from _among("key_figures", document.key_figures, outcomes, "an outcome")
    yield from _among("in_hospital", document.in_hospital, document.compartments, "a compartment")
    yield from _among("seed", [document.seed], _with_role(document, "infected"), "an infected compartment")
    if isinstance(split := document.protection, Split):
        if [split.unprotected, split.protected] != _with_role(document, "susceptible"):
            yield "protection must name the model's only two susceptible compartments, the unprotected first."
    else:
        yield from _among("protection", [split], document.parameters, "a parameter")
    if document.compartments and next(iter(document.compartments.values())).role != "susceptible":
        yield "The first compartment takes the rest of the population, so its role must be susceptible."


def _controls(document: Document) -> Iterator[str]:
    parameters = list(document.parameters)
    axes = [*parameters, PROTECTED_SHARE] if isinstance(document.protection, Split) else parameters
    listed = {
        "levers": document.levers,
        "severity": document.severity,
        "at_most_one": [name for shares in document.at_most_one for name in shares],
        "groups": [name for group in document.groups for name in group.names],
        "examples": [name for one in document.examples for name in (*one.values, *one.reach, *one.factors)],
    }
    for where, names in listed.items():
        yield from _among(where, names, parameters, "a parameter")
    for name, lever in document.levers.items():
        yield from _among(f"levers.{name}.needs", lever.needs, axes, "a parameter")
        yield from _among(f"levers.{name}.assumes", lever.assumes, parameters, "a parameter")
        if lever.everyday:
            yield from _among(f"levers.{name}.everyday", lever.everyday.shown.names, parameters, "a parameter")
            yield from _among(f"levers.{name}.everyday", lever.everyday.value.names, [*parameters, SHOWN], "known")
    for named_map in document.maps:
        yield from _among("maps", (named_map.x, named_map.y), axes, "an axis")
        if named_map.x == named_map.y:
            yield f"The map {quoted(named_map.title)} has {named_map.x} on both axes."
