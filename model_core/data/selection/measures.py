"""Picks the rows of one measure and one disease, in a file that stacks several."""

import numpy as np

from model_core.data import words
from model_core.data.decisions import Decisions, counted, match, some
from model_core.data.grid import Indices, Mask
from model_core.data.selection import regions
from model_core.data.selection.regions import ALL
from model_core.data.tables import spellings
from model_core.data.tables.subjects import CASE_TYPE, DISEASE, MEASURE
from model_core.data.tables.table import Table
from model_core.errors import quoted

_BETWEEN = " / "


def select_rows(table: Table, rows: Indices, days: Indices | None, decisions: Decisions, *, repeated: bool) -> Mask:
    """The rows of one measure in one region. Dates that are `repeated` show that some column tells rows apart.

    A list of cases gives no `days`.
    """
    names = _columns(table, decisions, repeated=repeated)
    if not names:
        for name in table.labels:
            decisions.reinterpret("measure", "region", table.sample(table.columns[name]))
    keep = np.ones(len(rows), dtype=bool)

    def narrow_to_measure() -> None:
        keep[keep] = _select(table, names, rows[keep], days if days is None else days[keep], decisions)

    # The region comes first where it can, as it may have only one of the diseases.
    is_stacked = any(table.subjects[name] == MEASURE for name in names) or "measure" in decisions.given
    measure_first = bool(names) and "region" not in decisions.given and (is_stacked or not table.has_places)
    if measure_first:
        narrow_to_measure()
        if days is not None and "measure" in decisions.nouns:
            repeated = are_repeated(days[keep])
    among = days if days is None else days[keep]
    keep[keep] = regions.select(table, rows[keep], among, decisions, repeated=repeated, besides=names)
    if names and not measure_first:
        narrow_to_measure()
    return keep


def are_repeated(days: Indices) -> bool:
    """More often than the odd row that was entered twice."""
    return np.unique(days).size < 0.9 * days.size


def _columns(table: Table, decisions: Decisions, *, repeated: bool) -> list[str]:
    """Those that say what a row counts."""
    found = {table.subjects[name]: name for name in reversed(table.labels)}
    names = [found[MEASURE]] if MEASURE in found and repeated else []
    if (name := found.get(DISEASE)) and (repeated or _names_several_diseases(table, name)):
        names.append(name)
    # Kinds of case are added up within a place. With no place, there is nothing else to choose.
    elif repeated and (first := regions.ranked(table, names)[:1]) and table.subjects[first[0]] == CASE_TYPE:
        names += [] if "region" in decisions.given else first
    return [name for name in names if not _is_chosen_otherwise(table, name, names, decisions)]


def _select(table: Table, names: list[str], rows: Indices, days: Indices | None, decisions: Decisions) -> Mask:
    cells, renamed = spellings.unify(table, names[0], rows, days)
    for name in names[1:]:
        cells = cells.paired(spellings.unify(table, name, rows, days)[0], lambda a, b: a + _BETWEEN + b)
    nouns = [table.subjects[name] for name in names]
    if len(names) == 1 and nouns != [MEASURE]:
        decisions.nouns["measure"] = nouns[0]
    options = {text: text for text in cells.texts if text}
    if len(options) < 2 and MEASURE not in nouns and "measure" not in decisions.given:
        return np.ones(len(rows), dtype=bool)
    said = f"The column {quoted(names[0])} holds {counted(len(options), nouns[0])}"
    if MEASURE in nouns:
        naming = f"columns {some(names)} say" if names[1:] else f"column {some(names)} says"
        said = f"The {naming} what each row counts"
    listed = list(options)
    given = decisions.given.get("measure", "")
    if spelling := match(given, renamed):
        decisions.given["measure"] = renamed[spelling]
    elif names[1:] and (fitting := [text for text in options if match(given, text.split(_BETWEEN))]):
        del decisions.given["measure"]
        listed = fitting
        decisions.candidates["measure"] = fitting
    if MEASURE not in nouns:
        options[ALL] = "All together"
        if given.lower() == "all" and not match("all", listed):
            decisions.given["measure"] = ALL
    question = f"{said}: {some(listed)}. Which one should be read?"
    chosen = decisions.choose("measure", options, listed[0] if len(listed) == 1 else None, question)
    return cells.where(lambda text: chosen in (text, ALL))


def _names_several_diseases(table: Table, name: str) -> bool:
    """In nearly every row, and so not as a patient's other illnesses."""
    if words.diseases_in(table.sample(table.columns[name])) < 2:
        return False
    return bool(table.cells(name, table.rows).where(bool).mean() >= 0.9)


def _is_chosen_otherwise(table: Table, name: str, names: list[str], decisions: Decisions) -> bool:
    """Whether the user has chosen among this column's values as a region or a part."""
    region, part, measure = (decisions.given.get(field, "") for field in ("region", "part", "measure"))
    if match(decisions.given.get("region_column", ""), [name]):
        return True
    values = table.cells(name, table.rows).texts if region or part else []

    def is_named_by(choice: str) -> bool:
        return any(match(text, values) for text in (choice, *choice.split(_BETWEEN)) if text)

    if is_named_by(measure) or measure.lower() in ("all", ALL):
        return False
    is_widest = regions.ranked(table, [other for other in names if other != name])[0] == name
    if table.subjects[name] != MEASURE and (part == "all" or (region.lower() in ("all", ALL) and is_widest)):
        return True
    return any(is_named_by(choice) for choice in (region, part) if choice.lower() != "all")


def take_column_for_rows(table: Table, decisions: Decisions, *, regions_too: bool) -> None:
    """What is a column in one file is a measure, a disease or a region in another."""
    if "column" in decisions.given:
        stacked = _columns(table, decisions, repeated=True)
        for name in table.labels if regions_too else stacked:
            decisions.reinterpret(
                "column", "measure" if name in stacked else "region", table.sample(table.columns[name])
            )
