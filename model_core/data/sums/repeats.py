"""Counts that a file gives twice: a year beside its months, or a national total beside each zone."""

import numpy as np
import pandas as pd

from model_core.data import counts, words
from model_core.data.decisions import Decisions, counted
from model_core.data.grid import Indices, Mask
from model_core.data.periods.calendars import Spans
from model_core.data.tables.table import Table
from model_core.errors import quoted


def holding_shorter_periods(spans: Spans, counting: Mask, decisions: Decisions) -> Mask:
    """The periods that hold a shorter one with a count. Running totals from one first day do not."""
    holding = np.zeros(len(counting), dtype=bool)
    if not counting.any() or spans.lengths.max() < 2 * spans.lengths[counting].min():
        return holding
    inner = spans[counting][np.argsort(spans.firsts[counting])]
    earliest_end = np.r_[np.minimum.accumulate(inner.lasts[::-1])[::-1], np.iinfo(np.intp).max]
    holding = earliest_end[np.searchsorted(inner.firsts, spans.firsts, "right")] <= spans.lasts
    if count := int((holding & counting).sum()):
        decisions.notes.append(f"Left out {counted(count, 'count')} for a longer period that holds shorter ones.")
    return np.asarray(holding)


def are_copies(groups: list[Indices], values: pd.Series, *, is_expected: bool) -> bool:
    """Whether the rows within each group agree too well for chance. Less will do where a heading suggests it."""
    spread = values.groupby(groups).agg(["min", "max", "count"])
    shared = spread[(spread["count"] > 1) & (spread["max"] > 0)]
    alike = shared[shared["min"] == shared["max"]]
    if not len(alike) or len(alike) < (0.5 if is_expected else 0.8) * len(shared):
        return False
    return is_expected or (alike["max"].nunique() >= 3 and (alike["count"] - 1).sum() >= 4)


def note_shared_by_regions(table: Table, rows: Indices, days: Indices, chosen: Mask, decisions: Decisions) -> None:
    """One zone's copy of a national total is not that zone's count."""
    heading, region = decisions.made["column"], decisions.made.get("region")
    if not region or chosen.all() or not words.NATIONAL.within(heading):
        return
    cells = table.cells(heading, rows)
    values = np.array([counts.meanings(text).get(".", np.nan) for text in cells.texts])[cells.codes]
    if are_copies([days], pd.Series(values), is_expected=True):
        decisions.notes.append(f"{quoted(heading)} is the same for every region, so it is not {quoted(region)}'s own.")
