"""The briefing as a page to read and print."""

from components.elements import html
from components.panel.cautions import cautions
from components.state import Node, State
from components.ui import blocks
from components.words import sentences
from components.words.text import rich, titled
from model_core import formatting
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from pages.briefing import contents
from pages.briefing.files.document import document
from pages.fit import page as fit
from pages.model import cards as model_cards
from pages.model import parameters as parameter_table

NO_FORECAST = "These are scenarios, not forecasts: they show what the model does under stated assumptions."
NO_LINK = "This scenario is too large for a link. Share it as a file, which the dashboard saves and opens."


def report(state: State, version: str) -> bytes:
    scenario, name = state.scenario, sentences.name_of(state.scenario)
    facts = f"{formatting.dates(scenario.start, scenario.end)} · {formatting.people(scenario.population)} people"
    first, *others = contents.covered(state)
    body: list[Node] = [
        html.H1(name),
        html.P(f"Briefing · {scenario.declaration.title} · {facts}", className="note"),
        html.P(NO_FORECAST, className="note"),
        blocks.notices("cautions", [*cautions(state), *_fit_warnings(state)]),
        *first.content(state),
        html.Div(
            [_heading("What was changed"), contents.bullets(contents.changes(state)), *_setting(scenario)],
            className="together",
        ),
    ]
    for part in others:
        body += [_heading(part.title), *part.content(state)]
    body += [
        _heading("Assumptions and limits"),
        model_cards.assumption_sections(scenario.declaration),
        html.Div([_heading("Sources"), *_sources(state, version)], className="together"),
    ]
    return document(f"Briefing: {name}", body)


def _fit_warnings(state: State) -> list[str]:
    found = fit.shown(state)
    if not (found and found.result and found.result.warnings):
        return []
    return ["The fit comes with warnings. Read them under “Fit to reported data” before you rely on these figures."]


def _heading(title: str) -> Node:
    return html.H2(title, className="part")


def _setting(scenario: Scenario) -> list[Node]:
    """The values that differ from the baseline's, and how the setting departs from its preset."""
    rows = [
        [
            rich(titled(parameter.label, parameter.symbol)),
            formatting.dates(span.start, span.end),
            *(formatting.significant(value, 4) for value in (span.baseline, span.value)),
            parameter.unit,
        ]
        for parameter, spans in parameter_table.spans(scenario).items()
        for span in spans
        if span.value != span.baseline
    ]
    table = blocks.table(["Parameter", "When", "Baseline", "Scenario", "Unit"], rows, "Changes") if rows else None
    if not scenario.preset:
        return [table]
    preset, own = Scenario.from_dict({"preset": scenario.preset}), scenario.baseline
    entries = {"start": "start date", "end": "end date", "population": "population", "initial": "starting numbers"}
    edited = [words for key, words in entries.items() if getattr(own, key) != getattr(preset, key)]
    edited += ["later periods"] * (own.phases != preset.phases)
    edited += [
        f"{sentences.in_a_sentence(own.declaration.parameters[key].label)} ({formatting.significant(value, 4)})"
        for key, value in own.parameters.items()
        if value != preset.parameters.get(key, own.declaration.defaults[key])
    ]
    text = f"The setting began as “{preset.name}”. It has its own {formatting.listed(edited)}."
    return [table, html.P(text) if edited else None]


def _sources(state: State, version: str) -> list[Node]:
    scenario, link = state.scenario, contents.link(state)
    preset = PRESETS[scenario.preset] if scenario.preset else None
    return [
        html.P(f"The model is from {scenario.declaration.paper}."),
        html.P(rich(f"The setting starts from “{preset.name}”. {preset.about}")) if preset else None,
        html.P(
            [
                f"Made with epiheed {version}. ",
                *(["Open it at ", html.A(link, href=link, className="link")] if link else [NO_LINK]),
            ]
        ),
    ]
