"""Reads one series from a file's bytes. Nothing of the file is stored or logged."""

from datetime import date
from typing import Literal

import numpy as np

from model_core import formatting, limits
from model_core.data import kinds, layouts, words
from model_core.data.decisions import Decisions, Question, counted
from model_core.data.selection import ALL_REGIONS
from model_core.data.series import KINDS, Choices, Kind, Reading, Series
from model_core.data.table import Table, find_table
from model_core.data.text import read_text
from model_core.data.totals import ALL_PARTS, Totals
from model_core.data.workbook import is_workbook, read_workbook
from model_core.errors import InputError

_UNDECIDED = Choices()
_DAYS_OF_WEEK = {"last": "The last day of its week", "first": "The first day of its week"}


def read(content: bytes, choices: Choices = _UNDECIDED) -> Reading:
    """What the choices leave open is proposed, or asked where it could mean two things.

    Raises InputError only for a file that no choice could make readable.
    """
    check_size(len(content))
    decisions = Decisions(choices)
    try:
        return decisions.answer(_series(layouts.extract(_table(content, decisions), decisions), decisions))
    except Question as question:
        return decisions.ask(question)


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


def _series(totals: Totals, decisions: Decisions) -> Series:
    if not len(totals.days):
        raise Question("These rows of the column hold no counts. Choose another column or region.", "column")
    if len(totals.days) > limits.OBSERVATIONS:
        span = formatting.dates(date.fromordinal(totals.days[0]), date.fromordinal(totals.days[-1]))
        raise Question(f"The series has {len(totals.days):,} dates ({span}); the limit is {limits.OBSERVATIONS:,}.")
    kind = _kind(totals, decisions)
    days, values = totals.days, totals.values
    if kind != "new" and totals.patchy.any():
        gaps = counted(int(totals.patchy.sum()), "date")
        decisions.notes.append(f"Left out {gaps} on which one of the parts to add up has no row.")
        days, values = days[~totals.patchy], values[~totals.patchy]
    if not len(days):
        raise Question("No date has a row for every part. Choose one part.", "part")
    dates = tuple(map(date.fromordinal, days.tolist()))
    falls = np.flatnonzero((np.diff(values, prepend=0) if kind == "cumulative" else values) < 0)
    if len(falls):
        what = counted(len(falls), "negative value" if kind == "current" else "downward correction")
        decisions.notes.append(f"Kept {what}, starting on {formatting.day(dates[falls[0]])}.")
    weekly = len(days) > 2 and np.diff(days).min() == 7 and not (np.diff(days) % 7).any()
    dated = _dated(decisions) if weekly and kind != "current" else "last"
    return Series(label=_label(decisions.made), kind=kind, dates=dates, values=(values + 0.0).tolist(), dated=dated)


def _dated(decisions: Decisions) -> Literal["last", "first"]:
    if "weeks" in decisions.made:  # numbered weeks are dated by their last day already
        return "last"
    proposal = "first" if words.WEEK_START.within(decisions.made.get("date_column", "")) else "last"
    if decisions.choose("dated", _DAYS_OF_WEEK, proposal) == "last":
        return "last"
    decisions.notes.append("Each date begins its week, so charts and fits place its count six days later.")
    return "first"


def _kind(totals: Totals, decisions: Decisions) -> Kind:
    made = decisions.made
    if given := decisions.given.get("kind"):
        decisions.given["kind"] = kinds.SYNONYMS.get(given.lower(), given)
    heading = f"{made['column']} {made.get('measure', '')}"
    if made["column"] == layouts.DATE_COLUMNS:
        heading = made.get("measure", made.get("sheet", ""))
    complete = totals.values[~totals.patchy] if (~totals.patchy).sum() > 2 else totals.values
    proposal = "new" if made["column"] == layouts.CASE_ROWS else kinds.propose(heading, complete)
    chosen = decisions.choose("kind", {str(kind): label for kind, label in KINDS.items()}, proposal)
    return next(kind for kind in KINDS if kind == chosen)


def _label(made: dict[str, str]) -> str:
    what = made.get("measure") or {layouts.CASE_ROWS: "Cases", layouts.DATE_COLUMNS: ""}.get(
        made["column"], made["column"]
    )
    pieces = (what, made.get("region"), made.get("part"))
    label = ", ".join(piece for piece in pieces if piece and piece not in (ALL_REGIONS, ALL_PARTS))
    return label[: limits.NAME_CHARACTERS] or "Reported counts"
