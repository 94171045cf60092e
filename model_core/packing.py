"""A document as the value of one link key: its JSON, or where that is long, the same deflated."""

import json
import re
import zlib
from base64 import b64decode, urlsafe_b64encode
from collections.abc import Mapping
from typing import Any

from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact

_MARK = "z."
"""It tells deflated JSON from plain JSON, and from the name of a shipped model."""
_TIGHT_MARK = "z3."
_LONGEST_PLAIN = 400
_AS_LETTERS = {"Z": "Z0", "-": "Z1", "_": "Z2"}
"""Chat programs take base64's two signs for dashes and italics, and mail programs leave them off a link's end."""
_NUMBER = re.compile(r'(?<=[=:,\["])-?[0-9][0-9.-]*')
"""Or a date. Each leaves a `_BLANK` behind, which no JSON can hold."""
_BLANK = "\0"
_SHORTHAND = {",-0.00": "\1", ",-0.0": "\2", ",0.00": "\3", ",0.0": "\4", ",0.": "\5"}
_USUAL_FRAME = "".join(
    [
        '{"reports":[{"output":"cumulative_cases","fraction":#,"kind":"cumulative","dates":["#","#"],"values":[#,#]},',
        '{"output":"cumulative_deaths","kind":"new","dates":["#',
        '"spread":{"names":["R_0","initial.E","scale.fatality"],"bounds":[[#,#],[#,#]],"scales":["linear","log"],',
        '"centre":[#,#],"covariance":[[#,#e-05,#]],"anchors":[["cumulative_cases",#],["cumulative_deaths",#]]}',
        '"reports":"below"}],"reports":"above"},"over":#,"warnings":[',
        '{"code":"few-reports","values":{"weeks":#,"people":#,"noun":"cases"}},{"code":"reports-jump",',
        '{"code":"cases-missed","values":{"cases":#,"deaths":#,"share":#}},{"code":"too-few-at-risk",',
        '{"code":"reports-after-today","values":{"today":"#","last":"#"}},{"code":"last-stands-out",',
        '{"code":"last-incomplete","values":{"noun":"deaths","dates":[["#","#"]]}},{"code":"has-run-high",',
        '{"code":"has-run-low","values":{"misses":#,"trials":#}}]},',
        '{"fit":{"first":"#","last":"#","setting":"#","series":[{"output":"daily_cases","miss":#,"dispersion":#,',
        '"reported":#},{"output":"daily_deaths","miss":#,"dispersion":#,"reported":#}],"estimates":{"R_t":{"value":#,',
        '"low":#,"high":#},"fatality":{"value":#,"low":#,"high":#}},"walk":{"starts":["#","#","#","#","#","#","#","#"]',
        ',"steps":{"R_0":#,"fatality":#},"outlook":[#,#,#,#,#,#,#,#,#,#,#,#,#],"chance":#,"root":[',
        ",".join(f"[{','.join('#' * size)}]" for size in range(1, 20)),
        '],"replaced":{"R_0":#,"kappa":#,"alarm":#,"fade_days":#,"fatality":#},"made_immune":#},',
        '"track_record":{"trials":[',
        ",".join(['{"value":#,"low":#,"high":#,"today":"#","reports":"within"}'] * 8),
        '],"error":#}},"weeks":"initial.E=#&initial.P=#&initial.A=#&initial.I=#&initial.H_r=#&initial.H_d=#',
        "&initial.concern=#&initial.cumulative_cases=#&initial.cumulative_deaths=#&initial.cumulative_admissions=#",
        "&initial.cumulative_infections=#&parameters.R_0=#&parameters.fatality=#&parameters.kappa=#",
        "&parameters.alarm=#&parameters.fade_days=#",
        *(f"&phase.{n}.start=#&phase.{n}.parameters.R_0=#&phase.{n}.parameters.fatality=#" for n in range(2, 9)),
    ]
).replace("#", _BLANK)
"""What most fits have in common, and so need not carry. Links depend on every letter: it must never change."""


def packed(entries: Mapping[str, Any]) -> str:
    """In the form that version 2 reads."""
    if len(text := _json(entries)) <= _LONGEST_PLAIN:
        return text
    letters = _base64(zlib.compress(text.encode(), 9))
    return _MARK + letters + ("AA" if letters.endswith(("-", "_")) else "")  # a reader stops before that padding


def tightly_packed(entries: Mapping[str, Any]) -> str:
    """For a fit or its reports, in version 3. After its mark it has only letters and digits.

    The numbers are taken out and deflated apart. What is left, the frame, then costs next to nothing.
    """
    text, deflater = _json(entries), zlib.compressobj(9, zdict=_USUAL_FRAME.encode())
    frame, numbers = _NUMBER.sub(_BLANK, text), ",".join(["\n", *_NUMBER.findall(text)])
    for beginning, sign in _SHORTHAND.items():
        numbers = numbers.replace(beginning, sign)
    deflated = deflater.compress(frame.encode()) + deflater.flush(zlib.Z_BLOCK)
    deflated += deflater.compress(numbers.encode()) + deflater.flush()
    return _TIGHT_MARK + "".join(_AS_LETTERS.get(letter, letter) for letter in _base64(deflated))


def _json(entries: Mapping[str, Any]) -> str:
    return json.dumps(entries, ensure_ascii=False, separators=(",", ":"))


def _base64(content: bytes) -> str:
    return urlsafe_b64encode(content).decode().rstrip("=")


def is_packed(text: str) -> bool:
    return text.startswith(("{", _MARK))


def is_tightly_packed(text: str) -> bool:
    return text.startswith(_TIGHT_MARK)


def unpacked(text: str) -> bytes:
    """The JSON, of which little more is ever unpacked than a reader needs to refuse it as too large."""
    if not text.startswith((_MARK, _TIGHT_MARK)):
        return text.encode(errors="replace")
    try:
        letters = text.partition(".")[2]
        return _from_tight(letters) if is_tightly_packed(text) else _inflated(letters)
    except (ValueError, zlib.error):
        raise InputError(Fact("links.damaged")) from None


def _inflated(letters: str) -> bytes:
    inflater = zlib.decompressobj(zdict=_USUAL_FRAME.encode())
    content = inflater.decompress(b64decode(letters + "==", altchars=b"-_"), limits.SCENARIO_FILE_BYTES + 1)
    if not inflater.eof and len(content) <= limits.SCENARIO_FILE_BYTES:
        raise ValueError("it stops before its end")
    return content


def _from_tight(letters: str) -> bytes:
    for sign, written in reversed(_AS_LETTERS.items()):
        letters = letters.replace(written, sign)
    if len(content := _inflated(letters)) > limits.SCENARIO_FILE_BYTES:
        return content
    frame, numbers = content.decode().split("\n")
    for beginning, sign in _SHORTHAND.items():
        numbers = numbers.replace(sign, beginning)
    return "".join(
        number + after for number, after in zip(numbers.split(","), frame.split(_BLANK), strict=True)
    ).encode()
