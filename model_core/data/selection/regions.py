"""Picks the rows of one region."""

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions, Question, counted, match, some
from model_core.data.grid import Indices, Mask
from model_core.data.tables import spellings
from model_core.data.tables.table import Table
from model_core.errors import quoted

ALL = "(all)"


def select(
    table: Table, rows: Indices, days: Indices | None, decisions: Decisions, *, repeated: bool, besides: list[str]
) -> Mask:
    """Which of `rows` belong to the region. Dates that are `repeated` show that some column tells rows apart.

    A list of cases gives no `days`, and is read for all its regions together unless one is chosen.
    """
    names = ranked(table, besides)
    proposal = None if "region_column" in decisions.given else _column(table, names, rows, repeated, decisions)
    if proposal is None and "region_column" not in decisions.given:
        return np.ones(len(rows), dtype=bool)
    name = decisions.choose("region_column", names, proposal)
    decisions.nouns["region"] = noun = table.subjects[name]
    cells, renamed = spellings.unify(table, name, rows, days, adding=True)
    given = decisions.given.get("region", "")
    if given in renamed:  # the user's own spelling names the place
        usual = renamed[given]
        cells = cells.rewritten(lambda text: given if text == usual else text)
        renamed = {old: given if new == usual else new for old, new in renamed.items() if old != given} | {usual: given}
    regions = sorted((text for text in cells.texts if text), key=words.folded)
    if given and (meant := _meant(given, regions, renamed)):
        decisions.given["region"] = meant
    elif given.lower() == "all":
        decisions.given["region"] = ALL
    options = {region: region for region in regions}
    if len(regions) != 1:
        options[ALL] = "All together"
    question = f"The column {quoted(name)} holds {counted(len(regions), noun)}: {some(regions)}. Which one?"
    is_clear = days is None or len(regions) < 2
    region = decisions.choose("region", options, list(options)[-1] if is_clear else None, question)
    if region == ALL:
        return np.ones(len(rows), dtype=bool)
    if others := [old for old, new in renamed.items() if new == region]:
        decisions.notes.append(f"The rows of {some(others, 4)} are read as {quoted(region)} too.")
    wanted = spellings.key(region)
    if alike := [other for other in regions if other != region and spellings.key(other) == wanted]:
        decisions.notes.append(f"{some(alike, 4)} is taken for another place, by its dates or its code.")
    if days is not None and (similar := spellings.continuations(cells, region, days)):
        decisions.notes.append(
            f"Other dates have rows for {some(similar, 4)}. If that is this place, give it one name."
        )
    if "" in cells.texts:
        unnamed = counted(int(cells.where(lambda text: not text).sum()), "row")
        decisions.notes.append(f"Left out {unnamed} with nothing under {quoted(name)}.")
    return cells.where(lambda text: text == region)


def ranked(table: Table, besides: list[str]) -> list[str]:
    return sorted((name for name in table.labels if name not in besides), key=lambda name: _rank(table, name))


def _rank(table: Table, name: str) -> tuple[bool, bool, bool, bool, int]:
    """Places first: the patient's own, those that differ before a constant one, names before codes, wide to narrow."""
    rank, is_constant = words.place_rank(name), len(table.sample(table.columns[name])) < 2
    is_code = words.CODE.within(name) or name in table.numeric
    return rank is None, words.ELSEWHERE.within(name), is_constant, is_code, rank or 0


def _meant(given: str, regions: list[str], renamed: dict[str, str]) -> str | None:
    if found := match(given, regions):
        return found
    wanted = spellings.key(given)
    alike = {renamed.get(name, name) for name in (*regions, *renamed) if wanted and spellings.key(name) == wanted}
    return alike.pop() if len(alike) == 1 else None


def _column(table: Table, names: list[str], rows: Indices, repeated: bool, decisions: Decisions) -> str | None:
    region = decisions.given.get("region")
    if region is not None and region != ALL and (holding := _holding(table, names, rows, region)):
        own = [name for name in names if words.place_rank(name) is not None and not words.ELSEWHERE.within(name)]
        if own and words.ELSEWHERE.within(holding) and words.place_rank(holding) is not None:
            decisions.offer("region_column", names)
            found = f"{quoted(region)} is only under {quoted(holding)}, and not under {some(own, 3)}."
            raise Question(f"{found} Which column says where the cases were?", "region_column")
        return holding
    if names and (repeated or region is not None):
        return names[0]
    return next((name for name in names if words.place_rank(name) is not None and name not in table.numeric), None)


def _holding(table: Table, names: list[str], rows: Indices, region: str) -> str | None:
    """The likeliest column with this name in it. Of those that are as likely, the one that has it in most rows."""
    wanted = spellings.key(region)
    found: dict[str, int] = {}
    for name in names:
        if found and _rank(table, name) != _rank(table, next(iter(found))):
            break
        cells = table.cells(name, rows)
        is_loose = wanted and len(cells.texts) < spellings.MOST_NAMES
        alike = {text for text in cells.texts if spellings.key(text) == wanted} if is_loose else {region}
        if count := int(cells.where(alike.__contains__).sum()):
            found[name] = count
            if words.place_rank(name) is None:
                break
    return max(found, key=lambda name: found[name], default=None)
