"""The numbers in the chosen cells, with each day in one period only."""

import numpy as np
import pandas as pd

from model_core.data import counts
from model_core.data.form import Form
from model_core.data.grid import DITTO, Indices
from model_core.data.periods.calendars import Spans
from model_core.data.tables.table import Table


def read(table: Table, rows: Indices, columns: Indices, days: Indices, spans: Spans, form: Form) -> pd.DataFrame:
    """An entry is the sum of some `columns` in a row. It has a `value`, a `day`, and a `first` and `last` day."""

    def others() -> list[str]:
        beside = [*(table.columns[name] for name in table.numeric if name not in table.labels), *table.wide[-20:]]
        return [text for j in beside for text in table.sample(j)]

    each = np.repeat(rows, columns.shape[1]), columns.ravel()
    cells = table.grid.written(*each)
    is_merged, is_blank = (cells.where(test).reshape(columns.shape) for test in (DITTO.__eq__, counts.is_blank))
    cells = cells.rewritten(lambda text: "0" if text == DITTO else text)
    values = counts.resolve(cells, table.places(*each), others, table.grid.separator, form).reshape(columns.shape)
    is_blank[days > days[~np.isnan(values).all(axis=1)].max(initial=0)] = False  # the rest of a template is no zeros
    if is_blank.any() and form.choose("blanks", ["skip", "zero"], "skip") == "zero":
        values[is_blank] = 0
    form.note("blank-column", count=(np.isnan(values).any(axis=1) & ~np.isnan(values).all(axis=1)).sum())
    frame = pd.DataFrame({"day": days, "value": values.sum(axis=1), "first": spans.firsts, "last": spans.lasts})
    if (is_copy := is_merged.all(axis=1)).any():
        frame["day"] = frame["day"].groupby((~is_copy | (np.diff(rows, prepend=0) != 1)).cumsum()).transform("max")
        form.note("merged")
    return frame.loc[np.flatnonzero(~is_copy)]


def without_overlaps(frame: pd.DataFrame, form: Form) -> tuple[pd.DataFrame, bool]:
    """Also whether most periods run on from a first day that they share, as a year to date does."""
    periods = frame.dropna()[["first", "last"]].drop_duplicates().sort_values(["first", "last"])
    runs = periods.groupby("first")["last"].agg(["size", "max"]).query("size > 2")
    lengths, overlaps = frame["last"] - frame["first"] + 1, np.zeros(len(frame), dtype=bool)
    if is_running := bool(2 * runs["size"].sum() > len(periods)):
        for first, last in zip(runs.index, runs["max"], strict=True):
            overlaps |= frame["first"].between(first, last) & ~frame["first"].isin(runs.index)
    elif lengths.max() >= 2 * lengths[frame["value"].notna()].min():  # such as a year beside its weeks
        earliest_end = np.r_[np.minimum.accumulate(periods["last"].to_numpy()[::-1])[::-1], np.iinfo(np.intp).max]
        overlaps = earliest_end[np.searchsorted(periods["first"], frame["first"], "right")] <= frame["last"].to_numpy()
    form.note("within-running-total" if is_running else "longer-periods", count=frame["value"][overlaps].count())
    return frame[~overlaps], is_running
