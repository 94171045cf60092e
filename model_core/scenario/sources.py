"""Opens a scenario named on the command line or in a program. The web server never calls this: it reads paths."""

import os
import re
import warnings
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from model_core import limits
from model_core.errors import InputError, excerpt, unknown
from model_core.facts import Fact
from model_core.library.presets import ADDED_PRESETS, PRESETS
from model_core.scenario import files, links, model_files
from model_core.scenario.checked import Scenario
from model_core.toml.reading import decoded

Source = str | os.PathLike[str] | Mapping[str, Any] | Scenario

_LINK = re.compile(r"https?(:|%3A).*|[^?]*\?.*(=|%3D).*|(v|preset|model)(=|%(25)*3D).*", re.DOTALL | re.IGNORECASE)


class MendedLink(UserWarning):
    """A link had been damaged, and was read as it must have been sent."""


def load(source: Source) -> Scenario:
    """A scenario from a preset's id, a JSON file, a model's TOML file, a link, or a dict with a file's entries."""
    if isinstance(source, Scenario):
        return source.replace()  # which checks one that was built by calling the class
    if isinstance(source, str):
        text = source.strip()
        if text in PRESETS or text in ADDED_PRESETS:
            return Scenario.from_dict({"preset": text})
        if _LINK.fullmatch(text):
            if (link := _link(text)).was_mended:
                warnings.warn(str(links.MENDED), MendedLink, stacklevel=2)
            return link.scenario
        if not text or (re.fullmatch(r"[\w -]{1,200}", text, re.ASCII) and not Path(source).exists()):
            raise InputError(unknown(Fact("scenario_files.a-source"), source, (*PRESETS, *ADDED_PRESETS)))
    if isinstance(source, str | os.PathLike):
        content = read_file(path := Path(source), limits.SCENARIO_FILE_BYTES)
        return model_files.scenario_of(decoded(content)) if _is_model(path, content) else files.from_json(content)
    return Scenario.from_dict(source)


def read_file(path: Path, limit: int) -> bytes:
    """The content, or one byte more than the limit, which is enough for a reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(Fact("scenario_files.unreadable", path=excerpt(path), reason=str(reason))) from None


def placeholders_of(source: str, replaced: Collection[str]) -> str:
    """For a model's file that `load` has opened, what it had to assume. Any other source needs none."""
    text, path = source.strip(), Path(source)
    if text in (*PRESETS, *ADDED_PRESETS) or _LINK.fullmatch(text) or not path.is_file():
        return ""
    content = read_file(path, limits.SCENARIO_FILE_BYTES)
    return str(model_files.placeholders(decoded(content), replaced) or "") if _is_model(path, content) else ""


def _is_model(path: Path, content: bytes) -> bool:
    """By its content too, since Notepad saves model.toml as model.toml.txt."""
    return path.suffix.lower() == ".toml" or model_files.is_toml(content)


def view_of(source: Source) -> Mapping[str, str]:
    """The keys of a link that are no part of its scenario. Any other source has none."""
    return _link(source.strip()).other if isinstance(source, str) and _LINK.fullmatch(source.strip()) else {}


def link_parts(source: str) -> tuple[str, str]:
    """What stands before a link's query, and the query. Both are empty for any other source."""
    if not _LINK.fullmatch(text := source.strip()):
        return "", ""
    address = re.split("(?<!&)#", text)[0].lstrip("<([\"'“")  # &#38; is an escaped &
    if "?" not in address and re.match("https?(:|%3A).*%3F", address, re.IGNORECASE):
        address = unquote(address)
    place, mark, query = address.partition("?")
    return (place, query) if "://" in place or (mark and "=" not in place) else ("", address)


def _link(text: str) -> links.Link:
    """Unlike a page, a program has no way to show a warning beside its numbers, so any problem is an error."""
    link = links.from_query(link_parts(links.check_length(text))[1])
    if link.problems:
        raise InputError(*link.problems)
    return link
