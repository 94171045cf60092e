"""Files that are read like any other, but are no series to fit: a newer file, the districts, their populations.

Each has a slot of its own name, so a second takes the place of the first and leaves the loaded series alone.
"""

import json
import zlib
from base64 import b64decode, b64encode
from datetime import date
from typing import Annotated

from pydantic import BaseModel, Field, TypeAdapter

from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.fit import loaded
from epiheed.dashboard.views.fit.loaded import Loaded, Source
from epiheed.use_cases import rereading
from epiheed.use_cases.districts import reports
from epiheed.use_cases.districts.reports import Region
from epiheed.use_cases.reading import Reading
from epiheed.words.templates import Sentence
from model_core import limits
from model_core.data.form import Choices
from model_core.errors import InputError

FILE = "file."
"""The beginning of the key under which a tab keeps each."""
WANTED: TypeAdapter[dict[str, Choices]] = TypeAdapter(
    Annotated[dict[str, Choices], Field(min_length=1, max_length=limits.FITTED_SERIES)]
)
READINGS = TypeAdapter(dict[str, Reading])
NAMES, POPULATIONS = TypeAdapter(list[str]), TypeAdapter(list[tuple[str, float]])
_REGIONS = TypeAdapter(list[Region])
_MOST_KEPT, _MOST_UNPACKED = 2 * 2**20, 64 * 2**20
_TOO_MUCH = Sentence(
    "These reports are more than a browser can keep. Leave out the older years, or use the command epiheed districts."
)
_DAMAGED = Sentence("What this tab kept of the file is damaged. Upload it again.")


class Regions(BaseModel):
    """Their reports are packed, as only a job needs them."""

    outlines: list[Region]
    """Without their series."""
    last: date
    packed: str

    def unpacked(self) -> list[Region]:
        try:
            return _REGIONS.validate_json(zlib.decompressobj().decompress(b64decode(self.packed), _MOST_UNPACKED))
        except (ValueError, zlib.error):
            raise InputError(_DAMAGED()) from None


def read(content: bytes, source: Source) -> Source:
    """With its `reading`, and what was `found` unless that has a question. Raises a ValidationError for its `task`."""
    if source.purpose == "update":
        every = rereading.read_newer(content, WANTED.validate_json(source.task), source.given, interactive=True)
        reading = next(iter(every.values()))
        found = (
            READINGS.dump_json(every, exclude={"__all__": {"first_rows", "options"}}).decode() if reading.series else ""
        )
    elif source.purpose == "districts":
        reading, regions = reports.read(content, source.given, interactive=True)
        found = _packed(regions) if regions else ""
    else:
        reading, table = reports.read_populations(content, NAMES.validate_json(source.task), source.given)
        found = "" if reading.asks else POPULATIONS.dump_json(table).decode()
    return source.model_copy(update={"reading": reading, "found": found})


def _packed(regions: list[Region]) -> str:
    whole = _REGIONS.dump_json(regions, exclude_defaults=True)
    if len(whole) > _MOST_UNPACKED or len(packed := b64encode(zlib.compress(whole)).decode()) > _MOST_KEPT:
        raise InputError(_TOO_MUCH())
    outlines = [Region(name=one.name, problem=one.problem, population=one.population) for one in regions]
    return Regions(outlines=outlines, last=reports.last_report(regions), packed=packed).model_dump_json(
        exclude_defaults=True
    )


def kept(state: State, slot: str) -> Loaded | None:
    text = state.kept.get(FILE + slot)
    return Loaded(slot, loaded.source_in(text), None) if text else None


def keeping(state: State, slot: str, text: str) -> State:
    """`text` is what the browser passes on from the server. Rows of the file are never kept."""
    source = loaded.arrived(text)
    if source.reading:
        source.reading = source.reading.model_copy(update={"first_rows": None})
    return state.keeping(FILE + slot, source.model_dump_json())


def without(state: State, *slots: str) -> State:
    for slot in slots:
        state = state.keeping(FILE + slot, None)
    return state


def argument(slot: str, purpose: str, task: bytes = b"") -> str:
    """For the command `otherFile` in assets/js/pages/fit.mjs."""
    return json.dumps({"slot": slot, "purpose": purpose, "task": task.decode()})
