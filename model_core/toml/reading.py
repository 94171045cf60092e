"""From a file's bytes to its text, and from that to its entries."""

import codecs
import re
import tomllib
from datetime import date, time
from typing import Any

from model_core import limits
from model_core.errors import InputError, Problem
from model_core.toml.tokens import tokens

_QUOTED = re.compile(r'"[^"]*"|#.*')
_SLIPS = (
    (r"^\s*```", "Remove the ``` lines around the document."),
    (r"[“”‘’„]", 'Use straight quotes ("), and not curly ones.'),
    (r'"', 'A quote is not closed. Add " at the end of the text.'),
    (r"[^\x00-\x7f]", "Outside quotes, use only English letters, digits and plain spaces. A label may hold any."),
    (r"=\s*\d+,\d", "Write decimals with a point, like 0.25, and thousands with no comma."),
    (r"=\s*\.\d", "Put a 0 before the point, like 0.25."),
    (r"\bdefault\s*=\s*[\d.]+\s*[/*%]", "A default is one number. Work it out first, like 0.25."),
    (r"^\s*[\w.]+\s*:", "Put = between a name and its value, and not a colon."),
    (r"=\s*(?!true|false)[A-Za-z(]|=\s*[\d.]+\s*[-+*/^]", 'Put text and formulas in quotes, like "beta * I / N".'),
    (r"\{[^}]*$", "Close the { with } on the same line."),
    (r",\s*\}", "Remove the comma before the }."),
    (r"\{[^,]*=[^,]*=", "Put a comma between the entries inside { }."),
)
"""What a line that cannot be read looks like without its strings, and what to do about it."""


def decoded(content: bytes) -> str:
    """UTF-8, or the UTF-16 that Windows calls Unicode."""
    if len(content) > limits.SCENARIO_FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.SCENARIO_FILE_BYTES // 2**20} MiB.")
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return with_plain_lines(content.decode(encoding))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} of the file is not Unicode text. Save it as UTF-8.") from None


def with_plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def entries_of(text: str) -> dict[str, Any]:
    """As JSON would hold them: dates are text."""
    if not text.strip():
        raise InputError("The document is empty.")
    if len(text) > limits.SCENARIO_FILE_BYTES:
        raise InputError(f"The document is {len(text):,} characters long; the limit is {limits.SCENARIO_FILE_BYTES:,}.")
    _check_nesting(text)
    try:
        return dict(_with_dates_as_text(tomllib.loads(text)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(text, str(error))) from None
    except ValueError:
        raise InputError("The document holds a number with too many digits.") from None


def _check_nesting(text: str) -> None:
    """Before `tomllib` sees it, for that takes gigabytes over a name of many thousand dotted parts."""
    brackets = dots = 0
    for token, line in tokens(text):
        brackets = max(brackets + (token in ("[", "{")) - (token in ("]", "}")), 0)
        dots = 0 if token in ("\n", "=", ",") else dots + (token == ".")
        if max(brackets, dots) > limits.JSON_DEPTH:
            message = f"This is nested too deeply; the limit is {limits.JSON_DEPTH} levels. Close each [ and {{."
            raise InputError(Problem(message).on_line(line))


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
        advice = "This name is given twice. Keep one, or put a heading such as [[flows]] above each new item."
    elif cause.startswith("Cannot mutate"):
        advice = "This was already given in full, between brackets further up. Add the new item there."
    elif cause.startswith("Unclosed array"):
        advice = "A list is not closed here. Put a comma after the item before this, or ] after the last."
    else:
        bare = _QUOTED.sub("", lines[number - 1])
        usual = f'This cannot be read ({cause[:80]}). A line is a [heading], or like name = "text" or default = 0.4.'
        advice = next((advice for pattern, advice in _SLIPS if re.search(pattern, bare[:500])), usual)
    return Problem(advice).on_line(number)
