"""The public functions that read a file of reported counts."""

import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from model_core import limits
from model_core.data import reader
from model_core.data.form import Choices, Reading
from model_core.errors import InputError, quoted, unknown

File = str | os.PathLike[str]


class OpenChoice(InputError):
    """A problem that one choice could settle."""

    def __init__(
        self, problem: str, choice: str, options: list[str], previews: Mapping[str, str] | None = None
    ) -> None:
        self.problem, self.choice, self.options, self.previews = problem, choice, options, previews or {}
        super().__init__(self.advice(f"the argument {choice}"))

    def advice(self, name: str) -> str:
        if self.choice == "first_date":
            said = f"Give it with {name}."
        elif not self.options:
            said = f"Leave out {name}."
        else:
            few = f": {' or '.join(map(quoted, self.options))}" if len(self.options) <= 4 else ""
            said = f"Choose with {name}{few}."
        previews = (f"\n  {quoted(answer)}: {preview}" for answer, preview in self.previews.items())
        return f"{self.problem} {said}{''.join(previews)}"


def doubts(reading: Reading) -> list[OpenChoice]:
    """The close calls that took their default."""
    return [OpenChoice(doubt, choice, list(reading.options[choice])) for choice, doubt in reading.doubts.items()]


def read(
    path: File,
    *,
    column: str | None = None,
    region: str | None = None,
    sheet: str | None = None,
    kind: str | None = None,
    dates: str | None = None,
    **choices: str | None,
) -> pd.DataFrame:
    """`date` and `value`, oldest first, as reported. `attrs` holds the choices in force, the `label`, the `notes`,
    any `warnings` of close calls, and a `summary` by which to check the reading.

    Further choices are `date_column`, `region_column`, `measure`, `part`, `decimal`, `weeks`, `dated`, `encoding`,
    `first_date` and `restarts`.
    """
    return as_frame(read_file(path, column=column, region=region, sheet=sheet, kind=kind, dates=dates, **choices))


def as_frame(reading: Reading) -> pd.DataFrame:
    assert reading.series
    frame = pd.DataFrame({"date": reading.series.dates, "value": reading.series.values})
    frame = frame.astype({"date": "datetime64[s]"})
    if (frame["value"] % 1 == 0).all() and frame["value"].abs().max() < 2**53:
        frame = frame.astype({"value": "int64"})
    frame.attrs = {"label": reading.series.label, "notes": reading.notes, "summary": reading.summary}
    frame.attrs["warnings"] = tuple(map(str, doubts(reading)))
    frame.attrs.update((name, value) for name, value in reading.choices if value)
    return frame


def read_file(path: File, **choices: str | None) -> Reading:
    """A reading that has a series. Any problem is raised."""
    for name in choices.keys() - Choices.model_fields.keys():
        raise InputError(unknown("a choice of the reader", name, Choices.model_fields))
    given = {name: str(value).encode(errors="replace").decode() for name, value in choices.items() if value is not None}
    reading = reader.read(_content(path), Choices(**given))
    if reading.asks:
        raise OpenChoice(reading.problem, reading.asks, list(reading.options.get(reading.asks, ())), reading.previews)
    if reading.problem:
        raise InputError(reading.problem)
    return reading


def _content(path: File) -> bytes:
    try:
        with Path(path).expanduser().open("rb") as file:
            reader.check_size(os.fstat(file.fileno()).st_size)
            return file.read(limits.DATA_FILE_BYTES + 1)  # a pipe has no size to check first
    except OSError as error:
        raise InputError(f"The file {quoted(path)} cannot be opened: {error.strerror}.") from None
