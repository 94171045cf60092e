"""Chooses among the rows that a region has for one date, or adds up those that do not overlap."""

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.decisions import Decisions, counted, some
from model_core.data.grid import Cells
from model_core.data.sums import repeats
from model_core.data.tables.subjects import REGION
from model_core.errors import quoted

ALL_PARTS = "all"
ONCE = "(once)"


def choose(
    frame: pd.DataFrame, labels: dict[str, Cells], nouns: dict[str, str], source: str | None, decisions: Decisions
) -> pd.DataFrame:
    """`frame` has a `day`, `value` and `part` for each entry. `source` is a label whose rows count the same people."""
    firsts = frame.drop_duplicates("part")
    # Codes say nothing that the names beside them do not.
    shown = {name: cells for name, cells in labels.items() if not words.CODE.within(name)} or labels
    names = {
        part: " / ".join(cells[index] or "(blank)" for cells in shown.values())
        for index, part in zip(firsts.index.tolist(), firsts["part"].tolist(), strict=True)
    }
    about = {nouns.get(name, "source") for name in shown}
    noun = about.pop() if len(about) == 1 and REGION not in about else "part"
    decisions.nouns["part"] = noun
    summed, notes, suspect = _without_totals(frame, labels, shown, decisions.made.get("region", ""))
    options = {ALL_PARTS: "All together"} | {name: name for name in sorted(names.values()) if name != ALL_PARTS}
    proposal: str | None = None if suspect else ALL_PARTS
    question = f"{quoted(suspect)} looks like the total of the other rows. Read it alone, or add it to them?"
    once = None
    if suspect:
        decisions.candidates["part"] = [ALL_PARTS, *(name for name in options if suspect in name.split(" / "))]
    if source:
        del options[ALL_PARTS]
        said = some(labels[source].texts)
        proposal, question = None, f"The column {quoted(source)} gives several counts for a date: {said}. Which one?"
    elif copies := _copies(summed, shown, decisions.made["column"]):
        once, is_clear = copies
        options = {ONCE: "Each total once", **options}
        decisions.candidates["part"] = [ONCE, ALL_PARTS]
        question = "The rows of each date have the same number, like a total that is written beside each of its parts."
        proposal, question = ONCE if is_clear else None, f"{question} Count it once, or add them up?"
    chosen = decisions.choose("part", options, proposal, question)
    if chosen == ONCE and once is not None:
        decisions.notes.append(
            f"One total is repeated for each {some(shown)}, so it is counted once, and not added up."
        )
        return once
    if chosen != ALL_PARTS:
        return frame[frame["part"].isin([part for part, name in names.items() if name == chosen])]
    decisions.notes += notes
    if summed["day"].duplicated().any():
        added = [names[part] for part in summed["part"].unique()]
        decisions.notes.append(f"Added up {counted(len(added), noun)} by {some(labels)}: {some(added, 4)}.")
    return summed


def _copies(frame: pd.DataFrame, labels: dict[str, Cells], heading: str) -> tuple[pd.DataFrame, bool] | None:
    """Where parts repeat the total of the whole or of a label: one copy of each, and whether the heading says so."""
    entries, days = frame.index.to_numpy(), frame["day"].to_numpy()
    wholes = [(np.zeros_like(days), words.NATIONAL.within(heading))]
    for name, cells in labels.items() if len(labels) > 1 else ():
        rank = words.place_rank(name)
        wholes.append((cells.codes[entries], rank is not None and rank == words.place_rank(heading)))
    for whole, is_said in wholes:
        if repeats.are_copies([days, whole], frame["value"], is_expected=is_said):
            # The odd copy that differs is outvoted.
            votes = frame.assign(part=whole).dropna().reset_index().groupby(["day", "part", "value"])["index"]
            ranked = votes.agg(["size", "first"]).sort_values("size", ascending=False).reset_index()
            return ranked.drop_duplicates(["day", "part"]).set_index("first")[["day", "value", "part"]], is_said
    return None


def _without_totals(
    frame: pd.DataFrame, labels: dict[str, Cells], shown: dict[str, Cells], region: str
) -> tuple[pd.DataFrame, list[str], str | None]:
    """The rows to add up, notes on the others, and a named part that looks like the total of the rest."""
    summed, notes, suspect = frame[frame.groupby("part")["value"].transform("count") > 0], [], None
    if silent := frame["part"].nunique() - summed["part"].nunique():
        notes.append(f"Left out {counted(silent, 'part')} with no value on any date.")
    region = words.folded(region)
    for column, cells in labels.items():
        here = cells.take(summed.index.to_numpy())
        total = here.where(words.EVERYTHING.are)
        if not total.any() and (largest := _sum_of_the_rest(summed, here, region)) is not None:
            if words.folded(largest) in ("", region):
                total = here.codes == here.texts.index(largest)
            elif column in shown:
                suspect = largest
        named = [text for text in here.texts if words.TOTAL.within(text)]
        if not total.any() and column in shown and 0 < len(named) < len(here.texts):
            suspect = suspect or named[0]
        if total.any() and not total.all():
            name = quoted(here[total.argmax()] or "(blank)")
            notes.append(
                f"The rows with {name} under {quoted(column)} are totals, so the others are not added to them."
            )
            covered = summed["day"].isin(summed["day"][total & summed["value"].notna()]).to_numpy()
            summed = summed[total == covered]
    return summed, notes, suspect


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
