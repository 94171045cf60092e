"""Brings several entries a date down to one value, counting nobody twice."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.form import NO_VERSIONS, Form, Question
from model_core.data.grid import Cells, Floats, Indices, Mask, Place, combined
from model_core.data.periods.calendars import Spans
from model_core.data.sums import entries, parts, versions
from model_core.data.tables import spellings
from model_core.data.tables.table import Table


@dataclass(frozen=True)
class Totals:
    days: Indices
    values: Floats
    patchy: Mask
    """Dates on which a part has no row, though it has one before and after."""
    restarts: Mask
    """Dates on which a running total has a new first day, where the file gives that."""
    entry_days: Indices
    entry_rows: Indices
    """The date and the row of each cell that was to go into a sum, blank or not."""
    lengths: frozenset[int] = frozenset({1})
    """How many days the reports cover, as far as the file says."""


def add_up(table: Table, rows: Indices, columns: Indices, days: Indices, spans: Spans, form: Form) -> Totals:
    frame, is_running = entries.without_overlaps(entries.read(table, rows, columns, days, spans, form), form)
    labels = _telling_labels(table, rows, frame, form) if frame["day"].duplicated().any() else {}
    source = _source(table, rows, frame, labels, form)
    frame = frame.assign(part=combined((source | labels).values(), len(rows))[frame.index])
    frame = frame[versions.latest(table, rows[frame.index], (frame["part"] * 2**22 + frame["day"]).to_numpy(), form)]
    frame = _without_repeats(table, rows, frame, table.places(rows, columns[:, 0]), form)
    if source or labels:
        frame = parts.choose(frame, source | labels, table.subjects, next(iter(source), None), form)
    by_day, runs = frame.groupby("day"), frame.groupby("part")["day"]
    sums, sizes, filled = by_day["value"].sum(), by_day.size().to_numpy(), by_day["value"].count().to_numpy()
    days, whole = sums.index.to_numpy(), filled == sizes
    form.note("blank-part", count=(~whole & (filled > 0)).sum())
    form.note("blank", count=(filled == 0).sum())
    form.note("parts-end", count=(runs.max() < days.max(initial=0)).sum())
    due = np.searchsorted(np.sort(runs.min()), days, "right") - np.searchsorted(np.sort(runs.max()), days, "left")
    restarts = (by_day["first"].min()[whole].diff() > 0).to_numpy() & is_running
    lengths = frozenset(pd.unique(spans.lengths[frame.dropna().index]).tolist())
    used = frame["day"].to_numpy(), rows[frame.index]
    return Totals(days[whole], sums.to_numpy()[whole], (sizes < due)[whole], restarts, *used, lengths)


def _telling_labels(table: Table, rows: Indices, frame: pd.DataFrame, form: Form) -> dict[str, Cells]:
    """The columns that split dates into parts. A remark that differs on the odd repeated date does not."""
    days, distinct, found = frame["day"].to_numpy(), frame["day"].nunique(), {}
    reported = -np.arange(len(rows))  # a blank is beside no other row
    reported[frame.dropna().index] = frame.dropna()["day"]
    for name in table.labels:
        cells = spellings.unify(table, name, rows, reported, adding=False)[0]
        splits = pd.unique(days * len(cells.texts) + cells.codes[frame.index]).size - distinct
        said = words.is_place(name) or words.STRATUM.within(name) or words.IDENTIFIER.within(name)
        recurs = len(cells.texts) < len(rows) or distinct == 1
        if splits and (said or (recurs and 4 * splits >= distinct)):
            found[name] = cells
    return found


def _source(table: Table, rows: Indices, frame: pd.DataFrame, labels: dict[str, Cells], form: Form) -> dict[str, Cells]:
    """A source or a yes-or-no flag, where only that tells two values for a date apart. Those are never added up."""

    def clash(*by: Cells) -> bool:
        reports = frame[["day", "value"]].assign(part=combined(by, len(rows))[frame.index]).dropna().drop_duplicates()
        return bool(reports.duplicated(["day", "part"]).any())

    for name in table.undated if "version_column" not in form.made else ():
        if (words.SOURCE.within(name) or sorted(table.sample(name)) == ["0", "1"]) and name not in form.made["column"]:
            cells = table.cells(name, rows)
            if 1 < len(cells.texts) < 10 and clash(*labels.values()) and not clash(cells, *labels.values()):
                return {name: cells}
    return {}


def _without_repeats(table: Table, rows: Indices, frame: pd.DataFrame, place: Place, form: Form) -> pd.DataFrame:
    """Two rows of a part for one date are the same report, unless they are numbered apart or the user says so."""
    if not (shared := frame.duplicated(["day", "part"], keep=False)).any():
        return frame
    frame = frame[~shared | frame["value"].notna()]
    record = combined([table.cells(name, rows) for name in table.records], len(rows))[frame.index]
    reports = frame.assign(record=frame.index if form.made.get("version_column") == NO_VERSIONS else record)
    if (again := reports.duplicated(["day", "part", "record", "value"])).any():
        form.note("repeats", count=again.sum(), place=place(reports.index[again][0]))
    reports = reports[~again].sort_values(["day", "part", "record"], kind="stable")
    if len(clashing := reports[reports.duplicated(["day", "part", "record"], keep=False)]):
        (one, other), day = clashing.index[:2], date.fromordinal(int(clashing["day"].iloc[0]))
        numbers = {"number": frame["value"][one], "other": frame["value"][other]}
        raise Question("version_column", "two-values", day=day, place=place(one), other_place=place(other), **numbers)
    form.note("shared-dates", count=reports.duplicated(["day", "part"], keep=False).sum())
    return frame[~again]
