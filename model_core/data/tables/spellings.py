"""One place under several spellings: El-Marsa and El Marsa, U.S. and US, or two names with one code."""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.grid import Cells, Indices
from model_core.data.tables.table import Table

MOST_NAMES = 50_000
"""A column with more holds identifiers, and no places."""
_PLAIN_LETTERS = str.maketrans({"&": " and ", "ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_FOOTNOTE = re.compile(r"(?<=\w) ?([*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\[\w{1,3}\])$")


def key(name: str) -> str:
    """What is left without case, accents, width, spaces, punctuation and a footnote's mark. Numbers stay apart."""
    plain = words.folded(_FOOTNOTE.sub("", name).casefold().translate(_PLAIN_LETTERS))
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(r"\bsaint\b", "st", plain))


def unify(
    table: Table, column: str, rows: Indices, days: Indices | None, *, adding: bool
) -> tuple[Cells, dict[str, str]]:
    """The column with one name a place, and the name that each other spelling became: the one that appears last.

    Names that report side by side on the same `days`, or under different codes or provinces, are different places.
    A caller that is `adding` such rows up also joins Al-Jawf to Al Jawf beside it.
    """
    cells = table.cells(column, rows)
    if not 1 < len(cells.texts) < MOST_NAMES:
        return cells, {}
    rank, groups = words.place_rank(column), _sharing({code: key(text) for code, text in enumerate(cells.texts)})
    for other in table.labels:
        theirs = words.place_rank(other)
        is_code = words.CODE.within(other) and theirs in (None, rank) and not words.CODE.within(column)
        is_wider = theirs is not None and theirs < (rank or 0) and not words.ELSEWHERE.within(other)
        if is_code or (is_wider and groups):
            belongs = _only_value(cells, table.cells(other, rows))
            groups = [group for group in groups if len({belongs[code] for code in group if code in belongs}) < 2]
            if is_code and days is not None and 2 * len(set(belongs.values())) >= len(belongs):
                groups += [group for group in _sharing(belongs) if _follow_each_other(group, cells, days)]
    if days is not None:
        plain = {code: " ".join(re.split(r"[\W_]+", text.casefold())) for code, text in enumerate(cells.texts)}
        groups = [group for group in groups if not _are_side_by_side(group, cells, days)]
        groups += _sharing(plain) if adding else []
    places: dict[int, set[int]] = {}
    for group in groups:
        members = set(group).union(*(places.get(code, ()) for code in group))
        places.update(dict.fromkeys(members, members))
    renamed = {cells.texts[code]: cells.texts[max(same)] for code, same in places.items() if code != max(same)}
    return cells.rewritten(lambda text: renamed.get(text, text)), renamed


def _sharing(keys: dict[int, str]) -> list[list[int]]:
    groups = defaultdict(list)
    for code, shared in keys.items():
        groups[shared].append(code)
    return [group for shared, group in groups.items() if shared.strip() and len(group) > 1]


def _only_value(cells: Cells, other: Cells) -> dict[int, str]:
    """For each name that always goes with the same cell of another column, that cell."""
    known = cells.where(bool) & ~other.where(lambda text: counts.is_blank(text) or not text.strip("09"))
    names, values = np.divmod(pd.unique((cells.codes * len(other.texts) + other.codes)[known]), len(other.texts))
    is_only = np.bincount(names, minlength=1)[names] == 1
    return {name: key(other.texts[value]) for name, value in zip(names[is_only], values[is_only], strict=True)}


def _are_side_by_side(group: list[int], cells: Cells, days: Indices) -> bool:
    each = [np.unique(days[cells.codes == code]) for code in group]
    return 2 * (sum(map(len, each)) - len(np.unique(np.concatenate(each)))) >= min(map(len, each))


def _follow_each_other(group: list[int], cells: Cells, days: Indices) -> bool:
    spans = sorted((own.min(), own.max()) for own in (days[cells.codes == code] for code in group))
    return all(earlier[1] <= later[0] for earlier, later in pairwise(spans))
