"""Entries as TOML, laid out for a person to edit."""

from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from model_core.errors import InputError
from model_core.facts import Fact


def as_text(entries: Mapping[str, Any]) -> str:
    """Each table gets a heading, and each of its entries one line. TOML has no null, so those are left out."""
    document = tomlkit.document()
    for name, entry in sorted(_given(entries).items(), key=lambda pair: _has_heading(pair[1])):
        if isinstance(entry, Mapping):
            document[name] = _table(entry)
        elif _has_heading(entry):
            document[name] = tomlkit.aot()
            for item in entry:
                document[name].append(_table(item))
        else:
            document[name] = _inline(entry).multiline(_is_prose(entry)) if isinstance(entry, list) else entry
    return tomlkit.dumps(document)


def with_rates(text: str, rates: Mapping[int, str]) -> str:
    """A model's document with other rates for the flows at these places. Its comments and layout stay."""
    try:
        document: Any = tomlkit.parse(text)
        for place, rate in rates.items():
            document["flows"][place]["rate"] = rate
    except TOMLKitError as error:
        raise InputError(Fact("toml.cannot-edit", cause=str(error))) from None
    return tomlkit.dumps(document)


def _given(table: Mapping[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in table.items() if entry is not None}


def _has_heading(entry: Any) -> bool:
    is_list_of_tables = isinstance(entry, list) and entry and all(isinstance(item, Mapping) for item in entry)
    return isinstance(entry, Mapping) or bool(is_list_of_tables)


def _is_prose(items: list[Any]) -> bool:
    return any(isinstance(item, str) and " " in item for item in items)


def _table(entries: Mapping[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({name: _inline(entry) for name, entry in _given(entries).items()})
    return table


def _inline(entry: Any) -> Any:
    if isinstance(entry, Mapping):
        table = tomlkit.inline_table()
        table.update({name: _inline(inner) for name, inner in _given(entry).items()})
        return table
    if isinstance(entry, list):
        items = tomlkit.array()
        items.extend(map(_inline, entry))
        return items
    return entry
