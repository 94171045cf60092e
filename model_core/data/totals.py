"""Brings several rows a date down to one value, counting nobody twice."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from model_core import formatting
from model_core.data import words
from model_core.data.decisions import Decisions, Question, counted, some
from model_core.data.grid import Cells, Floats, Indices, Mask
from model_core.errors import quoted

ALL_PARTS = "all"


@dataclass(frozen=True)
class Entries:
    """The cells of one series. `labels` are the columns that could tell apart those of one date."""

    days: Indices
    values: Floats
    labels: dict[str, Cells]
    place: Callable[[int], str]


@dataclass(frozen=True)
class Totals:
    days: Indices
    values: Floats
    patchy: Mask
    """Dates on which a part has no row, though it has one before and after."""


def combine(entries: Entries, decisions: Decisions) -> Totals:
    labels = _telling_labels(entries)
    frame = pd.DataFrame({"day": entries.days, "value": entries.values, "part": 0})
    for cells in labels.values():
        frame["part"] = pd.factorize(frame["part"].to_numpy() * len(cells.texts) + cells.codes)[0]
    frame = _without_repeats(frame, entries, decisions)
    if labels:
        frame = _chosen_parts(frame, labels, decisions)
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
    whole = blanks == 0
    return Totals(days[whole], sums.to_numpy()[whole], (sizes < due)[whole])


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
    distinct = frame.drop_duplicates()
    if repeats := len(frame) - len(distinct):
        first = entries.place(int(frame.duplicated().argmax()))
        decisions.notes.append(f"Left out {counted(repeats, 'repeated value')}, the first in {first}.")
    distinct = distinct[~(distinct["value"].isna() & distinct.duplicated(["day", "part"], keep=False))]
    clashing = distinct[distinct.duplicated(["day", "part"], keep=False)].sort_values(["day", "part"], kind="stable")
    if len(clashing):
        when = formatting.day(date.fromordinal(int(clashing["day"].iloc[0])))
        one, other = (f"{formatting.exact(entries.values[i])} ({entries.place(i)})" for i in clashing.index[:2])
        raise Question(f"{when} has two values, {one} and {other}, and no column tells them apart. Keep one.")
    return distinct


def _chosen_parts(frame: pd.DataFrame, labels: dict[str, Cells], decisions: Decisions) -> pd.DataFrame:
    """One part, or all those that do not overlap."""
    firsts = frame.drop_duplicates("part")
    # Codes say nothing that the names beside them do not.
    shown = [cells for name, cells in labels.items() if not words.CODE.within(name)] or list(labels.values())
    names = {
        part: " / ".join(cells[index] or "(blank)" for cells in shown)
        for index, part in zip(firsts.index.tolist(), firsts["part"].tolist(), strict=True)
    }
    summed, notes, suspect = frame[frame.groupby("part")["value"].transform("count") > 0], [], None
    if silent := len(names) - summed["part"].nunique():
        notes.append(f"Left out {counted(silent, 'part')} with no value on any date.")
    region = words.folded(decisions.made.get("region", ""))
    for column, cells in labels.items():
        here = cells.take(summed.index.to_numpy())
        total = here.where(words.EVERYTHING.are)
        if not total.any() and (largest := _sum_of_the_rest(summed, here, region)) is not None:
            if words.folded(largest) in ("", region):
                total = here.codes == here.texts.index(largest)
            elif cells in shown:
                suspect = largest
        if total.any() and not total.all():
            name = quoted(here[total.argmax()] or "(blank)")
            notes.append(
                f"The rows with {name} under {quoted(column)} are totals, so the others are not added to them."
            )
            covered = summed["day"].isin(summed["day"][total & summed["value"].notna()]).to_numpy()
            summed = summed[total == covered]
    options = {ALL_PARTS: "All together"} | {name: name for name in sorted(names.values()) if name != ALL_PARTS}
    question = f"{quoted(suspect)} equals the other rows added up. Read it alone as their total, or add it to them?"
    chosen = decisions.choose("part", options, None if suspect else ALL_PARTS, question)
    if chosen != ALL_PARTS:
        return frame[frame["part"].isin([part for part, name in names.items() if name == chosen])]
    decisions.notes += notes
    if summed["day"].duplicated().any():
        parts = [names[part] for part in summed["part"].unique()]
        decisions.notes.append(f"Added up {counted(len(parts), 'part')} by {some(labels)}: {some(parts, 4)}.")
    return summed


def _sum_of_the_rest(frame: pd.DataFrame, cells: Cells, region: str) -> str | None:
    """The label whose rows match all the others together. One that is blank or the region's own may differ a little."""
    if len(cells.texts) < 2:
        return None
    values = frame["value"].fillna(0)
    code = int(np.bincount(cells.codes, values.abs()).argmax())
    own = cells.codes == code
    mine, rest = (values[rows].groupby(frame["day"][rows]).sum() for rows in (own, ~own))
    mine, rest = (side[mine.index.intersection(rest.index)] for side in (mine, rest))
    unnamed = words.folded(cells.texts[code]) in ("", region)
    if not mine.any() or (len(cells.texts) < 3 and not unnamed):
        return None
    return cells.texts[code] if (mine - rest).abs().sum() <= (0.05 if unnamed else 0.005) * mine.abs().sum() else None
