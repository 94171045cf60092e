"""What the controls of the editor of dated changes do. A key names a change by its index: `change-size.0.scale.psi`."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta

from epiheed.dashboard.components.panel.reading import read_size
from epiheed.dashboard.components.state import Action, State, editing, one_of
from epiheed.dashboard.pages.explore.change_editor import examples_of
from epiheed.words.templates import say
from model_core import limits, typed
from model_core.errors import InputError, about
from model_core.scenario import Change, Scenario, dated, timeline
from model_core.scenario.intervention import KINDS, Part, Reach, Scale, SetTo, with_parts
from model_core.scenario.offered import offered


def _index(key: str) -> int:
    return typed.whole_number(key.partition(".")[0], 0, limits.CHANGES)


def _change(scenario: Scenario, key: str) -> Change:
    return dated.change_at(scenario, _index(key))


def _part(scenario: Scenario, key: str) -> Part:
    for part in _change(scenario, key).parts:
        if key.partition(".")[2] == f"{part.key}.{part.name}":
            return part
    raise InputError(say("That part of the change is no longer there."))


def _with_parts(scenario: Scenario, key: str, parts: list[Part]) -> Scenario:
    return dated.with_change(scenario, _index(key), with_parts(_change(scenario, key), parts))


def _replaced(scenario: Scenario, key: str, new: Part) -> Scenario:
    old, parts = _part(scenario, key), _change(scenario, key).parts
    if any((part.key, part.name) == (new.key, new.name) for part in parts if part != old):
        raise InputError(say("This change already acts on that lever in that way."))
    return _with_parts(scenario, key, [new if part == old else part for part in parts])


def _neutral(scenario: Scenario, key: str, kind: type[Part], lever: str) -> Part:
    """A new part that leaves the first day as it is, so that it is never out of range."""
    if kind is not SetTo:
        return kind(lever, 1.0 if kind is Scale else 0.0)
    usual = timeline.values_on(scenario.baseline, _change(scenario, key).start)[lever]
    return SetTo(lever, scenario.numbers(SetTo).get(lever, float(usual)))


def _lever(scenario: Scenario, key: str, text: str) -> Scenario:
    kind, lever = type(_part(scenario, key)), scenario.declaration.parameter(text).name
    if kind is Reach and lever not in scenario.declaration.reaching:
        kind = SetTo
    return _replaced(scenario, key, _neutral(scenario, key, kind, lever))


def _how(scenario: Scenario, key: str, how: str) -> Scenario:
    lever, kind = _part(scenario, key).name, KINDS[one_of(how, KINDS, say("a kind of change"))]
    return _replaced(scenario, key, _neutral(scenario, key, kind, lever))


def _size(scenario: Scenario, key: str, text: str) -> Scenario:
    part = _part(scenario, key)
    number = read_size(scenario, type(part), part.name, text, _change(scenario, key).start)
    return _replaced(scenario, key, replace(part, number=number))


def _drop(scenario: Scenario, key: str, _: str) -> Scenario:
    dropped = _part(scenario, key)
    return _with_parts(scenario, key, [part for part in _change(scenario, key).parts if part != dropped])


def _more(scenario: Scenario, key: str, _: str) -> Scenario:
    change = _change(scenario, key)
    for lever in offered(scenario, (parameter.name for parameter in scenario.declaration.levers_first)):
        if lever not in change.names:
            kind = Scale if _neutral(scenario, key, SetTo, lever).number else SetTo  # any multiple of 0 is 0
            return _with_parts(scenario, key, [*change.parts, _neutral(scenario, key, kind, lever)])
    raise InputError(say("This change already acts on every parameter."))


def _start(scenario: Scenario, key: str, text: str) -> Scenario:
    with about(say("The first day")):
        start = typed.calendar_date(text)
    return dated.moved(scenario, _index(key), start)


def _day(scenario: Scenario, key: str, text: str) -> Scenario:
    offset = typed.whole_number(text, -10 * limits.DAYS, 10 * limits.DAYS)
    return dated.moved(scenario, _index(key), scenario.start + timedelta(offset))


def _end(scenario: Scenario, key: str, text: str) -> Scenario:
    with about(say("The last day")):
        end = typed.calendar_date(text) if text.strip() else None
    return dated.with_change(scenario, _index(key), _change(scenario, key).model_copy(update={"end": end}))


def _add(scenario: Scenario, _: str, text: str) -> Scenario:
    examples = examples_of(scenario)
    return dated.with_example(scenario, examples[typed.whole_number(text, 0, len(examples) - 1)])


def _no_restarts(state: State, *_: str) -> State:
    note = say(
        "The restarts are gone, from the baseline too, so the numbers no longer match the paper's. Back restores them."
    )
    return state.with_scenario(dated.without_restarts(state.scenario)).with_note(note)


ACTIONS: Mapping[str, Action] = {
    "add-change": editing(_add),
    "change-start": editing(_start),
    "change-end": editing(_end),
    "change-day": editing(_day),
    "change-lever": editing(_lever),
    "change-how": editing(_how),
    "change-size": editing(_size),
    "change-drop": editing(_drop),
    "change-more": editing(_more),
    "change-remove": editing(lambda scenario, key, _: _with_parts(scenario, key, [])),
    "no-restarts": _no_restarts,
}
