"""Reads every region of a table with the same answers, in a time that grows only with its rows."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np

from model_core import limits, progress
from model_core.data import reader, words
from model_core.data.form import ALL, CASE_ROWS, Form, Question
from model_core.data.reader import Found
from model_core.data.tables.table import Table
from model_core.errors import InputError
from model_core.facts import Fact

_OF_THE_FILE = ("unreadable", "decimal", "blanks", "version_column")
"""A question on one of these is put to the user, though only one region raises it."""
_VOTERS, _DISSENT = 40, 0.25
"""The counts are no running total if this part of the regions show that theirs is none. Those that rise show little."""


@dataclass(frozen=True)
class Regions:
    """The regions are the values of a column, or else the columns themselves."""

    field: str
    """The answer that chooses one: `region` or `column`."""
    tables: dict[str, Table]
    """For each, the table with its own rows or its own column alone."""

    def reading(self, name: str, blank: Form) -> Form:
        form = deepcopy(blank)
        form.given[self.field] = name
        return form

    @property
    def fullest(self) -> str:
        return max(self.tables, key=lambda name: (not words.EVERYTHING.are(name), len(self.tables[name].rows)))


def regions_in(table: Table, blank: Form) -> Regions | None:
    """None if it has no regions, or another question comes before the region's."""
    with suppress(Question):
        reader.series_in(table, form := deepcopy(blank))
    if form.regions and (names := [name for name in form.options["region"] if name != ALL]):
        _check_count(len(names))
        rows, codes, texts = form.regions
        order, ends = np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()
        by_name = dict(zip(texts, np.split(np.searchsorted(table.rows, rows[order]), ends[:-1]), strict=True))
        return Regions("region", {name: table.only(by_name[name]) for name in names})
    columns = list(dict.fromkeys(name for name in form.likely.get("column", ()) if name != ALL))
    has_labels = table.wide or any(table.sample(name)[1:] for name in table.labels)
    if ALL not in form.options.get("column", ()) or has_labels or CASE_ROWS in columns:
        return None
    _check_count(len(columns))
    every = frozenset(table.columns[name] for name in columns)
    return Regions("column", {name: replace(table, unseen=every - {table.columns[name]}) for name in columns})


def _check_count(count: int) -> None:
    if count > limits.DISTRICTS:
        raise InputError(Fact("files.too-many-regions", count=count, most=limits.DISTRICTS))


def kind_of(regions: Regions, blank: Form) -> str | None:
    """What the regions' counts are, by the guess at each of some. None if none of those can be read."""
    names = list(regions.tables)
    votes = Counter[str]()
    for name in names[:: -(-len(names) // _VOTERS)]:
        form = regions.reading(name, blank)
        form.interactive = False
        try:
            series = reader.series_in(regions.tables[name], form).series
        except Question:
            continue
        votes[series.kind] += any(series.values)
    others = votes - Counter(cumulative=votes["cumulative"])
    is_total = others.total() < _DISSENT * votes.total()
    return "cumulative" if is_total else max(others, key=others.__getitem__, default=None)


def each_read(regions: Regions, settled: Form) -> Iterator[tuple[str, Found | Question, Form]]:
    """A region that cannot be read comes with the question about it."""
    for name, table in progress.through(regions.tables.items(), Fact("districts.reading")):
        form = regions.reading(name, settled)
        try:
            yield name, reader.series_in(table, form), form
        except Question as question:
            yield name, question, form


def is_of_the_file(question: Question) -> bool:
    return question.asks in _OF_THE_FILE
