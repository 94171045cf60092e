"""A table of places and their populations, and which of its names is meant by a region's."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from model_core.data import counts, reader, words
from model_core.data.cells.workbook import is_workbook, read_sheet
from model_core.data.form import Form
from model_core.data.grid import Grid
from model_core.data.tables import spellings
from model_core.errors import InputError
from model_core.facts import Fact

_TITLE_ROWS, _MOST_COLUMNS, _MOST_ROWS, _MOST_SHEETS = 30, 200, 50_000, 10
_CLOSE, _CANDIDATES = 0.75, 3

Entry = tuple[str, float]
"""A name as the table writes it, and its population."""


def entries(grid: Grid, regions: Collection[str], form: Form) -> list[Entry]:
    """The names are in the column that has most of the regions. `form` may say which `column` has the populations."""
    if len(grid.codes) > _MOST_ROWS:
        raise InputError(Fact("files.too-many-rows", count=len(grid.codes), most=_MOST_ROWS))
    wanted, rows = set(map(spellings.key, regions)), np.arange(len(grid.codes))
    columns = [grid.cells(rows, j) for j in range(min(grid.width, _MOST_COLUMNS))]
    numeric = [
        j for j, cells in enumerate(columns) if 2 * cells.where(counts.is_number).sum() >= cells.where(bool).sum() > 0
    ]
    scores = [
        (len(wanted.intersection(map(spellings.key, cells.texts))), j not in numeric, len(cells.texts))
        for j, cells in enumerate(columns)
    ]
    own = max(range(len(columns)), key=scores.__getitem__, default=0)
    if not (numeric := [j for j in numeric if j != own]):
        raise InputError(Fact("files.no-names-and-numbers"))
    header = _header(grid, own, numeric, wanted)
    headings = {(columns[j][header] if header >= 0 else "") or f"Column {j + 1}": j for j in numeric}
    named = [name for name in headings if words.names_a_population(name)]
    likely = named or [name for name in headings if len(headings) == 1 and not words.is_scaled(name)]
    question = Fact("which-population", names=named or list(headings))
    form.nouns["column"] = "population"
    column = headings[form.choose("column", headings, likely[0] if len(likely) == 1 else None, question)]
    below = rows[(rows > header) & columns[own].where(bool)]
    people = counts.resolve(columns[column].take(below), grid.places(below), list, grid.separator, form)
    pairs = zip(below.tolist(), people.tolist(), strict=True)
    return list(dict.fromkeys((columns[own][row], count) for row, count in pairs if not math.isnan(count)))


def _header(grid: Grid, names: int, numeric: list[int], regions: Collection[str]) -> int:
    """The last row that heads a number, before the first that has a name and a number. It is −1 if there is none."""
    header = -1
    for number in range(min(len(grid.codes), _TITLE_ROWS)):
        row = grid.row(number, _MOST_COLUMNS)
        beside, is_heading = (
            [row[j] for j in numeric if row[j]],
            words.is_place(row[names]) or words.NAME.are(row[names]),
        )
        are_years = is_heading and all(re.fullmatch(r"(19|20)\d\d", text) for text in beside)
        has_numbers = any(map(counts.is_number, beside)) and not are_years
        if spellings.key(row[names]) in regions or (row[names] and has_numbers and header >= 0):
            break
        if beside and not (has_numbers and all(map(counts.is_number, beside))):
            header = number
    return header


def cells_of(content: bytes, regions: Collection[str], form: Form) -> Grid:
    """Of a workbook, the sheet that has most of the regions."""
    if not is_workbook(content):
        return reader.cells_of(content, form)
    wanted, (names, first) = set(map(spellings.key, regions)), read_sheet(content, 0)
    grids = [first, *(read_sheet(content, number)[1] for number in range(1, min(len(names), _MOST_SHEETS)))]
    found = [len(wanted.intersection(map(spellings.key, grid.texts[: spellings.MOST_NAMES]))) for grid in grids]
    offered = names[: len(grids)]
    return grids[offered.index(form.choose("sheet", offered, offered[int(np.argmax(found))]))]


@dataclass(frozen=True)
class Matches:
    sure: Mapping[str, float]
    doubtful: Mapping[str, list[Entry]]
    """For a region, the entries that may be meant."""


def matched(regions: Collection[str], table: Collection[Entry]) -> Matches:
    """Names that differ only in case, accents, spacing or punctuation match, unless they have two populations."""
    by_key, own = defaultdict[str, list[Entry]](list), defaultdict[str, list[str]](list)
    for entry in table:
        by_key[spellings.key(entry[0])].append(entry)
    for region in regions:
        own[spellings.key(region)].append(region)
    spare = defaultdict[tuple[str, ...], list[str]](list)
    for key in by_key.keys() - own.keys():
        spare[_numbers(key)].append(key)
    sure, doubtful = {}, {}
    for key, region in ((key, region) for key, named in own.items() for region in named):
        alike = by_key.get(key, []) if key else []
        exact = [entry for entry in by_key.get(key, []) if entry[0] == region]
        found = exact or ([] if own[key][1:] else alike)
        if len({people for _, people in found}) == 1:
            sure[region] = found[0][1]
        elif candidates := found or alike or [one for near in _near(key, spare[_numbers(key)]) for one in by_key[near]]:
            doubtful[region] = candidates[:_CANDIDATES]
    return Matches(sure, doubtful)


def _numbers(key: str) -> tuple[str, ...]:
    """District 12 is no slip for District 13."""
    return tuple(number.lstrip("0") for number in re.findall(r"\d+", key))


def _near(key: str, spare: list[str]) -> list[str]:
    """Spelt nearly alike, or one within the other, as with "District" after it."""
    within = [other for other in spare if min(len(key), len(other)) >= 3 and (key in other or other in key)]
    return list(dict.fromkeys([*get_close_matches(key, sorted(spare), _CANDIDATES, _CLOSE), *sorted(within, key=len)]))
