"""The presentation's keys in the link, and what its buttons do."""

import re
from collections.abc import Mapping
from dataclasses import replace

from epiheed.dashboard.components.charts.run_charts import usual_series
from epiheed.dashboard.components.panel import chance, chosen, stage
from epiheed.dashboard.components.state import Action, Page, State, ViewKey, flag, one_of
from epiheed.dashboard.pages.lessons import keys as lessons
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.views.explore import results as explore
from epiheed.dashboard.views.explore.keys import SERIES
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence, say
from model_core import typed
from model_core.errors import InputError
from model_core.scenario import Scenario

CHART, CODE, SETUP = "chart", "qr", "setup"
_WITH_OWN_RESULTS = ("maps", "tables", "compare", "plan", "sensitivity", "fit")

PANEL = ViewKey(
    "present.show",
    lambda text, _: one_of(text, (CHART, CODE, SETUP), say("a part of the presentation")),
    lambda _: CHART,
    Sentence("What the presentation shows"),
)
NETWORK = ViewKey(
    "present.network", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, Sentence("The room's network")
)
NO_KEYS = flag("present.nokeys", Sentence("Turning off the letter and number keys"))


def _read_origin(text: str, _: Scenario) -> str:
    if not re.fullmatch(r"[a-z]{0,20}", text):
        raise InputError(say("{given} is not a page.", given=quoted(text)))
    return text


ORIGIN = ViewKey("present.from", _read_origin, lambda _: "", Sentence("The page that the presentation began on"))
CARD = ViewKey(
    "present.card", lambda text, _: typed.whole_number(text, 1, 99), lambda _: 1, Sentence("The presented result")
)
KEYS = (stage.SLIDERS, CARD, PANEL, NETWORK, NO_KEYS, ORIGIN)


def in_lesson(state: State) -> bool:
    return state[ORIGIN] == "lessons" and lessons.is_open(state)


def borrowed(state: State) -> Page | None:
    """The page whose own results are presented. From any other, it is the scenario against its baseline."""
    return registry.page_at(state[ORIGIN]) if state[ORIGIN] in _WITH_OWN_RESULTS else None


def has_slides(state: State) -> bool:
    """Whether its charts are a fixed set. Otherwise the one chart can show any series."""
    return bool(borrowed(state) or chosen.has_campaigns(state.scenario) or state[chance.ON])


def _next_chart(state: State, *_: str) -> State:
    if has_slides(state):
        page = borrowed(state)
        count = len((page.results if page and page.results else explore.results)(state).cards)
        return state.with_view(CARD, state[CARD] + 1 if state[CARD] < count else 1).with_view(PANEL, CHART)
    cycle = usual_series(state.scenario.declaration)
    place = cycle.index(state[SERIES]) if state[SERIES] in cycle else -1
    return state.with_view(SERIES, cycle[(place + 1) % len(cycle)]).with_view(PANEL, CHART)


def _toggle(state: State, panel: str, _: str) -> State:
    return state.with_view(PANEL, CHART if state[PANEL] == panel else panel)


def _leave(state: State, *_: str) -> State:
    if state[PANEL] != CHART:
        return state.with_view(PANEL, CHART)
    return replace(state.with_view(ORIGIN, "").with_view(CARD, 1), page=state[ORIGIN])


def entered(state: State, origin: str) -> State:
    return stage.with_changed_sliders(state).with_view(ORIGIN, origin)


ACTIONS: Mapping[str, Action] = {
    "choose-sliders": stage.choose_sliders,
    "present-chart": _next_chart,
    "present-show": _toggle,
    "present-leave": _leave,
}
