"""Scenario files: JSON, in whatever encoding an editor saved it."""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any

from model_core import limits
from model_core.errors import InputError, excerpt
from model_core.facts import Fact
from model_core.scenario import model_files
from model_core.scenario.checked import Scenario
from model_core.toml.reading import decoded

_TOO_DEEP = Fact("scenario_files.too-deep", most=limits.JSON_DEPTH)


def to_json(scenario: Scenario) -> str:
    return json.dumps(scenario.to_dict(), indent=2, ensure_ascii=False) + "\n"


def from_json(content: bytes) -> Scenario:
    """A fit's or a plan's whole result opens as the scenario that it holds."""
    entries = read_json(content)
    is_result = isinstance(entries, dict) and "scenario" in entries and not entries.keys() & {"model", "preset"}
    return Scenario.from_dict(entries["scenario"] if is_result else entries)


def from_file(content: bytes) -> Scenario:
    """A scenario's JSON, or a model's TOML."""
    return model_files.scenario_of(decoded(content)) if model_files.is_toml(content) else from_json(content)


def read_json(content: bytes) -> Any:
    if len(content) > limits.SCENARIO_FILE_BYTES:
        raise InputError(Fact("scenario_files.too-large", most=limits.SCENARIO_FILE_BYTES // 2**20))
    if not content.strip():
        raise InputError(Fact("scenario_files.empty"))
    try:
        return _shallow(json.loads(content, object_pairs_hook=_without_repeats))
    except InputError:
        raise
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Fact("scenario_files.not-unicode", line=line)) from None
    except json.JSONDecodeError as error:
        fault = Fact("scenario_files.not-json", line=error.lineno, column=error.colno, cause=_cause(error))
        raise InputError(fault) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError:
        raise InputError(Fact("scenario_files.too-many-digits")) from None


def _shallow(content: Any) -> Any:
    level = [content]
    for _ in range(limits.JSON_DEPTH):
        level = [inner for outer in level for inner in _items(outer)]
    if any(isinstance(entry, dict | list) for entry in level):
        raise InputError(_TOO_DEEP)
    return content


def _items(entry: Any) -> Iterable[Any]:
    return entry.values() if isinstance(entry, dict) else entry if isinstance(entry, list) else ()


def _cause(error: json.JSONDecodeError) -> Fact:
    """Names the slips that people make by hand, which the parser describes only by what it expected."""
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if before.endswith(",") and rest.startswith(("}", "]")):
        return Fact("scenario_files.last-comma")
    if rest.startswith(("//", "/*", "#")):
        return Fact("scenario_files.comment")
    if rest.startswith("```"):
        return Fact("scenario_files.fences")
    if rest.startswith(("'", "“", "”", "‘")):
        return Fact("scenario_files.other-quotes")
    if before.endswith(",") and before[-2:-1].isdigit() and error.doc[len(before) :][:1].isdigit():
        return Fact("scenario_files.decimal-comma")
    return Fact("scenario_files.of-parser", text=error.msg.removesuffix(" at"))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        repeated, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(Fact("scenario_files.twice", name=excerpt(repeated)))
    return entries
