"""Between the address bar and the state."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from epiheed.dashboard.components.recent import Recent
from epiheed.dashboard.components.state import LANGUAGE_KEY, State, ViewKey
from epiheed.words import language
from epiheed.words.templates import say
from model_core import limits, typed
from model_core.errors import InputError
from model_core.scenario import Scenario, links, mending

ViewKeys = Mapping[str, ViewKey[Any]]
"""The keys that a view may have."""
LINKS: Recent[links.Link] = Recent(2048)
"""By their queries, as to read one would take a tenth of a drag's time."""
_LONGEST_REMEMBERED = 1000


def read(
    page: str, query: str, view_keys: ViewKeys, own_scenario: Callable[[State], Scenario] | None = None
) -> tuple[State, list[str]]:
    """The state, and what in the address could not be used. `own_scenario` is for a link that holds only a view."""
    if not (link := LINKS.get(query)):
        _remember(query, link := links.from_query(query, (*view_keys, LANGUAGE_KEY)))
    given = {key: text for key, text in link.other.items() if key in view_keys}
    view = {key: _readable(view_keys[key], text, link.scenario) for key, text in given.items()}
    was_mended = link.was_mended or any(view[key] not in (t, typed.with_decimal_point(t)) for key, t in given.items())
    state, dropped = with_usable_view(State(page, link.scenario, view), view_keys)
    if view and link.is_first_visit:  # in version 1 a view alone was of that version's default, and it stays so
        older, older_dropped = with_usable_view(State(page, links.from_query("v=1").scenario, view), view_keys)
        state, dropped = (older, older_dropped) if len(older_dropped) <= len(dropped) else (state, dropped)
    if code := link.other.get(LANGUAGE_KEY):
        try:
            state = replace(state, language=_language(code).code)
        except InputError as error:
            dropped[LANGUAGE_KEY] = str(error)
    if own_scenario and not link.has_scenario:
        with suppress(InputError):  # the page says what is wrong with its view
            state = state.with_scenario(own_scenario(state))
    state = state.sharing_reports(bool(state.reports))
    if was_mended and not (link.problems or dropped):
        state = state.with_note(str(links.MENDED))
    unused = (say("The link's {key} could not be used. {why}", key=key, why=why) for key, why in dropped.items())
    return state, [*map(str, link.problems), *unused]


def written(state: State, view_keys: ViewKeys) -> str:
    """The state's own query, which the next request will bring back."""
    query, other = state.query(view_keys.values()), {LANGUAGE_KEY: state.language} if state.language else {}
    _remember(query, links.Link(state.scenario, {**state.view, **other}, ()))
    return query


def _remember(query: str, link: links.Link) -> None:
    """Not a fit, whose link rounds it and may hold reports, nor a user's own model, which is large."""
    if not link.scenario.fit and isinstance(link.scenario.model, str) and len(query) <= _LONGEST_REMEMBERED:
        LINKS.put(query, link)


def language_in(query: str) -> language.Language | None:
    """The one that a link names, if there is such a one."""
    if LANGUAGE_KEY in query and query.count("&") < limits.LINK_KEYS:
        with suppress(InputError):
            return _language(dict(mending.mended(query).pairs).get(LANGUAGE_KEY, ""))
    return None


def _language(text: str) -> language.Language:
    return language.named(mending.without_stray_marks(text))


@typed.as_stored()
def _readable(view_key: ViewKey[Any], text: str, scenario: Scenario) -> str:
    """The text, or if the key refuses that, what it must have been.

    A box refuses 1,250 as a decimal, but a link may hold it. And mail adds spaces and punctuation.
    """
    candidates = dict.fromkeys((text, typed.with_decimal_point(text), mending.without_stray_marks(text)))
    for candidate in candidates if len(candidates) > 1 else ():
        with suppress(InputError):
            view_key.read(candidate, scenario)
            return candidate
    return typed.with_decimal_point(text)


def with_usable_view(state: State, view_keys: ViewKeys) -> tuple[State, dict[str, str]]:
    """Drops the view's keys that do not fit the scenario, and gives the reason for each."""
    dropped = {}
    for key in state.view:
        try:
            state[view_keys[key]]
        except InputError as error:
            dropped[key] = str(error)
    return replace(state, view={key: text for key, text in state.view.items() if key not in dropped}), dropped
