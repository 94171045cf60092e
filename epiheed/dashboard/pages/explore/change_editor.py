"""The editor of dated changes."""

from typing import Any

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel import cost
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.text import live
from epiheed.words import formatting, sentences
from epiheed.words.slider_terms import terms_of
from epiheed.words.templates import Sentence, say, say_as, translated
from epiheed.words.warnings import worded
from model_core import limits
from model_core.analysis.judgement.intervention import RESTART_WIPES, of_dated_changes
from model_core.model.document import Example
from model_core.scenario import Scenario, reach
from model_core.scenario.intervention import Reach, Scale, SetTo
from model_core.scenario.offered import left_out, offered_choices
from model_core.warning import Warning

_COMBINING = Sentence(
    "Both dates are included. Where changes overlap, their factors multiply, with each other and with the sliders'. "
    "Where several set a value, the one lowest in the list wins, and factors then apply to it."
)
_EDITED_AT_ONCE = 12


def examples_of(scenario: Scenario) -> tuple[Example, ...]:
    """The model's own ready-made changes, or else one to start from. A share of people to contact is a campaign."""
    model, without = scenario.declaration, left_out(scenario)
    first = next(iter(model.levers))
    title = say("Halve {lever} for six weeks", lever=sentences.levers_named(model, (first,))[:60])
    examples = tuple(one for one in model.examples if not one.reach and without.isdisjoint((*one.values, *one.factors)))
    return examples or (Example(title=title[: limits.NAME_CHARACTERS], position=0.1, days=42, scale={first: 0.5}),)


def editor(state: State) -> Component:
    scenario = state.scenario
    examples = [
        inputs.button(translated(e.title), "add-change", i, kind="chip") for i, e in enumerate(examples_of(scenario))
    ]
    rows = [
        _change(state, index, *heading) for index, heading in enumerate(sentences.change_headings(scenario).items())
    ]
    return html.Section(
        [
            inputs.row(
                html.H2(say("Dated changes")), html.Span(say("Add:"), className="note"), *examples, kind="centred"
            ),
            html.Div(rows, id="changes", className="stack"),
            html.Div(
                cost.box(state, size="xs", className="inline") if reach.people_reached(scenario) else None, id="price"
            ),
            html.Div([_notice(found) for found in of_dated_changes(scenario)], id="change-warnings", role="status"),
            blocks.note(
                "combining", _COMBINING() if rows else say("Add a change, then choose its dates, levers and size.")
            ),
        ],
        id="dated-changes",
        className="card stack dated-changes",
    )


def _change(state: State, index: int, name: str, words: str) -> Node:
    """In a long list each change is folded, since hundreds of controls would slow the page."""
    scenario = state.scenario
    if len(scenario.changes) > _EDITED_AT_ONCE:
        return blocks.fold(state, f"change-{index}", f"{index + 1}. {words}", lambda: _controls(scenario, index))
    title = html.H3([html.Span(str(index + 1), className="band"), live(html.Span, name, words)])
    return html.Div([title, *_controls(scenario, index)], id=f"change-{index}", className="change-editor stack")


def _controls(scenario: Scenario, index: int) -> list[Node]:
    change, number = scenario.changes[index], index + 1
    offset = (change.start - scenario.start).days
    span = (min(offset, scenario.past_rows), max(offset, scenario.days))
    spoken = say("Starts on {day}", day=formatting.day(change.start))
    mover = inputs.slider(
        f"change-day.{index}", offset, span, say("Move change {number} in time", number=number), spoken
    )
    first, last = say("First day of change {number}", number=number), say("Last day of change {number}", number=number)
    dates = inputs.row(
        html.Span(say_as("before a first day", "From"), className="note"),
        inputs.date_box(f"change-start.{index}", change.start, first, hide_label=True, size="xs"),
        html.Span(say_as("before a last day", "to"), className="note"),
        inputs.date_box(f"change-end.{index}", change.end, last, hide_label=True, size="xs"),
        html.Span(say_as("in time", "Move"), className="note"),
        html.Div(mover, className="mover"),
        inputs.button(
            say("Remove"), f"change-remove.{index}", kind="quiet", name=say("Remove change {number}", number=number)
        ),
        kind="centred",
    )
    rows = [_part(scenario, index, position) for position in range(len(change.parts))]
    return [dates, html.Div(rows, id=f"change-{index}-effects", className="stack")]


def _part(scenario: Scenario, index: int, position: int) -> Component:
    parts = scenario.changes[index].parts
    part = parts[position]
    how, lever, number = part.key, part.name, part.number
    key, name = f"{index}.{how}.{lever}", say("change {number}", number=index + 1)
    if parts[1:]:
        name = say("change {number}, part {part}", number=index + 1, part=position + 1)
    titles = (sentences.slider_titles if isinstance(part, SetTo) else sentences.parameter_titles)(scenario.declaration)
    kinds = {Scale.key: say_as("a kind of change", "times"), SetTo.key: say_as("a kind of change", "set to")}
    size, unit = _in_box(number), ""
    if isinstance(part, Reach):
        kinds[Reach.key] = say_as("a kind of change", "reaching")
        size, unit = _in_box(100 * number), "%"
    elif isinstance(part, SetTo) and (terms := terms_of(scenario, lever, scenario.changes[index].start)):
        size, unit = terms.typed(number), terms.unit
    small: dict[str, Any] = {"hide_label": True, "size": "xs"}
    drop = inputs.button(say("Drop"), f"change-drop.{key}", kind="quiet", name=say("Drop {change}", change=name))
    more = inputs.button(
        say("Add a lever"),
        f"change-more.{index}",
        kind="quiet",
        name=say("Add a lever to change {number}", number=index + 1),
    )
    return inputs.row(
        inputs.select(
            f"change-lever.{key}",
            lever,
            offered_choices(scenario, titles),
            say("Lever of {change}", change=name),
            w=290,
            **small,
        ),
        inputs.select(f"change-how.{key}", how, kinds, say("Kind of {change}", change=name), w=100, **small),
        inputs.box(
            f"change-size.{key}", size, say("Size of {change}", change=name), w=110, **inputs.marked(unit), **small
        ),
        drop if parts[1:] else None,
        more if position == len(parts) - 1 else None,
        kind="centred",
    )


def _in_box(number: float) -> str:
    return formatting.in_box(float(f"{number:.6g}"))


def _notice(found: Warning) -> Node:
    if found.code != RESTART_WIPES:
        return html.P(worded(found), className="notice")
    way_out = inputs.button(say("Run without restarts"), "no-restarts")
    return html.P([f"{worded(found)} ", way_out], className="notice caution")
