"""A model's TOML document, which also serves as a scenario: it may end with the `setting` in which to run it."""

import re
from collections.abc import Collection, Mapping
from datetime import timedelta
from hashlib import sha256
from typing import Any

from model_core import typed
from model_core.errors import InputError, Problem, inside
from model_core.facts import Fact
from model_core.library.models import DOCUMENTS, is_own
from model_core.model.declaration import Model, model_from
from model_core.scenario.checked import Scenario
from model_core.toml import reading, writing
from model_core.toml.lines import blamed_by_line

SETTING = "setting"
_PLACEHOLDERS = {"start": "2027-01-01", "end": "2027-12-31", "population": 100_000}
_FIRST_CASES = 10
_DAYS = 364
_RELEASED = ("384b9e43fdf30399", "f009eadf82f2acf4", "8dcbc8be75afe239", "6b8c1dbfd2139f8c", "f3a71225ee5d90c6")
"""Digests of shipped documents that users may have saved from earlier releases. Today's give the same results."""
_LIKE_TOML = re.compile(rb"(?m)^[ \t]*(\[\[?[ \t]*[a-z]+[ \t]*\]|[a-z_]+[ \t]*=)")


def is_toml(content: bytes) -> bool:
    """Rather than JSON. Without its zeros and its mark, UTF-16 reads as well as UTF-8."""
    plain = content.replace(b"\0", b"").replace(b"\r", b"\n").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return not plain.lstrip().startswith(b"{") and bool(_LIKE_TOML.search(plain))


def document_of(model: Model) -> str:
    return writing.as_text(model.entries) if is_own(model) else DOCUMENTS[model]


def read(text: str) -> tuple[Model, Mapping[str, Any]]:
    """The model, and the entries of its setting, if it gives any."""
    entries = reading.entries_of(text)
    with blamed_by_line(text):
        if "steps" in entries and "flows" not in entries:
            raise InputError(Fact("scenario_files.a-lesson"))
        setting = entries.pop(SETTING, {})
        if not isinstance(setting, dict) or setting.keys() & {"model", "preset"}:
            raise InputError(Problem(Fact("scenario_files.no-setting"), ((SETTING,),)))
        return model_from(entries), setting


def scenario_of(text: str) -> Scenario:
    """What the document's setting leaves out is a placeholder: a year from 2027, and 10 cases among 100,000 people."""
    model, setting = read(text)
    entries = {**_PLACEHOLDERS, "model": as_entry(model), "initial": {model.seed: _FIRST_CASES}, **setting}
    with blamed_by_line(text), inside(SETTING):
        if "start" in setting and "end" not in setting:
            entries["end"] = typed.calendar_date(str(setting["start"])) + timedelta(_DAYS)
        return Scenario.from_dict(entries)


def placeholders(text: str, replaced: Collection[str] = ()) -> Fact | None:
    """Says which of them `scenario_of` uses, apart from those that the user has since replaced."""
    model, setting = read(text)
    taken = {
        "population": Fact("scenario_files.usual-population", count=_PLACEHOLDERS["population"]),
        "initial": Fact("scenario_files.usual-cases", count=_FIRST_CASES, name=model.seed),
        "start": Fact("scenario_files.usual-start", start=_PLACEHOLDERS["start"]),
    }
    if used := [fact for name, fact in taken.items() if name not in (*setting, *replaced)]:
        return Fact("scenario_files.placeholders", used=used)
    return None


def as_entry(model: Model) -> Model | str:
    """A document that is a shipped model's, entry for entry, is that model. So is one that an earlier release gave."""
    is_as_released = sha256(model.text.encode()).hexdigest()[:16] in _RELEASED
    return model.name if is_as_released or not is_own(model) else model
