"""The reported series that a tab has loaded. The browser keeps them; they are never in a link or on the server."""

import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from pydantic import BaseModel, ValidationError

from components.charts.series import Dots
from components.panel.reading import about
from components.state import Action, State, one_of
from epiheed.runtime.published import PUBLISHED
from model_core import typed
from model_core.data.overlay import as_series
from model_core.data.practice import practice_outbreak
from model_core.data.series import Choices, Reading, Series
from model_core.errors import InputError
from model_core.fitting.defaults import default_output, outputs_for
from model_core.fitting.records import Observed

SERIES, SOURCE = "data.", "source."
"""The beginnings of the keys of a series, and of how it was read, which only the Fit page needs."""
MOST = 4
_LEAST_SHARE = 1e-6
_BEYOND_ANY_FILE = 1e30


class Source(BaseModel):
    name: str
    about: str = ""
    folder: bool = False
    """Whether `name` is a file in the server's data folder."""
    given: Choices = Choices()
    reading: Reading | None = None


@dataclass(frozen=True)
class Loaded:
    slot: str
    source: Source
    observed: Observed | None


def observed(state: State) -> dict[str, Observed]:
    """By slot. An output that the scenario's model lacks gives way to the usual one, which the Fit page shows."""
    found, model = {}, state.scenario.declaration
    for key in sorted(key for key in state.kept if key.startswith(SERIES)):
        with suppress(ValidationError):  # the Fit page lists it as unreadable
            kept = Observed.model_validate_json(state.kept[key])
            if kept.output not in outputs_for(model, kept.series.kind):
                kept = kept.model_copy(update={"output": default_output(model, kept.series)})
            if _LEAST_SHARE <= kept.fraction <= 1 and max(map(abs, kept.series.values)) < _BEYOND_ANY_FILE:
                found[key.removeprefix(SERIES)] = kept
    return found


def all_loaded(state: State) -> list[Loaded]:
    series = observed(state)
    slots = sorted(key.removeprefix(SOURCE) for key in state.kept if key.startswith(SOURCE))
    return [Loaded(slot, _source(state.kept[SOURCE + slot]), series.get(slot)) for slot in slots]


def _source(text: str) -> Source:
    try:
        return Source.model_validate_json(text)
    except ValidationError:
        return Source(name="Unreadable data", about="What this tab kept is damaged. Remove it and load the file again.")


def dots(state: State, series: str) -> list[Dots]:
    """Whatever loaded data can be drawn on a chart of this series, within the run."""
    drawn: list[Dots] = []
    for kept in observed(state).values():
        if converted := as_series(kept, series):
            inside = [i for i, day in enumerate(converted[0]) if state.scenario.start <= day <= state.scenario.end]
            name = kept.series.label[:40] + f" ÷ {kept.fraction:g}" * (kept.fraction != 1)
            drawn += [Dots(name, [converted[0][i] for i in inside], converted[1][inside], bool(drawn))] * bool(inside)
    return drawn


def _load(state: State, slot: str, source: Source, series: Series | None) -> State:
    if SOURCE + slot not in state.kept and len(all_loaded(state)) >= MOST:
        raise InputError(f"{MOST} series are loaded, which is the limit. Remove one first.")
    state, before = state.keeping(SOURCE + slot, source.model_dump_json()), observed(state).get(slot)
    if series is None:
        return state.keeping(SERIES + slot, None)
    output = default_output(state.scenario.declaration, series)
    kept = Observed(series=series, output=output, fraction=before.fraction if before else 1)
    return state.keeping(SERIES + slot, kept.model_dump_json())


def _new_slot() -> str:
    return str(time.time_ns() // 10**6)


def _read(state: State, slot: str, text: str) -> State:
    """The browser passes on what the server read from a file."""
    try:
        source = Source.model_validate_json(text)
    except ValidationError:
        raise InputError("The reading did not arrive whole. Choose the file again.") from None
    series = source.reading.series if source.reading else None
    if source.reading:  # the series is kept once, under its own key
        source.reading = source.reading.model_copy(update={"series": None})
    return _load(state, slot, source, series)


def _practice(state: State, *_: str) -> State:
    practice = practice_outbreak(state.scenario)
    return _load(
        state, _new_slot(), Source(name="Practice outbreak (simulated)", about=practice.truth), practice.series
    )


def _published(state: State, _: str, key: str) -> State:
    published = PUBLISHED[one_of(key, PUBLISHED, "one of the papers' series")]
    return _load(
        state, _new_slot(), Source(name=published.label, about=f"Source: {published.credit}"), published.series()
    )


def _with(state: State, slot: str, **fields: object) -> State:
    if slot not in observed(state):
        raise InputError("That series is no longer loaded.")
    return state.keeping(SERIES + slot, observed(state)[slot].model_copy(update=fields).model_dump_json())


def _fraction(state: State, slot: str, text: str) -> State:
    with about("The share that is reported"):
        fraction = typed.share(text)
        if not _LEAST_SHARE <= fraction <= 1:
            raise InputError("It must be between one in a million and 1.")
    return _with(state, slot, fraction=fraction)


ACTIONS: Mapping[str, Action] = {
    "data-read": _read,
    "data-practice": _practice,
    "data-published": _published,
    "data-output": lambda state, slot, output: _with(state, slot, output=output),
    "data-fraction": _fraction,
    "data-remove": lambda state, slot, _: state.keeping(SERIES + slot, None).keeping(SOURCE + slot, None),
}
