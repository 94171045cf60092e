"""A sheet of text, held as small codes, so that each distinct cell is kept and interpreted once."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from model_core import limits
from model_core.errors import InputError

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

COLUMNS = limits.OBSERVATIONS + 100
CELLS = limits.DATA_FILE_BYTES // 2
"""As many as the largest file can fill, at a digit and a separator each."""

_BLOCK_CELLS = 2**18
_INVISIBLE = re.compile("[\x00\x1a\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


def tidy(cell: str) -> str:
    if cell.isalnum():
        return cell
    cell = " ".join(_INVISIBLE.sub("", cell).split())
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


@dataclass(frozen=True)
class Cells:
    """Cell i holds `texts[codes[i]]`. Texts are distinct, in order of appearance."""

    codes: Indices
    texts: list[str]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Cells":
        codes, distinct = pd.factorize(np.array(texts, dtype=object))
        return cls(codes, distinct.tolist())

    def __getitem__(self, index: int | np.intp) -> str:
        return self.texts[int(self.codes[index])]

    def where(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def take(self, which: Indices | Mask) -> "Cells":
        codes, used = pd.factorize(self.codes[which])
        return Cells(codes, [self.texts[code] for code in used])

    def rewritten(self, rewrite: Callable[[str], str]) -> "Cells":
        distinct = Cells.of([rewrite(text) for text in self.texts])
        return Cells(distinct.codes[self.codes], distinct.texts)

    def paired(self, other: "Cells", join: Callable[[str, str], str]) -> "Cells":
        """Each cell joined with the one beside it."""
        codes, pairs = pd.factorize(self.codes * len(other.texts) + other.codes)
        halves = (divmod(pair, len(other.texts)) for pair in pairs.tolist())
        joined = Cells.of([join(self.texts[mine], other.texts[theirs]) for mine, theirs in halves])
        return Cells(joined.codes[codes], joined.texts)

    def filled_down(self) -> "Cells":
        """Each blank takes the text above it."""
        return self.take(np.maximum.accumulate(np.where(self.where(bool), np.arange(len(self.codes)), 0)))


class Grid:
    def __init__(self, rows: Iterable[Sequence[str]]) -> None:
        blocks, texts, lengths = [], [np.array([""], dtype=np.dtypes.StringDType())], []
        known = 1
        for block in _blocks(rows):
            sizes = np.fromiter(map(len, block), dtype=np.int32)
            codes, distinct = pd.factorize(np.fromiter(chain.from_iterable(block), dtype=object))
            coded = np.zeros((len(block), sizes.max()), dtype=np.int32)
            coded[np.arange(coded.shape[1]) < sizes[:, None]] = np.where((distinct == "")[codes], 0, codes + known)
            blocks.append(coded)
            texts.append(distinct.astype(texts[0].dtype))
            lengths.append(sizes)
            known += len(distinct)
        self.lengths = np.concatenate(lengths) if lengths else np.zeros(0, dtype=np.int32)
        """How many cells each row was written with."""
        self.height, self.width = len(self.lengths), int(self.lengths.max(initial=0))
        self._texts = np.concatenate(texts)
        self._codes = np.zeros((self.height, self.width), dtype=np.int32)
        top = 0
        for coded in blocks:
            self._codes[top : top + len(coded), : coded.shape[1]] = coded
            top += len(coded)

    def row(self, index: int | np.intp, most: int | None = None) -> list[str]:
        return [tidy(text) for text in self._texts[self._codes[index, :most]].tolist()]

    def cells(self, rows: Indices, columns: Indices | int) -> Cells:
        codes, used = pd.factorize(self._codes[rows, columns])
        return Cells(codes, self._texts[used].tolist()).rewritten(tidy)

    def filled(self, first_column: int = 0) -> Indices:
        """How many cells of each row hold something."""
        return np.asarray(np.count_nonzero(self._codes[:, first_column:], axis=1))


def _blocks(rows: Iterable[Sequence[str]]) -> Iterator[list[Sequence[str]]]:
    block: list[Sequence[str]] = []
    width = 1
    for number, row in enumerate(rows, 1):
        if len(row) > width:
            width = len(row)
            if width > COLUMNS:
                raise InputError(f"Row {number:,} has {width:,} columns; the limit is {COLUMNS:,}.")
        if number * width > CELLS:
            raise InputError(f"By row {number:,} the table has over {CELLS:,} cells. Keep only the part that you need.")
        block.append(tuple(row))  # unlike lists, these cost the garbage collector next to nothing
        if len(block) * width >= _BLOCK_CELLS:
            yield block
            block = []
    if block:
        yield block
