"""The sliders on screen, each with its name, its box and its hint."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel.levers import ALL, PERIOD, EverydaySlider, Slider, period_shown, sliders
from epiheed.dashboard.components.state import Node, State, ViewKey
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.text import live, rich
from epiheed.words import formatting, sentences, slider_terms
from epiheed.words.language import cached_for_each_language
from epiheed.words.templates import Plural, say, translated
from model_core.analysis.runs import Run
from model_core.scenario.offered import offered
from model_core.scenario.targets import LeverFactor
from model_core.scenario.timeline import Period

_MORE_IN_USE = Plural("More levers ({count} changed)", "More levers ({count} changed)", "count")


def levers(state: State, but: str | None = None) -> list[Node]:
    """Those that the panel shows, with the choice of the period on which they act. `but` is shown elsewhere."""
    shown = [slider for slider in sliders(state) if slider.target.names != (but,)]
    return [_period_picker(state.run, state[PERIOD]), *map(_controls, shown)]


def some_levers(state: State, names: Sequence[str]) -> list[Node]:
    return list(map(_controls, sliders(state, names)))


def on_stage(state: State, names: Sequence[str]) -> list[Node]:
    """The period's picker shows only if they act on one period."""
    period = state[PERIOD]
    picker = [_period_picker(state.run, period)] if names and period else []
    return [*picker, *some_levers(state, names)]


def more_levers(state: State, but: str | None = None) -> Node:
    """Those that are one step away. The title says if any is in use, since they may be out of sight."""
    declared = state.scenario.declaration.levers
    folded = [name for name in offered(state.scenario, declared) if declared[name].folded and name != but]
    if not folded:
        return None
    in_use = len(set(folded) & set(state.scenario.names))
    title = _MORE_IN_USE(count=in_use) if in_use else say("More levers")
    return blocks.fold(state, "more-levers", title, lambda: some_levers(state, folded))


def shown_period_picker(state: State, own: ViewKey[Period | None], **look: Any) -> Node:
    """For a page that shows one period. Sliders that act on one go with it."""
    choices = {str(period.number): sentences.period_name(period) for period in state.run.periods}
    key = "period" if state[PERIOD] else own
    return (
        inputs.select(key, str(period_shown(state, own).number), choices, say("Period"), **look)
        if len(choices) > 1
        else None
    )


def _period_picker(run: Run, period: Period | None) -> Node:
    if len(run.periods) == 1:
        return None
    choices = {ALL: say("All periods"), **{str(p.number): sentences.period_name(p) for p in run.periods}}
    return inputs.select(PERIOD, str(period.number) if period else ALL, choices, say("Sliders act on"))


def _controls(slider: Slider) -> Component:
    value = slider.value
    return _drawn(replace(slider, readings=(), why_idle=str), value, slider.baseline, slider.hint(value))


@cached_for_each_language(1024)  # a drag moves one slider, and a class has each at the same hundred stops
def _drawn(slider: Slider, value: float | None, at_baseline: float, hint: str) -> Component:
    """The slider has been stripped of all that belongs to one scenario."""
    label, is_factor = slider.label, isinstance(slider.target, LeverFactor)
    terms = slider.terms.everyday if isinstance(slider, EverydaySlider) else None
    text = "" if value is None else slider.typed(value)
    look: dict[str, Any] = {"size": "xs", "placeholder": say("mixed"), "leftSection": "×" if is_factor else None}
    spoken = say("times {factor}", factor=text) if is_factor else text
    name = rich(label)
    if terms:
        word, colon, rest = label.partition(":")
        name, unit = [html.B(word + colon), rest], inputs.marked(formatting.noun(terms.unit))
        look |= {**unit, "w": unit.get("rightSectionWidth", 12) + 42}
        spoken = slider_terms.amount(terms, value) if value is not None and math.isfinite(value) else text
    box = inputs.box(
        slider.key, text, label, hide_label=True, **look, **inputs.attributes(data_live=f"box-{slider.name}")
    )
    undo = inputs.button(
        "↺", f"release.{slider.name}", kind="quiet undo", name=say("Back to the baseline: {label}", label=label)
    )
    head = [
        html.Span(name, className="name", title=slider.help),
        None if value == at_baseline else undo,
        box,
    ]
    low, high = slider.span
    baseline, now = (min(max(at, low), high) for at in (at_baseline, at_baseline if value is None else value))
    achieved = [{"value": mark.at, "label": translated(mark.label)} for mark in terms.marks] if terms else []
    track = inputs.slider(
        slider.key,
        now,
        slider.span,
        label,
        f"{spoken}. {hint}" if text else hint,
        slider.step,
        marks=[{"value": baseline}, *achieved],
        **inputs.attributes(data_key_step=slider.key_step),
    )
    below = live(html.P, f"hint-{slider.name}", hint, id=f"hint-{slider.name}", className="hint")
    return html.Div([html.Div(head, className="head"), track, below], className="lever everyday" if terms else "lever")
