"""Symbols with subscripts, such as R_c and ε_m, for a page, a chart and a list of options."""

import re
from html import escape

from components.elements import html
from components.state import Node

# One letter, an underscore and a short subscript.
_SUBSCRIPT = re.compile(r"(?<!\w)([^\W\d_])_([A-Za-z0-9]{1,2})\b")


def rich(text: str) -> list[Node] | str:
    if "_" not in text:
        return text
    pieces = _SUBSCRIPT.sub("\\1\0\\2\0", text.replace("\0", "")).split("\0")
    return [html.Sub(piece) if i % 2 else piece for i, piece in enumerate(pieces)] if pieces[1:] else text


def escaped(text: str) -> str:
    """Plotly reads tags and links in any text, and templates in a tooltip's."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def for_chart(text: str) -> str:
    return _SUBSCRIPT.sub(r"\1<sub>\2</sub>", escaped(text))


def plain(text: str) -> str:
    return _SUBSCRIPT.sub(r"\1\2", text)


def titled(label: str, symbol: str) -> str:
    """Plain words lead and the symbol follows: "Education rate (ψ)"."""
    return f"{label} ({symbol})" if symbol else label
