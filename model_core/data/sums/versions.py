"""Reports that were revised, of which only the latest counts."""

import re

import numpy as np
import pandas as pd

from model_core.data import words
from model_core.data.form import LOWEST_ROW, NO_VERSIONS, Form, Question
from model_core.data.grid import Indices, Mask
from model_core.data.periods import calendars
from model_core.data.tables.date_columns import mostly
from model_core.data.tables.table import Table


def choose(table: Table, form: Form) -> list[str]:
    """The column of versions, which is never guessed, and those that change with it, such as a report's status."""
    dated = [name for name in reversed(table.calendars) if name in table.columns and len(table.calendars) > 1]
    likely = [*filter(words.VERSION.within, table.columns), *dated[:3], LOWEST_ROW, NO_VERSIONS]
    form.likely["version_column"], form.options["version_column"] = likely, [*likely, *table.columns]
    if "version_column" not in form.given:
        return []
    chosen = form.choose("version_column", form.options["version_column"], None)
    if chosen in table.columns:
        form.roles[table.columns[chosen]] = "version"
    return [] if chosen == NO_VERSIONS else [chosen, *(n for n in table.labels if _tells_of_the_report(table, n))]


def _tells_of_the_report(table: Table, name: str) -> bool:
    return words.ENTERED.within(name) or any(map(words.PROVISIONAL.within, table.sample(name)))


def latest(table: Table, rows: Indices, reports: Indices, form: Form) -> Mask:
    """Which rows hold the latest version of their report. `reports` has the same number for the rows of one."""
    if (name := form.made.get("version_column", NO_VERSIONS)) == NO_VERSIONS:
        return np.ones(len(rows), dtype=bool)
    ranks = pd.Series(np.arange(len(rows)) if name == LOWEST_ROW else _ranks(table, name, rows, form))
    is_latest: Mask = (ranks == ranks.groupby(reports).transform("max")).to_numpy()
    form.note("earlier-versions", count=(~is_latest).sum())
    return is_latest


def _ranks(table: Table, name: str, rows: Indices, form: Form) -> Indices:
    """Dates, or else numbers such as 2 or v10, in rising order."""
    if not mostly(table.sample(name), re.compile(r"\d").search):
        raise Question("version_column", "unordered-versions", column=name)
    cells, calendar = table.cells(name, rows), calendars.Calendar(name, ())
    days = np.zeros(len(cells.texts), dtype=np.intp)
    if mostly(table.sample(name), calendar.meanings):
        days[cells.codes] = calendars.resolve(calendar, cells, table.grid.places(rows), table.context, form).lasts
    keys = [(days[code], *_numbers_in(text)) for code, text in enumerate(cells.texts)]
    return np.argsort(sorted(range(len(keys)), key=keys.__getitem__))[cells.codes]


def _numbers_in(text: str) -> list[float]:
    """With the hour on a clock of 24."""
    if clock := re.search(r"(\d\d?)(:[\d:]+) ?([ap])\.? ?m", text.lower()):
        text = f"{int(clock[1]) % 12 + 12 * (clock[3] == 'p')}{clock[2]}"
    return [float(digits) for digits in re.findall(r"\d+", text)]
