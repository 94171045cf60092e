"""From JSON to rows: a list of records, wherever in the document it is."""

import json
import re
from collections.abc import Iterator
from typing import Any

from model_core import limits
from model_core.data import words
from model_core.data.cells.sheet_process import as_text
from model_core.data.form import Form
from model_core.data.grid import COLUMNS, Grid
from model_core.errors import InputError
from model_core.facts import Fact

Record = dict[str, Any]
Path = tuple[str, ...]

_WRAPPING = re.compile(r"^(?:```|//).*", re.MULTILINE)
"""The lines of a code fence or a comment, which come along when JSON is pasted."""
_LISTS_OF_NAMES = ("headers", "columns", "fields")
_LIST = "(list)"
_MOST_VALUES = limits.DATA_FILE_BYTES // 12
"""Each takes about 50 bytes of memory."""
_NO_RECORDS = Fact("files.no-records", example='[{"date": "2020-04-30", "cases": 12}, …]')


def is_json(start: str) -> bool:
    return bool(re.match(r'\s*(\[\s*)?(\{\s*"|\[\s*")', _WRAPPING.sub("", start)))


def read_records(text: str, form: Form) -> Grid:
    """The longest list, with any that have the same fields, which a first row names. One of cases goes first."""
    if sum(map(text.count, ",[{")) > _MOST_VALUES:
        raise InputError(Fact("files.too-many-values", most=_MOST_VALUES))
    try:
        lists = dict(_lists(_parsed(_WRAPPING.sub("", text)), ()))
        if not lists:
            raise InputError(_NO_RECORDS)
        longest = lists[max(lists, key=lambda path: (_has_cases(lists[path]), len(lists[path])))]
        alike = {path: records for path, records in lists.items() if records[0].keys() == longest[0].keys()}
        if others := [".".join(path) for path in lists if path not in alike and len(lists[path]) > 1]:
            form.note("other-lists", few=others)
        return Grid.of(_rows(alike))
    except RecursionError:
        raise InputError(Fact("files.too-deep")) from None


def _has_cases(records: list[Record]) -> bool:
    return len(records) > 2 and any(map(words.CASES.within, records[0]))


def _parsed(text: str) -> object:
    """One document, or one on each line."""
    known: dict[str, str] = {}

    def sharing_texts(record: Record) -> Record:
        for key, value in record.items():
            if isinstance(value, str):
                record[key] = known.setdefault(value, value)
        return record

    decoder = json.JSONDecoder(object_hook=sharing_texts, parse_int=str, strict=False)
    documents, start = [], re.compile(r"\S")
    try:
        found = start.search(text)
        while found:
            document, end = decoder.raw_decode(text, found.start())
            documents.append(document)
            found = start.search(text, end)
    except json.JSONDecodeError as error:
        raise InputError(Fact("files.damaged-json", line=error.lineno, column=error.colno)) from None
    return documents if len(documents) > 1 else documents[0]


def _lists(node: object, path: Path) -> Iterator[tuple[Path, list[Record]]]:
    """Every list of records. Rows under a row of names count as one, and so do columns of one length."""
    if isinstance(node, list) and node:
        if all(isinstance(item, dict) for item in node):
            yield path, node
        elif node[1:] and all(isinstance(item, list) and len(item) == len(node[0]) for item in node):
            yield path, [dict(zip(map(str, node[0]), row, strict=True)) for row in node[1:]]
    elif isinstance(node, dict):
        columns = {key: item for key, item in node.items() if isinstance(item, list) and _are_values(item)}
        if len(columns) > 1 and len({len(column) for column in columns.values()}) == 1:
            yield path, [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        for key, item in node.items():
            if key in _LISTS_OF_NAMES and any(_names_beside(other, node) for other in node.values()):
                continue
            names = _names_beside(item, node)
            yield from _lists([names, *item] if names else item, (*path, key))


def _names_beside(rows: object, siblings: Record) -> list[object] | None:
    """The names of the columns, where a document lists them apart from its rows."""
    if not (isinstance(rows, list) and rows and isinstance(rows[0], list)):
        return None
    for key in _LISTS_OF_NAMES:
        if isinstance(names := siblings.get(key), list) and len(names) == len(rows[0]):
            return [name.get("name", "") if isinstance(name, dict) else name for name in names]
    return None


def _are_values(items: list[Any]) -> bool:
    return len(items) > 1 and not any(isinstance(item, dict | list) for item in items)


def _flattened(record: Record, prefix: str = "") -> Iterator[Record]:
    """A record that holds a list of records, as a country holds its days, gives a row for each of them."""
    if not prefix and not {dict, list} & set(map(type, record.values())):
        yield record
        return
    own: Record = {}
    inner: list[Record] = []
    for key, value in record.items():
        if isinstance(value, dict):
            own |= next(_flattened(value, f"{prefix}{key}."))
        elif not isinstance(value, list):
            own[prefix + key] = value
        elif not prefix and len(value) > len(inner) and all(isinstance(item, dict) for item in value):
            inner = value
    if not inner:
        yield own
    for item in inner:
        yield from (own | row for row in _flattened(item))


def _rows(lists: dict[Path, list[Record]]) -> Iterator[list[str]]:
    paths = list(lists)

    def records() -> Iterator[Record]:
        for path, listed in lists.items():
            named = {_LIST: _own_part(path, paths)} if len(paths) > 1 else {}
            for record in listed:
                yield from (named | row if named else row for row in _flattened(record))

    fields: Record = {}
    for record in records():
        fields.update(record)
        if len(fields) > COLUMNS:
            raise InputError(Fact("files.too-many-fields", most=COLUMNS))
    yield [_text(field) for field in fields]
    for record in records():
        yield [_text(record.get(field)) for field in fields]


def _own_part(path: Path, paths: list[Path]) -> str:
    """What tells a list from the others, such as the country in `KEN.data`."""
    other = paths[0] if path != paths[0] else paths[1]
    return ".".join(key for key in path if key not in other) or ".".join(path)


def _text(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None or isinstance(value, dict | list) else as_text(value)
    return value if value.isascii() else value.encode(errors="replace").decode()  # JSON allows half a surrogate pair
