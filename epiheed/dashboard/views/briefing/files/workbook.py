"""Tables as an Excel workbook. Each cell is written by its type, so no text becomes a formula, link or number."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from itertools import chain, count
from numbers import Real
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from epiheed.words.templates import say

_NAME_CHARACTERS = 28
_EXCEL_FIRST_DAY = (1900, 3)


class Heading(tuple[str, ...]):
    """A row that heads a table further down a sheet."""


@dataclass(frozen=True)
class Sheet:
    name: str
    head: Sequence[str]
    rows: Sequence[Sequence[object]]


def workbook(sheets: Iterable[Sheet]) -> bytes:
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        styles = {
            "head": book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1}),
            "text": book.add_format({"text_wrap": True, "valign": "top"}),
            "date": book.add_format({"num_format": "yyyy-mm-dd", "align": "left", "valign": "top"}),
            "large": book.add_format({"num_format": "#,##0", "valign": "top"}),
            "small": book.add_format({"valign": "top"}),
        }
        for sheet in sheets:
            page = book.add_worksheet(_sheet_name(sheet.name, taken=book.sheetnames))
            page.freeze_panes(1, 1)
            for column, title in enumerate(sheet.head):
                page.write_string(0, column, title, styles["head"])
                texts = [len(cell) for cells in sheet.rows if isinstance(cell := cells[column], str)]
                page.set_column(column, column, min(max([14, *texts]) + 2, 80))
            for row, cells in enumerate(sheet.rows, 1):
                look = styles | {"text": styles["head"]} if isinstance(cells, Heading) else styles
                for column, cell in enumerate(cells):
                    _write(page, row, column, cell, look)
    return file.getvalue()


def _sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """One that Excel allows. It counts in UTF-16, where an emoji is two, and keeps the name History for itself."""
    printable = "".join(char if char.isprintable() or char == "\xa0" else " " for char in wanted)
    allowed = re.sub(r"\xa0?[][:*?/\\']", "", printable).strip()
    name = allowed.encode("utf-16-le")[: 2 * _NAME_CHARACTERS].decode("utf-16-le", "ignore").strip()
    unusable = {"", "history", *map(str.lower, taken)}
    candidates = chain([name], (f"{name} {number}".strip() for number in count(2)))
    return next(candidate for candidate in candidates if candidate.lower() not in unusable)


def _write(page: Any, row: int, column: int, cell: object, styles: dict[str, Any]) -> None:
    if cell is None or cell != cell or cell == "":
        return
    if isinstance(cell, date) and (cell.year, cell.month) >= _EXCEL_FIRST_DAY:
        page.write_datetime(row, column, date(cell.year, cell.month, cell.day), styles["date"])
    elif isinstance(cell, bool):
        page.write_boolean(row, column, cell, styles["small"])
    elif isinstance(cell, Real) and math.isfinite(cell):
        page.write_number(row, column, float(cell), styles["large" if abs(float(cell)) >= 1000 else "small"])
    else:
        text = say("unlimited") if isinstance(cell, Real) else str(cell)[:10] if isinstance(cell, date) else str(cell)
        if text.startswith("<r>") and text.endswith("</r>"):  # which XlsxWriter would take for its own markup
            text += " "
        page.write_string(row, column, text, styles["text"])
