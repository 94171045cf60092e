"""The reported series that a tab has loaded, and those that came with its scenario. The server keeps neither."""

from contextlib import suppress
from datetime import date
from itertools import pairwise

import numpy as np
from pydantic import ValidationError

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts.series import Dots
from epiheed.dashboard.components.state import State
from epiheed.words import formatting
from epiheed.words.reading.names import of_series
from epiheed.words.templates import say
from model_core.analysis.outcomes import count_of, is_daily, is_total, is_weekly
from model_core.fitting import stored_reports
from model_core.fitting.defaults import default_output, outputs_for
from model_core.fitting.following.weeks import FEW_DAYS, Spans
from model_core.fitting.records import Observed
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.scenario.timeline import ONE_DAY

SERIES = "data."
"""The beginning of the key under which each is kept."""
LEAST_SHARE = 1e-6
_BEYOND_ANY_FILE = 1e30


class Kept(Observed):
    model: str = ""
    """The one for which the output was chosen. Cases are admissions in one model, and cases in another."""


def observed(state: State) -> dict[str, Observed]:
    """The series to fit, by slot: those that were loaded, or else the scenario's own."""
    return loaded(state) or own(state, state.scenario.declaration)


def own(state: State, model: Model) -> dict[str, Observed]:
    """The weekly reports of the scenario's fit, as outputs of this model."""
    every = (stored_reports.as_observed(one, state.scenario) for one in state.reports)
    kept = (Kept(**dict(one), model=state.scenario.declaration.name) for one in every)
    return {f"own-{number}": _for_model(one, model) for number, one in enumerate(kept, 1)}


def loaded(state: State) -> dict[str, Observed]:
    found = {}
    for key in sorted(key for key in state.kept if key.startswith(SERIES)):
        with suppress(ValidationError):  # the Fit page lists it as unreadable
            kept = Kept.model_validate_json(state.kept[key])
            if LEAST_SHARE <= kept.fraction <= 1 and max(map(abs, kept.series.values)) < _BEYOND_ANY_FILE:
                found[key.removeprefix(SERIES)] = _for_model(kept, state.scenario.declaration)
    return found


def _for_model(kept: Kept, model: Model) -> Observed:
    """An output that was chosen for another model gives way to the usual one, which the Fit page shows."""
    suits = kept.model in ("", model.name) and kept.output in outputs_for(model, kept.series.kind)
    output = kept.output if suits else default_output(model, kept.series)
    return Observed(series=kept.series, output=output, fraction=kept.fraction, read_with=kept.read_with)


def behind_the_answer(state: State) -> list[Observed]:
    """An answer is never set beside reports that have taken the place of its own.

    The loaded ones may be daily, so they come first if the answer was made from them.
    """
    if staleness.is_made_from(state, staleness.REPORTS) and (found := loaded(state)):
        return list(found.values())
    if state.reports or staleness.REPORTS in staleness.changed(state):
        return list(own(state, state.scenario.declaration).values())
    return list(loaded(state).values())


def dots(state: State, series: str) -> list[Dots]:
    """Whatever reports can be drawn on a chart of this series, within the run."""
    drawn: list[Dots] = []
    for kept in behind_the_answer(state):
        if converted := as_series(kept, series, state.scenario.today):
            inside = [i for i, day in enumerate(converted[0]) if state.scenario.start <= day <= state.scenario.end]
            name = f"{_name(kept, series)} ({of_series(kept.series.label)[:30]})" if drawn else _name(kept, series)
            if inside:
                drawn.append(Dots(name, [converted[0][i] for i in inside], converted[1][inside], bool(drawn)))
    return drawn


def as_series(observed: Observed, series: str, today: date | None = None) -> tuple[list[date], Array] | None:
    """Totals as daily or weekly counts or the reverse, scaled up from the reported share.

    None if they count something else. Weeks are counted from `today`.
    """
    observed = observed.without_strays
    dates, kind = list(observed.series.dates), observed.series.kind
    values = np.array(observed.series.values) / observed.fraction
    if kind == "current":
        return (dates, values) if series == observed.output else None
    if count_of(series) != count_of(observed.output):
        return None
    if is_weekly(series):
        weeks = Spans.of(observed.series).in_weeks(today)
        weeks = weeks[weeks.days >= FEW_DAYS]
        return list(map(date.fromordinal, weeks.ends)), 7 * weeks.counts / weeks.days / observed.fraction
    if is_total(series):
        return dates, values if kind == "cumulative" else values.cumsum()
    days = np.diff([day.toordinal() for day in dates])
    return dates[1:], (np.diff(values) if kind == "cumulative" else values[1:]) / days


def _name(kept: Observed, series: str) -> str:
    """By what the dots show, which need not be what the file's column held."""
    is_daily_file = all(later - earlier == ONE_DAY for earlier, later in pairwise(kept.series.dates))
    name = say("Reported so far") if is_total(series) else say("Reported")
    if is_daily(series):
        name = say("Reported each day") if is_daily_file else say("Reported, as a daily average")
    return name if kept.fraction == 1 else f"{name} ÷ {formatting.general(kept.fraction)}"
