"""CSV as every command and download writes it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from model_core import digits

if TYPE_CHECKING:
    import pandas as pd


def as_text(cell: object) -> object:
    """Keeps a spreadsheet from running users' text as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _in_full(number: Any) -> str:
    return digits.exact(number)


def to_csv(frame: pd.DataFrame) -> str:
    """Numbers in full, dates as 2020-04-28, and an empty cell where there is no value."""
    safe = frame.copy()
    for column in frame.select_dtypes(exclude=["number", "datetime", "bool"]):
        safe[column] = frame[column].map(as_text)
    header = [str(as_text(column)) for column in frame]
    return safe.to_csv(index=False, header=header, lineterminator="\n", date_format="%Y-%m-%d", float_format=_in_full)
