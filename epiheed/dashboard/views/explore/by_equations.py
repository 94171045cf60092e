"""A scenario against its baseline: the headline, the key figures and five charts, and each lever's part."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from epiheed.dashboard.components.charts import reported, run_charts
from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.panel import cost, uncertain
from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.results import Card, Chart, Finding, Framer, Frames, Line, Results, Tiles
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.explore import by_lever
from epiheed.dashboard.views.explore.key_figures import LATER_DAY, averted, key_figures
from epiheed.dashboard.views.explore.keys import LOG, NO_DATA, SERIES
from epiheed.use_cases import answer
from epiheed.words import effects, sentences
from model_core.analysis.stops import Alike, alike
from model_core.scenario.timeline import Period

MAIN = "main-chart"
_COST = "cost-note"


def results(state: State) -> Results:
    run, baseline, charted, period = state.run, state.baseline, _charted(state), _period(state)
    pair = uncertain.paired(state, list(charted.values()), [(period, 0), (period, LATER_DAY)])

    def chart(id: str, series: str) -> Chart:
        log = state[LOG] and (id == MAIN or run_charts.unit_of(run.model, series) == "people")
        dots = [] if state[NO_DATA] else reported.dots(state, series)
        curves = run_charts.against_baseline(run, baseline, series, pair)
        return run_charts.series_chart(id, curves, state.scenario, series, log=log, dots=dots)

    told = _in_words(state, period, pair)(Alike([run]))
    notes = {
        _COST: told.costs[0],
        "baseline-note": sentences.baseline_assumes(baseline.scenario),
        "bands-note": uncertain.note(state, pair.samples if pair else ()),
        "restarts": sentences.restart_note(state.scenario),
    }
    captions = sentences.change_headings(state.scenario)
    charts: list[Card] = [chart(id, series) for id, series in charted.items()]
    charts[1:1] = [] if state.dragging or _is_brief(state) else by_lever.charts(run, baseline)
    return Results(told.finding, cautions(state), [tiles.first for tiles in told.tiles], charts, notes, captions)


def frames(state: State, in_view: Collection[str]) -> Framer:
    """A class drags these more than any others, so the stops are worded many at a time."""
    in_words = _in_words(state, _period(state), uncertain.paired(state, (), ()))
    charted = {id: series for id, series in _charted(state).items() if id in in_view}
    line = Line(0, state.scenario.start)

    def of_some(runs: Alike) -> Frames:
        told = in_words(runs)
        texts = {name: [text] * len(runs) for name, text in told.finding.texts.items()}
        if not told.finding.prompt:  # which only the baseline has, and that is the same at every stop
            texts["finding"] = [*told.headlines]
        texts[_COST] = [*told.costs]
        for tiles in told.tiles:
            texts |= tiles.texts
        return Frames(texts, {id: [{line: each} for each in runs.series(series)] for id, series in charted.items()})

    return lambda runs: map(of_some, alike(runs, charted.values()))


class _Told(NamedTuple):
    finding: Finding
    """The first run's."""
    headlines: list[str]
    tiles: list[Tiles]
    costs: list[str]


def _in_words(state: State, period: Period, pair: Pair | None) -> Callable[[Alike], _Told]:
    baseline, has_price = state.baseline, state[cost.EACH] or state.scenario.every_campaign
    figures = key_figures(baseline, period, pair)
    ending = effects.ending(baseline.scenario, answer.ending(baseline))

    def in_words(runs: Alike) -> _Told:
        headlines, detail = effects.headlines(runs, baseline), [averted(runs.first, baseline, pair), ending]
        finding = Finding(headlines[0], " ".join(filter(None, detail)), sentences.invitation(runs.first.scenario))
        costs = [cost.in_words(state, run, baseline) if has_price else "" for run in runs.runs]
        return _Told(finding, headlines, [figure(runs) for figure in figures], costs)

    return in_words


def _period(state: State) -> Period:
    return state[PERIOD] or state.run.periods[0]


def _is_brief(state: State) -> bool:
    """Whether the main chart is the only one."""
    return state.is_on_stage or (state.first_screen_only and not state.scenario.campaigns)


def _charted(state: State) -> dict[str, str]:
    """The series on each chart. If the main chart takes a small one's, that one takes the main chart's usual series."""
    chosen = state[SERIES]
    if _is_brief(state):
        return {MAIN: chosen}
    main, *usual = run_charts.usual_series(state.run.model)
    others = [main if series == chosen else series for series in usual]
    return {MAIN: chosen} | {f"chart-{number}": series for number, series in enumerate(others, 1)}
