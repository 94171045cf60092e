"""Brings several rows a date down to one value, counting nobody twice."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from model_core import formatting
from model_core.data import words
from model_core.data.decisions import Decisions, Question, counted
from model_core.data.grid import Cells, Floats, Indices, Mask
from model_core.data.sums import parts


@dataclass(frozen=True)
class Entries:
    """The cells of one series."""

    days: Indices
    lengths: Indices
    """How many days each covers, as far as the file says."""
    values: Floats
    rows: Indices
    labels: dict[str, Cells]
    """The columns that could tell apart the entries of one date."""
    sources: dict[str, Cells]
    """The columns that say who reported an entry. Two sources count the same people."""
    nouns: dict[str, str]
    """What each of the labels is about."""
    place: Callable[[int], str]


@dataclass(frozen=True)
class Totals:
    days: Indices
    values: Floats
    patchy: Mask
    """Dates on which a part has no row, though it has one before and after."""
    entry_days: Indices
    entry_rows: Indices
    """The date and the row of each cell that went into a sum."""
    lengths: frozenset[int] = frozenset({1})
    """How many days the reports cover, as far as the file says."""


def combine(entries: Entries, decisions: Decisions) -> Totals:
    labels = _telling_labels(entries)
    frame = _by_part(entries, labels)
    sources = {name: cells for name, cells in entries.sources.items() if _settles_clashes(frame, cells)}
    if sources:
        labels = sources | labels
        frame = _by_part(entries, labels)
    frame = _without_repeats(frame, entries, decisions)
    if labels:
        frame = parts.choose(frame, labels, entries.nouns, next(iter(sources), None), decisions)
    by_day = frame.assign(blank=frame["value"].isna()).groupby("day")
    sums, blanks, sizes = by_day["value"].sum(), by_day["blank"].sum().to_numpy(), by_day.size().to_numpy()
    if partial := int(((blanks > 0) & (blanks < sizes)).sum()):
        decisions.notes.append(f"Left out {counted(partial, 'date')} on which one of the rows to add up is blank.")
    if empty := int((blanks == sizes).sum()):
        decisions.notes.append(f"Left out {counted(empty, 'date')} with no value; a blank is not a zero.")
    days, spans = sums.index.to_numpy(), frame.groupby("part")["day"]
    due = np.searchsorted(np.sort(spans.min()), days, "right") - np.searchsorted(np.sort(spans.max()), days, "left")
    if ended := int((spans.max() < days.max(initial=0)).sum()):
        decisions.notes.append(f"The last sums lack {counted(ended, 'part')} whose rows end early.")
    whole, used = blanks == 0, frame.index[frame["value"].notna()].to_numpy()
    lengths = frozenset(np.unique(entries.lengths[used]).tolist())
    patchy = (sizes < due)[whole]
    return Totals(days[whole], sums.to_numpy()[whole], patchy, entries.days[used], entries.rows[used], lengths)


def _by_part(entries: Entries, labels: dict[str, Cells]) -> pd.DataFrame:
    frame = pd.DataFrame({"day": entries.days, "value": entries.values, "part": 0})
    for cells in labels.values():
        frame["part"] = pd.factorize(frame["part"].to_numpy() * len(cells.texts) + cells.codes)[0]
    return frame


def _settles_clashes(frame: pd.DataFrame, sources: Cells) -> bool:
    """Whether a part has two values for a date, each from a source of its own."""

    def clashes(reports: pd.DataFrame) -> bool:
        distinct = reports.dropna().drop_duplicates()
        return bool(distinct.drop(columns="value").duplicated().any())

    return 1 < len(sources.texts) < 10 and clashes(frame) and not clashes(frame.assign(source=sources.codes))


def _telling_labels(entries: Entries) -> dict[str, Cells]:
    """The columns that split dates into parts. A remark that differs on the odd repeated date does not."""
    days = np.unique(entries.days).size
    found = {}
    for name, cells in entries.labels.items():
        splits = pd.unique(entries.days * len(cells.texts) + cells.codes).size - days
        recurs = len(cells.texts) < len(cells.codes) or days == 1
        said = words.place_rank(name) is not None or words.STRATUM.within(name) or words.IDENTIFIER.within(name)
        if splits and (said or (recurs and 4 * splits >= days)):
            found[name] = cells
    return found


def _without_repeats(frame: pd.DataFrame, entries: Entries, decisions: Decisions) -> pd.DataFrame:
    again = frame.duplicated()
    distinct, again = frame[~again], again & frame["value"].notna()
    if repeats := int(again.sum()):
        first = entries.place(int(again.argmax()))
        decisions.notes.append(f"Left out {counted(repeats, 'repeated value')}, the first in {first}.")
    distinct = distinct[~(distinct["value"].isna() & distinct.duplicated(["day", "part"], keep=False))]
    clashing = distinct[distinct.duplicated(["day", "part"], keep=False)].sort_values(["day", "part"], kind="stable")
    if len(clashing):
        when = formatting.day(date.fromordinal(int(clashing["day"].iloc[0])))
        one, other = (f"{formatting.exact(entries.values[i])} ({entries.place(i)})" for i in clashing.index[:2])
        raise Question(f"{when} has two values, {one} and {other}, and no column tells them apart. Keep one.")
    return distinct
