"""The list of jobs that all web workers share: who waits, who runs, and how each ended.

Whoever looks after a job renews its entry every few seconds. An entry that is not renewed belongs to a
process that died, so it lapses and frees its place.
"""

import time
from collections.abc import Callable
from typing import Any, Literal

from pydantic import BaseModel, TypeAdapter, ValidationError

from epiheed.runtime import settings
from epiheed.runtime.stores import store
from model_core.errors import InputError
from model_core.facts import Fact

LAPSE = 10.0
"""Seconds after which an entry that was not renewed counts as lost."""
UNCLAIMED = 120.0
"""Seconds for which a job that was sent to the workers waits while none of them is busy ahead of it."""
_OUTCOME_KEPT = 900

UNAVAILABLE = Fact("jobs.unavailable")


class Status(BaseModel):
    state: Literal["queued", "running", "done", "failed"]
    progress: float = 0
    message: Fact | None = None
    result: Any = None


class _Entry(BaseModel):
    client: str
    lapses: float
    sent: bool = False
    """It waits in the workers' queue, where nobody looks after it, so the jobs ahead of it renew it."""
    running: bool = False
    progress: float = 0
    message: Fact | None = None


_Entries = dict[str, _Entry]
"""By id, in order of arrival."""
_JSON = TypeAdapter(_Entries)


def _live(stored: bytes | None) -> _Entries:
    try:
        entries = _JSON.validate_json(stored or b"{}")
    except ValidationError:
        return {}
    return {job: entry for job, entry in entries.items() if entry.lapses > time.time()}


def _read() -> _Entries:
    return _live(store("jobs").get("board"))


def _edit(edit: Callable[[_Entries], object]) -> _Entries:
    entries: _Entries = {}

    def change(stored: bytes | None) -> bytes:
        nonlocal entries
        edit(entries := _live(stored))
        return _JSON.dump_json(entries)

    store("jobs").update("board", change)
    return entries


def enqueue(job: str, client: str, sent: bool = False) -> None:
    """A client is a browser, not an address, so that a class behind one router does not share a limit."""

    def add(entries: _Entries) -> None:
        if sum(entry.client == client for entry in entries.values()) >= settings.jobs_per_client():
            raise InputError(Fact("jobs.too-many-of-yours"))
        if len(entries) >= settings.jobs_in_all():
            raise InputError(Fact("jobs.too-many"))
        entries[job] = _Entry(client=client, lapses=time.time() + (UNCLAIMED if sent else LAPSE), sent=sent)

    _edit(add)


def order() -> list[str]:
    """The jobs that run or wait, oldest first."""
    return list(_read())


def renew(*jobs: str, **fields: Any) -> bool:
    """False if any of them is no longer wanted."""
    wanted = set(jobs)

    def touch(entries: _Entries) -> None:
        behind = False
        for job, entry in entries.items():
            if job in wanted:
                behind = True
                entries[job] = entry.model_copy(update={**fields, "lapses": time.time() + LAPSE})
            elif behind and entry.sent and not entry.running:
                entry.lapses = time.time() + UNCLAIMED

    return wanted <= _edit(touch).keys()


def check() -> None:
    """Raises StoreError unless the store can be written. A full disk can still be read."""
    store("jobs").set("checked", str(time.time()).encode(), LAPSE)


def remove(job: str) -> None:
    _edit(lambda entries: entries.pop(job, None))


def finish(job: str, outcome: Status) -> None:
    store("jobs").set(f"outcome:{job}", outcome.model_dump_json().encode(), _OUTCOME_KEPT)
    remove(job)


def status(job: str) -> Status:
    entries = _read()  # first, since a job that finishes writes its outcome before it leaves the board
    if entry := entries.get(job):
        if entry.running:
            return Status(state="running", progress=entry.progress, message=entry.message)
        ahead = list(entries).index(job)
        return Status(state="queued", message=Fact("jobs.behind", ahead=ahead) if ahead else Fact("jobs.next"))
    try:
        return Status.model_validate_json(store("jobs").get(f"outcome:{job}") or b"")
    except ValidationError:
        return Status(state="failed", message=Fact("jobs.lost"))
