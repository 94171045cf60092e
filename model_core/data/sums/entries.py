"""From the chosen cells of a table to one number a date."""

import numpy as np

from model_core.data import counts, words
from model_core.data.decisions import Decisions
from model_core.data.grid import Indices
from model_core.data.periods.calendars import Spans
from model_core.data.sums import repeats
from model_core.data.sums.totals import Entries, Totals, combine
from model_core.data.tables import spellings
from model_core.data.tables.table import Table, letters
from model_core.errors import quoted


def totals(table: Table, rows: Indices, columns: Indices, days: Indices, spans: Spans, decisions: Decisions) -> Totals:
    """Each entry is the cell at a row and a column, which is dated by a day and covers a span."""
    cells = table.grid.cells(rows, columns)
    keep = ~repeats.holding_shorter_periods(spans, cells.where(counts.is_number), decisions)
    rows, columns, days, spans, cells = rows[keep], columns[keep], days[keep], spans[keep], cells.take(keep)

    def place(index: int) -> str:
        j = int(columns[index])
        return f"{table.row_name(rows[index])}, column {quoted(table.headings[j]) if table.headings[j] else letters(j)}"

    def others() -> list[str]:
        beside = [*(table.columns[name] for name in table.numeric if name not in table.labels), *table.wide[-20:]]
        return [text for j in beside for text in table.sample(j)]

    values = counts.resolve(cells, place, others, table.separator, decisions)
    labels, sources = {}, {}
    if np.unique(days).size < days.size:
        names = (name for name in table.labels if name != decisions.made["column"])
        reported = np.where(np.isnan(values), -np.arange(len(days)), days)  # a blank is beside no other row
        labels = {name: spellings.unify(table, name, rows, reported)[0] for name in names}
        sources = {name: table.cells(name, rows) for name in table.columns if words.SOURCE.within(name)}
    return combine(Entries(days, spans.lengths, values, rows, labels, sources, table.subjects, place), decisions)
