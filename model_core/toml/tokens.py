"""Cuts TOML into its pieces, which is enough to tell where an entry stands. `tomllib` does the real reading."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# A string's closing quote is optional, so that one which lacks it is passed over once and not searched again.
_TOKEN = re.compile(
    r"""
    "{3} (?:[^"\\] | \\. | "(?!""))*+ "{0,5}
    | '{3} (?:[^'] | '(?!''))*+ '{0,5}
    | " (?:[^"\\\n] | \\.)*+ "?
    | ' [^'\n]*+ '?
    | \# [^\n]*
    | [\w+:-]+
    | [^ \t]
    """,
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    text: str
    line: int


def tokens(text: str) -> Iterator[Token]:
    """Strings, words, signs and the ends of lines. Comments are left out."""
    line = 1
    for found in _TOKEN.finditer(text):
        if not found[0].startswith("#"):
            yield Token(found[0], line)
        line += found[0].count("\n")
