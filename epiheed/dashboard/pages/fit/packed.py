"""The cells of a large file, in a form that is quick to read again.

Parsing is most of a reading. The browser that sent a file gets its cells back in this form, and sends them in its
place with the next answer. So the server keeps nothing, and any worker can reply.
"""

import numpy as np
from pydantic import BaseModel

from epiheed.dashboard.pages.site.visit import NOT_UNDERSTOOD
from epiheed.use_cases.reading import Reading
from model_core import limits
from model_core.data.grid import COLUMNS, Grid
from model_core.errors import InputError

MARK = b"\x00epiheed cells\n"
_FEWEST_CELLS = 20_000
"""Fewer are parsed in no time."""


class _Head(BaseModel):
    opening: Reading
    texts: list[str]
    width: int
    separator: str
    sheets: dict[str, int]
    lacking: dict[str, list[str]]


def pack(grid: Grid, opening: Reading) -> bytes:
    """Empty if it would save no time, or be too large to send back."""
    if not _FEWEST_CELLS <= grid.codes.size < limits.DATA_FILE_BYTES // 4:
        return b""
    head = _Head(
        opening=opening,
        texts=grid.texts.tolist(),
        width=grid.width,
        separator=grid.separator,
        sheets=grid.sheets,
        lacking=grid.lacking,
    ).model_dump_json()
    packed = b"".join((MARK, head.encode(), b"\n", grid.codes.tobytes(), grid.lengths.tobytes()))
    return packed if len(packed) <= limits.DATA_FILE_BYTES else b""


def unpack(packed: bytes) -> tuple[Grid, Reading]:
    try:
        end = packed.index(b"\n", len(MARK))
        head, numbers = _Head.model_validate_json(packed[len(MARK) : end]), np.frombuffer(packed[end + 1 :], np.int32)
        if not 0 < head.width <= COLUMNS:
            raise ValueError
        codes, lengths = np.split(numbers, [len(numbers) // (head.width + 1) * head.width])
        codes = codes.reshape(len(lengths), head.width)
        if not (
            0 <= codes.min() <= codes.max() < len(head.texts) and 0 <= lengths.min() <= lengths.max() <= head.width
        ):
            raise ValueError
    except ValueError:
        raise InputError(NOT_UNDERSTOOD()) from None
    texts = np.fromiter(head.texts, dtype=object)
    return Grid(codes, texts, lengths, head.separator, head.sheets, head.lacking), head.opening
