"""The sliders, which edit the intervention."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from components.elements import Component, html
from components.state import Node, Option, State
from components.ui import inputs
from components.words import sentences
from components.words.text import rich, titled
from model_core import formatting, typed
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.model.declaration import PROTECTED_SHARE, Lever, Model
from model_core.model.expressions import Parameter, Range
from model_core.scenario import Change, Scenario, timeline
from model_core.scenario.targets import phase_of, phase_values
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


def levers(state: State, only: Sequence[str] | None = None) -> list[Node]:
    """`only` picks from `choices`. The period's picker then shows only if the sliders act on one period."""
    run = state.run
    scenario, model, period = state.scenario, state.scenario.declaration, state[PERIOD]
    periods, suffix = ([period], f"@{period.number}") if period else (run.periods, "")
    now, before = ([phase_values(s, p) for p in periods] for s in (scenario, state.baseline.scenario))

    def reading(parameter: Parameter) -> _Reading:
        return _Reading(parameter, *([float(values[parameter.name]) for values in each] for each in (now, before)))

    declared = {lever.parameter.name: lever for lever in model.levers}
    whole: list[Scenario | Change] = [scenario, *(change for change in scenario.changes if phase_of(scenario, change))]
    others = dict.fromkeys(n for layer in whole for n in (*layer.values, *layer.factors) if n not in declared)
    groups = {"-".join(group.names): group for group in model.groups}
    controls = [_period_picker(run, period)] if only is None or (only and period) else []
    for name in (*groups, *declared, *others) if only is None else only:
        if group := groups.get(name):
            controls.append(_factor_slider(group.label, [reading(p) for p in group.parameters], suffix, ""))
            continue
        lever = declared.get(name) or Lever(model.parameters[name], meaning="")
        found, idle = reading(lever.parameter), _why_idle(lever, run)
        if len(set(found.baseline)) > 1:
            controls.append(
                _factor_slider(titled(lever.parameter.label, lever.parameter.symbol), [found], suffix, idle)
            )
        else:
            controls.append(_value_slider(lever, found, suffix, idle))
    return controls


def _period_picker(run: Run, period: Period | None) -> Node:
    if len(run.periods) == 1:
        return None
    choices = {ALL: "All periods", **{str(p.number): sentences.period_name(p) for p in run.periods}}
    return inputs.select(PERIOD, str(period.number) if period else ALL, choices, "Sliders act on")


def _value_slider(lever: Lever, found: _Reading, suffix: str, idle: str) -> Component:
    parameter, value = lever.parameter, found.values[0]
    same = len(set(found.values)) == 1
    hint = _meaning(lever, value) if same else _each(found)
    return _lever(
        f"value.{parameter.name}{suffix}",
        titled(parameter.label, parameter.symbol),
        value if same else None,
        found.baseline[0],
        (parameter.slider[0], max(parameter.slider[1], *found.values, *found.baseline)),
        idle or hint,
        help=f"{parameter.help} Unit: {parameter.unit}.",
    )


def _factor_slider(label: str, readings: list[_Reading], suffix: str, idle: str) -> Component:
    factors = set().union(*(found.factors for found in readings)) or {1.0}
    factor = next(iter(factors)) if len(factors) == 1 and not any(map(math.isnan, factors)) else None
    room = [found.parameter.allowed[1] / max(found.baseline) for found in readings if max(found.baseline)]
    if not room:
        idle = "No effect: the baseline is 0, and so is any multiple of it."
    change = "Baseline" if factor == 1 else formatting.signed_percent(factor - 1) if factor is not None else ""
    if len(readings) == 1:
        hint = f"{change}: {_each(readings[0])}" if change else _each(readings[0])
    else:
        hint = change or "Set one by one below"
    top = min([_LARGEST_FACTOR if readings[1:] else 2.0, *(math.floor(100 * most) / 100 for most in room)])
    names = ",".join(found.parameter.name for found in readings)
    about = " ".join(found.parameter.help for found in readings[:1] if not readings[1:])
    help = f"{about} This is a factor on the baseline: 1.1, or +10%, is a tenth more.".strip()
    return _lever(f"factor.{names}{suffix}", label, factor, 1.0, (0.0, max(top, factor or 0)), idle or hint, help=help)


def _typed(value: float) -> str:
    """In full if someone could have typed it. A fitted value has more digits than its box has room for."""
    return formatting.significant(value, 6 if value == float(f"{value:.6g}") else 4)


def _each(found: _Reading) -> str:
    values = [formatting.significant(value) for value in found.values]
    return " · ".join(values[:4] + ["…"] * bool(values[4:])) + " by period"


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


@lru_cache(maxsize=256)  # in a drag, all the others stay as they were
def _lever(
    key: str, label: str, value: float | None, baseline: float, span: Range, hint: str, *, help: str
) -> Component:
    """`value` is none where the periods or parameters under one slider differ."""
    is_factor, name = key.startswith("factor"), key.partition(".")[2]
    text = "" if value is None else _typed(value)
    box = inputs.box(
        key, text, label, hide_label=True, size="xs", placeholder="mixed", leftSection="×" if is_factor else None
    )
    undo = inputs.button("↺", f"release.{name}", kind="quiet undo", name=f"Back to the baseline: {label}")
    head = [
        html.Span(rich(label), className="name", title=help),
        html.Span(None if value == baseline else undo, id=f"undo-{name}"),
        box,
    ]
    slider = inputs.slider(
        key,
        baseline if value is None else value,
        span,
        label,
        step=0.01 if is_factor else None,
        spoken=f"{'times ' * is_factor}{text}. {hint}" if text else hint,
        marks=[{"value": baseline}],
    )
    return html.Div(
        [html.Div(head, className="head"), slider, html.P(hint, id=f"hint-{name}", className="hint")], className="lever"
    )
