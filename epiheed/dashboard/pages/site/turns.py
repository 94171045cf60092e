"""When a request that has arrived may begin."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """Threads that run Python side by side only slow each other, so each request has a head start on the next.

    A quick one is over by then. A slow one holds up the next for no longer, while fewer than `at_once` are under way.
    """

    def __init__(self, at_once: int, head_start: float = 0.05) -> None:
        self._places, self._head_start = threading.Semaphore(at_once), head_start
        self._next_in_line = threading.Lock()
        self._last_is_over, self._last_is_ahead_until = threading.Event(), 0.0

    @contextmanager
    def turn(self) -> Iterator[None]:
        is_over = threading.Event()
        with self._places:
            with self._next_in_line:
                self._last_is_over.wait(self._last_is_ahead_until - time.monotonic())
                self._last_is_over, self._last_is_ahead_until = is_over, time.monotonic() + self._head_start
            try:
                yield
            finally:
                is_over.set()
