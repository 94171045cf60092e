"""The public functions that read a file of reported counts."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from epiheed.use_cases import reading
from epiheed.use_cases.reading import Reading
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence
from model_core import limits
from model_core.data import reader
from model_core.data.form import CASE_ROWS, Answer, Choices
from model_core.errors import InputError, unknown

File = str | os.PathLike[str]
Names = str | Sequence[str]
Conditions = Names | Mapping[str, object]

_GIVE, _CHANGE, _LEAVE_OUT = Sentence("Give it with {name}."), Sentence("Change {name}."), Sentence("Leave out {name}.")
_CHOOSE, _CHOOSE_FROM = Sentence("Choose with {name}."), Sentence("Choose with {name}: {options}.")
_OR_CASES, _ARGUMENT = Sentence("If each row is one case, give {name} “cases”."), Sentence("the argument {name}")


class OpenChoice(InputError):
    """A problem that one choice gets past."""

    def __init__(
        self, problem: str, choice: str, options: list[str], previews: Mapping[str, str] | None = None
    ) -> None:
        self.problem, self.choice, self.options, self.previews = problem, choice, options, previews or {}
        super().__init__(self.advice(lambda choice: _ARGUMENT(name=choice)))

    def advice(self, named: Callable[[str], str]) -> str:
        """`named` gives the flag or the argument for a choice."""
        said = _CHOOSE_FROM if len(self.options) <= 4 else _CHOOSE
        said = {"first_date": _GIVE, "where": _CHANGE, "sum": _CHANGE}.get(
            self.choice, said if self.options else _LEAVE_OUT
        )
        sentences = [self.problem, said(name=named(self.choice), options=" or ".join(map(quoted, self.options[:4])))]
        if CASE_ROWS in self.previews:
            sentences.append(_OR_CASES(name=named("rows")))
        return " ".join(sentences) + "".join(f"\n  {quoted(answer)}: {text}" for answer, text in self.previews.items())


def doubts(found: Reading) -> list[OpenChoice]:
    """The close calls that took their default."""
    return [OpenChoice(doubt, choice, list(found.options[choice])) for choice, doubt in found.doubts.items()]


def warnings_of(found: Reading) -> tuple[str, ...]:
    return (*map(str, doubts(found)), *filter(None, [found.disagreement]))


def read(
    path: File,
    *,
    column: str | None = None,
    region: str | None = None,
    sheet: str | None = None,
    kind: str | None = None,
    dates: str | None = None,
    rows: str | None = None,
    date_column: Names | None = None,
    sum: Names | None = None,
    covers: str | None = None,
    version_column: str | None = None,
    where: Conditions | None = None,
    **choices: str | None,
) -> pd.DataFrame:
    """`date` and `value`, oldest first, as reported. `attrs` holds the choices in force, the `label`, the `notes`,
    any `warnings`, a `summary` by which to check the reading, and the `place` and `population` if the file has them.

    `where` is like `"status=confirmed"`, a list of those, or `{"status": ["confirmed", "probable"]}`. Further choices
    are `region_column`, `measure`, `part`, `decimal`, `weeks`, `dated`, `encoding`, `first_date`, `restarts`, `blanks`
    and `unreadable`.
    """
    what = {"column": column, "sum": sum, "region": region, "where": where, "sheet": sheet, "rows": rows, "kind": kind}
    when = {"date_column": date_column, "dates": dates, "covers": covers, "version_column": version_column}
    return as_frame(read_file(path, **what, **when, **choices))


def as_frame(found: Reading) -> pd.DataFrame:
    assert found.series
    frame = pd.DataFrame({"date": found.series.dates, "value": found.series.values})
    frame = frame.astype({"date": "datetime64[s]"})
    if (frame["value"] % 1 == 0).all() and frame["value"].abs().max() < 2**53:
        frame = frame.astype({"value": "int64"})
    frame.attrs = {"label": found.series.label, "notes": found.notes, "summary": found.summary}
    frame.attrs["warnings"] = warnings_of(found)
    frame.attrs.update(found.choices.answers | found.model_dump(include={"place", "population"}, exclude_none=True))
    return frame


def read_file(path: File, **choices: object) -> Reading:
    """A reading that has a series. Any problem is raised."""
    given = as_choices(**choices)
    return answered(reading.read(content_of(path), given))


def as_choices(**choices: object) -> Choices:
    for name in choices.keys() - Choices.model_fields.keys():
        raise InputError(unknown("a choice of the reader", name, Choices.model_fields))
    return Choices.model_validate({name: _answer(name, value) for name, value in choices.items() if value is not None})


def answered(found: Reading) -> Reading:
    """Raises its question, if it has one."""
    if found.asks:
        raise OpenChoice(found.problem, found.asks, list(found.options.get(found.asks, ())), found.previews)
    return found


def _answer(name: str, value: object) -> Answer:
    if name == "where" and isinstance(value, Mapping):
        value = [f"{column}={one}" for column, wanted in value.items() for one in _each(wanted)]
    may_be_several = name in ("date_column", "sum", "where")
    texts = tuple(str(one).encode(errors="replace").decode() for one in (_each(value) if may_be_several else [value]))
    return texts[0] if len(texts) == 1 and name not in ("sum", "where") else texts


def _each(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def content_of(path: File) -> bytes:
    try:
        with Path(path).expanduser().open("rb") as file:
            reader.check_size(os.fstat(file.fileno()).st_size)
            return file.read(limits.DATA_FILE_BYTES + 1)  # a pipe has no size to check first
    except OSError as error:
        raise InputError(f"The file {quoted(path)} cannot be opened: {error.strerror}.") from None
