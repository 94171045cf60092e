"""One place under several spellings: El-Marsa and El Marsa, U.S. and US, or two names with one code."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher, get_close_matches
from itertools import pairwise

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.grid import Cells, Indices
from model_core.data.tables.table import Table
from model_core.lazy import lazy

MOST_NAMES = 50_000
"""A column with more holds identifiers, and no places."""
_PLAIN_LETTERS = str.maketrans({"&": " and ", "ł": "l", "ø": "o", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_FOOTNOTE = re.compile(r"(?<=\w) ?([*†‡¹²³⁴⁵⁶⁷⁸⁹]+|\[\w{1,3}\])$")


def key(name: str) -> str:
    """What is left without case, accents, width, spaces, punctuation and a footnote's mark. Numbers stay apart."""
    plain = words.folded(_FOOTNOTE.sub("", name).casefold().translate(_PLAIN_LETTERS))
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(r"\bsaint\b", "st", plain))


def _unpunctuated(name: str) -> str:
    return " ".join(re.sub(r"[-–_.,]", " ", unicodedata.normalize("NFKC", name).casefold()).split())


def unify(
    table: Table, column: str, rows: Indices, days: Indices | None, *, adding: bool = False
) -> tuple[Cells, dict[str, str]]:
    """The column with one name a place, and the name that each other spelling became.

    Names that report side by side on the same `days` are different places, however alike. A list of cases gives no
    days, as it cannot show that. A caller that is `adding` such rows up also joins Al-Jawf to Al Jawf beside it.
    """
    cells = table.cells(column, rows)
    if not 1 < len(cells.texts) < MOST_NAMES:
        return cells, {}
    groups = _sharing(map(key, cells.texts))
    for other in _identifying_columns(table, column) if groups else ():
        groups = _agreeing(groups, cells, table.cells(other, rows))
    if days is not None:
        reports = _Reports(cells, days)
        groups = [group for group in groups if not reports.side_by_side(group)]
        groups += _sharing(map(_unpunctuated, cells.texts)) if adding else []
        for codes in _code_columns(table, column):
            groups += _sharing_a_code(cells, table.cells(codes, rows), reports)
    renamed = {cells.texts[code]: cells.texts[leader] for code, leader in _leaders(groups).items() if code != leader}
    return cells.rewritten(lambda text: renamed.get(text, text)), renamed


def continuations(cells: Cells, name: str, days: Indices) -> list[str]:
    """Similar names whose rows all come before this one's, or all after. They may be the same place, or may not."""
    others = [text for text in cells.texts[:MOST_NAMES] if text and text != name]
    similar = {*get_close_matches(name, others, 5, 0.8), *(text for text in others if text.startswith(f"{name} "))}
    similar |= {text for text in others if name.startswith(f"{text} ")}
    reports, codes = _Reports(cells, days), {text: code for code, text in enumerate(cells.texts)}
    pairs = ([codes[name], codes[text]] for text in sorted(similar))
    return [cells.texts[pair[1]] for pair in pairs if reports.in_succession(pair) and not reports.side_by_side(pair)]


def _sharing(keys: Iterable[str]) -> list[list[int]]:
    """The places in the list of each key that occurs more than once."""
    groups = defaultdict(list)
    for place, shared in enumerate(keys):
        groups[shared].append(place)
    return [group for shared, group in groups.items() if shared and len(group) > 1]


def _leaders(groups: list[list[int]]) -> dict[int, int]:
    """Groups that share a member are one. The spelling that appears last leads it."""
    whole: dict[int, set[int]] = {}
    for group in groups:
        members = set(group).union(*(whole.get(code, ()) for code in group))
        whole.update(dict.fromkeys(members, members))
    return {code: max(members) for code, members in whole.items()}


@dataclass(frozen=True)
class _Reports:
    names: Cells
    days: Indices

    @lazy
    def _days_by_name(self) -> list[Indices]:
        order = np.argsort(self.names.codes)
        return np.split(self.days[order], np.bincount(self.names.codes).cumsum()[:-1])

    def side_by_side(self, group: list[int]) -> bool:
        each = [np.unique(self._days_by_name[code]) for code in group]
        overlap = sum(map(len, each)) - len(np.unique(np.concatenate(each)))
        return 2 * overlap >= min(map(len, each))

    def in_succession(self, group: list[int]) -> bool:
        spans = sorted((self._days_by_name[code].min(), self._days_by_name[code].max()) for code in group)
        return all(earlier[1] <= later[0] for earlier, later in pairwise(spans))


def _identifying_columns(table: Table, column: str) -> list[str]:
    """Its codes and the wider places around it, which can show that two like names are two places."""
    own = words.place_rank(column) or 0
    ranks = {name: words.place_rank(name) for name in table.labels if not words.ELSEWHERE.within(name)}
    return _code_columns(table, column) + [name for name, rank in ranks.items() if rank is not None and rank < own]


def _agreeing(groups: list[list[int]], cells: Cells, other: Cells) -> list[list[int]]:
    """Without the groups whose names each go with a value of their own in the other column."""
    if 2 * len(other.texts) > len(other.codes) + 2:  # it numbers the rows
        return groups
    pairs = pd.DataFrame({"name": cells.codes, "other": other.codes})[~other.where(counts.is_blank)].drop_duplicates()
    only = dict(pairs.drop_duplicates("name", keep=False).to_numpy().tolist())
    return [group for group in groups if len({key(other.texts[only[code]]) for code in group if code in only}) < 2]


def _code_columns(table: Table, column: str) -> list[str]:
    """Those that may hold a code for this kind of place, and not for a wider one."""
    if words.CODE.within(column):
        return []
    ranks = (None, words.place_rank(column))
    return [name for name in table.labels if words.CODE.within(name) and words.place_rank(name) in ranks]


def _sharing_a_code(cells: Cells, codes: Cells, reports: _Reports) -> list[list[int]]:
    """Nothing, unless the codes stand for the names: each name has one, and no two with one code report together."""
    coded = cells.where(bool) & ~codes.where(lambda text: counts.is_blank(text) or not text.strip("09"))
    pairs = pd.DataFrame({"name": cells.codes[coded], "code": codes.codes[coded]}).drop_duplicates()
    if pairs["name"].duplicated().any() or 2 * pairs["code"].nunique() < len(pairs):
        return []
    names = pairs["name"].tolist()
    groups = [[names[place] for place in group] for group in _sharing(f"#{code}" for code in pairs["code"])]
    apart = [group for group in groups if not reports.side_by_side(group)]
    if 2 * len(apart) <= len(groups):
        return []
    return [group for group in apart if reports.in_succession(group) or _are_alike([cells.texts[k] for k in group])]


def _are_alike(names: list[str]) -> bool:
    return all(SequenceMatcher(None, key(names[0]), key(name)).ratio() >= 0.6 for name in names[1:])
