"""The scenario's controls, which stay in place from page to page."""

from datetime import date

from dash import html
from dash.development.base_component import Component

from components.panel import uncertain
from components.panel.levers import levers
from components.state import Node, State, as_shipped
from components.ui import blocks, inputs
from components.words import sentences
from components.words.text import titled
from model_core import formatting
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.model.expressions import Parameter
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import phase_value


def sidebar(state: State) -> list[Node]:
    scenario = state.scenario
    undo = [
        inputs.button("Reset", "reset", name="Reset: remove every change and return to the baseline"),
        inputs.button("Make this the baseline", "baseline"),
    ]
    return [
        _preset_picker(state.baseline.scenario),
        html.Div(levers(state), id="levers", className="stack"),
        html.Div(_dated_changes(scenario), id="dated"),
        inputs.row(*undo, id="undo", kind="" if scenario.has_intervention else "idle"),
        html.Div(uncertain.controls(state), id="uncertainty"),
        html.Div(
            [
                blocks.fold(
                    state, "own-place", "My own place", lambda: [own_place_form(scenario, "panel", scenario.start)]
                ),
                blocks.fold(state, "place", "Population, first cases and dates", lambda: _place(scenario)),
                blocks.fold(state, "parameters", "All other parameters", lambda: _parameters(scenario)),
                blocks.fold(state, "about", "About this setting", lambda: _about(scenario)),
                blocks.fold(state, "file", "Scenario file", _file),
            ]
        ),
    ]


def _preset_picker(scenario: Scenario) -> Component:
    """Once the setting is edited the picker shows no preset, so that choosing the same one restores it."""
    groups: dict[str, dict[str, str]] = {}
    for preset in PRESETS.values():
        groups.setdefault(MODELS[preset.model].title, {})[preset.id] = preset.name
    unedited = scenario.preset and scenario == as_shipped(scenario.preset).scenario
    name = sentences.name_of(scenario)
    edited = f"Edited: {name}" if scenario.preset and name == PRESETS[scenario.preset].name else name
    dropdown = {"width": 350, "position": "bottom-start"}
    value = scenario.preset if unedited else None
    return inputs.select(
        "preset", value, groups, "Setting", placeholder=edited, comboboxProps=dropdown, className="setting"
    )


def _dated_changes(scenario: Scenario) -> Node:
    """The style sheet hides this list on Explore, which has their editor."""
    items = [
        html.Li(formatting.capitalized(sentences.change_in_words(scenario, change))) for change in scenario.changes
    ]
    return html.Ol(items, className="dated", **inputs.attributes(aria_label="Dated changes")) if items else None


def _count(value: float) -> str:
    return formatting.significant(value, 12)


def own_place_form(scenario: Scenario, id: str, start: date) -> Component:
    seeds, name = scenario.initial.get(scenario.declaration.seed, 0), scenario.name
    shipped = as_shipped(scenario.preset).scenario if scenario.preset else None
    if shipped and name == shipped.name:
        name = ""
    if not seeds or (shipped and seeds == shipped.initial.get(scenario.declaration.seed)):
        seeds = max(round(seeds), 1)  # but a number that was typed or fitted stays as it is
    key = f"own-place.{id}"
    return inputs.form(
        key,
        "Use my place",
        html.P("Starts one continuous outbreak, with this setting's rates and no restarts.", className="note"),
        inputs.field(key, "name", name, "Name of the place", placeholder="My own place"),
        inputs.field(key, "population", _count(round(scenario.population)), "People who live there"),
        inputs.field(key, "start", start, "First day", inputProps={"type": "date"}),
        inputs.field(key, "infected", formatting.significant(seeds, 6), "People infected on that day"),
        kind="stack narrow",
    )


def _place(scenario: Scenario) -> list[Node]:
    return [
        html.P("These belong to the setting, so they change the baseline too.", className="note"),
        inputs.box("population", _count(scenario.population), "Population"),
        inputs.row(
            inputs.date_box("start", scenario.start, "Start"), inputs.date_box("end", scenario.end, "End"), kind="even"
        ),
        html.P("A new start moves every other date with it.", className="note"),
        html.H3("People at the start"),
        *(
            inputs.box(
                f"initial.{c.name}",
                _count(scenario.initial.get(c.name, 0)),
                titled(c.label, c.name),
                className="inline",
            )
            for c in scenario.declaration.compartments[1:]
        ),
        html.P(f"Everyone else is {scenario.declaration.compartments[0].label.lower()}.", className="note"),
    ]


def _parameters(scenario: Scenario) -> list[Node]:
    model = scenario.declaration
    sliders = {lever.parameter.name for lever in model.levers}
    others = [parameter for name, parameter in model.parameters.items() if name not in sliders]
    return [
        html.P("These belong to the setting, so they change the baseline too.", className="note"),
        *(box for parameter in others for box in _parameter_boxes(scenario.baseline, parameter)),
    ]


def _parameter_boxes(setting: Scenario, parameter: Parameter) -> list[Node]:
    values = {period.number: phase_value(setting, parameter.name, period) for period in timeline.periods(setting)}
    title = titled(parameter.label, parameter.symbol)
    fields = {f"@{number}": (f"{title}, period {number}", value) for number, value in values.items()}
    if len(set(values.values())) == 1:
        fields = {"": (title, values[1])}
    low, high = parameter.allowed
    about = (
        f"{parameter.help} {formatting.capitalized(parameter.unit)}, {low:g} to {high:g}. Default: {parameter.source}."
    )
    boxes = [
        inputs.box(f"parameter.{parameter.name}{suffix}", formatting.significant(value, 6), label, className="inline")
        for suffix, (label, value) in fields.items()
    ]
    return [html.Div([*boxes, html.P(about, className="hint")], className="parameter")]


def _about(scenario: Scenario) -> list[Node]:
    texts = [
        f"It starts from {PRESETS[scenario.preset].name}. {PRESETS[scenario.preset].about}" if scenario.preset else "",
        f"The model is from {scenario.declaration.paper}.",
        "The baseline is this setting with no intervention. Results are scenarios, not forecasts.",
    ]
    return [html.P(text, className="note") for text in texts if text]


def _file() -> list[Node]:
    return [
        html.P("A file holds the same scenario as a link, at any size.", className="note"),
        inputs.row(
            inputs.browser_button("Save file", "download", "scenario.json"),
            inputs.browser_button("Open file", "upload", "file"),
        ),
    ]
