"""Present: a result and a few sliders in large type, for a projector. assets/js/pages/present.mjs reads the keys."""

from collections.abc import Collection
from dataclasses import replace

import dash

from epiheed.dashboard.components.charts import run_charts
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import cautions, chance, chosen, stage
from epiheed.dashboard.components.panel.levers import PERIOD
from epiheed.dashboard.components.panel.tracks import from_runs
from epiheed.dashboard.components.results import Chart, Finding, Results, Track
from epiheed.dashboard.components.state import SETTING_NAME, Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.components.ui.markup import markup
from epiheed.dashboard.pages.lessons import keys as lessons
from epiheed.dashboard.pages.lessons import step
from epiheed.dashboard.pages.present import sharing
from epiheed.dashboard.pages.present.keys import (
    ACTIONS,
    CARD,
    CHART,
    CODE,
    KEYS,
    NETWORK,
    NO_KEYS,
    ORIGIN,
    PANEL,
    SETUP,
    borrowed,
    entered,
    has_slides,
    in_lesson,
)
from epiheed.dashboard.pages.site import opening
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.briefing import contents
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore import staged
from epiheed.dashboard.views.explore.keys import LOG, SERIES, SHARED_VIEW
from epiheed.dashboard.views.sensitivity import keys as sensitivity
from epiheed.runtime.sharing import urls_for_others
from epiheed.words import sentences
from epiheed.words.templates import Sentence, say, say_as
from model_core import limits
from model_core.errors import InputError


def results(state: State) -> Results:
    if in_lesson(state):  # the scenario's own finding would give the answer away
        found = step.results(state)
        found = replace(found, finding=Finding(found.finding.sentence), warnings=cautions.of_setting(state))
    elif (page := borrowed(state)) and page.results:
        found = page.results(state)
        found = Results(found.finding, found.warnings, cards=stage.slide(found.cards, state[CARD]))
    else:
        found = staged.results(state, state[CARD])
        found = replace(found, cards=[replace(card, note=f"{stage.source(state)} {card.note}") for card in found.cards])
    return replace(found, cards=[stage.enlarged(card) if isinstance(card, Chart) else card for card in found.cards])


def track(state: State, key: str, in_view: Collection[str]) -> Track | None:
    if page := borrowed(state):
        return page.track(state, key, in_view) if page.track else None
    return from_runs(step.frames if in_lesson(state) else explore.frames)(state, key, in_view)


def render(state: State) -> list[Node]:
    found = results(state)
    panel, is_own = state[PANEL], not (in_lesson(state) or borrowed(state))
    shown = _code(state) if panel == CODE else _setup(state) if panel == SETUP else stage.shown(state, found)
    beside, kind = (step.card(state), "stage with-lesson") if in_lesson(state) else (stage.sliders(state), "stage")
    return [
        blocks.finding(found.finding),
        stage.warnings(state, found),
        chance.job(state, explore.START_CHANCE, is_needed=explore.lacks_runs(state, found)) if is_own else None,
        html.Div([beside, html.Div(shown, id="stage-panel")], id="stage", className=kind),
        _keys(state),
    ]


def _room(state: State) -> tuple[str, Node]:
    """The address for other devices, and a choice if this computer is on several networks."""
    urls = {str(number): url for number, url in enumerate(urls_for_others(state.base, state.role), 1)}
    chosen = str(state[NETWORK]) if str(state[NETWORK]) in urls else "1"  # a link may come from another computer
    picker = inputs.select(NETWORK, chosen, urls, say("This computer's address in the room"), verbatim=True)
    return urls[chosen], picker if len(urls) > 1 else None


def _code(state: State) -> Node:
    try:
        base, picker = _room(state)
    except InputError as error:
        return _no_code(error, cure=opening.button(state))
    link = f"{base}?{state.query(SHARED_VIEW)}"
    if page := borrowed(state):
        link = f"{base}{state[ORIGIN]}?{state.query((SETTING_NAME, PERIOD, *page.view_keys))}"
    elif in_lesson(state):
        link = lessons.step_link(state, base)
    try:
        code = markup("present-code", sharing.qr_code(link), "code")
    except InputError as error:
        return _no_code(error)
    title = say("Scan to open this step") if in_lesson(state) else say("Scan to open this scenario")
    words = [html.H2(title), html.P(link, id="present-link", className="address"), picker]
    return html.Section([code, html.Div(words, className="stack")], id="present-scan", className="card scan")


def _no_code(error: InputError, cure: Node = None) -> Node:
    why = [html.H2(say("There is no code to scan")), blocks.notices("present-no-code", [str(error)]), inputs.row(cure)]
    return html.Section(why, id="present-why", className="card stack")


def _setup(state: State) -> Node:
    choices = run_charts.series_choices(state.scenario, state[SERIES])
    switches = (
        None if has_slides(state) else inputs.switch(LOG, state[LOG], say("Log scale")),
        inputs.switch(NO_KEYS, state[NO_KEYS], say("No letter or number keys")),
    )
    controls = [
        html.H2(say("Set up")),
        stage.slider_picker(state),
        None if has_slides(state) else inputs.select(SERIES, state[SERIES], choices, say("Chart")),
        inputs.row(*switches),
        html.H2(say("Put it on a course page")),
        html.Div(_embedding(state), id="present-embedding", className="stack"),
    ]
    return html.Section(controls, id="present-setup", className="card stack")


def _embedding(state: State) -> list[Node]:
    try:
        base, caution = _room(state)[0], ""
    except InputError as error:
        base, caution = state.base, str(error)
    link = f"{base}embed?{state.query((*SHARED_VIEW, stage.SLIDERS))}"
    if len(link) > limits.LINK_CHARACTERS:
        return [
            blocks.notices("present-reach", [say("This scenario is too large for a link, so it cannot be embedded.")])
        ]
    snippet = sharing.iframe(link, say("{label}: {value}", label="epiheed", value=sentences.name_of(state.scenario)))
    preview = html.A(say("Preview (new tab)"), href=link, target="_blank", rel="noopener")
    allow = say(
        "Paste it into the page's HTML. Whoever runs epiheed must list the course's site in EPIHEED_EMBED_ORIGINS."
    )
    return [
        html.Code(snippet, id="present-snippet", className="address"),
        inputs.row(inputs.browser_button(say("Copy the HTML"), "copyText", "present-snippet"), preview, kind="centred"),
        blocks.note("present-allow", allow),
        blocks.notices("present-reach", [caution]),
    ]


def _keys(state: State) -> Node:
    """Each key is shown on the button that it presses."""
    letters, count = not state[NO_KEYS], len(state[stage.SLIDERS])

    def button(key: str, label: str, **does: object) -> Node:
        works = letters or len(key) > 1
        printed = say_as("a key", "Esc") if key == "Escape" else key
        cap = html.Kbd(printed, **inputs.attributes(aria_hidden="true")) if works else None
        named = inputs.attributes(aria_keyshortcuts=key if works else None, **does)
        return html.Button([cap, html.Span(label)], className="button", **named)

    def panel(key: str, label: str, name: str) -> Node:
        return button(key, label, data_edit=f"present-show.{name}", aria_pressed=str(state[PANEL] == name).lower())

    hints = [("← →", say("Move")), (say_as("a key", "Shift"), say("Faster"))]
    if letters:
        hints.insert(0, (f"1–{count}" if count > 1 else "1", say("Choose a slider")))
    if in_lesson(state):
        label, edit, value = lessons.onward(state)
        form = lessons.prediction_form(state)
        does = {"data_submit": form} if form else {"data_edit": edit, "data_value": str(value)}
        keys = [button("N", label, **does), panel("Q", say("QR code"), CODE)]
    else:
        keys = [
            *(html.Span([html.Kbd(key), words], className="key") for key, words in (hints if count else ())),
            None if state[ORIGIN] == "maps" else button("C", say("Next chart"), data_edit="present-chart"),
            None if chosen.has_campaigns(state.scenario) else button("R", say("Reset"), data_edit="reset"),
            panel("Q", say("QR code"), CODE),
            panel("S", say("Set up"), SETUP),
        ]
    keys += [
        button("F", say("Full screen"), data_do="fullScreen"),
        button(
            "Escape",
            say("Leave") if state[PANEL] == CHART else say_as("to the chart", "Back"),
            data_edit="present-leave",
        ),
    ]
    named = inputs.attributes(aria_label=say("Presentation controls"), data_letters=str(letters).lower())
    return html.Div(keys, id="present-keys", className="row centred keys", role="group", **named)


PAGE = Page(
    name=Sentence("Present"),
    render=render,
    results=results,
    track=track,
    view_keys=KEYS,
    actions=ACTIONS,
    entered=entered,
    keeps=(*contents.KEEPS, sensitivity.JOB.key),
    bare=True,
    sidebar=False,
)
dash.register_page(__name__, path="/present", title="epiheed", order=12, layout=layout_of(PAGE), page=PAGE)
