"""The jobs that wait their turn in this web worker, where there are no workers to send them to.

One thread looks after them all. With one each, a full queue would spend a core on reading the board.
"""

import threading
import time
from collections.abc import Mapping
from typing import Any

from epiheed.runtime import settings
from epiheed.runtime.jobs import board, supervisor
from epiheed.runtime.stores import StoreError

_TICK = 0.05

_lock = threading.Lock()
_jobs: dict[str, tuple[str, Mapping[str, Any]]] = {}
"""The thread runs for as long as there are any."""


def add(job: str, kind: str, task: Mapping[str, Any]) -> None:
    with _lock:
        if not _jobs:
            threading.Thread(target=_look_after, daemon=True).start()
        _jobs[job] = kind, task


def _look_after() -> None:
    renewed = time.monotonic()
    while True:
        with _lock:
            jobs = dict(_jobs)
        try:
            waiting = _start_those_due(jobs)
            if time.monotonic() - renewed > board.LAPSE / 4:
                renewed = time.monotonic()
                board.renew(*waiting)
        except StoreError as error:
            supervisor.log.warning("The waiting jobs were lost. %s", error)
            waiting = set()
        with _lock:
            for job in jobs.keys() - waiting:
                del _jobs[job]
            if not _jobs:
                return
        time.sleep(_TICK)


def _start_those_due(jobs: Mapping[str, tuple[str, Mapping[str, Any]]]) -> set[str]:
    """Returns those that still wait. One that was cancelled is no longer on the board."""
    order, at_once = board.order(), settings.jobs_at_once()
    for job in order[:at_once]:
        if job in jobs:
            threading.Thread(target=supervisor.run, args=(job, *jobs[job]), daemon=True).start()
    return jobs.keys() & order[at_once:]
