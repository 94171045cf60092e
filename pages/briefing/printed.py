"""The briefing as a page to read and print."""

from xml.etree.ElementTree import Element

from components.panel import about
from components.panel.cautions import cautions
from components.state import State, as_shipped
from components.ui.markup import element
from components.words import sentences
from components.words.text import titled
from model_core import formatting
from model_core.model.declaration import Model
from model_core.scenario import Scenario
from pages.briefing import contents
from pages.briefing.files.document import bullets, document, paragraphs, results, table
from pages.fit import results as fit
from pages.model import parameters, words

NO_FORECAST = "These are scenarios, not forecasts: they show what the model does under stated assumptions."
NO_LINK = "This scenario is too large for a link. Share it as a file, which the dashboard saves and opens."


def report(state: State, version: str) -> bytes:
    scenario, name = state.scenario, sentences.name_of(state.scenario)
    facts = f"{formatting.dates(scenario.start, scenario.end)} · {formatting.people(scenario.population)} people"
    first, *others = contents.covered(state)
    body = [
        element("h1", name),
        *paragraphs([f"Briefing · {scenario.declaration.title} · {facts}", NO_FORECAST], "note"),
        *paragraphs([*cautions(state), *_fit_warnings(state)], "notice"),
        *results(first.results(state), first.wide),
        _together("What was changed", bullets(contents.changes(state)), *_setting(scenario)),
    ]
    for part in others:
        body += [_heading(part.title), *results(part.results(state), part.wide)]
    body += [
        _heading("Assumptions and limits"),
        _assumptions(scenario.declaration),
        _together("Sources", *_sources(state, version)),
    ]
    return document(f"Briefing: {name}", body)


def _fit_warnings(state: State) -> list[str]:
    found = fit.shown(state)
    if not (found and found.result and found.result.warnings):
        return []
    return [f"The fit comes with warnings. Read them under “{contents.FIT.title}” before you rely on these figures."]


def _heading(title: str) -> Element:
    return element("h2", title, class_="part")


def _together(title: str, *body: Element) -> Element:
    """A short part, which is not broken across pages."""
    return element("div", _heading(title), *body, class_="together")


def _assumptions(model: Model) -> Element:
    lists = words.assumptions(model).items()
    sections = (element("section", element("h3", title), bullets(points), class_="card") for title, points in lists)
    return element("div", *sections, class_="model-words")


def _setting(scenario: Scenario) -> list[Element]:
    """The values that differ from the baseline's, and how the setting departs from its preset."""
    rows = [
        [
            titled(parameter.label, parameter.symbol),
            formatting.dates(span.start, span.end),
            *(formatting.significant(value, 4) for value in (span.baseline, span.value)),
            parameter.unit,
        ]
        for parameter, spans in parameters.spans(scenario).items()
        for span in spans
        if span.value != span.baseline
    ]
    changed = [table(["Parameter", "When", "Baseline", "Scenario", "Unit"], rows)] if rows else []
    if not scenario.preset:
        return changed
    preset, own = as_shipped(scenario.preset).scenario, scenario.baseline
    entries = {"start": "start date", "end": "end date", "population": "population", "initial": "starting numbers"}
    edited = [entry for key, entry in entries.items() if getattr(own, key) != getattr(preset, key)]
    edited += ["immune share"] * (own.immune != preset.immune) + ["later periods"] * (own.phases != preset.phases)
    edited += [
        f"{sentences.in_a_sentence(own.declaration.parameters[key].label)} ({formatting.significant(value, 4)})"
        for key, value in own.parameters.items()
        if value != preset.parameters.get(key, own.declaration.defaults[key])
    ]
    text = f"The setting began as “{preset.name}”. It has its own {formatting.listed(edited)}."
    return [*changed, *paragraphs([text] if edited else [])]


def _sources(state: State, version: str) -> list[Element]:
    link = contents.link(state)
    where: list[Element | str] = ["Open it at ", element("a", link, href=link, class_="link")] if link else [NO_LINK]
    return [
        *paragraphs(about.sources(state.baseline)),
        element("p", f"Made with epiheed {version}. ", *where),
    ]
