"""Picks the rows of one region and one measure."""

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions, counted, match, some
from model_core.data.grid import Indices, Mask
from model_core.data.table import Table
from model_core.errors import quoted

ALL_REGIONS = "(all)"
_MOST_MEASURES = 200


def measure_column(table: Table) -> str | None:
    """The column that says what each row counts, in a file that stacks cases on deaths."""
    for name in table.labels:
        sample = table.sample(table.columns[name])
        if 1 < len(sample) < _MOST_MEASURES and words.place_rank(name) is None:
            kinds = (words.CASES, words.DEATHS, words.OTHER_COUNTS)
            if words.MEASURE.within(name) or sum(any(map(kind.within, sample)) for kind in kinds) > 1:
                return name
    return None


def select_measure(table: Table, name: str, rows: Indices, decisions: Decisions) -> Mask:
    cells = table.grid.cells(rows, table.columns[name])
    measures = [text for text in cells.texts if text]
    question = f"The column {quoted(name)} says what each row counts: {some(measures)}. Which one should be read?"
    chosen = decisions.choose("measure", measures, None, question)
    return cells.where(lambda text: text == chosen)


def select_region(
    table: Table,
    rows: Indices,
    decisions: Decisions,
    *,
    repeated: bool,
    cases: bool = False,
    besides: str | None = None,
) -> Mask:
    """Which of `rows` belong to the region. Dates that are `repeated` show that some column tells rows apart."""
    everything = np.ones(len(rows), dtype=bool)
    names = sorted((name for name in table.labels if name != besides), key=lambda name: _rank(table, name))
    proposal = _region_column(table, names, rows, decisions.given.get("region"), repeated and not cases)
    if proposal is None and "region_column" not in decisions.given:
        return everything
    name = decisions.choose("region_column", names, proposal)
    cells = table.grid.cells(rows, table.columns[name])
    regions = sorted((text for text in cells.texts if text), key=words.folded)
    options = {region: region for region in regions}
    if len(regions) != 1:
        options[ALL_REGIONS] = "All together"
    if decisions.given.get("region", "").lower() == "all" and not match("all", regions):
        decisions.given["region"] = ALL_REGIONS
    question = f"The column {quoted(name)} holds {counted(len(regions), 'region')}: {some(regions)}. Which one?"
    region = decisions.choose("region", options, list(options)[-1] if cases or len(regions) < 2 else None, question)
    if region == ALL_REGIONS:
        return everything
    if "" in cells.texts:
        unnamed = counted(int(cells.where(lambda text: not text).sum()), "row")
        decisions.notes.append(f"Left out {unnamed} with nothing under {quoted(name)}.")
    return cells.where(lambda text: text.casefold() == region.casefold())


def _rank(table: Table, name: str) -> tuple[bool, bool, bool, int]:
    """Places first: those that differ before a constant one, names before codes, and wide before narrow."""
    rank = words.place_rank(name)
    return rank is None, len(table.sample(table.columns[name])) < 2, words.CODE.within(name), rank or 0


def _region_column(table: Table, names: list[str], rows: Indices, region: str | None, repeated: bool) -> str | None:
    if region is not None:
        for name in names:
            if match(region, table.grid.cells(rows, table.columns[name]).texts):
                return name
    if names and (repeated or region is not None):
        return names[0]
    return next((name for name in names if words.place_rank(name) is not None and name not in table.numeric), None)
