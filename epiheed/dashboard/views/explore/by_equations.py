"""A scenario against its baseline: the headline, the key figures and five charts, and each lever's part."""

from collections.abc import Callable, Collection
from dataclasses import replace

from epiheed.dashboard.components.charts import reported, run_charts
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.panel import cost, uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.results import Card, Chart, Finding, Frame, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import by_lever
from epiheed.dashboard.views.explore.key_figures import LATER_DAY, averted, key_figures
from epiheed.dashboard.views.explore.keys import LOG, NO_DATA, SERIES
from epiheed.use_cases import answer
from epiheed.words import effects, sentences
from model_core.analysis.runs import Run
from model_core.scenario.timeline import Period

MAIN = "main-chart"


def results(state: State) -> Results:
    run, baseline, charted, period = state.run, state.baseline, _charted(state), _period(state)
    pair = uncertain.paired(state, list(charted.values()), [(period, 0), (period, LATER_DAY)])

    def chart(id: str, series: str) -> Chart:
        log = state[LOG] and (id == MAIN or run_charts.unit_of(run.model, series) == "people")
        dots = [] if state[NO_DATA] else reported.dots(state, series)
        curves = run_charts.against_baseline(run, baseline, series, pair)
        return run_charts.series_chart(id, curves, state.scenario, series, log=log, dots=dots)

    found = _in_words(state, period, pair)(run)
    notes = {
        "baseline-note": sentences.baseline_assumes(baseline.scenario),
        "bands-note": uncertain.note(state, pair.samples if pair else ()),
        "restarts": sentences.restart_note(state.scenario),
    }
    captions = sentences.change_headings(state.scenario)
    charts: list[Card] = [chart(id, series) for id, series in charted.items()]
    charts[1:1] = [] if state.dragging or state.is_on_stage else by_lever.charts(run, baseline)
    return replace(found, warnings=cautions(state), cards=charts, notes={**found.notes, **notes}, captions=captions)


def frames(state: State, in_view: Collection[str]) -> Callable[[Run], Frame]:
    baseline, in_words = state.baseline, _in_words(state, _period(state), uncertain.paired(state, (), ()))
    charted = {id: series for id, series in _charted(state).items() if id in in_view}

    def frame(run: Run) -> Frame:
        curves = {id: run_charts.against_baseline(run, baseline, series) for id, series in charted.items()}
        return Frame(in_words(run).texts, curves)

    return frame


def _in_words(state: State, period: Period, pair: Pair | None) -> Callable[[Run], Results]:
    baseline = state.baseline
    figures = key_figures(baseline, period, pair)
    ending = effects.ending(baseline.scenario, answer.ending(baseline))

    def in_words(run: Run) -> Results:
        detail = " ".join(filter(None, [averted(run, baseline, pair), ending]))
        return Results(
            Finding(effects.headline(run, baseline), detail, sentences.invitation(run.scenario)),
            tiles=[figure(run) for figure in figures],
            notes={"cost-note": cost.in_words(state, run, baseline)},
        )

    return in_words


def _period(state: State) -> Period:
    return state[PERIOD] or state.run.periods[0]


def _charted(state: State) -> dict[str, str]:
    """The series on each chart. If the main chart takes a small one's, that one takes the main chart's usual series."""
    chosen = state[SERIES]
    if state.is_on_stage:
        return {MAIN: chosen}
    main, *usual = run_charts.usual_series(state.run.model)
    others = [main if series == chosen else series for series in usual]
    return {MAIN: chosen} | {f"chart-{number}": series for number, series in enumerate(others, 1)}
