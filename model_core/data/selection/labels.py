"""Picks the rows of one region, and of one measure or disease in a file that stacks several."""

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.form import ALL, Form, match
from model_core.data.grid import Indices, Mask
from model_core.data.tables import spellings
from model_core.data.tables.table import CASE_TYPE, DISEASE, MEASURE, Table
from model_core.facts import Fact

_BETWEEN = " / "


def select(table: Table, rows: Indices, days: Indices | None, form: Form) -> Mask:
    """A list of cases gives no `days`. A region that is given comes first, as it may have only one of the diseases."""
    keep, names = np.ones(len(rows), dtype=bool), _stacking_columns(table, form, repeated=_repeat(table, days))
    for name in () if names else table.labels:
        form.reinterpret("measure", "region", table.sample(name))
    for pick in (_of_region, _of_measure) if "region" in form.given else (_of_measure, _of_region):
        keep[keep] = pick(table, names, rows[keep], days if days is None else days[keep], form)
    return keep


def take_column_for_rows(table: Table, form: Form) -> None:
    """What is a column in one file is a measure, a disease or a region in another."""
    stacked = _stacking_columns(table, form, repeated=True) if "column" in form.given else []
    for name in table.labels if table.wide else stacked:
        form.reinterpret("column", "measure" if name in stacked else "region", table.sample(name))


def _repeat(table: Table, days: Indices | None) -> bool:
    """Dates that do, beyond the odd row that was entered twice, show that some column tells rows apart."""
    return days is not None and pd.unique(days).size < (1 if table.wide else 0.9) * days.size


def _stacking_columns(table: Table, form: Form, *, repeated: bool) -> list[str]:
    """Those that say what a row counts, unless the user has chosen among their values as a region or a part."""
    found = {table.subjects[name]: name for name in reversed(table.labels)}
    names = [found[MEASURE]] if MEASURE in found and repeated else []
    if (name := found.get(DISEASE)) and (repeated or _names_several_diseases(table, name)):
        names.append(name)
    # Kinds of case are added up within a place. With no place, there is nothing else to choose.
    elif repeated and "region" not in form.given:
        names += [name for name in _ranked(table, names)[:1] if table.subjects[name] == CASE_TYPE]
    return [name for name in names if not _is_chosen_otherwise(table, name, names, form)]


def _names_several_diseases(table: Table, name: str) -> bool:
    """In nearly every row, and so not as a patient's other illnesses."""
    return words.diseases_in(table.sample(name)) > 1 and bool(table.cells(name, table.rows).where(bool).mean() >= 0.9)


def _is_chosen_otherwise(table: Table, name: str, names: list[str], form: Form) -> bool:
    def is_named_by(field: str, *, or_all: bool) -> bool:
        if (choice := form.given.get(field, "")).lower() in ("", "all", ALL):
            return bool(choice) and or_all
        return any(match(text, table.cells(name, table.rows).texts) for text in (choice, *choice.split(_BETWEEN)))

    may_add = table.subjects[name] != MEASURE
    is_widest = _ranked(table, [other for other in names if other != name])[0] == name
    is_named = is_named_by("part", or_all=may_add) or is_named_by("region", or_all=may_add and is_widest)
    is_named = is_named and not is_named_by("measure", or_all=True)
    return is_named or bool(match(form.given.get("region_column", ""), [name]))


def _of_measure(table: Table, names: list[str], rows: Indices, days: Indices | None, form: Form) -> Mask:
    if not names:
        return np.ones(len(rows), dtype=bool)
    cells, renamed = spellings.unify(table, names[0], rows, days, adding=False)
    for name in names[1:]:
        cells = cells.paired(spellings.unify(table, name, rows, days, adding=False)[0], f"{{}}{_BETWEEN}{{}}".format)
    noun, listed, given = table.subjects[names[0]], list(filter(None, cells.texts)), form.given.get("measure", "")
    if noun != MEASURE:
        form.nouns["measure"] = noun
        if len(listed) < 2 and not given:
            return np.ones(len(rows), dtype=bool)
    options = listed + ([] if noun == MEASURE else [ALL])
    if names[1:] and (fitting := [text for text in listed if match(given, text.split(_BETWEEN))]):
        del form.given["measure"]  # it names one half of a pair
        listed = form.likely["measure"] = fitting
    elif given:
        form.given["measure"] = _meant(given, listed, renamed)
    question = Fact("which-rows", column=names[0], things=Fact(noun, count=len(listed)), names=listed)
    chosen = form.choose("measure", options, listed[0] if len(listed) == 1 else None, question)
    form.note("unlabelled", count=0 if chosen == ALL else (~cells.where(bool)).sum(), column=names[0])
    form.roles |= {table.columns[name]: "filter" for name in names}
    return cells.where(lambda text: chosen in (text, ALL))


def _of_region(table: Table, besides: list[str], rows: Indices, days: Indices | None, form: Form) -> Mask:
    """A list of cases is read for all its regions together unless one is chosen."""
    names, given = _ranked(table, besides), form.given.get("region", "")
    guess, form.options["region_column"] = _region_column(table, names, rows, given, _repeat(table, days)), names
    if guess is None and "region_column" not in form.given:
        return np.ones(len(rows), dtype=bool)
    name = form.choose("region_column", names, guess)
    is_filtered = form.roles.get(table.columns[name]) == "filter"
    form.roles[table.columns[name]], form.nouns["region"] = "region", table.subjects[name]
    cells, renamed = spellings.unify(table, name, rows, days, adding=True)
    if usual := renamed.get(given):  # the user's own spelling names the place
        cells = cells.rewritten(lambda text: given if text == usual else text)
        renamed = {old: given if new == usual else new for old, new in renamed.items() if old != given} | {usual: given}
    regions, form.regions = sorted(filter(None, cells.texts), key=words.folded), (rows, cells.codes, cells.texts)
    form.given |= {"region": _meant(given, regions, renamed)} if given else {}
    options, is_clear = regions + ([] if len(regions) == 1 else [ALL]), days is None or is_filtered or len(regions) < 2
    question = Fact("which-rows", column=name, things=Fact(table.subjects[name], count=len(regions)), names=regions)
    region = form.choose("region", options, options[-1] if is_clear else None, question)
    if others := [old for old, new in renamed.items() if new == region]:
        form.note("respelt", few=others, text=region)
    form.note("unlabelled", count=0 if region == ALL else (~cells.where(bool)).sum(), column=name)
    return cells.where(lambda text: region in (text, ALL))


def _meant(given: str, names: list[str], renamed: dict[str, str]) -> str:
    wanted = spellings.key(given)
    alike = {renamed.get(name, name) for name in (*names, *renamed) if wanted and spellings.key(name) == wanted}
    return match(given, names) or (alike.pop() if len(alike) == 1 else ALL if given.lower() == "all" else given)


def _ranked(table: Table, besides: list[str]) -> list[str]:
    """Places first: the patient's own, those that differ before a constant one, names before codes, wide to narrow."""

    def rank(name: str) -> tuple[bool, bool, bool, bool, int]:
        size, is_code = words.place_rank(name), words.CODE.within(name) or name in table.numeric
        return size is None, words.ELSEWHERE.within(name), len(table.sample(name)) < 2, is_code, size or 0

    return sorted((name for name in table.labels if name not in besides), key=rank)


def _region_column(table: Table, names: list[str], rows: Indices, region: str, repeated: bool) -> str | None:
    """The likeliest that has the chosen region in it. Where patients have been is not where they were reported."""
    places = [name for name in names if words.is_place(name) and name not in table.numeric]
    visited, wanted = list(filter(words.ELSEWHERE.within, places[1:])), spellings.key(region)
    for name in (name for name in names if region not in ("", ALL) and name not in visited):
        texts = table.cells(name, rows).texts
        if region in texts or (wanted and wanted in map(spellings.key, texts[: spellings.MOST_NAMES])):
            return name
    is_of_people = bool(table.records) and not places and table.has_ages_or_sexes
    return next(iter(names if (repeated and not is_of_people) or region else places), None)
