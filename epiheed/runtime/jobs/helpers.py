"""Shares many small tasks of one kind between this process and a few more, where Python's threads would take turns."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from epiheed.runtime import settings
from epiheed.runtime.jobs.supervisor import Runner
from model_core import processes

_TASKS_FOR_EACH = 12
"""Fewer are done before another process has started."""
_PROCESS_BYTES = 300 * 2**20
"""What each may come to, as all count towards a job's limit."""


def shared(kind: str, do: Callable[[Any], Any], tasks: Sequence[Any]) -> Iterator[tuple[int, Any]]:
    """Each result with its task's number. `do` is what a job of this `kind` does.

    Whatever a helper has not finished by the end is done here, so one that is slow to start or dies loses nothing.
    """
    count = min(settings.threads(), settings.job_bytes() // _PROCESS_BYTES, 1 + len(tasks) // _TASKS_FOR_EACH) - 1
    waiting, unfinished = deque(range(len(tasks))), set(range(len(tasks)))
    results: SimpleQueue[tuple[int, Any]] = SimpleQueue()

    def keep_busy(helper: Runner) -> None:
        with suppress(IndexError):  # none is waiting
            while True:
                helper.give(kind, tasks[number := waiting.popleft()])
                if (outcome := helper.reports.get()).state != "done":
                    return
                results.put((number, outcome.result))

    helpers: list[Runner] = []
    try:
        with suppress(OSError):  # this machine allows no more processes
            helpers.extend(Runner() for _ in range(count))
        for helper in helpers:
            threading.Thread(target=keep_busy, args=(helper,), daemon=True).start()
        while unfinished:
            if results.empty():
                number = _next(waiting, unfinished)
                results.put((number, do(tasks[number])))
            number, result = results.get()
            if number in unfinished:
                unfinished.remove(number)
                yield number, result
    finally:
        waiting.clear()
        for helper in helpers:
            processes.kill(helper.process)


def _next(waiting: deque[int], unfinished: set[int]) -> int:
    try:
        return waiting.popleft()
    except IndexError:
        return min(unfinished)
