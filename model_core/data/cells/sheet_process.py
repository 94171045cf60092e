"""Prints one sheet of the workbook on standard input, as a line of JSON a row, after a line of the sheets' names.

It runs as a process of its own, with its memory capped. The workbook library lays out a sheet's whole
rectangle, and aborts if it cannot, so one far-off cell or one damaged byte would otherwise end the server.
"""

import contextlib
import io
import json
import re
import sys
from datetime import date
from typing import Any
from zipfile import BadZipFile, ZipFile

MEMORY_BYTES = 2 * 2**30
TOO_LARGE, LOCKED, ODD_TIME = 3, 4, 5


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # so 1.234 cannot pass for thousands
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def _sheet(content: bytes, index: int, most_cells: int) -> list[list[Any]]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        sys.exit(LOCKED)
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sorted(sheets, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)]
    sheet = workbook.get_sheet_by_name(names[index])
    bottom, right = sheet.end or (0, 0)
    if (bottom + 1) * (right + 1) > most_cells:
        sys.exit(TOO_LARGE)
    try:
        rows = sheet.to_python(skip_empty_area=False)
    except BaseException as error:  # the library's panics are no Exception
        if not (isinstance(error, OverflowError) or "out of bounds" in str(error)):
            raise
        return _sheet(_with_huge_numbers_plain(content), index, most_cells)
    for (top, left), (last, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : last + 1]:
                row[left] = "〃" if isinstance(rows[top][left], int | float) else rows[top][left]
    return [names, *rows]


def _with_huge_numbers_plain(content: bytes) -> bytes:
    """The library fails on a whole sheet if one of these is formatted as a time."""
    huge = re.compile(rb' s="\d+"(?=[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>-?(?:\d{9}|[\d.]+[eE]\+?\d))')
    mended, changed = io.BytesIO(), 0
    with contextlib.suppress(BadZipFile), ZipFile(io.BytesIO(content)) as old, ZipFile(mended, "w") as new:
        for name in old.namelist():
            part, count = huge.subn(b"", old.read(name))
            new.writestr(name, part)
            changed += count
    return mended.getvalue() if changed else sys.exit(ODD_TIME)


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS, or a tighter limit already
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    for row in _sheet(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])):
        print(json.dumps([as_text(cell) for cell in row]))
