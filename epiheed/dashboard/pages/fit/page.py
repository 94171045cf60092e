"""Fit: read reported counts, and calibrate the scenario to them."""

from collections.abc import Iterator
from datetime import date

import dash

from epiheed.dashboard.components.charts import reported, track_record
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import past
from epiheed.dashboard.components.results import Results
from epiheed.dashboard.components.state import Download, Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs, ranges
from epiheed.dashboard.pages.fit import data_cards
from epiheed.dashboard.pages.fit.upload import read_upload
from epiheed.dashboard.pages.site.intake import UPLOAD
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.fit import charts, loaded
from epiheed.dashboard.views.fit.charts import Shown
from epiheed.dashboard.views.fit.keys import (
    ACTIONS,
    FREE,
    JOB,
    KEEPS,
    KEYS,
    METHOD,
    METHODS,
    SEED,
    SINCE,
    UNTIL,
    bounds_of,
    has_free,
    last_result,
    method,
    obstacle,
    until,
)
from epiheed.dashboard.views.fit.results import overlaps, results
from epiheed.runtime import settings
from epiheed.words import formatting
from epiheed.words.templates import Sentence, say, say_as
from epiheed.words.warnings import worded
from model_core.analysis.outcomes import count_of
from model_core.fitting import defaults, verdicts
from model_core.fitting.following import follow
from model_core.fitting.practice import TEMPLATE
from model_core.fitting.recent import has_placeholder_dates
from model_core.model.expressions import Range
from model_core.scenario import Scenario, edits
from model_core.scenario.fitted import FOLLOW
from model_core.scenario.varied import setting_target

_OWN_REPORTS = Sentence("The weekly reports that came with this scenario are fitted, unless you load others.")


def render(state: State) -> list[Node]:
    sources, found = loaded.all_loaded(state), results(state)
    shown, fitted = found.shown, found.is_fitted
    use = _use(state, shown) if shown and shown.result else None
    data = [data_cards.loaded_card(state, one, found.card(charts.read_id(one.slot))) for one in sources]
    return [
        blocks.finding(found.finding),
        blocks.warnings("fit-warnings", found.warnings),
        html.Div([use, *_beside_reports(state, found)] if fitted else None, id="fitted", className="stack"),
        html.Div([data_cards.sources(state, first=not sources), *data], id="data", className="stack"),
        html.Div(_setup(state, shown) if shown else None, id="setup", className="stack"),
        html.Div(_beside_reports(state, found) if shown and not fitted else None, id="unfitted", className="stack"),
    ]


def _beside_reports(state: State, found: Results) -> list[Node]:
    """Two cards to a row, and then the track record, which needs a whole one."""
    own = [card for card in found.cards if not card.id.startswith((charts.read_id(""), track_record.ID))]
    rows = [[cards.show(state, card, height=280) for card in own[first : first + 2]] for first in range(0, len(own), 2)]
    return [
        *(html.Div(row, className="grid") for row in rows),
        cards.show(state, found.card(track_record.ID)),
        *(blocks.note(*note) for note in found.notes.items()),
    ]


def _use(state: State, found: Shown) -> Node:
    use: Node = inputs.button(say("Use this scenario"), "fit-use", kind="primary")
    text = say("It replaces the scenario in the panel, on every page and in the link. The last report becomes today.")
    if state.scenario == found.scenario.without_counts:
        use, text = None, say("The fitted scenario is in the panel, on every page and in the link.")
    return inputs.row(use, html.Span(text, className="note"), id="use-fit", kind="centred")


def _setup(state: State, found: Shown) -> Node:
    scenario, follows = state.scenario, method(state) == FOLLOW
    if not (follows or has_placeholder_dates(scenario) or overlaps(scenario, found)):
        return html.Div([_elsewhere(scenario, found), _method(state)], className="stack")
    bounds = {} if follows else bounds_of(state)
    setting = edits.setting_alone(scenario)
    labels = {name: str(label) for name, label in defaults.free_choices(setting).items()}
    labels |= {name: str(defaults.free_label(setting, setting_target(name, setting))) for name in bounds}
    is_recent = has_placeholder_dates(scenario) and not has_free(state)
    usual = (
        say("Leave these empty to use the last eight weeks.")
        if follows or is_recent
        else say("Leave these empty to fit everything.")
    )
    held_back = say("Reports after the last date are held back to test the fit.")
    dates = inputs.row(
        inputs.date_box(SINCE, state[SINCE], say("Fit from")),
        inputs.date_box(UNTIL, state[UNTIL], say("Fit until")),
        html.P(f"{usual} {held_back}", className="note wide"),
        kind="even bottom",
    )
    card = [
        html.H2(say("Fit the scenario")),
        _whose(scenario),
        blocks.notices("fit-cautions", _remarks(state, found), "info"),
        past.choices(state, min(max(one.series.dates[-1] for one in found.observed), until(state) or date.max)),
        _method(state),
        None
        if follows
        else inputs.multiple(FREE, list(bounds), labels, say("Values to estimate"), searchable=True, separator=";"),
        dates,
        None
        if follows
        else blocks.fold(state, "fit-more", say("Bounds and periods"), lambda: _more(state, bounds, labels), "numbers"),
        JOB.controls(state, say("Fit again") if found.result else say_as("verb", "Fit")),
    ]
    return html.Section(card, id="fit-setup", className="card stack")


def _remarks(state: State, found: Shown) -> Iterator[str]:
    scenario = state.scenario
    if not reported.loaded(state):
        yield _OWN_REPORTS()
    if follow.is_usual(scenario) and (reason := obstacle(state)):
        yield worded(reason)
    if last_result(state) and not found.result:
        yield say("The last fit was to other data or dates, so it is not shown. Fit again.")
    if scenario.has_intervention:
        yield say(
            "The baseline alone is fitted. Your changes are kept, and the sliders act from the day after the last "
            "report."
        )
    if scenario.declaration.headline == "deaths" and all(count_of(one.output) != "deaths" for one in found.observed):
        yield say(
            "No deaths are loaded, so the death rates stay those of the setting. If your file has deaths, press "
            "“Another series from this file”."
        )


def _method(state: State) -> Node:
    chosen, offered = method(state), {name: label() for name, label in METHODS.items()}
    if chosen != FOLLOW and obstacle(state):
        del offered[FOLLOW]
    return inputs.select(METHOD, chosen, offered, say("Method"), className="wide")


def _elsewhere(scenario: Scenario, found: Shown) -> Node:
    """Data from another time is most likely from another place too."""
    dates = found.observed[0].series.dates
    text = say(
        "The reports run {reports}, and the scenario {scenario}. Say whose they are, to fit them in their own time.",
        reports=formatting.dates(dates[0], dates[-1]),
        scenario=formatting.dates(scenario.start, scenario.end),
    )
    return html.P([f"{text} ", _own_place()], id="fit-elsewhere", className="notice caution")


def _whose(scenario: Scenario) -> Node:
    whose = verdicts.whose_reports(scenario)
    notice = html.P([f"{worded(whose)} ", _own_place()], className="notice caution") if whose else None
    return html.Div(notice, id="fit-whose")


def _own_place() -> Node:
    return inputs.page_link(say("Give my own place"), "start", kind="button")


def _more(state: State, bounds: dict[str, Range], labels: dict[str, str]) -> list[Node]:
    starts = ", ".join(str(phase.start) for phase in state.scenario.phases)
    restarts = any(phase.restart is not None for phase in state.scenario.phases)
    return [
        ranges.editor(state.scenario, "fit-bound", bounds, labels),
        inputs.row(
            inputs.box(
                "fit-phases",
                starts,
                say("New periods begin on"),
                placeholder="2020-07-06, 2020-10-01",
                className="wide",
            ),
            inputs.box(SEED, str(state[SEED]), say("Seed")),
            kind="even",
        ),
        html.P(say("Each period can have its own values. The same seed gives the same fit."), className="note"),
        html.Div(inputs.button(say("Run without restarts"), "no-restarts") if restarts else None),
    ]


PAGE = Page(
    name=Sentence("Fit"),
    render=render,
    results=results,
    view_keys=KEYS,
    actions=ACTIONS,
    downloads={"template": lambda *_: Download("Data template", "csv", TEMPLATE.encode())},
    keeps=KEEPS,
)
dash.register_page(__name__, path="/fit", title="epiheed", order=7, layout=layout_of(PAGE), page=PAGE)
dash.get_app().server.add_url_rule(f"{settings.routes_prefix()}_read", UPLOAD, read_upload, methods=["POST"])
