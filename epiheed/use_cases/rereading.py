"""Read a newer file as the last one was read, so that no question is asked twice."""

from __future__ import annotations

from collections.abc import Mapping

from epiheed.use_cases.reading import Reading, asking_if_new, read
from epiheed.words.reading.said import said
from model_core.data.form import Answer, Choices
from model_core.facts import Fact
from model_core.fitting.defaults import seems_to_count

_OF_THE_ROWS = ("region", "measure", "where")
"""Remembered answers that say whose counts are meant, and so hold whatever the file's layout."""
_OF_THE_COLUMN = ("column", "sum", "rows", "kind", "covers", "restarts", "blanks")
_OPPOSITES = {"cases": "deaths", "deaths": "cases"}


def read_newer(
    content: bytes, wanted: Mapping[str, Choices], given: Choices, *, interactive: bool = False
) -> dict[str, Reading]:
    """The first series that is wanted, or the question about it; and any of the others that the file has too.

    What is `given` overrides what was remembered. For the others, that is all of it but the choice of a column.
    """
    (first, choices), *others = wanted.items()
    found = {first: _read_again(content, first, choices, given, interactive)}
    shared = Choices.model_validate({k: v for k, v in given.answers.items() if k not in _OF_THE_COLUMN})
    for name, choices in others if found[first].series else ():
        reading = _read_again(content, name, choices, shared, interactive=False)
        if reading.series and all(reading.choices != other.choices for other in found.values()):
            found[name] = reading
    return found


def _read_again(content: bytes, counted: str, earlier: Choices, given: Choices, interactive: bool) -> Reading:
    """A remembered answer that this file has no place for is dropped. One for another region is, as `update` asks."""

    def reading() -> Reading:
        return read(content, Choices.model_validate({**kept, **given.answers}), interactive=interactive)

    is_other_column = (given.column or given.sum) and (given.column, given.sum) != (earlier.column, earlier.sum)
    kept = _without(earlier.answers, *(_OF_THE_COLUMN if is_other_column else ()), "part" if given.region else "")
    found, notes = reading(), list[str]()
    while (field := found.asks) in kept.keys() - given.answers.keys() and _may_go(found):
        outdated = set(_OF_THE_COLUMN) - {"rows"} if field in ("column", "sum") else {str(field)}
        kept, notes = _without(kept, *outdated), [said(Fact("read-afresh"))]
        found = reading()
    if not {"column", "sum"} & {*kept, *given.answers}:
        if (column := _column_of(found, counted)) and column != found.choices.column:
            kept["column"] = column
            found = reading()
        if found.series and _OPPOSITES.get(counted, "") == seems_to_count(found.choices.column or found.series.label):
            problem = said(Fact("counts-others", column=found.choices.column, noun=counted))
            return found.model_copy(update={"series": None, "asks": "column", "problem": problem})
    if found.could_be_new and earlier.kind:
        kept["kind"] = earlier.kind
        found = reading()
    if (
        (series := found.series) and len(series.dates) == 1 and kept.get("dated") == "first"
    ):  # which one row cannot show
        found = found.model_copy(update={"series": series.model_copy(update={"dated": "first"})})
    in_force = Choices.model_validate(kept | found.choices.answers)  # a short file has no need of some
    found = found.model_copy(update={"choices": in_force, "notes": (*notes, *found.notes)})
    return asking_if_new(found) if interactive else found


def _without(answers: Mapping[str, Answer], *fields: str) -> dict[str, Answer]:
    return {field: answer for field, answer in answers.items() if field not in fields}


def _may_go(found: Reading) -> bool:
    return len(found.options["region"]) < 2 if found.asks == "region" else found.asks not in _OF_THE_ROWS


def _column_of(found: Reading, counted: str) -> str | None:
    """The one whose heading says that it counts this, unless the reader has a choice among several."""
    named = {name: seems_to_count(name) for name in found.options.get("column", ()) if not name.startswith("(")}
    columns = [name for name, counts in named.items() if counts == counted]
    if found.choices.column in columns or (len(columns) > 1 and counted != "deaths"):
        return None
    return next(iter(columns), None)
