"""The cards of a fit that followed the reports: where they go next, how fast it spread, and how well it has done."""

from dataclasses import replace

from epiheed.dashboard.components.charts import reported, run_charts, track_record
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.results import Card, Chart
from epiheed.dashboard.components.state import State
from model_core.analysis import outcomes
from model_core.analysis.judgement import fits
from model_core.scenario import Scenario


def cards(state: State, fitted: Scenario) -> list[Card]:
    """They show the baseline, whatever is in the panel."""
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
