"""What a class asks for alike is worked out once. All open the teacher's link, and many then make the same moves."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any, TypeVar

from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.recent import Recent
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.site import registry
from epiheed.words import language
from model_core import deadline

T = TypeVar("T")

_PREFERENCES = "prefer."

ANSWERS: Recent[list[Any]] = Recent(256)
"""Each list has the answer once it has been asked for twice. Most are never wanted again, and so are not kept."""


def once(state: State, question: object, answer: Callable[[], T]) -> T:
    """`question` holds the link's query, and whatever else tells answers apart. Nobody may change the answer."""
    if not _follows_from_the_link(state):
        return answer()
    shown = (sorted(state.open), sorted(state.kept.items()), state.first_screen_only, language.current())
    key = sha256(ascii((question, state.page, shown)).encode()).digest()  # as a request may hold megabytes
    if kept := ANSWERS.get(key):
        shared: T = kept[0]
        return shared
    if kept is None:
        ANSWERS.put(key, [])
    found = answer()
    if kept is not None and not deadline.has_passed():  # after which it may hold a part that says so
        ANSWERS.put(key, [found])
    return found


def _follows_from_the_link(state: State) -> bool:
    """And so has nothing of a job, and none of a user's own data."""
    has_own_data = state.reports or not all(key.startswith(_PREFERENCES) for key in state.kept)
    return registry.page_at(state.page).is_alike_for_all and not (has_own_data or state.refused or state[chance.ON])
