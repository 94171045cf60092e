"""What Fit finds: what was read, and the scenario beside it, fitted or as it stands."""

from dataclasses import dataclass, replace
from datetime import date

from epiheed.dashboard.components.charts import reported
from epiheed.dashboard.components.panel import cautions
from epiheed.dashboard.components.results import Card, Finding, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui import background
from epiheed.dashboard.views.fit import charts, followed
from epiheed.dashboard.views.fit.charts import Shown
from epiheed.dashboard.views.fit.keys import JOB, SINCE, evidence_of, last_result, until
from epiheed.words import fits as fit_words
from epiheed.words.warnings import all_worded
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.warning import warning


@dataclass(frozen=True)
class Fitting(Results):
    shown: Shown | None = None
    """None until some data is loaded."""


def results(state: State) -> Fitting:
    """The model beside the reports, followed by a chart of each series as it was read."""
    found = against_reports(state)
    read = [charts.as_read(slot, observed.series) for slot, observed in reported.observed(state).items()]
    return replace(found, cards=[*found.cards, *read])


def against_reports(state: State) -> Fitting:
    if (found := shown(state)) is None:
        return Fitting(
            Finding("Load reported counts to see how well this scenario matches them, and to fit it to them."),
            cautions.of_setting(state),
        )
    result, cards = found.result, list[Card]()
    warnings = list(result.warnings) if result else cautions.of_setting(state)
    is_followed = bool(result and found.scenario.walk)
    try:
        if is_followed:
            cards += followed.cards(state, found.scenario)
        elif result or overlaps(state.scenario, found):
            cards += charts.beside_reports(found)
    except InputError as error:
        warnings.append(warning("reports-not-drawn", reason=str(error)))
    if result:
        cards += charts.backtests(result) if is_followed else [charts.estimates(result), *charts.backtests(result)]
    finding = charts.finding(result) if result else Finding("Check what was read, then fit the scenario to it.")
    notes = {"fit-notes": " ".join([fit_words.method(result.method), *all_worded(result.notes)]) if result else ""}
    return Fitting(finding, warnings, cards=cards, notes=notes, shown=found)


def shown(state: State) -> Shown | None:
    """The last fit if it is of the data now loaded, or else the scenario as it stands."""
    if not (observed := list(reported.observed(state).values())):
        return None
    result = last_result(state) if JOB.record(state).question == background.digest(evidence_of(state)) else None
    scenario = Scenario.from_dict(result.scenario) if result else state.scenario
    if scenario.today:  # reports far beyond the run would dwarf those that were fitted
        observed = [one.until(scenario.end) for one in observed]
    return Shown(scenario, observed, state[SINCE], until(state), result)


def first_case(found: Shown) -> date:
    series = found.observed[0].series
    return next((day for day, value in zip(series.dates, series.values, strict=True) if value), series.dates[0])


def overlaps(scenario: Scenario, found: Shown) -> bool:
    """Whether the reports are from the scenario's own time."""
    return scenario.start <= found.observed[0].series.dates[-1] and first_case(found) <= scenario.end
