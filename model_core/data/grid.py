"""A sheet of text, held as small codes, so that each distinct cell is kept and interpreted once."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Place = Callable[[int], Fact]
"""Says where in the file the cell at an index is."""

COLUMNS = limits.OBSERVATIONS + 100
CELLS = limits.DATA_FILE_BYTES // 2
"""As many as the largest file can fill, at a digit and a separator each."""
DITTO = "〃"
"""It stands in the lower cells of a merged number."""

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

    def filled_down(self, gap: str = "") -> "Cells":
        """Each gap takes the text above it."""
        return self.take(np.maximum.accumulate(np.where(self.where(gap.__ne__), np.arange(len(self.codes)), 0)))

    def example(self, among: Mask, place: Place) -> Fact:
        """The first of some cells."""
        text, where = self[among.argmax()], place(int(among.argmax()))
        return Fact("cell", text=text, place=where) if text else where


def combined(columns: Iterable[Cells], height: int) -> Indices:
    """A number for each combination of cells that a row has."""
    numbers = np.zeros(height, dtype=np.intp)
    for cells in columns:
        numbers = pd.factorize(numbers * len(cells.texts) + cells.codes)[0]
    return numbers


@dataclass(frozen=True)
class Grid:
    """The cell in row i and column j holds `texts[codes[i, j]]`. Code 0 is an empty cell."""

    codes: NDArray[np.int32]
    texts: NDArray[np.object_]
    lengths: NDArray[np.int32]
    """How many cells each row was written with."""
    separator: str = ""
    sheets: dict[str, int] = field(default_factory=dict)
    """Where sheets were joined, the row at which each begins."""
    lacking: dict[str, list[str]] = field(default_factory=dict)
    """For a column of joined sheets, those that do not have it."""
    _filled: dict[int, Indices] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, rows: Iterable[Sequence[str]], separator: str = "") -> "Grid":
        blocks, texts, lengths = [], [np.array([""], dtype=object)], [np.zeros(0, dtype=np.int32)]
        for block in _blocks(rows):
            sizes, known = np.fromiter(map(len, block), dtype=np.int32), sum(map(len, texts))
            codes, distinct = pd.factorize(np.fromiter(chain.from_iterable(block), dtype=object))
            coded = np.zeros((len(block), sizes.max()), dtype=np.int32)
            coded[np.arange(coded.shape[1]) < sizes[:, None]] = codes + known
            blocks.append(coded)
            texts.append(distinct)
            lengths.append(sizes)
        shared, distinct = pd.factorize(np.concatenate(texts))  # so that a text has one code in all the blocks
        whole = np.zeros((sum(map(len, blocks)), max((coded.shape[1] for coded in blocks), default=0)), dtype=np.int32)
        for coded, bottom in zip(blocks, accumulate(map(len, blocks)), strict=True):
            whole[bottom - len(coded) : bottom, : coded.shape[1]] = shared[coded]
        return cls(whole, distinct, np.concatenate(lengths), separator)

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    def row(self, index: int | np.intp, most: int | None = None) -> list[str]:
        return [tidy(text) for text in self.texts[self.codes[index, :most]].tolist()]

    def places(self, rows: Indices) -> Place:
        """Each row as the user's own program shows it."""

        def place(index: int) -> Fact:
            for sheet, start in reversed(self.sheets.items()):
                if rows[index] >= start:
                    return Fact("row-of-sheet", row=rows[index] - start + 1, sheet=sheet)
            return Fact("row", row=rows[index] + 1)

        return place

    def written(self, rows: Indices, columns: Indices | int) -> Cells:
        codes, used = pd.factorize(self.codes[rows, columns])
        return Cells(codes, self.texts[used].tolist()).rewritten(tidy)

    def cells(self, rows: Indices, column: int) -> Cells:
        """As written, but with each ditto mark replaced by what it repeats."""
        if DITTO not in (cells := self.written(rows, column)).texts:
            return cells
        return self.written(np.arange(len(self.codes)), column).filled_down(DITTO).take(rows)

    def filled(self, first_column: int = 0) -> Indices:
        """How many cells of each row hold something."""
        if first_column not in self._filled:  # each region of a file asks
            self._filled[first_column] = np.einsum("ij->i", self.codes[:, first_column:] != 0, dtype=np.intp)
        return self._filled[first_column]


def _blocks(rows: Iterable[Sequence[str]]) -> Iterator[list[Sequence[str]]]:
    block: list[Sequence[str]] = []
    width = 1
    for number, row in enumerate(rows, 1):
        if len(row) > width:
            width = len(row)
            if width > COLUMNS:
                raise InputError(Fact("files.too-many-columns", row=number, count=width, most=COLUMNS))
        if number * width > CELLS:
            raise InputError(Fact("files.too-many-cells", row=number, most=CELLS))
        block.append(tuple(row))  # unlike lists, these cost the garbage collector next to nothing
        if len(block) * width >= _BLOCK_CELLS:
            yield block
            block = []
    if block:
        yield block
