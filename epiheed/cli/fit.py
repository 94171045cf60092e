"""`epiheed fit`, `epiheed update` and `epiheed project`."""

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

import typer

import epiheed
from epiheed.cli import read
from epiheed.cli.flags import Asked, on_a_scenario, spans
from epiheed.cli.output import show, show_json
from epiheed.cli.status import show_progress, tell, warn
from epiheed.words import formatting
from epiheed.words.formatting import quoted
from model_core import typed
from model_core.errors import InputError

if TYPE_CHECKING:
    from epiheed.api.fitting import WordedFit
    from model_core.fitting.records import Tested

Columns = Annotated[list[str] | None, typer.Option(help="The column of counts; repeat it to fit several series.")]
Outputs = Annotated[
    list[str] | None,
    typer.Option(metavar="OUTPUT", help="What each column stands for: cumulative_deaths, in_hospital and so on."),
]
Free = Annotated[
    str | None,
    typer.Option(metavar="A,B", help="NAME, NAME@PHASE, scale.NAME or initial.NAME; by default a few that suit."),
]
Bounds = Annotated[
    list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help="A free parameter's bounds; may be repeated.")
]
_METHODS = "follow (usual for a model that declares how), least-squares (usual for the others) or negative-binomial."
Method = Annotated[str, typer.Option(help=_METHODS, show_default=False)]
Fractions = Annotated[list[str] | None, typer.Option(metavar="SHARE", help="The part that each column reports.")]


@on_a_scenario
@read.reading_a_file
def fit(
    context: typer.Context,
    choices: dict[str, Any],
    asked: Asked,
    file: read.DataFile,
    column: Columns = None,
    to: Outputs = None,
    free: Free = None,
    bounds: Bounds = None,
    fraction: Fractions = None,
    method: Method = "least-squares",
    since: Annotated[str | None, typer.Option(metavar="DATE", help="The first date to fit.")] = None,
    until: Annotated[str | None, typer.Option(metavar="DATE", help="The last; later reports score the fit.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1, help="The same seed gives the same fit.")] = 1,
    track_record: Annotated[
        bool, typer.Option("--track-record", help="Also fit at earlier dates, and compare.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="The whole result, with the fitted scenario.")] = False,
) -> None:
    """Calibrate a scenario to reported counts."""
    import pandas as pd

    from epiheed.api import fitting
    from epiheed.use_cases.fitting import sets_out_to_follow

    source = context.get_parameter_source("method")
    named = None if source and source.name == "DEFAULT" else method
    follows = sets_out_to_follow(epiheed.load(asked.scenario), named, has_free=free is not None or bool(bounds))
    given, later = _to_fit(asked, follows)
    if "today" in later:
        until = str(min(later["today"], typed.calendar_date(until) if until else date.max))
    with read.naming_flags():
        readings = fitting.readings(file, column, to or None, **choices)
    for reading in readings:
        read.tell_reading(reading)
    if asked.population:
        readings = [reading.model_copy(update={"population": None}) for reading in readings]
    result = fitting.fit(
        given,
        readings,
        to=to or None,
        free=free,
        bounds=spans("--bounds", bounds),
        fraction=[typed.stored_share(text) for text in fraction] if fraction else None,
        method=named,
        track_record=track_record,
        since=since,
        until=until,
        seed=seed,
        progress=show_progress,
    )
    if later:
        result = result.model_copy(update={"scenario": epiheed.load(result.scenario).replace(**later).to_dict()})
    _tell(result)
    if as_json:
        show_json(result.model_dump(mode="json"))
    else:
        rows = [(name, found.value, found.low, found.high) for name, found in result.estimates.items()]
        show(pd.DataFrame(rows, columns=["parameter", "value", "low", "high"]))


@read.reading_a_file
def update(
    choices: dict[str, Any],
    scenario: Annotated[str, typer.Argument(metavar="SCENARIO", help="A fitted scenario's file, or its link.")],
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="The newer file. Deaths may be in a second.")],
    column: Columns = None,
    today: Annotated[str | None, typer.Option(metavar="DATE", help="By default the day of the last report.")] = None,
    confirm: Annotated[bool, typer.Option("--confirm", help="Use reports that were asked about.")] = False,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True,
) -> None:
    """Move a fitted scenario on to newer reports. It prints what fit --json does."""
    from epiheed.api import updating
    from epiheed.use_cases.updating import Doubt

    asked = Asked(scenario, today=today)
    given = replace(asked, today=None).loaded()
    with read.naming_flags():
        readings = updating.readings(given, files, column, **choices)
    for reading in readings.values():
        read.tell_reading(reading)
    try:
        result = updating.moved_on(given, readings, asked.dates().get("today"), confirm, show_progress)
    except Doubt as doubt:
        raise InputError(f"{doubt} {updating.CONFIRM(name='--confirm')}") from None
    _tell(result)
    show_json(result.model_dump(mode="json"))


def _tell(result: "WordedFit") -> None:
    from epiheed.words import fits as fit_words
    from epiheed.words.warnings import all_worded
    from model_core.analysis.judgement import setting

    for (label, output), after, before in zip(result.series, result.rmse_by_series, result.rmse_before, strict=True):
        errors = f"RMSE {formatting.significant(after, 4)}, from {formatting.significant(before, 4)}"
        tell(f"Fitted {quoted(label)} to {output}: {errors}")
    fitted = epiheed.load(result.scenario)
    if fitted.fit:
        dates = formatting.dates(fitted.fit.first, fitted.fit.last)
        today = formatting.day(fitted.today or fitted.fit.last)
        tell(f"The fitted reports run {dates}, and today is {today}.")
    tell(fit_words.method(result.method), result.implies)
    for trial in result.track_record:
        tell(_in_words(trial))
    if verdict := fit_words.track_record(fitted):
        tell(verdict)
    judged = all_worded(setting.warnings(fitted, fitted.declaration.key_figures))
    verdicts = (test.verdict for test in result.backtests if test)
    for message in dict.fromkeys((*result.warnings, *judged, *result.notes, *verdicts)):
        warn(message)


@on_a_scenario
def project(asked: Asked, weeks: Annotated[int, typer.Option(min=1, help="Beyond 4, it is a scenario.")] = 4) -> None:
    """The reports to expect of a fitted scenario: quantiles for each week after today."""
    show(epiheed.project(asked.loaded(), weeks))


def _in_words(trial: "Tested") -> str:
    said, low, high = map(formatting.people, (trial.value, trial.low, trial.high))
    repeated, reported = formatting.people(trial.repeated), formatting.people(trial.reported, 15)
    return (
        f"On {formatting.day(trial.today)} it said {said} ({low} to {high}) for the next four weeks. "
        f"Repeating the last week said {repeated}, and {reported} were reported."
    )


def _to_fit(asked: Asked, follows: bool) -> tuple["epiheed.Scenario", dict[str, date]]:
    """A disease takes its start from the reports, so `--today` and `--end` must wait until it has."""
    from model_core.fitting.recent import has_placeholder_dates

    if follows and asked.start:
        warn(
            "--start is not used where the reports are followed, as they give the dates. Use --since, or name a method."
        )
    if follows or (asked.start is None and has_placeholder_dates(epiheed.load(asked.scenario))):
        return replace(asked, today=None, end=None).loaded(uses_first_cases=False), replace(asked, start=None).dates()
    return asked.loaded(), {}
