"""What Fit finds: what was read, and the scenario beside it, fitted or as it stands."""

from dataclasses import dataclass, replace
from datetime import date

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.charts import reported, run_charts, track_record
from epiheed.dashboard.components.panel import cautions, uncertain
from epiheed.dashboard.components.results import Card, Chart, Finding, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.fit import charts
from epiheed.dashboard.views.fit.charts import Shown
from epiheed.dashboard.views.fit.keys import JOB, SINCE, evidence_of, last_result, until
from epiheed.words import fits as fit_words
from epiheed.words.warnings import all_worded
from model_core.analysis import outcomes
from model_core.analysis.judgement import fits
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
            cards += _of_followed(state, found.scenario)
        elif result or overlaps(state.scenario, found):
            cards += charts.beside_reports(found)
    except InputError as error:
        warnings.append(warning("reports-not-drawn", reason=str(error)))
    if result:
        cards += charts.backtests(result) if is_followed else [charts.estimates(result), *charts.backtests(result)]
    finding = charts.finding(result) if result else Finding("Check what was read, then fit the scenario to it.")
    notes = {"fit-notes": " ".join([fit_words.method(result.method), *all_worded(result.notes)]) if result else ""}
    return Fitting(finding, warnings, cards=cards, notes=notes, shown=found)


def _of_followed(state: State, fitted: Scenario) -> list[Card]:
    """Where the reports go next, how fast it spread, and how well the fit has done. All are of the baseline."""
    assert fitted.fit
    state = replace(state, scenario=fitted.baseline, view={uncertain.ON.name: "1"})
    weekly = [f"weekly_{outcomes.count_of(matched.output)}" for matched in fitted.fit.series]
    pair = uncertain.paired(state, [*weekly, outcomes.R_T], ())

    def chart(id: str, series: str, shown: Scenario) -> Chart:
        _, curve = run_charts.against_baseline(state.run, state.baseline, series, pair)
        rows = slice(shown.days + 1)
        bands = [replace(band, low=band.low[rows], high=band.high[rows]) for band in curve.bands]
        curve = replace(curve, name="Fitted", values=curve.values[rows], bands=bands, follows=False)
        return run_charts.series_chart(id, [curve], shown, series, dots=reported.dots(state, series))

    fans = [chart(f"fit-{number}", series, state.scenario) for number, series in enumerate(weekly, 1)]
    spread = chart("fit-spread", outcomes.R_T, state.scenario.model_copy(update={"end": fitted.fit.last}))
    note = f"Above 1 the outbreak grows. {fits.implied(state.baseline, fitted.fit.last).in_words}"
    spread = replace(spread, title="Reproduction number over the fitted weeks", note=note)
    return [*fans, spread, *filter(None, [track_record.table(state)])]


def shown(state: State) -> Shown | None:
    """The last fit if it is of the data now loaded, or else the scenario as it stands."""
    if not (observed := list(reported.observed(state).values())):
        return None
    result = last_result(state) if JOB.record(state).question == staleness.digest(evidence_of(state)) else None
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
