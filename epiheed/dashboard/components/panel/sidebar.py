"""The scenario's controls, which stay in place from page to page."""

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel import about, campaign_controls, chosen, uncertain
from epiheed.dashboard.components.panel.lever_controls import levers, more_levers
from epiheed.dashboard.components.state import Node, State, as_shipped
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.words import formatting, sentences
from epiheed.words.language import cached_for_each_language
from epiheed.words.templates import Plural, Sentence, say, translated
from epiheed.words.text import titled
from model_core.analysis.runs import Run
from model_core.library.models import MODELS
from model_core.library.presets import ADDED_PRESETS, PRESETS, Preset
from model_core.model.declaration import Model, Parameter
from model_core.scenario import Scenario, timeline
from model_core.scenario.by_phase import phase_value
from model_core.scenario.fitted import moving
from model_core.scenario.offered import offered

_REPORTS_TO = Sentence("Reports to {last}", last=formatting.day)
_UPDATE = Sentence("Update")
_DISEASES = Sentence("Diseases (not those carried by mosquitoes, or mpox in sexual networks)")
_BEHAVIOUR = Sentence("Behaviour and uncertainty")
_BEHAVIOUR_IN_USE = Plural(
    "Behaviour and uncertainty ({count} changed)", "Behaviour and uncertainty ({count} changed)", "count"
)
_IMMUNE = Sentence(
    "That is the share vaccinated times the vaccine's efficacy, plus any share known to have had the disease."
)


def sidebar(state: State) -> list[Node]:
    """Campaigns come first, and fold the levers' sliders away."""
    state = chosen.for_the_controls(state)
    scenario, has_campaigns = state.scenario, chosen.has_campaigns(state.scenario)
    model = scenario.declaration
    others = say("Population and {others}", others=translated(model.words["other_parameters"]))
    preset_picker, severity_picker = _pickers(state.baseline, state.setting_name)
    return [
        preset_picker,
        html.P(_reports_to(scenario), id="reports-to", className="note"),
        html.Div(severity_picker, id="severity"),
        html.Div(campaign_controls.controls(state) if has_campaigns else None, id="campaigns", className="stack"),
        html.Div(None if has_campaigns else _levers(state), id="unfolded", className="stack"),
        html.Div(
            [
                _folded_levers(state) if has_campaigns else None,
                blocks.fold(state, "dates", say("Dates"), lambda: _dates(scenario)),
                blocks.fold(state, "parameters", others, lambda: [*_people(scenario), *_parameters(scenario)]),
                blocks.fold(state, "about", say("About this setting"), lambda: about.about(state.baseline)),
                blocks.fold(state, "file", say("Scenario file"), _file),
            ]
        ),
    ]


@cached_for_each_language(8)  # most users' baseline is the very same run
def _pickers(baseline: Run, name: str) -> tuple[Node, Node]:
    return _preset_picker(baseline.scenario.model_copy(update={"name": name})), _severity_picker(baseline.scenario)


def _reports_to(scenario: Scenario) -> list[Node] | None:
    fit = scenario.fit
    return [f"{_REPORTS_TO(last=fit.last)} · ", inputs.page_link(_UPDATE(), "update")] if fit else None


def _levers(state: State, but: str | None = None) -> list[Node]:
    scenario = state.scenario
    acting = say("The sliders act from {day}.", day=formatting.day(scenario.first_day)) if scenario.today else None
    undo = [
        inputs.button(say("Reset"), "reset", name=say("Reset: remove every change and return to the baseline")),
        inputs.button(say("Make this the baseline"), "baseline"),
    ]
    return [
        html.P(acting, id="acting", className="note"),
        html.Div(levers(state, but), id="levers", className="stack"),
        html.Div(more_levers(state, but), id="folded-levers"),
        html.Div(_dated_changes(scenario), id="dated"),
        inputs.row(*undo, id="undo", kind="" if scenario.has_intervention or scenario.options else "idle"),
        html.Div(uncertain.controls(state), id="uncertainty"),
    ]


def _folded_levers(state: State) -> Node:
    """The title says if any is in use. Fatigue stands with the campaign."""
    fatigue = state.scenario.declaration.fatigue
    in_use = len(set(state.scenario.names) - {fatigue})
    title = _BEHAVIOUR_IN_USE(count=in_use) if in_use else _BEHAVIOUR()
    return blocks.fold(state, "behaviour", title, lambda: _levers(state, but=fatigue))


def _preset_picker(scenario: Scenario) -> Component:
    """Once the setting is edited the picker shows no preset, so that choosing the same one restores it."""
    groups: dict[str, dict[str, str]] = {_DISEASES(): {}}
    if ADDED_PRESETS:
        groups[say("Added to this server")] = {id: entries["name"] for id, entries in ADDED_PRESETS.items()}
    for preset in PRESETS.values():
        groups.setdefault(_group_of(preset), {})[preset.id] = translated(preset.name)
    unedited = scenario.preset and scenario == as_shipped(scenario.preset).scenario
    name = sentences.name_of(scenario)
    passes_for_preset = scenario.preset and name == translated(PRESETS[scenario.preset].name)
    edited = say("Edited: {name}", name=name) if passes_for_preset else name
    dropdown = {"width": 380, "position": "bottom-start"}
    value = scenario.preset if unedited else None
    return inputs.select(
        "preset", value, groups, say("Setting"), placeholder=edited, comboboxProps=dropdown, className="setting"
    )


def _group_of(preset: Preset) -> str:
    if preset.is_disease:
        return _DISEASES()
    if preset.is_starting_point:
        return say("Simple models to build on")
    return say("The papers' settings: {model}", model=formatting.uncapitalized(translated(MODELS[preset.model].title)))


def _severity_picker(setting: Scenario) -> Node:
    """Not for a fitted scenario, whose past it would rewrite."""
    severities = PRESETS[setting.preset].severities if setting.preset and not setting.fit else {}
    values = timeline.values_on(setting, setting.start).items()
    chosen = next((label for label, one in severities.items() if one["parameters"].items() <= values), None)
    labels = {label: translated(label) for label in severities}
    look = {"size": "xs", "className": "inline wide", "placeholder": say("Your own numbers")}
    return inputs.select("severity", chosen, labels, say("Age profile"), **look) if severities else None


def _dated_changes(scenario: Scenario) -> Node:
    """The style sheet hides this list on Explore, which has their editor."""
    texts = [sentences.change_in_words(scenario, change) for change in scenario.changes]
    items = [html.Li(formatting.capitalized(text)) for text in texts]
    return html.Ol(items, className="dated", **inputs.attributes(aria_label=say("Dated changes"))) if items else None


def _count(value: float) -> str:
    return inputs.number_text(value, 12)


def _dates(scenario: Scenario) -> list[Node]:
    return [
        inputs.row(
            inputs.date_box("start", scenario.start, say("Start")),
            inputs.date_box("end", scenario.end, say("End")),
            kind="even",
        ),
        html.P(say("A new start moves every other date with it."), className="note"),
        inputs.date_box("today", scenario.today, say("Today")),
        html.P(say("With a today, the sliders act from the next day, and results count from then."), className="note"),
    ]


def _people(scenario: Scenario) -> list[Node]:
    model, state = scenario.declaration, timeline.initial_state(scenario)
    holder = model.holds_the_immune if model.immune else None
    immune = 100 * float(state[holder]) / scenario.population if holder else 0
    if scenario.today:
        reach = say("These belong to the setting, so they change the baseline too, and the days up to today.")
    else:
        reach = say("These belong to the setting, so they change the baseline too.")
    others = formatting.uncapitalized(translated(model.compartments[0].label))
    return [
        html.P(reach, className="note"),
        inputs.box("population", _count(scenario.population), say("Population")),
        inputs.box("immune", _count(immune), say("Immune at the start"), rightSection="%") if holder else None,
        html.P(_IMMUNE(), className="note") if holder else None,
        html.H3(say("People at the start")),
        *(
            inputs.box(
                f"initial.{c.name}",
                _count(scenario.initial.get(c.name, 0)),
                titled(translated(c.label), c.name),
                className="inline",
            )
            for c in model.compartments[1:]
            if c.name != holder
        ),
        html.P(say("Everyone else is {state}.", state=others), className="note"),
    ]


def _parameters(scenario: Scenario) -> list[Node]:
    model = scenario.declaration
    others = [model.parameters[name] for name in offered(scenario, model.parameters) if name not in model.levers]
    walk = scenario.walk
    weekly = [name for name in model.parameters if walk and walk.is_estimated and name in moving(walk.steps)]
    return [
        html.H3(say("Parameters")) if others else None,
        html.P(_fitted_by_week(model, weekly), className="note") if weekly else None,
        *(box for p in others if p.name not in weekly for box in _parameter_boxes(scenario.baseline.without_today, p)),
    ]


def _fitted_by_week(model: Model, names: list[str]) -> str:
    return say(
        "The fit sets the {levers} week by week: see the Model page. Its basic "
        "reproduction number is what transmission would be with no concern, and is not a finding.",
        levers=sentences.levers_named(model, tuple(names)),
    )


def _parameter_boxes(setting: Scenario, parameter: Parameter) -> list[Node]:
    values = {period.number: phase_value(setting, parameter.name, period) for period in timeline.periods(setting)}
    title = titled(translated(parameter.label), parameter.symbol)
    fields = {
        f"@{number}": (say("{title}, period {number}", title=title, number=number), value)
        for number, value in values.items()
    }
    if len(set(values.values())) == 1:
        fields = {"": (title, values[1])}
    low, high = map(formatting.significant, parameter.allowed)
    unit = formatting.capitalized(translated(parameter.unit)) or say("Allowed")
    if source := sentences.source_of(setting, parameter, values[1]):
        origin = say("Source: {source}.", source=source)
    else:
        origin = say("Default: {value}.", value=formatting.general(parameter.default))
    hint = " ".join(
        [translated(parameter.help), say("{unit}, {low} to {high}.", unit=unit, low=low, high=high), origin]
    )
    boxes = [
        inputs.box(f"parameter.{parameter.name}{suffix}", inputs.number_text(value, 6), label, className="inline")
        for suffix, (label, value) in fields.items()
    ]
    return [html.Div([*boxes, html.P(hint, className="hint")], className="parameter")]


def _file() -> list[Node]:
    return [
        html.P(
            say("A file holds the same scenario as a link, at any size. SBML is for other tools."), className="note"
        ),
        inputs.row(
            inputs.browser_button(say("Save file"), "download", "scenario.json"),
            inputs.browser_button(say("Open file"), "upload", "file"),
            inputs.browser_button(say("Export as SBML"), "download", "scenario.xml"),
        ),
    ]
