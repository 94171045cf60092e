"""A command's result, on standard output. It is written whole, or the command fails."""

from __future__ import annotations

import errno
import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from epiheed.cli import status
from epiheed.words import formatting
from model_core import spreadsheets
from model_core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


def show(frame: pd.DataFrame) -> None:
    """CSV in full for a program; a rounded table, wrapped to the window, for a person. Its warnings come first."""
    for warning in frame.attrs.get("warnings", ()):
        status.warn(warning)
    if _is_for_a_person():
        width = shutil.get_terminal_size().columns
        show_text(frame.to_string(index=False, na_rep="", line_width=width, float_format=_rounded))
    else:
        _write(spreadsheets.to_csv(frame).encode())


def show_json(result: object) -> None:
    show_text(json.dumps(result, indent=2))


def show_text(text: str) -> None:
    if _is_for_a_person():
        status.end()
        print(text, flush=True)
    else:
        _write(f"{text}\n".replace("\n", os.linesep).encode())


def _is_for_a_person() -> bool:
    if sys.stdout is None:
        raise InputError("The result cannot be written, as standard output is closed.")
    return sys.stdout.isatty()


def _write(content: bytes) -> None:
    status.end()
    rest = memoryview(content)
    try:
        while rest:  # under PYTHONUNBUFFERED, a write takes what there is room for and raises no error
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        _give_up(error)


@contextmanager
def explaining_a_full_disk() -> Iterator[None]:
    """For what Typer writes itself: the help."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        _give_up(error)


def _give_up(error: OSError) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would fail again as it exits
    # A reader such as `head` closes the pipe when it has seen enough. Windows reports that as the second.
    if error.errno not in (errno.EPIPE, errno.EINVAL):
        raise InputError(f"The result was not written whole: {error.strerror}.") from None


def show_evidence(frame: pd.DataFrame) -> None:
    """Its sentences are too long for columns, so a person gets a short paragraph a result."""
    if not _is_for_a_person():
        show(frame)
        return
    width = max(shutil.get_terminal_size().columns, 40)
    lines, tallies = [], []
    for paper, rows in frame.groupby("paper", sort=False):
        lines.append(f"{paper}\n")
        for _, figure, printed, computed, verdict, reason in rows.itertuples(index=False):
            values = [_rounded(value) if isinstance(value, int | float) else value for value in (printed, computed)]
            outcome = f"Printed {values[0]}" + (f", computed {values[1]}" if values[1] else "")
            for lead, text in ((verdict, figure), ("", f"{outcome}. {reason}")):
                lines.append(textwrap.fill(text, width, initial_indent=lead.ljust(18), subsequent_indent=" " * 18))
        lines.append("")
        tallies.append(f"{paper}: {(rows.verdict == 'reproduced').sum()} of {len(rows)} reproduced")
    show_text("\n".join([*lines, *tallies]))


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else formatting.significant(value, 5)
