"""The public function that moves a fitted scenario on to newer reports."""

import os
from collections.abc import Sequence
from datetime import date

from pydantic import ValidationError

from epiheed.api import fitting, reading
from epiheed.api.fitting import Data, WordedFit
from epiheed.api.progress import Progress, in_words
from epiheed.api.reading import Conditions, File
from epiheed.use_cases import rereading, updating
from epiheed.use_cases.reading import Reading
from epiheed.words.templates import Sentence
from epiheed.words.warnings import all_worded
from model_core.data.form import Choices
from model_core.errors import InputError
from model_core.fields import problems_of
from model_core.scenario import Scenario
from model_core.scenario.sources import Source, load

CONFIRM = Sentence("To go on all the same, give {name}.")
_TOO_MANY = Sentence("The fit has {count} series, so it takes no more columns or tables than that.")
_NOTHING = Sentence("Give the newer file.")


def update(
    scenario: Source,
    data: File | Data | Sequence[File] | Sequence[Data],
    *,
    today: date | str | None = None,
    confirm: bool = False,
    column: str | Sequence[str] | None = None,
    progress: Progress = lambda done, doing: None,
    **choices: Conditions | None,
) -> WordedFit:
    """As `fit`, for a `scenario` that was fitted to earlier reports. Its campaigns and all else stay as they are.

    `data` is the newer file, which is read as the last one was unless `column` or the other choices of `read` say
    otherwise. Deaths may come from a second file. Tables of `date` and `value` do too, with the deaths last.
    `today` moves to the last report, or to this date, and the end moves by as many days.

    Reports that are no newer, seem to be another place's or leave a gap are refused, unless you `confirm` them.
    The first `notes` say how the last projection did, which counts were revised, and why the answer moved.
    """
    given = load(scenario)
    found = readings(given, data, column, **choices)
    try:
        return moved_on(given, found, fitting.day_of(today), confirm, progress)
    except updating.Doubt as doubt:
        raise InputError(f"{doubt} {CONFIRM(name='confirm=True')}") from None


def moved_on(
    given: Scenario, found: updating.Readings, today: date | None, confirm: bool, progress: Progress
) -> WordedFit:
    updated = updating.update(given, found, today, confirm=confirm, progress=in_words(progress))
    cautions = (caution for one in found.values() for caution in reading.warnings_of(one))
    warnings, notes = all_worded(updated.result.warnings), all_worded(updated.result.notes)
    return WordedFit(**dict(updated.result) | {"warnings": (*warnings, *cautions), "notes": (*updated.told, *notes)})


def readings(
    given: Scenario,
    data: File | Data | Sequence[File] | Sequence[Data],
    column: str | Sequence[str] | None,
    **choices: object,
) -> dict[str, Reading]:
    """A later file is searched only for the series that those before it lack."""
    wanted, found = updating.remembered(given), dict[str, Reading]()
    sources = [data] if isinstance(data, str | os.PathLike | Data) else list(data)
    columns = [column] if isinstance(column, str) else list(column or ())
    if not sources:
        raise InputError(_NOTHING())
    if max(len(sources), len(columns)) > len(wanted):
        raise InputError(_TOO_MANY(count=len(wanted)))
    named = dict(zip(wanted, columns, strict=False))
    for source in sources:
        if not (lacking := {name: answers for name, answers in wanted.items() if name not in found}):
            break
        first, *others = lacking
        if not isinstance(source, str | os.PathLike):
            fitting.check_no_choices(column, choices)
            found[first] = _as_table(given, first, source, choices.get("kind"))
            continue
        lacking |= {name: _for_column(lacking[name], named[name]) for name in others if name in named}
        own = reading.as_choices(**choices, column=named.get(first))
        found |= rereading.read_newer(reading.content_of(source), lacking, own)
        reading.answered(found[first])
    return found


def _for_column(answers: Choices, column: str) -> Choices:
    return (
        answers
        if answers.column == column
        else answers.model_copy(update={"column": column, "sum": None, "kind": None})
    )


def _as_table(given: Scenario, counted: str, table: Data, kind: object) -> Reading:
    try:
        return fitting.as_read(table, updating.series_of(given)[counted].output, kind)
    except ValidationError as error:
        raise InputError(*problems_of(error)[:1]) from None
