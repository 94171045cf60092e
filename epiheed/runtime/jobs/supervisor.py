"""Sees one job through: relays its progress, and stops it if it is cancelled or too costly."""

import json
import logging
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from epiheed.runtime import children, settings
from epiheed.runtime.jobs import board
from epiheed.runtime.jobs.board import Status
from epiheed.runtime.stores import StoreError
from model_core import processes
from model_core.facts import Fact

log = logging.getLogger("epiheed.jobs")

_TICK = 0.2
_DIED = Status(state="failed", message=Fact("jobs.died"))
_STARTING = Fact("jobs.starting")
_ADVICE = Fact("jobs.ask-less")


class Runner:
    """A `runner` process. It is kept for the next job, since loading the solver takes longer than many jobs."""

    def __init__(self) -> None:
        self.process = children.start("epiheed.runtime.jobs.runner", low_priority=True)
        self.reports: SimpleQueue[Status] = SimpleQueue()
        threading.Thread(target=self._relay, daemon=True).start()

    def _relay(self) -> None:
        with suppress(ValueError, OSError), self.process:  # leaving this reaps the process, so no zombie stays
            for line in self.process.stdout or ():
                self.reports.put(Status.model_validate_json(line))
        self.reports.put(_DIED)

    def give(self, kind: str, task: Mapping[str, Any]) -> None:
        assert self.process.stdin is not None
        with suppress(OSError, ValueError):  # if it has died, the relay says so
            self.process.stdin.write(json.dumps({"kind": kind, "task": task}).encode() + b"\n")
            self.process.stdin.flush()


_idle: SimpleQueue[Runner] = SimpleQueue()


def _runner() -> Runner:
    with suppress(Empty):
        while (runner := _idle.get_nowait()).process.poll() is not None:
            pass
        return runner
    return Runner()


def run(job: str, kind: str, task: Mapping[str, Any]) -> None:
    runner = None
    try:
        if not board.renew(job, running=True, message=_STARTING):
            return
        runner = _runner()
        runner.give(kind, task)
        outcome, reusable = _watch(job, runner)
        if reusable and _idle.qsize() < settings.jobs_at_once():
            _idle.put(runner)
            runner = None
        if outcome:
            board.finish(job, outcome)
    except (StoreError, OSError) as error:
        log.warning("A %s job was lost. %s", kind, error)
    finally:
        if runner:
            processes.kill(runner.process)


def _watch(job: str, runner: Runner) -> tuple[Status | None, bool]:
    """The outcome, which is none if the job was cancelled, and whether the runner is free for another."""
    began = checked = time.monotonic()
    latest = Status(state="running", message=_STARTING)
    while True:
        with suppress(Empty):
            latest = runner.reports.get(timeout=_TICK)
        if latest.state != "running":
            return latest, latest is not _DIED
        if time.monotonic() - checked < _TICK:
            continue
        checked = time.monotonic()
        if not board.renew(job, progress=latest.progress, message=latest.message):
            return None, False
        if checked - began > settings.job_seconds():
            over = Fact("jobs.too-long", seconds=settings.job_seconds(), advice=_ADVICE)
            return Status(state="failed", message=over), False
        if processes.memory(runner.process) > settings.job_bytes():
            over = Fact("jobs.too-large", megabytes=settings.job_bytes() // 2**20, advice=_ADVICE)
            return Status(state="failed", message=over), False
