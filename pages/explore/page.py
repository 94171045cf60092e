"""Explore: the scenario against its baseline, over time."""

from functools import cache

from components.charts import run_charts
from components.elements import html
from components.panel import uncertain
from components.panel.levers import PERIOD
from components.state import Node, Option, Page, State, flag, one_of
from components.ui import blocks, inputs
from components.ui.map_links import map_links
from components.words import sentences
from model_core.analysis import horizon, outcomes
from model_core.model.declaration import PROTECTED_SHARE, Model
from pages.explore import campaign, campaign_actions, welcome
from pages.explore.key_figures import CAMPAIGN_DAYS, averted, key_figures
from pages.fit import loaded

SERIES = Option(
    "chart",
    lambda text, s: one_of(text, outcomes.series_names(s.declaration), "a series of this model"),
    lambda s: f"daily_{s.declaration.headline}",
    "The main chart",
)
LOG = flag("log", "The log scale")
NO_DATA = flag("nodata", "Hiding reported data")


def render(state: State) -> list[Node]:
    scenario, model, chosen = state.scenario, state.scenario.declaration, state[SERIES]
    run, baseline = state.run, state.baseline
    usual = (f"cumulative_{model.headline}", outcomes.IN_HOSPITAL, PROTECTED_SHARE, outcomes.R_T)
    others = [SERIES.default(scenario) if series == chosen else series for series in usual]
    period = state[PERIOD] or run.periods[0]
    pair = uncertain.paired(state, [chosen, *others], [(period, 0), (period, CAMPAIGN_DAYS)])

    def chart(series: str) -> blocks.Chart:
        log = state[LOG] and (series == chosen or run_charts.unit_of(series) == "people")
        dots = [] if state[NO_DATA] else loaded.dots(state, series)
        return run_charts.against_baseline(run, baseline, series, log=log, dots=dots, pair=pair)

    def small_chart(number: int, series: str) -> Node:
        return blocks.Section(f"place-{number}", lambda: [blocks.chart_card(f"chart-{number}", chart(series))], "grid")

    picker = inputs.row(
        _series_picker(model, chosen),
        inputs.switch(LOG, state[LOG], "Log scale"),
        inputs.switch(NO_DATA, state[NO_DATA], "Hide my data") if loaded.observed(state) else None,
        id="chart-options",
        kind="centred picker",
    )
    return [
        welcome.welcome(state),
        blocks.finding(sentences.headline(run, baseline), averted(run, pair)),
        key_figures(run, baseline, period, pair),
        blocks.chart_card("main-chart", chart(chosen), above=picker, height=300, kind="main"),
        blocks.note("put-off", horizon.postponed(run, baseline, model.headline)),
        uncertain.note(state, pair.samples if pair else ()),
        map_links(),
        blocks.Section("dated-changes", lambda: [campaign.editor(scenario)]),
        blocks.note("restarts", sentences.restart_note(scenario)),
        html.Div([small_chart(i, series) for i, series in enumerate(others, 1)], className="grid"),
    ]


@cache
def _series_picker(model: Model, chosen: str) -> Node:
    choices = run_charts.series_choices(model)
    return inputs.select(SERIES, chosen, choices, "Series to chart", hide_label=True, size="xs", w=230)


PAGE = Page(
    path="",
    title="Explore",
    render=render,
    options=(SERIES, LOG, NO_DATA),
    actions={**campaign_actions.ACTIONS, "welcomed": welcome.dismiss},
    keeps=(loaded.SERIES, welcome.DISMISSED),
)
