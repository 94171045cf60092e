"""From a file's bytes to its text, and from that to its entries."""

import codecs
import re
import tomllib
from datetime import date, time
from typing import Any

from model_core import limits
from model_core.errors import InputError, Problem
from model_core.facts import Fact
from model_core.toml.tokens import tokens

_QUOTED = re.compile(r'"[^"]*"|#.*')
_SLIPS = (
    (r"^\s*```", Fact("toml.fences")),
    (r"[“”‘’„]", Fact("toml.curly-quotes")),
    (r'"', Fact("toml.open-quote")),
    (r"[^\x00-\x7f]", Fact("toml.odd-character")),
    (r"=\s*\d+,\d", Fact("toml.decimal-comma")),
    (r"=\s*\.\d", Fact("toml.bare-point")),
    (r"\bdefault\s*=\s*[\d.]+\s*[/*%]", Fact("toml.worked-default")),
    (r"^\s*[\w.]+\s*:", Fact("toml.colon")),
    (r"=\s*(?!true|false)[A-Za-z(]|=\s*[\d.]+\s*[-+*/^]", Fact("toml.unquoted")),
    (r"\{[^}]*$", Fact("toml.open-brace")),
    (r",\s*\}", Fact("toml.last-comma")),
    (r"\{[^,]*=[^,]*=", Fact("toml.no-comma")),
)
"""What a line that cannot be read looks like without its strings, and what to do about it."""


def decoded(content: bytes) -> str:
    """UTF-8, or the UTF-16 that Windows calls Unicode."""
    if len(content) > limits.SCENARIO_FILE_BYTES:
        raise InputError(Fact("toml.large-file", mebibytes=limits.SCENARIO_FILE_BYTES // 2**20))
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return with_plain_lines(content.decode(encoding))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(Fact("toml.not-unicode", line=line)) from None


def with_plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def entries_of(text: str) -> dict[str, Any]:
    """As JSON would hold them: dates are text."""
    if not text.strip():
        raise InputError(Fact("toml.empty"))
    if len(text) > limits.SCENARIO_FILE_BYTES:
        raise InputError(Fact("toml.too-long", length=len(text), most=limits.SCENARIO_FILE_BYTES))
    _check_nesting(text)
    try:
        return dict(_with_dates_as_text(tomllib.loads(text)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(text, str(error))) from None
    except ValueError:
        raise InputError(Fact("toml.long-number")) from None


def _check_nesting(text: str) -> None:
    """Before `tomllib` sees it, for that takes gigabytes over a name of many thousand dotted parts."""
    brackets = dots = 0
    for token, line in tokens(text):
        brackets = max(brackets + (token in ("[", "{")) - (token in ("]", "}")), 0)
        dots = 0 if token in ("\n", "=", ",") else dots + (token == ".")
        if max(brackets, dots) > limits.JSON_DEPTH:
            raise InputError(Problem(Fact("toml.too-deep", most=limits.JSON_DEPTH)).on_line(line))


def _with_dates_as_text(entry: Any) -> Any:
    if isinstance(entry, dict):
        return {name: _with_dates_as_text(inner) for name, inner in entry.items()}
    if isinstance(entry, list):
        return list(map(_with_dates_as_text, entry))
    return entry.isoformat() if isinstance(entry, date | time) else entry


def _explained(text: str, error: str) -> Problem:
    """The parser says only what it expected, so the usual slips are named."""
    cause, _, where = error.rpartition(" (at ")
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[1]), len(lines)) if (found := re.match(r"line (\d+)", where)) else len(lines)
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        advice = Fact("toml.name-twice")
    elif cause.startswith("Cannot mutate"):
        advice = Fact("toml.given-in-full")
    elif cause.startswith("Unclosed array"):
        advice = Fact("toml.open-list")
    else:
        bare = _QUOTED.sub("", lines[number - 1])
        usual = Fact("toml.unreadable", cause=cause[:80])
        advice = next((advice for pattern, advice in _SLIPS if re.search(pattern, bare[:500])), usual)
    return Problem(advice).on_line(number)
