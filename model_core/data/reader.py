"""Reads one series from a file's bytes. Nothing of the file is stored or logged."""

from copy import deepcopy
from datetime import date

import numpy as np

from model_core import formatting, limits
from model_core.data.cells.text import read_text
from model_core.data.cells.workbook import is_workbook, read_workbook
from model_core.data.decisions import Decisions, Question, counted
from model_core.data.form import Choices, Reading
from model_core.data.grid import Floats, Indices
from model_core.data.meaning import day_of_period, kinds, restarts, summary
from model_core.data.selection import layouts
from model_core.data.selection.count_columns import CASE_ROWS, DATE_COLUMNS
from model_core.data.series import KINDS, Kind, Series
from model_core.data.tables.headings import find_table
from model_core.data.tables.table import Table
from model_core.errors import InputError

_UNDECIDED = Choices()
_PREVIEWS, _PREVIEWED_CELLS = 6, 20_000_000
"""Each preview reads the table again, so a large table gets fewer."""


def read(content: bytes, choices: Choices = _UNDECIDED, *, interactive: bool = False) -> Reading:
    """What the choices leave open is proposed where one answer is clear, and otherwise asked.

    A close call that has a documented default is asked only if `interactive`; if not, it is among the `doubts`.
    Raises InputError only for a file that no choice could make readable.
    """
    check_size(len(content))
    decisions = Decisions(choices, interactive=interactive)
    try:
        table = _table(content, decisions)
    except Question as question:
        return decisions.ask(question)
    first_try = deepcopy(decisions)
    reading = _reading(table, first_try)
    if field := reading.asks:
        answers = first_try.candidates.get(field) or list(reading.options.get(field, ()))
        return reading.model_copy(update={"previews": _previews(table, decisions, field, answers)})
    return reading


def check_size(size: int) -> None:
    if size > limits.DATA_FILE_BYTES:
        raise InputError(
            f"The file is over the limit of {limits.DATA_FILE_BYTES // 2**20} MiB. "
            "Keep only the regions and columns that you need."
        )


def _table(content: bytes, decisions: Decisions) -> Table:
    if is_workbook(content):
        return read_workbook(content, decisions)
    grid, separator = read_text(content, decisions)
    if not grid.filled().any():
        raise InputError("The file is empty.")
    if (table := find_table(grid, separator)) is None:
        raise InputError("The file has no rows of dates and counts. Give a row for each date, like 2020-04-30,12.")
    decisions.refuse_unused("sheet")
    return table


def _previews(table: Table, decisions: Decisions, field: str, answers: list[str]) -> dict[str, str]:
    """What the first few answers would give. A long list of names is to be searched, and its first say nothing."""
    if field in ("region", "measure") and len(answers) > 2 * _PREVIEWS:
        return {}
    most = min(_PREVIEWS, max(2, _PREVIEWED_CELLS // (table.grid.height * table.grid.width)))
    previews = {}
    for answer in answers[:most]:
        trial = deepcopy(decisions)
        trial.interactive = False
        trial.given[field] = answer
        reading = _reading(table, trial)
        is_followed = reading.asks not in (None, field)
        previews[answer] = reading.summary or ("Another question follows." if is_followed else reading.problem)
    return previews


def _reading(table: Table, decisions: Decisions) -> Reading:
    try:
        return _answer(table, decisions)
    except Question as question:
        return decisions.ask(question)


def _answer(table: Table, decisions: Decisions) -> Reading:
    totals = layouts.extract(table, decisions)
    if not len(totals.days):
        raise Question("These rows of the column hold no counts. Choose another column or region.", "column")
    if len(totals.days) > limits.OBSERVATIONS:
        span = formatting.dates(date.fromordinal(totals.days[0]), date.fromordinal(totals.days[-1]))
        raise Question(f"The series has {len(totals.days):,} dates ({span}); the limit is {limits.OBSERVATIONS:,}.")
    is_kind_open = "kind" not in decisions.given
    complete = ~totals.patchy if (~totals.patchy).sum() > 2 else slice(None)
    kind = _kind(totals.days[complete], totals.values[complete], decisions)
    days, values = totals.days, totals.values
    if kind != "new" and totals.patchy.any():
        gaps = counted(int(totals.patchy.sum()), "date")
        decisions.notes.append(f"Left out {gaps} on which one of the parts to add up has no row.")
        days, values = days[~totals.patchy], values[~totals.patchy]
    if not len(days):
        raise Question("No date has a row for every part. Choose one part.", "part")
    if kind == "cumulative":
        values = restarts.settle(_heading(decisions), days, values, decisions)
    dates = tuple(map(date.fromordinal, days.tolist()))
    falls = np.flatnonzero((np.diff(values, prepend=0) if kind == "cumulative" else values) < 0)
    if len(falls):
        what = counted(len(falls), "negative value" if kind == "current" else "downward correction")
        decisions.notes.append(f"Kept {what}, starting on {formatting.day(dates[falls[0]])}.")
    if kind == "new" and max(totals.lengths) > 2 * min(totals.lengths) + 7:
        spread = f"from {min(totals.lengths):,} to {max(totals.lengths):,} days"
        decisions.notes.append(
            f"The periods differ in length, {spread}, so their counts cannot be compared as they are."
        )
    begun = day_of_period.begun(table, totals, days, kind, decisions)
    series = Series(
        label=summary.label(decisions),
        kind=kind,
        dates=dates,
        values=(values + 0.0).tolist(),
        dated="first" if begun else "last",
        period=begun or "week",
    )
    if is_kind_open and kinds.could_be_new(series) and values[:-1].any():
        added = formatting.significant(values.sum(), 12)
        decisions.notes.append(
            f"The numbers are taken for a running total as they rise. As new counts, they add up to {added}."
        )
    used = int(np.count_nonzero(np.bincount(totals.entry_rows[np.isin(totals.entry_days, days)])))
    return decisions.answer(series, summary.line(series, used, len(table.rows), decisions))


def _heading(decisions: Decisions) -> str:
    """All that the file says of what is counted."""
    made = decisions.made
    if made["column"] == DATE_COLUMNS:
        return made.get("measure", made.get("sheet", ""))
    return f"{made['column']} {made.get('measure', '')}"


def _kind(days: Indices, values: Floats, decisions: Decisions) -> Kind:
    if given := decisions.given.get("kind"):
        decisions.given["kind"] = kinds.SYNONYMS.get(given.lower(), given)
    proposal = "new" if decisions.made["column"] == CASE_ROWS else kinds.propose(_heading(decisions), days, values)
    chosen = decisions.choose("kind", {str(kind): label for kind, label in KINDS.items()}, proposal)
    return next(kind for kind in KINDS if kind == chosen)
