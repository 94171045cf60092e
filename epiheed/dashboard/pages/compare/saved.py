"""Scenarios saved in the browser. Each is stored as the text of its file, under a key of its own."""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.panel.reading import uploaded
from epiheed.dashboard.components.state import Action, Download, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.words import formatting, sentences
from epiheed.words.sentences import name_of
from epiheed.words.templates import Plural, say
from model_core import limits
from model_core.analysis.comparisons import setting_differences
from model_core.errors import InputError
from model_core.scenario import Scenario, files, model_files

PREFIX = "saved."
FITS = "prefer.fit."
"""Beside a scenario from a link of version 1, under the same id, is the fit that the link held in its view."""
SETTINGS = "prefer.setting."
"""Under the same id is the name that the scenario had before it was given its own."""
MOST = 200
_KNOWN = Plural("{count} already saved here.", "{count} already saved here.", "count")


@dataclass(frozen=True)
class Saved:
    id: str
    text: str
    scenario: Scenario | None
    problem: str = ""
    """Why it cannot be opened. It stays stored all the same, as a newer version may open it."""


def all_saved(state: State) -> list[Saved]:
    return [_read(key.removeprefix(PREFIX), text) for key, text in sorted(state.kept.items()) if key.startswith(PREFIX)]


def _read(id: str, text: str) -> Saved:
    try:
        return Saved(id, text, files.from_json(text.encode()))
    except InputError as error:
        return Saved(id, text, None, str(error))


def find(state: State, id: str) -> Saved:
    if PREFIX + id not in state.kept:
        raise InputError(say("That scenario is no longer saved in this browser."))
    return _read(id, state.kept[PREFIX + id])


def scenario_of(state: State, id: str) -> Scenario:
    saved = find(state, id)
    if saved.scenario is None:
        raise InputError(saved.problem)
    return saved.scenario


def save(state: State, scenario: Scenario) -> tuple[State, Scenario]:
    """Nothing is ever overwritten: a name that is taken gets a number, and an exact copy is not saved twice."""
    state, scenario = _save_among(state, scenario, [saved.scenario for saved in all_saved(state)])
    id = _id_of(state, scenario)
    if uncertain.older_fit(state):
        state = state.keeping(f"{FITS}{id}", state.view[uncertain.FIT.name])
    return state.keeping(f"{SETTINGS}{id}", state.setting_name), scenario


def _id_of(state: State, scenario: Scenario) -> str | None:
    readable = {saved.id: saved.scenario.without_counts for saved in all_saved(state) if saved.scenario}
    return next((id for id, saved in readable.items() if saved == scenario.without_counts), None)


def setting_name(state: State, scenario: Scenario) -> str | None:
    """None unless it was saved here, or has the setting that is in the panel."""
    name = state.kept.get(f"{SETTINGS}{_id_of(state, scenario)}")
    if name is None and not setting_differences([scenario, state.scenario]):
        return state.setting_name
    return name


def _delete(state: State, _: str, id: str) -> State:
    for beginning in (PREFIX, FITS, SETTINGS):
        state = state.keeping(beginning + id, None)
    return state


def with_its_fit(state: State, id: str) -> State:
    try:
        return state.with_view(uncertain.FIT, state.kept[FITS + id]) if FITS + id in state.kept else state
    except InputError:
        return state.with_note(say("The fit that was saved with it cannot be read, so uncertainty comes from ranges."))


def _save_among(state: State, scenario: Scenario, existing: list[Scenario | None]) -> tuple[State, Scenario]:
    """Adds it to `existing` too, so that an import reads the storage once."""
    if scenario in existing:
        return state, scenario
    if len(existing) >= MOST:
        raise InputError(
            say("This browser holds {most} saved scenarios, which is the limit. Export and delete some.", most=MOST)
        )
    taken, stem = {other.name for other in existing if other}, scenario.name[: limits.NAME_CHARACTERS - 6]
    if scenario.name in taken:
        scenario = scenario.replace(name=next(name for n in count(2) if (name := f"{stem} ({n})") not in taken))
    key = f"{PREFIX}{time.time_ns():020}{len(existing):03}"  # so that keys sort by age
    existing.append(scenario)
    return state.keeping(key, json.dumps(scenario.to_dict(), ensure_ascii=False)), scenario


def _import(state: State, _: str, text: str) -> State:
    """Takes one scenario's file or an export of several. Those that can be read are saved, and the rest named."""
    file = uploaded(text)
    content = files.from_file(file).to_dict() if model_files.is_toml(file) else files.read_json(file)
    several = isinstance(content, dict) and isinstance(content.get("scenarios"), list)
    entries, before, refused = content["scenarios"] if several else [content], len(state.kept), []
    existing = [saved.scenario for saved in all_saved(state)]
    for number, entry in enumerate(entries[: MOST + 1], 1):
        try:
            state = _save_among(state, Scenario.from_dict(entry), existing)[0]
        except InputError as error:
            if not several:
                raise
            refused.append(
                say("Scenario {number} of the file was not imported. {problem}", number=number, problem=error)
            )
    added = len(state.kept) - before
    known = len(entries[: MOST + 1]) - added - len(refused)
    told = [say("Imported {count} of the file's {total}.", count=added, total=len(entries))]
    told += [_KNOWN(count=known)] if known else []
    return state.with_note(" ".join([*told, *refused[:5]]))


def _export(state: State, id: str) -> Download:
    if id == "all":
        entries = [saved.scenario.to_dict() if saved.scenario else _as_found(saved) for saved in all_saved(state)]
        version = max((saved.scenario.version for saved in all_saved(state) if saved.scenario), default=1)
        text = json.dumps({"version": version, "scenarios": entries}, indent=1)
        return Download(say("Saved scenarios"), "json", text.encode())
    saved = find(state, id)
    if saved.scenario is None:
        return Download(say("Unreadable scenario"), "json", saved.text.encode())
    return Download(name_of(saved.scenario), "json", files.to_json(saved.scenario).encode())


def _as_found(saved: Saved) -> object:
    try:
        return files.read_json(saved.text.encode())
    except InputError:
        return saved.text


ACTIONS: Mapping[str, Action] = {
    "saved-import": _import,
    "saved-delete": _delete,
}
DOWNLOADS = {"saved": _export}


def shelf(state: State) -> Component:
    saved = all_saved(state)
    tools = [
        inputs.browser_button(say("Import a file"), "upload", "saved-import", kind="quiet"),
        inputs.browser_button(say("Export all"), "download", "saved.all", kind="quiet") if saved else None,
    ]
    empty = say("Nothing is saved yet. Saved scenarios stay in this browser, and never go to anyone else.")
    at_risk = say("Safari may delete these after seven days without a visit, so export any that you need.")
    return html.Section(
        [
            html.Div([html.H2(say("Saved in this browser")), html.Div(tools, className="tools")], className="head"),
            html.P(at_risk if saved else empty, className="note"),
            html.Ul(list(map(_item, saved)), className="items") if saved else None,
        ],
        id="saved",
        className="card",
    )


def described(scenario: Scenario) -> str:
    made = formatting.listed(sentences.intervention(scenario)[:4]) or say("the baseline")
    where = f"{sentences.setting_of(scenario)}, {formatting.dates(scenario.start, scenario.end)}"
    return say("{label}: {value}", label=where, value=made)


def _item(saved: Saved) -> Component:
    name = name_of(saved.scenario) if saved.scenario else say("A saved scenario cannot be opened")
    question = (
        say("Delete “{name}” from this browser?", name=name)
        if saved.scenario
        else say("Delete this unreadable scenario?")
    )
    buttons = [
        inputs.browser_button(
            say("Export"), "download", f"saved.{saved.id}", kind="quiet", name=say("Export {name}", name=name)
        ),
        inputs.button(
            say("Delete"),
            "saved-delete",
            saved.id,
            kind="quiet",
            name=say("Delete {name}", name=name),
            data_confirm=question,
        ),
    ]
    if saved.scenario is None:
        return blocks.item(
            name, say("{problem} It is kept as it is.", problem=saved.problem), *buttons, kind="unreadable"
        )
    compare = inputs.button(
        say("Compare"), "compare-saved", saved.id, kind="quiet", name=say("Compare {name}", name=name)
    )
    edit = inputs.button(say("Open"), "saved-open", saved.id, kind="quiet", name=say("Open {name}", name=name))
    return blocks.item(name, described(saved.scenario), compare, edit, *buttons)
