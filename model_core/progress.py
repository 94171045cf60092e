"""How far the work under way has come, for a program that listens. Each long loop reports here, from 0 to 1."""

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

from model_core.facts import Fact

T = TypeVar("T")
Progress = Callable[[float, Fact], None]
"""Takes the share that is done, and what is being done."""

SOLVING = Fact("solver.solving")


def _unheard(_done: float, _doing: Fact) -> None:
    pass


_listener: ContextVar[Progress] = ContextVar("listener", default=_unheard)


@contextmanager
def told_to(listener: Progress) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def loops_as_one(expected: int, whole: Progress) -> AbstractContextManager[None]:
    """For a search that takes about so many loops. It never seems finished, however many more it takes."""
    finished = 0

    def advanced(done: float, doing: Fact) -> None:
        nonlocal finished
        whole(min((finished + done) / expected, 0.95), doing)
        finished += done == 1

    return told_to(advanced)


def listener() -> Progress:
    return _listener.get()


def through(items: Collection[T], doing: Fact = SOLVING) -> Iterator[T]:
    """For work that is done one item at a time. A single item tells nothing, and leaves an outer loop's share alone."""
    report = listener() if len(items) > 1 else _unheard
    for done, item in enumerate(items):
        report(done / len(items), doing)
        yield item
    report(1, doing)
