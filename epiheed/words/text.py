"""Symbols with subscripts, such as R_c and ε_m, for a page, a chart and a list of choices."""

import re
from collections.abc import Sequence
from html import escape

Piece = tuple[str, str]
"""Some words and their style: "" for none, `SUBSCRIPT`, or classes of the style sheet, such as "change better"."""
Text = str | Sequence[Piece]
"""Pieces are shown exactly as they are. In a string, R_c gets its subscript."""

SUBSCRIPT = "sub"

# One letter, an underscore and a short subscript.
_SYMBOL = re.compile(r"(?<!\w)([^\W\d_])_([A-Za-z0-9]{1,2})\b")


def verbatim(text: str) -> Text:
    """For users' text, in which an underscore is only an underscore."""
    return [(text, "")]


def pieces(text: Text) -> Sequence[Piece]:
    if not isinstance(text, str):
        return text
    parts = _SYMBOL.sub("\\1\0\\2\0", text.replace("\0", "")).split("\0") if "_" in text else [text]
    return [(part, SUBSCRIPT if i % 2 else "") for i, part in enumerate(parts) if part]


def escaped(text: str) -> str:
    """Plotly reads tags and links in any text, and templates in a tooltip's."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def for_chart(text: str) -> str:
    return _SYMBOL.sub(r"\1<sub>\2</sub>", escaped(text))


def plain(text: str) -> str:
    return _SYMBOL.sub(r"\1\2", text) if "_" in text else text


def titled(label: str, symbol: str) -> str:
    """Plain words lead and the symbol follows: "Education rate (ψ)"."""
    return f"{label} ({symbol})" if symbol and symbol != label else label
