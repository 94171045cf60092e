"""From bytes to rows, for Excel and OpenDocument workbooks."""

import io
import json
import sys
import time
import zipfile
from concurrent.futures import Future, ThreadPoolExecutor, wait
from subprocess import PIPE

import psutil

from model_core import limits, processes
from model_core.data.cells import sheet_process
from model_core.data.grid import Grid
from model_core.errors import InputError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS = limits.WORKBOOK_UNPACKED_BYTES // 32
"""The library spends 32 bytes on every cell of a sheet's rectangle, filled or not."""
_SECONDS = 180
_DAMAGED = "The workbook is damaged or cut short. Open it in a spreadsheet program and save it again, or as CSV."
_TOO_LARGE = (
    f"A sheet is too large: it may span {_CELLS:,} cells, empty ones included. "
    "Delete stray cells far from the table, or save the table as CSV."
)
_REFUSALS = {
    sheet_process.TOO_LARGE: _TOO_LARGE,
    sheet_process.LOCKED: "The workbook is protected by a password. Save a copy without one.",
    sheet_process.ODD_TIME: "A cell is formatted as a time, but is far too large for one. Save the workbook as .xlsx.",
}


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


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


def read_sheet(content: bytes, index: int) -> tuple[list[str], Grid]:
    """The names of all the sheets, and the cells of one."""
    if content.startswith(_ZIP):
        _check_archive(content)
    command = [sys.executable, "-P", sheet_process.__file__, str(index), str(_CELLS)]
    with ThreadPoolExecutor(1) as pool, psutil.Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE) as reader:
        exchange = pool.submit(reader.communicate, content)
        try:
            _hold_to_limits(reader, exchange)
        finally:
            if not exchange.done():
                processes.kill(reader)
            output, errors = exchange.result()
    if reader.returncode:
        raise InputError(_TOO_LARGE if b"memory" in errors.lower() else _REFUSALS.get(reader.returncode, _DAMAGED))
    lines = map(json.loads, io.BytesIO(output))
    return next(lines), Grid.of(lines)


def _hold_to_limits(reader: psutil.Process, exchange: Future[tuple[bytes, bytes]]) -> None:
    """Waits for the reader to finish. Its memory is watched from here, since only Linux lets it cap its own."""
    deadline = time.monotonic() + _SECONDS
    while not wait([exchange], timeout=0.05).done:
        if processes.memory(reader) > sheet_process.MEMORY_BYTES:
            raise InputError(_TOO_LARGE)
        if time.monotonic() > deadline:
            raise InputError("The workbook takes too long to open. Save the sheet that you need as CSV.")
