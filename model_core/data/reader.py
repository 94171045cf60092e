"""Takes a file through the six steps, to one series. Nothing of the file is stored or logged."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from model_core import limits
from model_core.data.cells.text import read_text
from model_core.data.cells.workbook import is_workbook
from model_core.data.form import DATE_COLUMNS, Form, Question
from model_core.data.grid import Grid
from model_core.data.meaning import beside, coverage, kinds
from model_core.data.selection import layouts
from model_core.data.series import Series
from model_core.data.tables import sheets
from model_core.data.tables.table import Table
from model_core.errors import InputError
from model_core.facts import Fact


@dataclass(frozen=True)
class Found:
    series: Series
    rows_used: int
    disagreement: Fact | None
    place: str | None
    population: int | None


def check_size(size: int) -> None:
    if size > limits.DATA_FILE_BYTES:
        raise InputError(Fact("files.too-large", most=limits.DATA_FILE_BYTES // 2**20))


def cells_of(content: bytes, form: Form) -> Grid:
    """The slow part of a reading. Only the sheet and the encoding change what it gives."""
    check_size(len(content))
    return sheets.choose(content, form) if is_workbook(content) else read_text(content, form)


def series_in(table: Table, form: Form) -> Found:
    table = layouts.as_pointed(table, form)
    totals, made = layouts.extract(table, form), form.made
    days, values = totals.days, totals.values
    if not len(days):
        raise Question("column", "no-counts")
    if len(days) > limits.OBSERVATIONS:
        raise Question("where", "too-many-dates", count=len(days), most=limits.OBSERVATIONS)
    is_across = made["column"] == DATE_COLUMNS
    heading = made.get("measure", made.get("sheet", "")) if is_across else f"{made['column']} {made.get('measure', '')}"
    is_kind_open, is_coverage_open = "kind" not in form.given, "covers" not in form.given
    kind = kinds.choose(heading.strip(), totals, form, seems_new=beside.has_running_total(table, made["column"]))
    if kind != "new":
        form.note("patchy", count=totals.patchy.sum())
        days, values = days[~totals.patchy], values[~totals.patchy]
    elif made["rows"] == "counts":
        days, values = coverage.counted_once(heading.strip(), totals, form)
    if not len(days):
        raise Question("part", "all-patchy")
    if kind == "cumulative":
        values = kinds.with_restarts(heading, days, values, totals.restarts[~totals.patchy], form)
    dates = tuple(map(date.fromordinal, days.tolist()))
    if len(falls := np.flatnonzero((np.diff(values, prepend=0) if kind == "cumulative" else values) < 0)):
        form.note("negative" if kind == "current" else "corrections", count=len(falls), day=dates[falls[0]])
    begun = coverage.begun(table, totals, days, kind, form, may_guess=is_coverage_open)
    placed = {"dated": "first", "period": begun} if begun else {}
    series = Series(label=_label(form), kind=kind, dates=dates, values=(values + 0.0).tolist(), **placed)
    if is_kind_open and kinds.could_be_new(series) and values[:-1].any():
        form.note("could-be-new", number=values.sum())
    form.account_for_unused()
    used = int(np.count_nonzero(np.bincount(totals.entry_rows[np.isin(totals.entry_days, days)])))
    disagreement = beside.disagreement(table, totals, kind, form)
    return Found(series, used, disagreement, beside.place(form), beside.population(table, totals, form))


def counted(form: Form) -> list[str]:
    """What is counted, in the file's words. A measure says it all, but a disease could have cases or deaths."""
    says_all = form.name("measure") and "measure" not in form.nouns
    return [text for text in ("" if says_all else form.name("column"), form.name("measure")) if text]


def _label(form: Form) -> str:
    pieces = ("Cases" if form.made["rows"] == "cases" else "", *counted(form), form.name("region"), form.name("part"))
    return ", ".join(filter(None, pieces))[: limits.NAME_CHARACTERS] or "Reported counts"
