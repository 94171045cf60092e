"""Loading reported series into a tab, and removing them."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts.reported import LEAST_SHARE, SERIES, Kept, loaded
from epiheed.dashboard.components.state import Action, State, one_of
from epiheed.runtime.published import PUBLISHED
from epiheed.use_cases.reading import Reading
from epiheed.words import formatting
from epiheed.words.outcomes import noun_of
from epiheed.words.reading.names import of_series
from epiheed.words.reading.said import Said, said
from epiheed.words.templates import Sentence, say
from epiheed.words.warnings.blanks import each
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.data.form import Choices
from model_core.data.series import Series
from model_core.errors import InputError, about
from model_core.fitting.defaults import default_output, seems_to_count
from model_core.fitting.practice import practice_outbreak
from model_core.fitting.records import Observed

SOURCE = "source."
"""The beginning of the key under which a tab keeps how a series was read."""
_REPLACED = Sentence("“{new}” has replaced {old}.", old=each(formatting.in_quotes))
_RENEWED = Sentence("“{new}” has replaced the earlier file of that name.")
_OTHER_REGIONS = Sentence("Your series are of different regions. Choose the same for each.")
_COUNTED_TWICE = Sentence("More than one of your series counts {noun}. Remove one, or say what else it counts.")


class Source(BaseModel):
    name: str
    about: Said = ""
    folder: bool = False
    """Whether `name` is a file in the server's data folder."""
    upload: str = ""
    """The same for every series that was read from one file."""
    adds: Literal["series", "deaths"] | None = None
    """What the user asked the file to add to those already loaded. Otherwise it replaces them."""
    given: Choices = Choices()
    reading: Reading | None = None
    deaths: str | None = None
    """Another column of the file that seems to count the deaths of the same place."""
    purpose: Literal["update", "districts", "populations"] | None = None
    task: str = ""
    found: str = ""
    """For `other_files`: what the file is for, and as JSON what to look for in it and what was there."""

    @property
    def file(self) -> str:
        return self.upload or self.name

    @property
    def title(self) -> str:
        """Its name as it is shown."""
        return of_series(self.name)


@dataclass(frozen=True)
class Loaded:
    slot: str
    source: Source
    observed: Observed | None


def all_loaded(state: State) -> list[Loaded]:
    series = loaded(state)
    slots = sorted(key.removeprefix(SOURCE) for key in state.kept if key.startswith(SOURCE))
    return [Loaded(slot, source_in(state.kept[SOURCE + slot]), series.get(slot)) for slot in slots]


def source_in(text: str) -> Source:
    try:
        return Source.model_validate_json(text)
    except ValidationError:
        damaged = say("What this tab kept is damaged. Remove it and load the file again.")
        return Source(name="Unreadable data", about=damaged)


def of_file(state: State, source: Source) -> list[Loaded]:
    return [one for one in all_loaded(state) if one.source.file == source.file]


def check_together(state: State) -> None:
    """Refuses series that cannot be those of one outbreak."""
    every = all_loaded(state)
    if len({one.source.reading.choices.region for one in every if one.source.reading} - {None}) > 1:
        raise InputError(_OTHER_REGIONS())
    outputs = [one.observed.output for one in every if one.observed]
    counts = [outcomes.count_of(output) or output for output in outputs]
    for output, count in zip(outputs, counts, strict=True):
        if counts.count(count) > 1:
            raise InputError(_COUNTED_TWICE(noun=noun_of(state.scenario.declaration, output)))


def _keeping(state: State, slot: str, kept: Kept | None) -> State:
    state = state.keeping(SERIES + slot, kept.model_dump_json() if kept else None)
    reports = sorted(one.model_dump_json(include={"series", "fraction"}) for one in loaded(state).values())
    return staleness.with_input(state, staleness.REPORTS, reports)


def _without(state: State, removed: Iterable[Loaded]) -> State:
    for one in removed:
        state = _keeping(state.keeping(SOURCE + one.slot, None), one.slot, None)
    return state


def without_series(state: State) -> State:
    """For an answer that has newer reports of its own. Those before it, to which Back leads, are not out of date."""
    return _without(state, all_loaded(state)).keeping(staleness.REPORTS, state.kept.get(staleness.REPORTS))


def with_regions(state: State) -> list[Loaded]:
    """Those whose file has several regions."""
    return [
        one for one in all_loaded(state) if one.source.reading and len(one.source.reading.options.get("region", ())) > 1
    ]


def _load(state: State, slot: str, source: Source, series: Series | None) -> State:
    if SOURCE + slot not in state.kept and len(all_loaded(state)) >= limits.FITTED_SERIES:
        raise InputError(
            say("{most} series are loaded, which is the limit. Remove one first.", most=limits.FITTED_SERIES)
        )
    state, before = state.keeping(SOURCE + slot, source.model_dump_json()), loaded(state).get(slot)
    if series is None:
        return _keeping(state, slot, None)
    if source.adds == "deaths" and not seems_to_count(series.label):
        series = series.model_copy(update={"label": f"{series.label} (deaths)"})  # by which any model knows it
    model, fraction = state.scenario.declaration, before.fraction if before else 1
    output, read_with = default_output(model, series), source.reading.to_remember if source.reading else {}
    kept = Kept(series=series, output=output, fraction=fraction, read_with=read_with, model=model.name)
    return _keeping(state, slot, kept)


def _new_slot() -> str:
    return str(time.time_ns() // 10**6)


def arrived(text: str) -> Source:
    """The browser passes on what the server read from a file."""
    try:
        return Source.model_validate_json(text)
    except ValidationError:
        raise InputError(say("The reading did not arrive whole. Choose the file again.")) from None


def _read(state: State, slot: str, text: str) -> State:
    source = arrived(text)
    series = source.reading.series if source.reading else None
    if source.reading:  # the series is kept once, under its own key, and rows of the file are never kept
        source.reading = source.reading.model_copy(update={"series": None, "first_rows": None})
    if (older := all_loaded(state)) and not (source.adds or of_file(state, source)):
        names = list(dict.fromkeys(one.source.title for one in older))
        note = _RENEWED(new=source.title) if names == [source.title] else _REPLACED(new=source.title, old=names)
        state = _without(state, older).with_note(note)
    return _load(state, slot, source, series)


def _remove_file(state: State, slot: str, _: str) -> State:
    return _without(state, of_file(state, source_in(state.kept.get(SOURCE + slot, ""))))


def _leave_out(state: State, slot: str, _: str) -> State:
    return _without(state, [one for one in all_loaded(state) if one.slot == slot])


def _practice(state: State, *_: str) -> State:
    practice = practice_outbreak(state.scenario)
    return _load(
        state, _new_slot(), Source(name="Practice outbreak (simulated)", about=said(practice.truth)), practice.series
    )


def _published(state: State, _: str, key: str) -> State:
    published = PUBLISHED[one_of(key, PUBLISHED, say("one of the papers' series"))]
    return _load(state, _new_slot(), Source(name=published.label, about=said(published.credit)), published.series())


def _with(state: State, slot: str, **fields: object) -> State:
    if slot not in loaded(state):
        raise InputError(say("That series is no longer loaded."))
    kept = Kept.model_validate_json(state.kept[SERIES + slot])
    return _keeping(state, slot, kept.model_copy(update=fields))


def _output(state: State, key: str, output: str) -> State:
    """The key may go on to name a model, where the choice is not for that of the scenario in the panel."""
    slot, _, model = key.partition(".")
    return _with(state, slot, output=output, model=model or state.scenario.declaration.name)


def _fraction(state: State, slot: str, text: str) -> State:
    with about(say("The share that is reported")):
        fraction = typed.share(text)
        if not LEAST_SHARE <= fraction <= 1:
            raise InputError(say("It must be between one in a million and 1."))
    return _with(state, slot, fraction=fraction)


ACTIONS: Mapping[str, Action] = {
    "data-read": _read,
    "data-practice": _practice,
    "data-published": _published,
    "data-output": _output,
    "data-fraction": _fraction,
    "data-remove": _remove_file,
    "data-leave-out": _leave_out,
}
