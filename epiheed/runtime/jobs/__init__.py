"""Work too long for one request. A job takes JSON and gives JSON, in a process that can be stopped at once.

`board` records the jobs, `waiting` or `cluster` holds one until its turn, `supervisor` watches over it, and `runner` is
the process that does the work.
"""

import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from epiheed.runtime import settings, warn_once
from epiheed.runtime.jobs import board, supervisor, waiting
from epiheed.runtime.jobs.board import Status
from epiheed.runtime.stores import StoreError
from model_core.errors import InputError

__all__ = ["Status", "available", "cancel", "start", "status"]


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except StoreError as error:
        supervisor.log.warning("Jobs cannot be recorded. %s", error)
        raise InputError(board.UNAVAILABLE) from None


def start(kind: str, task: Mapping[str, Any], client: str) -> str:
    """Queues a job and returns its id, which cannot be guessed and is the only key to its result."""
    job = secrets.token_hex(16)
    with _explained():
        if url := settings.redis_url():
            from epiheed.runtime.jobs import cluster

            board.enqueue(job, client, sent=True)
            try:
                cluster.send(url, job, kind, task)
            except StoreError:
                board.remove(job)  # or it would count against the client's limit
                raise
        else:
            board.enqueue(job, client)
            waiting.add(job, kind, task)
    return job


def status(job: str) -> Status:
    try:
        return board.status(job)
    except StoreError:
        return Status(state="failed", message=board.UNAVAILABLE)


def available() -> bool:
    """Whether a job could be recorded now."""
    try:
        board.check()
    except StoreError as error:
        warn_once(f"Jobs cannot be recorded. {error}")
        return False
    return True


def cancel(job: str) -> None:
    with _explained():
        board.remove(job)
