"""Results go to standard output, and everything else to standard error."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import textwrap
from typing import TYPE_CHECKING

from epiheed.words import formatting
from model_core import spreadsheets

if TYPE_CHECKING:
    import pandas as pd


def show(frame: pd.DataFrame) -> None:
    """CSV in full for a program; a rounded table, wrapped to the window, for a person. Its warnings come first."""
    for warning in frame.attrs.get("warnings", ()):
        warn(warning)
    if sys.stdout.isatty():
        width = shutil.get_terminal_size().columns
        print(frame.to_string(index=False, na_rep="", line_width=width, float_format=_rounded))
        return
    try:
        sys.stdout.buffer.write(spreadsheets.to_csv(frame).encode())
        sys.stdout.buffer.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports a closed pipe as the second
            raise
        # The reader, such as `head`, has seen enough. Python would flush again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def show_evidence(frame: pd.DataFrame) -> None:
    """Its sentences are too long for columns, so a person gets a short paragraph a result."""
    if not sys.stdout.isatty():
        show(frame)
        return
    width = max(shutil.get_terminal_size().columns, 40)
    tallies = []
    for paper, rows in frame.groupby("paper", sort=False):
        print(f"{paper}\n")
        for _, figure, printed, computed, verdict, reason in rows.itertuples(index=False):
            values = [_rounded(value) if isinstance(value, int | float) else value for value in (printed, computed)]
            outcome = f"Printed {values[0]}" + (f", computed {values[1]}" if values[1] else "")
            for lead, text in ((verdict, figure), ("", f"{outcome}. {reason}")):
                print(textwrap.fill(text, width, initial_indent=lead.ljust(18), subsequent_indent=" " * 18))
        print()
        tallies.append(f"{paper}: {(rows.verdict == 'reproduced').sum()} of {len(rows)} reproduced")
    print("\n".join(tallies))


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else formatting.significant(value, 5)


def warn(message: str) -> None:
    print(f"Note: {message}", file=sys.stderr)


def show_progress(done: float, doing: str) -> None:
    """One line that rewrites itself, and is wiped at the end. A log would only fill up with it."""
    if sys.stderr.isatty():
        line = f"{doing}: {done:.0%}" if done < 1 else ""
        print(f"\r{line:<40}\r", end="", file=sys.stderr, flush=True)
