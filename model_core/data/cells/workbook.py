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
from model_core.facts import Fact

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELLS = limits.WORKBOOK_UNPACKED_BYTES // 32
"""The library spends 32 bytes on every cell of a sheet's rectangle, filled or not."""
_SECONDS = 180
_DAMAGED, _TOO_LARGE = Fact("files.damaged-workbook"), Fact("files.large-sheet", most=_CELLS)
_REFUSALS = {
    sheet_process.TOO_LARGE: _TOO_LARGE,
    sheet_process.LOCKED: Fact("files.locked"),
    sheet_process.ODD_TIME: Fact("files.odd-time"),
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
        raise InputError(Fact("files.large-workbook", size=size / 2**20, most=limits.WORKBOOK_UNPACKED_BYTES // 2**20))
    if not any(member.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for member in members):
        raise InputError(Fact("files.no-workbook"))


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
            raise InputError(Fact("files.slow-workbook"))
