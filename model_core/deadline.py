"""A limit on how long the solver may work for one request. Commands and programs set none."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from model_core.errors import InputError
from model_core.facts import Fact

_deadline = ContextVar("deadline", default=float("inf"))
_stretch = 1


def allow_for_a_slow_solver() -> None:
    """From now on, limits are three times as long. A page's then stays within the minute that a browser waits."""
    global _stretch
    _stretch = 3


@contextmanager
def within(seconds: float, *, is_strict: bool = False) -> Iterator[None]:
    """A strict limit is for work that is better left undone than waited for, and is never stretched."""
    token = _deadline.set(time.monotonic() + seconds * (1 if is_strict else _stretch))
    try:
        yield
    finally:
        _deadline.reset(token)


def has_passed() -> bool:
    return time.monotonic() > _deadline.get()


def check() -> None:
    if has_passed():
        raise InputError(Fact("solver.too-slow"))
