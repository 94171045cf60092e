"""Chooses among the rows that a region has for one date, or adds up those that do not overlap."""

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.form import ALL_PARTS, ONCE, Form
from model_core.data.grid import Cells
from model_core.data.tables.table import REGION
from model_core.facts import Fact

Labels = dict[str, Cells]


def choose(frame: pd.DataFrame, labels: Labels, nouns: dict[str, str], source: str | None, form: Form) -> pd.DataFrame:
    """`frame` has a `day`, `value` and `part` for each entry. `source` is a label whose rows count the same people."""
    # Codes say nothing that the names beside them do not.
    shown = {name: cells for name, cells in labels.items() if not words.CODE.within(name)} or labels
    firsts = frame["part"].drop_duplicates()
    names = {
        part: " / ".join(cells[i] or "(blank)" for cells in shown.values())
        for i, part in zip(firsts.index, firsts, strict=True)
    }
    about = {nouns.get(name, "source") for name in shown}
    form.nouns["part"] = noun = about.pop() if len(about) == 1 and REGION not in about else "part"
    summed, notes, suspect = _without_totals(frame, labels, shown, form.made.get("region", ""))
    options, (once, is_said) = sorted(names.values()), _copies(summed, shown, form.made["column"])
    if source:
        chosen = form.choose("part", options, None, Fact("sources", column=source, names=labels[source].texts))
    elif once is not None:
        chosen = form.choose("part", [ONCE, ALL_PARTS, *options], ONCE if is_said else None, Fact("copies"))
    else:
        form.likely["part"] = [ALL_PARTS, *(name for name in options if suspect in name.split(" / "))]
        chosen = form.choose(
            "part", [ALL_PARTS, *options], None if suspect else ALL_PARTS, Fact("a-total", text=suspect)
        )
    if chosen == ONCE and once is not None:
        form.note("counted-once", names=list(shown))
        return once
    if chosen != ALL_PARTS:
        return frame[frame["part"].isin([part for part, name in names.items() if name == chosen])]
    form.notes += notes
    if summed["day"].duplicated().any():
        added = [names[part] for part in summed["part"].unique()]
        form.note("added", things=Fact(noun, count=len(added)), columns=list(labels), few=added)
    return summed


def _copies(frame: pd.DataFrame, labels: Labels, heading: str) -> tuple[pd.DataFrame | None, bool]:
    """Where parts repeat the total of the whole or of a label: one copy of each, and whether the heading says so."""
    wholes, rank = [(frame.assign(part=0), words.NATIONAL.within(heading))], words.place_rank(heading)
    for name, cells in labels.items() if len(labels) > 1 else ():
        wholes.append(
            (frame.assign(part=cells.codes[frame.index]), rank is not None and rank == words.place_rank(name))
        )
    for whole, is_said in wholes:
        values = whole.groupby(["day", "part"])["value"]
        shared = values.agg(["min", "max", "count"]).query("count > 1 and max > 0")
        alike = shared[shared["min"] == shared["max"]]
        is_no_chance = alike["max"].nunique() >= 3 and (alike["count"] - 1).sum() >= 4
        if len(alike) >= max(1, (0.5 if is_said else 0.8) * len(shared)) and (is_said or is_no_chance):
            return whole.assign(value=values.transform("median")).drop_duplicates(["day", "part"]), is_said
    return None, False


def _without_totals(
    frame: pd.DataFrame, labels: Labels, shown: Labels, region: str
) -> tuple[pd.DataFrame, list[Fact], str | None]:
    """The rows to add up, notes on the others, and a named part that looks like the total of the rest."""
    summed, suspect, region = frame[frame.groupby("part")["value"].transform("count") > 0], None, words.folded(region)
    silent = frame["part"].nunique() - summed["part"].nunique()
    notes = [Fact("silent-parts", count=silent)] if silent else []
    for column, cells in labels.items():
        here = cells.take(summed.index.to_numpy())
        total = here.where(words.EVERYTHING.are)
        if not total.any() and (largest := _sum_of_the_rest(summed, here, region)) is not None:
            if words.folded(largest) in ("", region):
                total = here.where(largest.__eq__)
            elif column in shown:
                suspect = largest
        named = [text for text in here.texts if words.TOTAL.within(text)]
        if not total.any() and column in shown and 0 < len(named) < len(here.texts):
            suspect = suspect or named[0]
        if total.any() and not total.all():
            notes.append(Fact("total-rows", text=here[total.argmax()] or "(blank)", column=column))
            summed = summed[total == summed["day"].isin(summed["day"][total & summed["value"].notna()]).to_numpy()]
    return summed, notes, suspect


def _sum_of_the_rest(frame: pd.DataFrame, cells: Cells, region: str) -> str | None:
    """The label whose rows match all the others together. One that is blank or the region's own may differ a little."""
    if len(cells.texts) < 2:
        return None
    values = frame["value"].fillna(0)
    code = int(np.bincount(cells.codes, values.abs()).argmax())
    mine, rest = (values[rows].groupby(frame["day"][rows]).sum() for rows in (cells.codes == code, cells.codes != code))
    (mine, rest), unnamed = mine.align(rest, join="inner"), words.folded(cells.texts[code]) in ("", region)
    is_near = (mine - rest).abs().sum() <= (0.05 if unnamed else 0.005) * mine.abs().sum()
    return cells.texts[code] if is_near and mine.any() and (unnamed or len(cells.texts) > 2) else None
