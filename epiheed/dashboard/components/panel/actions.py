"""What each of the sidebar's controls does to the state."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from epiheed.dashboard.components.panel.levers import PERIOD, EverydaySlider, slider_keyed
from epiheed.dashboard.components.panel.reading import opened, opened_by_name, read_value, uploaded
from epiheed.dashboard.components.panel.uncertain import FIT
from epiheed.dashboard.components.state import Action, State
from epiheed.words import sentences
from epiheed.words.templates import Sentence, say
from model_core import typed
from model_core.errors import InputError, about
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario, edits, files, model_files
from model_core.scenario.checked import checked
from model_core.scenario.targets import LeverValue, Target
from model_core.scenario.varied import assigned, parse_target, setting_target
from model_core.toml.reading import decoded

_CAMPAIGNS_STAY = Sentence("Sliders and dated changes are now in the baseline. Campaigns stay on top of it.")


def _levers(state: State, key: str) -> Target:
    return parse_target(f"scale.{key}", state.scenario)


def _value(state: State, key: str, text: str) -> Scenario:
    target = _levers(state, key)
    value = read_value(state.scenario.declaration.parameter(target.names[0]), text)
    return edits.with_lever(state.scenario, LeverValue(target.names[:1], target.phase), value)


def _everyday(state: State, key: str, text: str) -> Scenario:
    slider = slider_keyed(state, f"everyday.{key}")
    if not isinstance(slider, EverydaySlider):
        raise InputError(say("That slider is no longer in the panel."))
    return edits.with_lever(state.scenario, slider.target, slider.target_value(slider.terms.read_number(text)))


def _factor(state: State, key: str, text: str) -> Scenario:
    target = _levers(state, key)
    with about(say("The factor on {levers}", levers=sentences.levers_named(state.scenario.declaration, target.names))):
        factor = typed.factor(text)
    return edits.with_lever(state.scenario, target, factor)


def _release(state: State, key: str, _: str) -> Scenario:
    return checked(edits.without_lever(state.scenario, _levers(state, key)))


def _parameter(state: State, key: str, text: str) -> Scenario:
    target = setting_target(f"scale.{key}", state.scenario)
    value = read_value(state.scenario.declaration.parameter(target.names[0]), text)
    return edits.with_parameter(state.scenario, target.names[0], value, target.phase)


def _initial(state: State, name: str, text: str) -> Scenario:
    target = parse_target(f"initial.{name}", state.scenario)
    with about(say("People at the start")):
        count = typed.people(text)
    return assigned(state.scenario, {target: count})


def _population(state: State, _: str, text: str) -> Scenario:
    with about(say("Population")):
        population = typed.people(text)
    return edits.with_population(state.scenario, population)


def _immune(state: State, _: str, text: str) -> Scenario:
    with about(say("Immune at the start")):
        share = typed.percentage(text)
    return state.scenario.replace(immune=share or None)


def _severity(state: State, _: str, label: str) -> Scenario:
    return edits.with_severity(state.scenario, label)


def _preset(state: State, _: str, preset: str) -> State:
    """A disease has no campaign of its own, so it takes the user's from another disease, or else the example."""
    scenario = Scenario.from_dict({"preset": preset})
    is_disease = preset in PRESETS and PRESETS[preset].is_disease
    if is_disease and scenario.declaration == state.scenario.declaration:
        scenario = edits.with_intervention_of(scenario, state.scenario)
    elif is_disease:
        scenario = edits.with_example_sliders(scenario)
    return opened(state.with_view(FIT, ""), scenario)


def _file(state: State, _: str, text: str) -> State:
    content = uploaded(text)
    state = opened_by_name(state, files.from_file(content))
    assumed = model_files.placeholders(decoded(content)) if model_files.is_toml(content) else None
    return state.with_note(str(assumed)) if assumed else state


def _start(state: State, _: str, text: str) -> Scenario:
    with about(say("Start")):
        start = typed.calendar_date(text)
    return edits.with_start(state.scenario, start)


def _end(state: State, _: str, text: str) -> Scenario:
    with about(say("End")):
        end = typed.calendar_date(text)
    return state.scenario.replace(end=end)


def _today(state: State, _: str, text: str) -> Scenario:
    with about(say("Today")):
        today = typed.calendar_date(text) if text.strip() else None
    return state.scenario.replace(today=today)


def _as_baseline(state: State, *_: str) -> State:
    state = state.with_scenario(edits.as_baseline(state.scenario))
    return state.with_note(_CAMPAIGNS_STAY()) if state.scenario.campaigns else state


def _on_scenario(edit: Callable[[State, str, str], Scenario]) -> Action:
    return lambda state, key, text: state.with_scenario(edit(state, key, text))


ACTIONS: Mapping[str, Action] = {
    "value": _on_scenario(_value),
    "everyday": _on_scenario(_everyday),
    "factor": _on_scenario(_factor),
    "release": _on_scenario(_release),
    "parameter": _on_scenario(_parameter),
    "initial": _on_scenario(_initial),
    "population": _on_scenario(_population),
    "immune": _on_scenario(_immune),
    "severity": _on_scenario(_severity),
    "start": _on_scenario(_start),
    "today": _on_scenario(_today),
    "end": _on_scenario(_end),
    "reset": lambda state, *_: state.with_scenario(state.scenario.baseline),
    "baseline": _as_baseline,
    "period": lambda state, _, number: state.with_view(PERIOD, number),
    "preset": _preset,
    "file": _file,
    "clear-view": lambda state, *_: replace(state, view={}),
}
