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
from epiheed.words.templates import say
from epiheed.words.warnings import all_worded
from model_core.analysis import outcomes
from model_core.analysis.judgement import fits
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.warning import warning


@dataclass(frozen=True)
class Fitting(Results):
    shown: Shown | None = None
    """None while there are no reports."""
    is_fitted: bool = False
    """Whether the cards show a fit: the last that was made here, or the scenario's own."""


def results(state: State) -> Fitting:
    """The model beside the reports, followed by a chart of each series as it was read."""
    found = against_reports(state)
    read = [charts.as_read(slot, observed.series) for slot, observed in reported.loaded(state).items()]
    return replace(found, cards=[*found.cards, *read])


def against_reports(state: State) -> Fitting:
    found = shown(state)
    if not (found and found.result) and _has_own_answer(state):
        return _of_own_fit(state, found)
    if found is None:
        return Fitting(
            Finding(say("Load reported counts to see how well this scenario matches them, and to fit it to them.")),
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
        warnings.append(warning("reports-not-drawn", reason=error.fact))
    if result:
        cards += [] if is_followed else [charts.estimates(found.scenario, result.estimates)]
        cards += charts.backtests(result)
    finding = Finding(say("Check what was read, then fit the scenario to it."))
    if result and found.scenario.fit:
        finding = charts.finding(found.scenario, len(result.warnings))
    notes = {"fit-notes": " ".join([fit_words.method(result.method), *all_worded(result.notes)]) if result else ""}
    return Fitting(finding, warnings, cards=cards, notes=notes, shown=found, is_fitted=bool(result))


def _has_own_answer(state: State) -> bool:
    """Whether the scenario's fit still holds, and no other reports have been loaded to set beside it."""
    is_about_others = reported.loaded(state) and not staleness.is_made_from(state, staleness.REPORTS)
    return bool(state.scenario.valid_fit) and not is_about_others


def _of_own_fit(state: State, found: Shown | None) -> Fitting:
    """From the scenario alone, as in a browser that has only its link."""
    scenario, fit, warnings = state.scenario, state.scenario.fit, cautions.of_setting(state)
    assert fit
    if scenario.walk:
        cards = _of_followed(state, scenario)
    else:
        cards = [charts.estimates(scenario, fit.estimates)]
        cards[:0] = charts.beside_reports(replace(found, scenario=scenario.baseline)) if found else []
    finding, notes = charts.finding(scenario, len(warnings)), {"fit-notes": fit_words.method(fit.method)}
    return Fitting(finding, warnings, cards=cards, notes=notes, shown=found, is_fitted=True)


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
        curve = replace(curve, name=say("Fitted"), values=curve.values[rows], bands=bands, follows=False)
        return run_charts.series_chart(id, [curve], shown, series, dots=reported.dots(state, series))

    fans = [chart(f"fit-{number}", series, state.scenario) for number, series in enumerate(weekly, 1)]
    spread = chart("fit-spread", outcomes.R_T, state.scenario.model_copy(update={"end": fitted.fit.last}))
    note = " ".join([say("Above 1 the outbreak grows."), str(fits.implied(state.baseline, fitted.fit.last).fact)])
    spread = replace(spread, title=say("Reproduction number over the fitted weeks"), note=note)
    return [*fans, spread, *filter(None, [track_record.table(state, with_verdict=False)])]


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
