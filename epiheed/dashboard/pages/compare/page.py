"""Compare: up to six scenarios side by side, and those saved in the browser."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.compare import saved
from epiheed.dashboard.pages.compare.actions import ACTIONS
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.compare import by_chance
from epiheed.dashboard.views.compare.comparison import MODES, Comparison, Entry
from epiheed.dashboard.views.compare.keys import BASELINE, CURRENT, KEYS, LOG, MODE, REFERENCE, SERIES, SLOTS, all_held
from epiheed.dashboard.views.compare.results import frames, requests, results
from epiheed.words.comparisons import TITLES
from epiheed.words.outcomes import labels_of
from epiheed.words.templates import Sentence, say
from model_core.analysis.comparisons import READY_MADE


def render(state: State) -> list[Node]:
    found = results(state)
    ready = [inputs.button(TITLES[key](), "compare-ready", key, kind="chip") for key in READY_MADE]
    shelves = html.Div([_list(state, found.comparison), saved.shelf(state)], id="shelves", className="grid")
    papers = inputs.row(
        html.Span(say("From the Rivers paper"), className="note"), *ready, id="ready-made", kind="centred"
    )
    if found.comparison is None:
        return [blocks.finding(found.finding), papers, shelves]
    chart, *tables = found.cards[len(found.by_chance) :]
    return [
        blocks.finding(found.finding),
        blocks.warnings("compare-cautions", found.warnings),
        chance.row(state, by_chance.total(state, found.comparison), "compare-chance", is_waiting=not found.by_chance),
        html.Div([cards.show(state, card) for card in found.by_chance], className="grid") if found.by_chance else None,
        blocks.note("chance-note", found.notes.get("chance-note", "")),
        _controls(state, found.comparison, found.series),
        cards.show(state, chart, height=320),
        blocks.note("bands-note", found.notes["bands-note"]),
        papers,
        shelves,
        *(cards.show(state, table) for table in tables),
    ]


def _controls(state: State, compared: Comparison, series: str) -> Node:
    labels = labels_of(compared.model, compared.series)
    names = {str(entry.slot): entry.name for entry in compared.entries}
    return inputs.row(
        inputs.select(SERIES, series, labels, say("Series")),
        inputs.select(REFERENCE, str(compared.reference.slot), names, say("Reference"), verbatim=True),
        inputs.segmented(MODE, state[MODE], {mode: label() for mode, label in MODES.items()}, say("Show as")),
        inputs.switch(LOG, state[LOG], say("Log scale")) if state[MODE] == "value" else None,
        id="compare-controls",
        kind="even bottom",
    )


def _list(state: State, found: Comparison | None) -> Node:
    def item(entry: Entry) -> Node:
        remove = inputs.button(
            say("Remove"), "compare-remove", entry.slot, kind="quiet", name=say("Remove {name}", name=entry.name)
        )
        if isinstance(state[SLOTS[entry.slot - 1]], str):
            return blocks.item(entry.name, say("Follows the panel"), remove)
        edit = inputs.button(
            say("Open"), "compare-open", entry.slot, kind="quiet", name=say("Open compared {name}", name=entry.name)
        )
        return blocks.item(entry.name, saved.described(entry.run.scenario), edit, remove)

    live = {BASELINE: say("Add the baseline"), CURRENT: say("Add this scenario")}
    missing = [
        inputs.button(text, "compare-live", k, kind="quiet") for k, text in live.items() if k not in all_held(state)
    ]
    name = inputs.field("save", "name", "", say("Name for this scenario"), placeholder=say("Such as: More education"))
    return html.Section(
        [
            html.Div(
                [html.H2(say("Being compared")), html.Div(missing, id="live", className="tools")], className="head"
            ),
            html.Ul([item(entry) for entry in found.entries] if found else [], id="entries", className="items"),
            inputs.form("save", say("Save and compare"), name, kind="row bottom even"),
        ],
        id="being-compared",
        className="card",
    )


PAGE = Page(
    name=Sentence("Compare"),
    render=render,
    results=results,
    track=from_runs(frames),
    view_keys=KEYS,
    actions={**ACTIONS, "compare-chance": lambda state, *_: chance.started(state, requests(state))},
    downloads=saved.DOWNLOADS,
    keeps=(saved.PREFIX, saved.FITS, saved.SETTINGS, chance.JOB.key),
    place="tab",
)
dash.register_page(__name__, path="/compare", title="epiheed", order=6, layout=layout_of(PAGE), page=PAGE)
