"""What a class asks for alike is worked out once. All open the teacher's link, and many then make the same moves."""

from collections import OrderedDict
from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar

from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.state import State
from epiheed.dashboard.pages.site import registry
from epiheed.words import language
from model_core import deadline

T = TypeVar("T")

_PREFERENCES = "prefer."
_MOST_KEPT = 256
_ONLY_ASKED = object()
"""In place of an answer that nobody else has wanted yet, as nobody will most of them."""

_kept: OrderedDict[object, Any] = OrderedDict()
_lock = Lock()


def once(state: State, question: object, answer: Callable[[], T]) -> T:
    """`question` holds whatever else than the state the answer depends on. Nobody may change the answer."""
    if not _follows_from_the_link(state):
        return answer()
    shown = (frozenset(state.open), frozenset(state.kept.items()), state.first_screen_only, language.current())
    key = (question, state.page, state.query(registry.view_keys().values()), *shown)
    with _lock:
        is_asked_again, kept = key in _kept, _kept.setdefault(key, _ONLY_ASKED)
        _kept.move_to_end(key)
        while len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
    found: T = answer() if kept is _ONLY_ASKED else kept
    if is_asked_again and not deadline.has_passed():  # after which it may hold a part that says so
        with _lock:
            _kept[key] = found
    return found


def forget() -> None:
    with _lock:
        _kept.clear()


def _follows_from_the_link(state: State) -> bool:
    """And so has nothing of a job, and none of a user's own data."""
    has_own_data = state.reports or not all(key.startswith(_PREFERENCES) for key in state.kept)
    return registry.page_at(state.page).is_alike_for_all and not (has_own_data or state.refused or state[chance.ON])
