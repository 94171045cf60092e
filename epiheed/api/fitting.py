"""The public functions that fit a scenario to reported counts, and run on from them."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, get_args

import pandas as pd
from pydantic import ValidationError

from epiheed.api.progress import Progress, in_words
from epiheed.api.reading import Conditions, File, read_file, warnings_of
from epiheed.use_cases import fitting
from epiheed.use_cases.reading import Reading
from epiheed.words import sentences
from epiheed.words.templates import Sentence
from epiheed.words.warnings import all_worded, worded
from model_core import typed
from model_core.analysis import judgement
from model_core.data.form import Choices
from model_core.data.series import Series
from model_core.errors import InputError, unknown
from model_core.fields import problems_of
from model_core.fitting import defaults, projection
from model_core.fitting.records import Observed, Request, Result
from model_core.fitting.reports import kind_of
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import FOLLOW, PROJECTED_WEEKS, Method
from model_core.scenario.sources import Source, load

Data = pd.DataFrame | Series | Reading
_OWN_POPULATION = Sentence("The population, {population}, is taken from the file.", population="{:,}".format)


class _NotNamed(str):
    """A default that can be told from the same method when it is named."""


OWN_METHOD = _NotNamed("least-squares")
"""Stands for the model's own method. One that declares how follows the reports, and others use least squares."""


class WordedFit(Result):
    """Programs get its warnings and notes as sentences."""

    warnings: tuple[str, ...]  # type: ignore[assignment]
    notes: tuple[str, ...] = ()  # type: ignore[assignment]


def fit(
    scenario: Source,
    data: File | Data | Sequence[Data],
    *,
    column: str | Sequence[str] | None = None,
    to: str | Sequence[str] | None = None,
    free: str | Sequence[str] | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    fraction: float | Sequence[float] | None = None,
    method: str | None = OWN_METHOD,
    since: date | str | None = None,
    until: date | str | None = None,
    seed: int = 1,
    track_record: bool = False,
    progress: Progress = lambda done, doing: None,
    **choices: Conditions | None,
) -> WordedFit:
    """The fitted `scenario`, with its `method`, `estimates`, `rmse`, `warnings` and `backtests`.

    `data` is a file, read with `column` and the other choices of `read`, or else one or more tables of `date` and
    `value`. With several series, `to` and `fraction` have an entry for each. Reports after `until` score the fit.

    On the outbreak model, or with a `today`, the baseline alone is fitted, and the scenario gets `today` and `fit`.
    With `method="follow"`, any model follows the latest reports and takes its dates from them. The outbreak model does
    so unless a `method`, `free` or `bounds` is given. With `track_record`, that fit is also made at earlier dates.
    A disease whose population has not been set takes that of the file, if it has one.
    """
    given, named = load(scenario), None if method is OWN_METHOD else method
    if named not in (None, *get_args(Method)):
        raise InputError(unknown("a method", named, get_args(Method)))
    try:
        if isinstance(data, str | os.PathLike):
            read = readings(data, column, to, **choices)
            cautions = [caution for reading in read for caution in warnings_of(reading)]
        else:
            tables, cautions = [data] if isinstance(data, Data) else list(data), []
            check_no_choices(column, choices)
            outputs = _one_each("output", to, len(tables))
            read = [as_read(*pair, choices.get("kind")) for pair in zip(tables, outputs, strict=True)]
        given, told = _in_the_files_place(given, read)
        each = zip(read, _one_each("output", to, len(read)), _one_each("fraction", fraction, len(read)), strict=True)
        observed = tuple(
            Observed(
                series=one.series,
                output=output or defaults.default_output(given.declaration, one.series),
                fraction=1.0 if part is None else part,
                read_with=one.to_remember,
            )
            for one, output, part in each
            if one.series
        )
        if not observed:
            raise InputError("Give at least one series to fit.")
        request = Request.model_validate(
            {
                "scenario": given.to_dict(),
                "observed": observed,
                "method": named,
                "free": None if free is None else _names(free),
                "bounds": {_name(name): pair for name, pair in (bounds or {}).items()},
                "since": day_of(since),
                "until": day_of(until),
                "seed": seed,
                "track_record": track_record,
            }
        )
    except ValidationError as error:
        raise InputError(*problems_of(error)[:1]) from None
    chosen, obstacle = fitting.method_for(given, observed, request.method, has_free=free is not None or bool(bounds))
    if track_record and chosen != FOLLOW:
        reason = f"{worded(obstacle)} " if obstacle else ""
        raise InputError(f"{reason}Only a fit that follows the reports has a track record.")
    result = fitting.fit(request, in_words(progress))
    said = {"warnings": (*all_worded(result.warnings), *cautions), "notes": (*told, *all_worded(result.notes))}
    return WordedFit(**dict(result) | said)


def _in_the_files_place(given: Scenario, read: Sequence[Reading]) -> tuple[Scenario, list[str]]:
    """A disease whose population is still a placeholder takes the file's, and the name of its place."""
    found, preset = next((one for one in read if one.population), None), PRESETS.get(given.preset or "")
    is_placeholder = (
        preset and preset.is_disease and given.population == preset.scenario["population"] and not given.fit
    )
    if not (found and found.population and preset and is_placeholder):
        return given, []
    if found.place and given.name == preset.name:
        given = given.replace(name=sentences.name_in(given, found.place))
    return edits.with_population(given, found.population), [_OWN_POPULATION(population=found.population)]


def project(scenario: Source, weeks: int = PROJECTED_WEEKS) -> pd.DataFrame:
    """The reports to expect of a fitted scenario in each week after today: `date`, `output`, `quantile`, `value`."""
    given = load(scenario)
    projections = projection.project(given, weeks)
    rows = [
        (day, one.output, level, value)
        for one in projections
        for day, values in zip(one.dates, one.quantiles().tolist(), strict=True)
        for level, value in zip(projection.LEVELS, values, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["date", "output", "quantile", "value"]).astype({"date": "datetime64[s]"})
    frame.attrs["warnings"] = all_worded(judgement.of_projection(given, projections[0].dates[-1]))
    return frame


def readings(
    file: File, column: str | Sequence[str] | None, to: str | Sequence[str] | None, **choices: object
) -> list[Reading]:
    """A reading for each column. One that stands for a current number is read as such, unless `kind` is given."""
    columns: Sequence[str | None] = [column] if isinstance(column, str) else column or [None]
    found = []
    for name, output in zip(columns, _one_each("output", to, len(columns)), strict=True):
        kind = choices.get("kind") or ("current" if output and kind_of(output) == "current" else None)
        found.append(read_file(file, **{**choices, "column": name, "kind": kind}))
    return found


def _one_each(what: str, given: object, count: int) -> Sequence[Any]:
    if given is None:
        return [None] * count
    items = given if isinstance(given, list | tuple) else [given]
    if len(items) != count:
        raise InputError(f"Give one {what} for each series, in the same order: {count}, not {len(items)}.")
    return items


def check_no_choices(column: object, choices: Mapping[str, object]) -> None:
    if column or any(value for name, value in choices.items() if name != "kind"):
        raise InputError("column and the other choices of read apply to a file, not to a table.")


def as_read(table: Data, output: str | None, kind: object) -> Reading:
    """A table from `read` says in its `attrs` how it was read."""
    if isinstance(table, Reading):
        return table
    if isinstance(table, Series):
        return Reading(series=table)
    if not (isinstance(table, pd.DataFrame) and {"date", "value"} <= set(table.columns)):
        raise InputError("A table of reports needs the columns date and value, as read gives them.")
    kind = kind or table.attrs.get("kind") or (output and kind_of(output))
    if not kind:
        raise InputError("Say what the table holds, with kind or with to.")
    series = {
        "label": table.attrs.get("label", "value"),
        "kind": kind,
        "dated": table.attrs.get("dated", "last"),
        "dates": [day_of(day) for day in table["date"]],
        "values": table["value"].tolist(),
    }
    answers = {name: table.attrs.get(name) for name in Choices.model_fields if "summary" in table.attrs}
    place = {name: table.attrs.get(name) for name in ("place", "population") if "summary" in table.attrs}
    return Reading.model_validate({"series": Series.model_validate(series), "choices": answers, **place})


def day_of(given: date | str | None) -> date | None:
    return None if given is None else typed.calendar_date(str(given).removesuffix(" 00:00:00"))


def _names(free: str | Sequence[str]) -> list[str]:
    """Commas part the names in a text, so there `scale.A+B` is one factor on both."""
    return [_name(name) for name in (free.split(",") if isinstance(free, str) else free)]


def _name(text: str) -> str:
    return str(text).strip().replace("+", ",")
