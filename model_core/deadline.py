"""A limit on how long the solver may work for one request. Commands and programs set none."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from model_core.errors import InputError
from model_core.facts import Fact

_deadline = ContextVar("deadline", default=float("inf"))


@contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _deadline.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def check() -> None:
    if time.monotonic() > _deadline.get():
        raise InputError(Fact("solver.too-slow"))
