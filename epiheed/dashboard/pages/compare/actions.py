"""Adding, removing, saving and opening compared scenarios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from epiheed.dashboard.components.panel.reading import opened_by_name, read_form
from epiheed.dashboard.components.state import Action, State, one_of
from epiheed.dashboard.pages.compare import saved
from epiheed.dashboard.views.compare.keys import BASELINE, CURRENT, EMPTY, LOG, REFERENCE, SLOTS, all_held
from epiheed.words.comparisons import ABOUT, HORIZON
from epiheed.words.sentences import name_of
from epiheed.words.templates import say
from model_core import typed
from model_core.analysis import comparisons
from model_core.analysis.comparisons import MOST, READY_MADE
from model_core.errors import InputError
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario


def _holding(state: State, held: Sequence[Scenario | str], reference: Scenario | str | None) -> State:
    for slot, entry in zip(SLOTS, [*held, *[EMPTY] * MOST], strict=False):
        state = state.with_view(slot, entry if isinstance(entry, str) else comparisons.packed(entry))
    return state.with_view(REFERENCE, held.index(reference) + 1 if reference and reference in held else 1)


def _reference(state: State) -> Scenario | str:
    return state[SLOTS[state[REFERENCE] - 1]]


def _add(state: State, entry: Scenario | str) -> State:
    held, entry = all_held(state), entry if isinstance(entry, str) else entry.without_counts
    if entry in held:
        return state.with_note(say("That scenario is already being compared."))
    if len(held) == MOST:
        raise InputError(say("Six scenarios are being compared, which is the limit. Remove one first."))
    return _holding(state, [*held, entry], _reference(state))


def _save(state: State, _: str, text: str) -> State:
    name = read_form(text, "name")["name"].strip()
    if not name:
        raise InputError(say("Give the scenario a name first."))
    state, scenario = saved.save(state, state.whole_scenario.replace(name=name))
    if len(all_held(state)) == MOST:
        return state.with_note(
            say("“{name}” is saved. To compare it, first remove one of the six.", name=scenario.name)
        )
    return _add(state, scenario).with_note(say("“{name}” is saved in this browser.", name=scenario.name))


def _at(state: State, number: str) -> Scenario | str:
    return state[SLOTS[typed.whole_number(number, 1, MOST) - 1]]


def _remove(state: State, _: str, number: str) -> State:
    held = all_held(state)
    if (entry := _at(state, number)) in held:
        held.remove(entry)
    return _holding(state, held, _reference(state))


def _open(state: State, scenario: Scenario | str) -> State:
    if isinstance(scenario, str):
        return state
    state = opened_by_name(state, scenario, saved.setting_name(state, scenario))
    return state.with_note(say("“{name}” is now in the panel, on every page.", name=name_of(scenario)))


def _ready_made(state: State, _: str, key: str) -> State:
    made = READY_MADE[one_of(key, READY_MADE, say("a ready-made comparison"))]
    first = made.scenarios[0]
    state = opened_by_name(replace(state, view={}), first, PRESETS[comparisons.READY_SETTING].name)
    state = _holding(state, made.scenarios, None)
    note = " ".join([ABOUT[key](), HORIZON(), say("Back returns to your own scenario.")])
    return state.with_view(LOG, int(made.log)).with_note(note)


ACTIONS: Mapping[str, Action] = {
    **saved.ACTIONS,
    "save": _save,
    "saved-open": lambda state, _, id: saved.with_its_fit(_open(state, saved.scenario_of(state, id)), id),
    "compare-saved": lambda state, _, id: _add(state, saved.scenario_of(state, id)),
    "compare-live": lambda state, _, which: _add(state, one_of(which, (BASELINE, CURRENT), say("in the panel"))),
    "compare-open": lambda state, _, number: _open(state, _at(state, number)),
    "compare-remove": _remove,
    "compare-ready": _ready_made,
}
