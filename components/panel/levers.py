"""The sliders, which edit the intervention."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dash import html
from dash.development.base_component import Component

from components.state import Node, Option, State
from components.ui import inputs
from components.ui.text import live, rich
from components.words import sentences
from components.words.text import Text, titled
from components.words.ticks import round_step
from model_core import formatting, typed
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.model.declaration import PROTECTED_SHARE, Lever, Model
from model_core.model.expressions import Parameter, Range
from model_core.scenario import Change, Scenario, timeline
from model_core.scenario.targets import Target, phase_of, phase_values
from model_core.scenario.timeline import Period

ALL = "all"


def read_period(text: str, scenario: Scenario) -> Period:
    return timeline.period(scenario, typed.whole_number(text, 1, 999))


PERIOD: Option[Period | None] = Option(
    "period", lambda text, s: None if text == ALL else read_period(text, s), lambda _: None, "The sliders' period"
)

_LARGEST_FACTOR = 3.0


@dataclass(frozen=True)
class _Reading:
    """A parameter in each of the periods that the sliders act on."""

    parameter: Parameter
    values: list[float]
    baseline: list[float]

    @property
    def factors(self) -> set[float]:
        return {round(v / b, 12) if b else math.nan for v, b in zip(self.values, self.baseline, strict=True) if v or b}


def choices(model: Model) -> dict[str, str]:
    """Every slider that a page can ask for, with its label: groups of levers, the levers, then other parameters."""
    groups = {"-".join(group.names): group.label for group in model.groups}
    return groups | {name: titled(parameter.label, parameter.symbol) for name, parameter in model.parameters.items()}


@dataclass(frozen=True)
class Slider:
    """A lever's slider as it stands: a value of one parameter, or a factor on the baseline of one or several."""

    target: Target
    label: str
    help: str
    readings: Sequence[_Reading]
    span: Range
    meaning: Lever | None = None
    """What explains a value in words. A factor has none."""
    idle: str = ""
    """Why it cannot act, if it cannot."""

    @property
    def name(self) -> str:
        return ",".join(self.target.names) + (f"@{self.target.phase}" if self.target.phase else "")

    @property
    def key(self) -> str:
        return f"{self.target.kind}.{self.name}"

    @property
    def step(self) -> float:
        """Between the stops of a drag, each of which costs a run."""
        return (
            round_step((self.span[1] - self.span[0]) / 200)
            if self.meaning
            else max(round_step(self.span[1] / 150), 0.01)
        )

    @property
    def key_step(self) -> float:
        """Of an arrow key, which can reach the values in between."""
        return round_step((self.span[1] - self.span[0]) / 400) if self.meaning else 0.01

    @property
    def baseline(self) -> float:
        return self.readings[0].baseline[0] if self.meaning else 1.0

    @property
    def value(self) -> float | None:
        """None where the periods or parameters under it differ."""
        values = set(self.readings[0].values) if self.meaning else _factors(self.readings)
        return next(iter(values)) if len(values) == 1 and not any(map(math.isnan, values)) else None

    def hint(self, value: float | None) -> str:
        """With the slider at this value."""
        if self.idle:
            return self.idle
        first = self.readings[0]
        if value is None:
            return "Set one by one below" if self.readings[1:] else _each(first.values)
        if self.meaning:
            return _meaning(self.meaning, value)
        change = "Baseline" if value == 1 else formatting.signed_percent(value - 1)
        return change if self.readings[1:] else f"{change}: {_each([each * value for each in first.baseline])}"

    def texts(self, value: float) -> dict[str, Text]:
        """Its box and its hint, for a frame."""
        return {f"box-{self.name}": _typed(value), f"hint-{self.name}": self.hint(value)}


def sliders(state: State, only: Sequence[str] | None = None) -> list[Slider]:
    """Those of the panel, or `only` some of `choices`."""
    run, scenario, model, period = state.run, state.scenario, state.scenario.declaration, state[PERIOD]
    periods, phase = ([period], period.number) if period else (run.periods, None)
    now, before = ([phase_values(s, p) for p in periods] for s in (scenario, scenario.baseline))

    def reading(parameter: Parameter) -> _Reading:
        return _Reading(parameter, *([float(values[parameter.name]) for values in each] for each in (now, before)))

    declared = {lever.parameter.name: lever for lever in model.levers}
    groups = {"-".join(group.names): group for group in model.groups}

    def slider(name: str) -> Slider:
        if group := groups.get(name):
            return _factor_slider(group.label, [reading(p) for p in group.parameters], phase, "")
        lever = declared.get(name) or Lever(model.parameters[name], meaning="")
        found, idle = reading(lever.parameter), _why_idle(lever, run)
        if len(set(found.baseline)) > 1:
            return _factor_slider(titled(lever.parameter.label, lever.parameter.symbol), [found], phase, idle)
        return _value_slider(lever, found, phase, idle)

    whole: list[Scenario | Change] = [scenario, *(change for change in scenario.changes if phase_of(scenario, change))]
    others = dict.fromkeys(n for layer in whole for n in (*layer.values, *layer.factors) if n not in declared)
    return [slider(name) for name in ((*groups, *declared, *others) if only is None else only)]


def slider_keyed(state: State, key: str) -> Slider | None:
    """The lever whose controls have this key, if any has."""
    name = key.partition(".")[2].partition("@")[0].replace(",", "-")
    found = sliders(state, [name]) if name in choices(state.scenario.declaration) else []
    return next((slider for slider in found if slider.key == key), None)


def levers(state: State, only: Sequence[str] | None = None) -> list[Node]:
    """With `only`, the period's picker shows only if the sliders act on one period."""
    period = state[PERIOD]
    picker = [_period_picker(state.run, period)] if only is None or (only and period) else []
    return [*picker, *map(_controls, sliders(state, only))]


def _period_picker(run: Run, period: Period | None) -> Node:
    if len(run.periods) == 1:
        return None
    choices = {ALL: "All periods", **{str(p.number): sentences.period_name(p) for p in run.periods}}
    return inputs.select(PERIOD, str(period.number) if period else ALL, choices, "Sliders act on")


def _value_slider(lever: Lever, found: _Reading, phase: int | None, idle: str) -> Slider:
    parameter = lever.parameter
    span = (parameter.slider[0], max(parameter.slider[1], *found.values, *found.baseline))
    label, help = titled(parameter.label, parameter.symbol), f"{parameter.help} Unit: {parameter.unit}."
    return Slider(Target("value", (parameter.name,), phase), label, help, [found], span, lever, idle)


def _factor_slider(label: str, readings: list[_Reading], phase: int | None, idle: str) -> Slider:
    room = [found.parameter.allowed[1] / max(found.baseline) for found in readings if max(found.baseline)]
    if not room:
        idle = "No effect: the baseline is 0, and so is any multiple of it."
    top = min([_LARGEST_FACTOR if readings[1:] else 2.0, *(math.floor(100 * most) / 100 for most in room)])
    about = "" if readings[1:] else readings[0].parameter.help
    help = f"{about} This is a factor on the baseline: 1.1, or +10%, is a tenth more.".strip()
    target = Target("factor", tuple(found.parameter.name for found in readings), phase)
    slider = Slider(target, label, help, readings, (0.0, top), idle=idle)
    return replace(slider, span=(0.0, max(top, slider.value or 0)))


def _factors(readings: Sequence[_Reading]) -> set[float]:
    return set().union(*(found.factors for found in readings)) or {1.0}


def _typed(value: float) -> str:
    """In full if someone could have typed it. A fitted value has more digits than its box has room for."""
    return formatting.significant(value, 6 if value == float(f"{value:.6g}") else 4)


def _each(values: Sequence[float]) -> str:
    shown = [formatting.significant(value) for value in values[:4]]
    return " · ".join([*shown, "…"] if values[4:] else shown) + " by period"


def _meaning(lever: Lever, value: float) -> str:
    if not lever.meaning:
        return lever.parameter.help
    if "{half_time}" in lever.meaning and value < 1e-9:
        return "At 0 nobody changes"
    words = {"percent": formatting.percent(value), "rest": formatting.percent(1 - value)}
    half_time = formatting.duration(math.log(2) / value) if value else ""
    return formatting.capitalized(lever.meaning.format(half_time=half_time, **words))


def _why_idle(lever: Lever, run: Run) -> str:
    """Why the lever cannot act in this scenario, if it cannot."""
    name, scenario = lever.parameter.name, run.scenario
    try:
        if not any(run[infected].any() for infected in run.model.infected):
            return "No effect: nobody is infected."
    except InputError:  # the page says why it cannot be run, and the sliders are the way out
        return ""
    for needed in lever.needs:
        if not any(segment.values[needed.name] for segment in run.segments):
            return f"No effect while {sentences.in_a_sentence(needed.label)} is 0."
    if lever.needs_protected and not run[PROTECTED_SHARE].any():
        return f"No effect while the {run.model.words[PROTECTED_SHARE]} is 0."
    setting = [c for c in scenario.changes if name in c.values and not phase_of(scenario, c)]
    if setting and all(any(timeline.in_force(c, segment.start) for c in setting) for segment in run.segments):
        return "Dated changes set this on every day."
    return ""


def _controls(slider: Slider) -> Component:
    value, label, is_factor = slider.value, slider.label, slider.target.kind == "factor"
    text, hint = "" if value is None else _typed(value), slider.hint(value)
    look = {"size": "xs", "placeholder": "mixed", "leftSection": "×" if is_factor else None}
    box = inputs.box(
        slider.key, text, label, hide_label=True, **look, **inputs.attributes(data_live=f"box-{slider.name}")
    )
    undo = inputs.button("↺", f"release.{slider.name}", kind="quiet undo", name=f"Back to the baseline: {label}")
    head = [
        html.Span(rich(label), className="name", title=slider.help),
        None if value == slider.baseline else undo,
        box,
    ]
    spoken = f"times {text}" if is_factor else text
    track = inputs.slider(
        slider.key,
        slider.baseline if value is None else value,
        slider.span,
        label,
        f"{spoken}. {hint}" if text else hint,
        slider.step,
        marks=[{"value": slider.baseline}],
        **inputs.attributes(data_key_step=slider.key_step),
    )
    below = live(html.P, f"hint-{slider.name}", hint, id=f"hint-{slider.name}", className="hint")
    return html.Div([html.Div(head, className="head"), track, below], className="lever")
