"""Between the address bar and the state."""

from collections import OrderedDict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from components.panel import uncertain
from components.panel.levers import PERIOD
from components.state import Option, State
from model_core import limits
from model_core.errors import InputError
from model_core.scenario import Scenario, links
from pages import PAGES

OPTIONS: Mapping[str, Option[Any]] = {
    option.key: option
    for option in (PERIOD, *uncertain.OPTIONS, *(option for page in PAGES.values() for option in page.options))
}


_REMEMBERED = 256
_written: OrderedDict[str, tuple[Scenario, Mapping[str, str]]] = OrderedDict()
"""Recent queries and what they hold. A browser's next request brings back the last one, which need not be parsed."""


def read(page: str, query: str) -> tuple[State, list[str]]:
    """The state, and what in the address could not be used."""
    if known := _written.get(query):
        return State(page, *known), []
    link = links.from_query(query)
    view = {key: text for key, text in link.other.items() if key in OPTIONS}
    state, dropped = with_usable_view(State(page, link.scenario, view))
    if page in PAGES and not link.has_scenario:
        with suppress(InputError):  # the page says what is wrong with its view
            state = state.with_scenario(PAGES[page].own_scenario(state))
    return state, [*link.problems, *(f"The link's {key} could not be used. {why}" for key, why in dropped.items())]


def write(state: State) -> str:
    """The query, with the view's keys in a fixed order, so that one state has one address."""
    query = links.to_query(state.scenario, {key: state.view[key] for key in OPTIONS if key in state.view})
    if len(query) <= limits.LINK_CHARACTERS:
        _written[query] = state.scenario, state.view
    if len(_written) > _REMEMBERED:
        _written.popitem(last=False)
    return query


def with_usable_view(state: State) -> tuple[State, dict[str, str]]:
    """Drops the view's keys that do not fit the scenario, and gives the reason for each."""
    dropped = {}
    for key in state.view:
        try:
            state[OPTIONS[key]]
        except InputError as error:
            dropped[key] = str(error)
    return replace(state, view={key: text for key, text in state.view.items() if key not in dropped}), dropped
