"""Tells the notes in and under a table from its rows."""

import re

import numpy as np

from model_core.data import counts
from model_core.data.grid import Grid, Indices
from model_core.data.periods import ranges

_LAST_ROWS = 60
_OPENING = re.compile(
    r"(?:(?:foot)?notes?|notas?|n\.?b\.?|(?:data )?sources?|fuentes?|fonte|quelle|(?:last )?updated?|(?:data )?as of|"
    r"generated|downloaded|exported|stand)\b(?: \d| on| at)?( ?:)?",
    re.IGNORECASE,
)


def without(grid: Grid, rows: Indices) -> Indices:
    """The rows that are no notes. A note that fills several cells is looked for only near the end."""
    sizes = grid.filled()[rows]
    usual = int(np.median(sizes)) if len(rows) else 0
    is_note = np.zeros(len(rows), dtype=bool)
    if usual > 1:
        is_note[sizes == 1] = grid.cells(rows[sizes == 1], 0).where(lambda text: _is_note([text], usual))
    for index in range(max(len(rows) - _LAST_ROWS, 1), len(rows)):
        is_note[index] = _is_note(grid.row(rows[index], 100), usual)
    return rows if is_note.all() else rows[~is_note]


def _is_note(row: list[str], usual: int) -> bool:
    texts = [text for text in row if text]
    if not texts:
        return False
    opening, length = _OPENING.match(texts[0]), len(texts[0].split())
    if opening and (opening[1] or len(texts) < min(usual, 3)):
        return True
    if length < 4 or any(map(ranges.is_period, texts)):
        return False
    return not any(map(counts.is_number, texts)) or (length >= 10 and len(texts) < usual)
