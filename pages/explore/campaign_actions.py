"""What the controls of the campaign editor do. A key names a change by its index: `change-size.0.scale.psi`."""

from collections.abc import Callable, Mapping
from datetime import timedelta

from components.panel.reading import read_value
from components.state import Action, State, one_of
from model_core import limits, typed
from model_core.errors import InputError, about
from model_core.scenario import Scenario, campaigns, timeline
from pages.explore.campaign import HOW, Effects, effects_of, examples_of


def _index(key: str) -> int:
    return typed.whole_number(key.partition(".")[0], 0, limits.CHANGES)


def _effects(scenario: Scenario, key: str) -> Effects:
    return effects_of(campaigns.change_at(scenario, _index(key)))


def _named(scenario: Scenario, key: str) -> tuple[str, str]:
    how, _, lever = key.partition(".")[2].partition(".")
    if (how, lever) not in _effects(scenario, key):
        raise InputError("That part of the change is no longer there.")
    return how, lever


def _with_effects(scenario: Scenario, key: str, effects: Effects) -> Scenario:
    layers = {kind: {lever: n for (how, lever), n in effects.items() if how == kind} for kind in HOW}
    fields = {"values": layers["set"], "reach": layers["reach"], "factors": layers["scale"]}
    return campaigns.with_change(scenario, _index(key), **fields)


def _swapped(scenario: Scenario, key: str, new: tuple[str, str], number: float) -> Scenario:
    old, effects = _named(scenario, key), _effects(scenario, key)
    if new != old and new in effects:
        raise InputError("This change already acts on that lever in that way.")
    return _with_effects(scenario, key, dict((new, number) if e == old else (e, n) for e, n in effects.items()))


def _unchanged(scenario: Scenario, key: str, how: str, lever: str) -> float:
    """The number with which a new effect leaves the first day as it is, so that it is never out of range."""
    if how != "set":
        return 1.0 if how == "scale" else 0.0
    start = campaigns.change_at(scenario, _index(key)).start
    return scenario.values.get(lever, float(timeline.values_on(scenario.baseline, start)[lever]))


def _lever(scenario: Scenario, key: str, lever: str) -> Scenario:
    how, _ = _named(scenario, key)
    how = "set" if how == "reach" and lever not in scenario.declaration.reaching else how
    return _swapped(
        scenario, key, (how, scenario.declaration.parameter(lever).name), _unchanged(scenario, key, how, lever)
    )


def _how(scenario: Scenario, key: str, how: str) -> Scenario:
    _, lever = _named(scenario, key)
    return _swapped(scenario, key, (one_of(how, HOW, "a kind of change"), lever), _unchanged(scenario, key, how, lever))


def _reach(text: str) -> float:
    """Its box shows a percentage, and no share is 1 or more, so 30 is 30%."""
    share = typed.share(text)
    return typed.percentage(text) if share >= 1 else share


def _size(scenario: Scenario, key: str, text: str) -> Scenario:
    how, lever = _named(scenario, key)
    readers = {"scale": typed.factor, "reach": _reach}
    parameter = scenario.declaration.parameter(lever)
    number = readers[how](text) if how in readers else read_value(parameter, text)
    return _swapped(scenario, key, (how, lever), number)


def _drop(scenario: Scenario, key: str, _: str) -> Scenario:
    dropped = _named(scenario, key)
    return _with_effects(scenario, key, {e: n for e, n in _effects(scenario, key).items() if e != dropped})


def _more(scenario: Scenario, key: str, _: str) -> Scenario:
    effects = _effects(scenario, key)
    for lever in (parameter.name for parameter in scenario.declaration.levers_first):
        if all((how, lever) not in effects for how in HOW):
            how = "scale" if _unchanged(scenario, key, "set", lever) else "set"  # any multiple of 0 is 0
            return _with_effects(scenario, key, effects | {(how, lever): _unchanged(scenario, key, how, lever)})
    raise InputError("This change already acts on every parameter.")


def _start(scenario: Scenario, key: str, text: str) -> Scenario:
    with about("The first day"):
        start = typed.calendar_date(text)
    return campaigns.moved(scenario, _index(key), start)


def _day(scenario: Scenario, key: str, text: str) -> Scenario:
    offset = typed.whole_number(text, -10 * limits.DAYS, 10 * limits.DAYS)
    return campaigns.moved(scenario, _index(key), scenario.start + timedelta(offset))


def _end(scenario: Scenario, key: str, text: str) -> Scenario:
    with about("The last day"):
        end = typed.calendar_date(text) if text.strip() else None
    return campaigns.with_change(scenario, _index(key), end=end)


def _add(scenario: Scenario, _: str, text: str) -> Scenario:
    examples = examples_of(scenario.declaration)
    return campaigns.with_example(scenario, examples[typed.whole_number(text, 0, len(examples) - 1)])


def _no_restarts(state: State, *_: str) -> State:
    note = (
        "The restarts are gone, from the baseline too, so the numbers no longer match the paper's. Back restores them."
    )
    return state.with_scenario(campaigns.without_restarts(state.scenario)).with_note(note)


def _action(edit: Callable[[Scenario, str, str], Scenario]) -> Action:
    return lambda state, key, text: state.with_scenario(edit(state.scenario, key, text))


ACTIONS: Mapping[str, Action] = {
    "add-change": _action(_add),
    "change-start": _action(_start),
    "change-end": _action(_end),
    "change-day": _action(_day),
    "change-lever": _action(_lever),
    "change-how": _action(_how),
    "change-size": _action(_size),
    "change-drop": _action(_drop),
    "change-more": _action(_more),
    "change-remove": _action(lambda scenario, key, _: _with_effects(scenario, key, {})),
    "no-restarts": _no_restarts,
}
