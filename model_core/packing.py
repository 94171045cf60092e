"""A document as the value of one link key: its JSON, or where that is long, the same deflated."""

import json
import zlib
from base64 import b64decode, urlsafe_b64encode
from collections.abc import Mapping
from typing import Any

from model_core import limits
from model_core.errors import InputError

_MARK = "z."
"""It tells deflated JSON from plain JSON, and from the name of a shipped model."""
_LONGEST_PLAIN = 400


def packed(entries: Mapping[str, Any]) -> str:
    text = json.dumps(entries, ensure_ascii=False, separators=(",", ":"))
    if len(text) <= _LONGEST_PLAIN:
        return text
    return _MARK + urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")


def is_packed(text: str) -> bool:
    return text.startswith(("{", _MARK))


def unpacked(text: str) -> bytes:
    """The JSON, of which no more is ever unpacked than a reader needs to refuse it as too large."""
    if not text.startswith(_MARK):
        return text.encode(errors="replace")
    inflater = zlib.decompressobj()
    try:
        deflated = b64decode(text.removeprefix(_MARK) + "==", altchars=b"-_")
        content = inflater.decompress(deflated, limits.SCENARIO_FILE_BYTES + 1)
        if inflater.eof or len(content) > limits.SCENARIO_FILE_BYTES:
            return content
    except (ValueError, zlib.error):
        pass
    raise InputError("It is damaged or cut short. Ask for the whole link, or for the file.")
