"""Compare: up to six scenarios side by side, and those saved in the browser."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from components.elements import html
from components.panel import uncertain
from components.panel.reading import opened, read_form
from components.state import Node, Option, Page, State, flag, one_of
from components.ui import blocks, inputs
from components.words import sentences
from model_core import typed
from model_core.analysis import comparisons, outcomes
from model_core.analysis.comparisons import MOST, READY_MADE
from model_core.analysis.runs import recent_run
from model_core.analysis.uncertainty import sample
from model_core.errors import InputError
from model_core.scenario import Scenario
from pages.compare import results as comparison
from pages.compare import saved
from pages.compare.results import MODES, Comparison, Entry

# A slot holds a copy of a scenario, or one of these, which follow the panel.
BASELINE, CURRENT, EMPTY = "baseline", "current", "none"


def _slot(key: str, default: str) -> Option[Scenario | str]:
    def read(text: str, _: Scenario) -> Scenario | str:
        return text if text in (BASELINE, CURRENT, EMPTY) else comparisons.unpacked(text)

    return Option(key, read, lambda _: default, "A compared scenario")


SLOTS = [_slot(key, default) for key, default in zip(comparisons.SLOTS, (BASELINE, CURRENT, *[EMPTY] * 4), strict=True)]
REFERENCE = Option("compare.to", lambda text, _: typed.whole_number(text, 1, MOST), lambda _: 1, "The reference")
MODE = Option("compare.as", lambda text, _: one_of(text, MODES, "a way to compare"), lambda _: "value", "The measure")
LOG = flag(comparisons.LOG_KEY, "The comparison's log scale")
SERIES = Option(
    comparisons.SERIES_KEY,
    lambda text, _: one_of(text, comparison.SERIES, "a series that all models have"),
    lambda scenario: f"cumulative_{scenario.declaration.headline}",
    "The compared series",
)


def compared(state: State) -> Comparison | None:
    live = {BASELINE: ("Baseline", state.baseline), CURRENT: ("This scenario", state.run)}
    entries, seen, draws = [], Counter[str](), uncertain.wanted(state)
    for number, slot in enumerate(SLOTS, 1):
        if (held := state[slot]) != EMPTY:
            name, run = live[held] if isinstance(held, str) else (sentences.name_of(held), recent_run(held))
            seen[name] += 1
            drawn = sample(run.scenario, draws.draws(run.scenario), [state[SERIES]]) if draws else None
            entries.append(Entry(number, name + f" ({seen[name]})" * (seen[name] > 1), run, drawn))
    return (
        Comparison(entries, next((e for e in entries if e.slot == state[REFERENCE]), entries[0])) if entries else None
    )


def render(state: State) -> list[Node]:
    found, mode, series = compared(state), state[MODE], state[SERIES]
    ready = [inputs.button(made.title, "compare-ready", key, kind="chip") for key, made in READY_MADE.items()]
    shelves = html.Div([_list(state, found), saved.shelf(state)], className="grid")
    papers = inputs.row(html.Span("From the Rivers paper", className="note"), *ready, kind="centred")
    if found is None:
        return [blocks.finding("Nothing is being compared.", "Add a scenario below."), papers, shelves]
    labels = {name: outcomes.label(found.model, name) for name in comparison.SERIES}
    names = {str(entry.slot): entry.name for entry in found.entries}
    controls = inputs.row(
        inputs.select(SERIES, series, labels, "Series"),
        inputs.select(REFERENCE, str(found.reference.slot), names, "Reference", verbatim=True),
        inputs.segmented(MODE, mode, MODES, "Show as"),
        inputs.switch(LOG, state[LOG], "Log scale") if mode == "value" else None,
        id="compare-controls",
        kind="even bottom",
    )
    return [
        blocks.finding(comparison.finding(found, series), verbatim=True),
        blocks.notices("compare-cautions", comparison.cautions(found)),
        controls,
        blocks.chart_card("compared", comparison.chart(found, series, mode, log=state[LOG]), height=320),
        uncertain.note(state, [entry.sample for entry in found.entries if entry.sample]),
        papers,
        shelves,
        comparison.outcome_table(found, mode),
        comparison.input_table(found),
    ]


def _list(state: State, found: Comparison | None) -> Node:
    def item(entry: Entry) -> Node:
        remove = inputs.button("Remove", "compare-remove", entry.slot, kind="quiet", name=f"Remove {entry.name}")
        if isinstance(state[SLOTS[entry.slot - 1]], str):
            return saved.item(entry.name, "Follows the panel", remove)
        edit = inputs.button("Open", "compare-open", entry.slot, kind="quiet", name=f"Open compared {entry.name}")
        return saved.item(entry.name, saved.described(entry.run.scenario), edit, remove)

    live = {BASELINE: "Add the baseline", CURRENT: "Add this scenario"}
    missing = [
        inputs.button(text, "compare-live", k, kind="quiet") for k, text in live.items() if k not in _held(state)
    ]
    name = inputs.field("name", "", "Name for this scenario", placeholder="Such as: More education")
    return html.Section(
        [
            html.Div([html.H2("Being compared"), html.Div(missing, id="live", className="tools")], className="head"),
            html.Ul([item(entry) for entry in found.entries] if found else [], id="entries", className="items"),
            inputs.form("save", "Save and compare", name, kind="row bottom even"),
        ],
        id="being-compared",
        className="card",
    )


def _held(state: State) -> list[Scenario | str]:
    return [held for slot in SLOTS if (held := state[slot]) != EMPTY]


def _holding(state: State, held: Sequence[Scenario | str], reference: Scenario | str | None) -> State:
    for slot, entry in zip(SLOTS, [*held, *[EMPTY] * MOST], strict=False):
        state = state.with_view(slot, entry if isinstance(entry, str) else comparisons.packed(entry))
    return state.with_view(REFERENCE, held.index(reference) + 1 if reference and reference in held else 1)


def _reference(state: State) -> Scenario | str:
    return state[SLOTS[state[REFERENCE] - 1]]


def _add(state: State, entry: Scenario | str) -> State:
    held = _held(state)
    if entry in held:
        return state.with_note("That scenario is already being compared.")
    if len(held) == MOST:
        raise InputError("Six scenarios are being compared, which is the limit. Remove one first.")
    return _holding(state, [*held, entry], _reference(state))


def _save(state: State, _: str, text: str) -> State:
    name = read_form(text, "name")["name"].strip()
    if not name:
        raise InputError("Give the scenario a name first.")
    state, scenario = saved.save(state, state.scenario.replace(name=name))
    if len(_held(state)) == MOST:
        return state.with_note(f"“{scenario.name}” is saved. To compare it, first remove one of the six.")
    return _add(state, scenario).with_note(f"“{scenario.name}” is saved in this browser.")


def _at(state: State, number: str) -> Scenario | str:
    return state[SLOTS[typed.whole_number(number, 1, MOST) - 1]]


def _remove(state: State, _: str, number: str) -> State:
    held = _held(state)
    if (entry := _at(state, number)) in held:
        held.remove(entry)
    return _holding(state, held, _reference(state))


def _open(state: State, scenario: Scenario | str) -> State:
    if isinstance(scenario, str):
        return state
    return opened(state, scenario).with_note(f"“{sentences.name_of(scenario)}” is now in the panel, on every page.")


def _ready_made(state: State, _: str, key: str) -> State:
    made = READY_MADE[one_of(key, READY_MADE, "a ready-made comparison")]
    state = _holding(replace(opened(state, made.scenarios[0]), view={}), made.scenarios, None)
    return state.with_view(LOG, int(made.log)).with_note(f"{made.about} Back returns to your own scenario.")


PAGE = Page(
    path="compare",
    title="Compare",
    render=render,
    options=(*SLOTS, REFERENCE, MODE, LOG, SERIES),
    actions={
        **saved.ACTIONS,
        "save": _save,
        "saved-open": lambda state, _, id: saved.with_its_fit(_open(state, saved.scenario_of(state, id)), id),
        "compare-saved": lambda state, _, id: _add(state, saved.scenario_of(state, id)),
        "compare-live": lambda state, _, which: _add(state, one_of(which, (BASELINE, CURRENT), "in the panel")),
        "compare-open": lambda state, _, number: _open(state, _at(state, number)),
        "compare-remove": _remove,
        "compare-ready": _ready_made,
    },
    downloads=saved.DOWNLOADS,
    keeps=(saved.PREFIX, saved.FITS),
)
