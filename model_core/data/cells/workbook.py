"""From bytes to rows, for Excel and OpenDocument workbooks."""

import io
import json
import sys
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from subprocess import PIPE

import psutil

from model_core import limits, processes
from model_core.data.cells import sheet_process
from model_core.data.decisions import Decisions, Question, match, some
from model_core.data.grid import Grid
from model_core.data.tables import sheets
from model_core.data.tables.headings import find_table
from model_core.data.tables.table import Table
from model_core.errors import InputError, quoted

ALL_SHEETS = "(all)"
Tables = Callable[[str], Table | None]

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS = limits.WORKBOOK_UNPACKED_BYTES // 32
"""The library spends 32 bytes on every cell of a sheet's rectangle, filled or not."""
_SECONDS = 180
_SHEETS_TRIED, _SHEETS_JOINED = 20, 200
_DAMAGED = "The workbook is damaged or cut short. Open it in a spreadsheet program and save it again, or as CSV."
_TOO_LARGE = (
    f"A sheet is too large: it may span {_CELLS:,} cells, empty ones included. "
    "Delete stray cells far from the table, or save the table as CSV."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes, decisions: Decisions) -> Table:
    """The table on the chosen sheet, or on the first that has dates and the chosen column, with its continuations."""
    if content.startswith(_ZIP):
        _check_archive(content)
    names, first = _sheet(content, 0)

    @cache
    def table_on(name: str) -> Table | None:
        return find_table(first if name == names[0] else _sheet(content, names.index(name))[1])

    options = {name: name for name in names}
    given = decisions.given.get("sheet")
    if given is None or given == ALL_SHEETS or (given.lower() == "all" and not match("all", names)):
        found = _first_with_dates(names, table_on, decisions.given.get("column"))
        tables = _continuations(found, names, table_on, decisions) if found else {}
        if len(tables) > 1 and (whole := sheets.joined(tables)):
            decisions.given.pop("sheet", None)
            decisions.choose("sheet", {ALL_SHEETS: f"All {len(tables)} that follow on", **options}, ALL_SHEETS)
            others = [name for name in names if name not in tables]
            unread = f" Not read: {some(others, 4)}." if others else ""
            decisions.notes.append(f"Joined {len(tables)} sheets: {some(tables, 4)}.{unread}")
            return whole
        name = decisions.choose("sheet", options, found, "No table with dates was found. Which sheet has it?")
        if others := [other for other in names if other != name]:
            decisions.notes.append(f"The sheet {quoted(name)} is read, and not {some(others, 4)}.")
    else:
        name = decisions.choose("sheet", options, None)
        if len(sheets.family(name, names)) > 1:
            decisions.offer("sheet", {ALL_SHEETS: "All that follow on", **options})
    if (table := table_on(name)) and (table := sheets.joined({name: table})):
        return table
    raise Question(f"The sheet {quoted(name)} holds no table with dates. Choose another.", "sheet")


def _first_with_dates(names: list[str], table_on: Tables, column: str | None) -> str | None:
    """Whole dates go before bare years or weeks, which a summary or a list of contents may have."""
    ranks = {}
    for name in names[:_SHEETS_TRIED]:
        if (table := table_on(name)) and (table.wide or table.calendars):
            lacks_column = column is not None and not match(column, table.columns)
            ranks[name] = (lacks_column, table.lacks_years or table.has_only_years)
            if not any(ranks[name]):
                break
    return min(ranks, key=lambda name: ranks[name], default=None)


def _continuations(name: str, names: list[str], table_on: Tables, decisions: Decisions) -> dict[str, Table]:
    """The sheets that hold the same table for other dates, or nothing. One that cannot be opened is named."""
    tables = {}
    for other in sheets.family(name, names)[:_SHEETS_JOINED]:
        try:
            table = table_on(other)
        except InputError as error:
            decisions.notes.append(f"The sheet {quoted(other)} is left out. {error}")
            continue
        if table and (table.wide or table.calendars):
            tables[other] = table
        elif table:
            decisions.notes.append(f"The sheet {quoted(other)} is left out, as no dates were found on it.")
        if len(tables) == 2 and not sheets.continue_each_other(tables):
            return {}
    return tables if len(tables) > 1 and sheets.continue_each_other(tables) else {}


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise InputError(_DAMAGED) from None
    if (size := sum(member.file_size for member in members)) > limits.WORKBOOK_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {size / 2**20:,.0f} MiB; the limit is "
            f"{limits.WORKBOOK_UNPACKED_BYTES // 2**20} MiB. Save the sheet that you need as CSV."
        )
    if not any(member.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for member in members):
        raise InputError("This file is a zip archive or a document, and not a workbook. Give the table itself.")


def _sheet(content: bytes, index: int) -> tuple[list[str], Grid]:
    command = [sys.executable, "-P", sheet_process.__file__, str(index), str(_CELLS)]
    with ThreadPoolExecutor(1) as pool, psutil.Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE) as reader:
        exchange = pool.submit(reader.communicate, content)
        try:
            _hold_to_limits(reader, exchange)
        finally:
            if not exchange.done():
                processes.kill(reader)
            output, errors = exchange.result()
    if reader.returncode == sheet_process.LOCKED:
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    if reader.returncode == sheet_process.TOO_LARGE or b"memory" in errors.lower():
        raise InputError(_TOO_LARGE)
    if reader.returncode:
        raise InputError(_DAMAGED)
    lines = map(json.loads, io.BytesIO(output))
    return next(lines), Grid(lines)


def _hold_to_limits(reader: psutil.Process, exchange: Future[tuple[bytes, bytes]]) -> None:
    """Waits for the reader to finish. Its memory is watched from here, since only Linux lets it cap its own."""
    deadline = time.monotonic() + _SECONDS
    while not wait([exchange], timeout=0.05).done:
        if processes.memory(reader) > sheet_process.MEMORY_BYTES:
            raise InputError(_TOO_LARGE)
        if time.monotonic() > deadline:
            raise InputError("The workbook takes too long to open. Save the sheet that you need as CSV.")
