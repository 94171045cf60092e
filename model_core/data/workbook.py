"""From bytes to rows, for Excel and OpenDocument workbooks."""

import io
import json
import subprocess
import sys
import zipfile

from model_core import limits
from model_core.data import sheet_process
from model_core.data.decisions import Decisions, Question, match
from model_core.data.grid import Grid
from model_core.data.table import Table, find_table
from model_core.errors import InputError, quoted

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS = limits.WORKBOOK_UNPACKED_BYTES // 32
"""The library spends 32 bytes on every cell of a sheet's rectangle, filled or not."""
_SECONDS = 180
_SHEETS_TRIED = 20
_DAMAGED = "The workbook is damaged or cut short. Open it in a spreadsheet program and save it again, or as CSV."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes, decisions: Decisions) -> Table:
    """The table on the chosen sheet, or on the first that has dates and the chosen column."""
    if content.startswith(_ZIP):
        _check_archive(content)
    names, first = _sheet(content, 0)

    def table_on(index: int) -> Table | None:
        return find_table(_sheet(content, index)[1] if index else first)

    if "sheet" in decisions.given:
        name = decisions.choose("sheet", names, None)
        if table := table_on(names.index(name)):
            return table
        raise Question(f"The sheet {quoted(name)} holds no table with dates. Choose another.", "sheet")
    wanted, found = decisions.given.get("column"), None
    for index, name in enumerate(names[:_SHEETS_TRIED]):
        if (table := table_on(index)) and (table.wide or table.calendars):
            fits = wanted is None or match(wanted, table.columns)
            if fits or not found:
                found = name, table
            if fits:
                break
    decisions.choose("sheet", names, found[0] if found else None, "No table with dates was found. Which sheet has it?")
    assert found
    return found[1]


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
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to open. Save the sheet that you need as CSV.") from None
    if done.returncode == sheet_process.LOCKED:
        raise InputError("The workbook is protected by a password. Save a copy without one.")
    if done.returncode == sheet_process.TOO_LARGE or b"memory" in done.stderr.lower():
        raise InputError(
            f"A sheet is too large: it may span {_CELLS:,} cells, empty ones included. "
            "Delete stray cells far from the table, or save the table as CSV."
        )
    if done.returncode:
        raise InputError(_DAMAGED)
    lines = map(json.loads, io.BytesIO(done.stdout))
    return next(lines), Grid(lines)
