"""Present: one chart and a few sliders in large type, for a projector. assets/js/present.js reads the keys."""

import re
from dataclasses import replace

from components.charts import run_charts
from components.elements import html
from components.panel import stage
from components.state import Node, Option, Page, State, flag, one_of
from components.ui import blocks, inputs
from components.ui.markup import Markup
from components.words import sentences
from epiheed.runtime import network
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.errors import InputError, quoted
from model_core.model.declaration import PROTECTED_SHARE
from model_core.scenario import Scenario
from pages.embed.page import EXPLORE_VIEW
from pages.explore.page import LOG, SERIES
from pages.lessons import page as lessons
from pages.lessons.course import LESSONS
from pages.present import sharing

_CHART, _CODE, _SETUP = "chart", "qr", "setup"

PANEL = Option(
    "present.show",
    lambda text, _: one_of(text, (_CHART, _CODE, _SETUP), "a part of the presentation"),
    lambda _: _CHART,
    "What the presentation shows",
)
NETWORK = Option("present.network", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, "The room's network")
NO_KEYS = flag("present.nokeys", "Turning off the letter and number keys")


def _read_origin(text: str, _: Scenario) -> str:
    if not re.fullmatch(r"[a-z]{0,20}", text):
        raise InputError(f"{quoted(text)} is not a page.")
    return text


ORIGIN = Option("present.from", _read_origin, lambda _: "", "The page that the presentation began on")


def _in_lesson(state: State) -> bool:
    return state[ORIGIN] == lessons.PAGE.path and lessons.is_open(state)


def render(state: State) -> list[Node]:
    panel = html.Div({_CHART: _chart, _CODE: _code, _SETUP: _setup}[state[PANEL]](state), id="stage-panel")
    if _in_lesson(state):  # the scenario's own finding would give the answer away
        lead, parts = LESSONS[state[lessons.LESSON]].title, [lessons.step_card(state), panel]
        return [blocks.finding(lead), html.Div(parts, id="stage", className="stage with-lesson"), _keys(state)]
    return [
        blocks.finding(sentences.headline(state.run, state.baseline)),
        html.Div([stage.sliders(state), panel], id="stage", className="stage"),
        _keys(state),
    ]


def _chart(state: State) -> Node:
    if _in_lesson(state):
        drawn = lessons.step_chart(state)
        return stage.card(stage.enlarged(drawn)) if drawn else None
    drawn = stage.chart(state, state[SERIES], log=state[LOG])
    return stage.card(stage.enlarged(replace(drawn, note=f"{stage.source(state)} {drawn.note}")))


def _room(state: State) -> tuple[str, Node]:
    """The address for other devices, and a choice if this computer is on several networks."""
    urls = {str(number): url for number, url in enumerate(network.urls_for_others(state.base), 1)}
    chosen = str(state[NETWORK]) if str(state[NETWORK]) in urls else "1"  # a link may come from another computer
    picker = inputs.select(NETWORK, chosen, urls, "This computer's address in the room", verbatim=True)
    return urls[chosen], picker if len(urls) > 1 else None


def _code(state: State) -> Node:
    try:
        base, picker = _room(state)
        link = lessons.step_link(state, base) if _in_lesson(state) else f"{base}?{sharing.query(state, EXPLORE_VIEW)}"
        code = Markup("present-code", sharing.qr_code(link), "code")
    except InputError as error:
        why = [html.H2("There is no code to scan"), blocks.notices("present-no-code", [str(error)])]
        return html.Section(why, id="present-why", className="card stack")
    what = "step" if _in_lesson(state) else "scenario"
    words = [html.H2(f"Scan to open this {what}"), html.P(link, id="present-link", className="address"), picker]
    return html.Section([code, html.Div(words, className="stack")], id="present-scan", className="card scan")


def _setup(state: State) -> Node:
    choices = run_charts.series_choices(state.scenario.declaration)
    switches = (
        inputs.switch(LOG, state[LOG], "Log scale"),
        inputs.switch(NO_KEYS, state[NO_KEYS], "No letter or number keys"),
    )
    controls = [
        html.H2("Set up"),
        stage.slider_picker(state),
        inputs.select(SERIES, state[SERIES], choices, "Chart"),
        inputs.row(*switches),
        html.H2("Put it on a course page"),
        html.Div(_embedding(state), id="present-embedding", className="stack"),
    ]
    return html.Section(controls, id="present-setup", className="card stack")


def _embedding(state: State) -> list[Node]:
    try:
        base, caution = _room(state)[0], ""
    except InputError as error:
        base, caution = state.base, str(error)
    link = f"{base}embed?{sharing.query(state, (*EXPLORE_VIEW, stage.SLIDERS))}"
    if len(link) > limits.LINK_CHARACTERS:
        return [blocks.notices("present-reach", ["This scenario is too large for a link, so it cannot be embedded."])]
    snippet = sharing.iframe(link, f"epiheed: {sentences.name_of(state.scenario)}")
    preview = html.A("Preview (new tab)", href=link, target="_blank", rel="noopener")
    allow = "Paste it into the page's HTML. Whoever runs epiheed must list the course's site in EPIHEED_EMBED_ORIGINS."
    return [
        html.Code(snippet, id="present-snippet", className="address"),
        inputs.row(inputs.browser_button("Copy the HTML", "copyText", "present-snippet"), preview, kind="centred"),
        blocks.note("present-allow", allow),
        blocks.notices("present-reach", [caution]),
    ]


def _keys(state: State) -> Node:
    """Each key is shown on the button that it presses."""
    letters, count = not state[NO_KEYS], len(state[stage.SLIDERS])

    def button(key: str, label: str, **does: object) -> Node:
        works = letters or len(key) > 1
        cap = html.Kbd(key[:3], **inputs.attributes(aria_hidden="true")) if works else None
        named = inputs.attributes(aria_keyshortcuts=key if works else None, **does)
        return html.Button([cap, label], className="button", **named)

    def panel(key: str, label: str, name: str) -> Node:
        return button(key, label, data_edit=f"present-show.{name}", aria_pressed=str(state[PANEL] == name).lower())

    hints = [(f"1–{count}" if count > 1 else "1", "Choose a slider")] * letters + [("← →", "Move"), ("Shift", "Faster")]
    if _in_lesson(state):
        label, edit, value = lessons.onward(state)
        keys = [button("N", label, data_edit=edit, data_value=str(value)), panel("Q", "QR code", _CODE)]
    else:
        keys = [
            *(html.Span([html.Kbd(key), words], className="key") for key, words in (hints if count else ())),
            button("C", "Next chart", data_edit="present-chart"),
            button("R", "Reset", data_edit="reset"),
            panel("Q", "QR code", _CODE),
            panel("S", "Set up", _SETUP),
        ]
    keys += [
        button("F", "Full screen", data_do="fullScreen"),
        button("Escape", "Leave" if state[PANEL] == _CHART else "Back", data_edit="present-leave"),
    ]
    named = inputs.attributes(aria_label="Presentation controls", data_letters=str(letters).lower())
    return html.Div(keys, id="present-keys", className="row centred keys", role="group", **named)


def _next_chart(state: State, *_: str) -> State:
    headline = state.scenario.declaration.headline
    cycle = (f"daily_{headline}", f"cumulative_{headline}", outcomes.IN_HOSPITAL, PROTECTED_SHARE, outcomes.R_T)
    place = cycle.index(state[SERIES]) if state[SERIES] in cycle else -1
    return state.with_view(SERIES, cycle[(place + 1) % len(cycle)]).with_view(PANEL, _CHART)


def _toggle(state: State, panel: str, _: str) -> State:
    return state.with_view(PANEL, _CHART if state[PANEL] == panel else panel)


def _leave(state: State, *_: str) -> State:
    if state[PANEL] != _CHART:
        return state.with_view(PANEL, _CHART)
    return replace(state.with_view(ORIGIN, ""), page=state[ORIGIN])


def _entered(state: State, origin: str) -> State:
    return stage.with_changed_sliders(state).with_view(ORIGIN, origin)


PAGE = Page(
    path="present",
    title="Present",
    render=render,
    options=(stage.SLIDERS, PANEL, NETWORK, NO_KEYS, ORIGIN),
    entered=_entered,
    actions={
        "choose-sliders": stage.choose_sliders,
        "present-chart": _next_chart,
        "present-show": _toggle,
        "present-leave": _leave,
    },
    place="button",
    bare=True,
    sidebar=False,
)
