"""How far the runs under way have come, for a program that listens. Whatever solves them reports here."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from model_core.facts import Fact

Listener = Callable[[float, Fact], None]
"""Takes the share that is done, and what is being done. The share starts again from 0 for each batch of runs."""

_listener: ContextVar[Listener] = ContextVar("listener", default=lambda _done, _doing: None)


@contextmanager
def told_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def listener() -> Listener:
    return _listener.get()


def through(runs: Sequence[int], doing: Fact) -> Iterator[int]:
    """For runs that are solved one at a time."""
    for done, run in enumerate(runs):
        listener()(done / len(runs), doing)
        yield run
    if runs:
        listener()(1, doing)
