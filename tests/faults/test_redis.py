"""A real Redis that fills up, and a worker that waits on it."""

import os
import sys
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from epiheed.runtime import jobs
from epiheed.runtime.jobs import board
from epiheed.runtime.stores import StoreError, store
from epiheed.runtime.stores import redis as in_redis
from tests.faults.services import Redis, process
from tests.jobs import eventually

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Neither Redis nor Celery runs on Windows")

DONE = jobs.Status(state="done", result="x" * 100_000)

WORKER_THAT_TELLS_ITS_SLEEPS = """
import sys
from kombu.asynchronous import Hub
from epiheed.cli import main

fire = Hub.fire_timers

def telling(*args, **options):
    print("sleeps", seconds := fire(*args, **options), file=sys.__stdout__, flush=True)
    return seconds

Hub.fire_timers = telling
main()
"""


@pytest.fixture
def shared(tmp_path, monkeypatch):
    with ExitStack() as stack:
        (shared := Redis(stack, tmp_path)).start()
        monkeypatch.setenv("EPIHEED_REDIS_URL", shared.url)
        yield shared


def test_results_that_fill_redis_many_times_over_evict_no_finished_job(shared):
    for job in "abc":
        board.finish(job, DONE)
    for key in range(500):
        store("results").set(str(key), os.urandom(300_000))
    assert shared.client.info("stats")["evicted_keys"] > 300
    assert [jobs.status(job) for job in "abc"] == [DONE] * 3


def test_a_finished_job_can_be_fetched_for_15_minutes_and_is_then_removed(shared, monkeypatch):
    board.finish("a", DONE)
    for minutes, state in ((14, "done"), (16, "failed")):
        clock = SimpleNamespace(time=lambda ahead=60 * minutes: time.time() + ahead, monotonic=time.monotonic)
        monkeypatch.setattr(in_redis, "time", clock)
        assert jobs.status("a").state == state
    assert jobs.available()
    assert shared.client.keys("*outcome*") == []


def test_a_redis_with_nothing_left_to_evict_refuses_new_jobs_and_still_gives_the_finished(shared):
    board.finish("a", DONE)
    shared.client.config_set("maxmemory", 1)
    with pytest.raises(StoreError):
        board.enqueue("b", "someone")
    assert not jobs.available()
    assert jobs.status("a") == DONE


def test_a_worker_never_sleeps_long_even_after_redis_restarts_and_warns_of_a_wrong_policy(shared, tmp_path):
    """A thread that finishes a job does not wake the worker's loop, so the next job waits out its sleep."""

    def sleeps():
        return [float(line.split()[1]) for line in log.read_text().splitlines() if line.startswith("sleeps")]

    shared.client.config_set("maxmemory-policy", "allkeys-lru")
    command, log = [sys.executable, "-c", WORKER_THAT_TELLS_ITS_SLEEPS, "worker"], tmp_path / "worker.log"
    with process(command, log, {"EPIHEED_REDIS_URL": shared.url}):
        eventually(lambda: len(sleeps()) > 3)
        shared.process.kill()
        shared.process.wait()
        eventually(lambda: "Connection to broker lost" in log.read_text())
        before = len(sleeps())
        shared.start()
        eventually(lambda: len(sleeps()) > before + 3)
    assert max(sleeps()) <= 0.1
    assert "maxmemory-policy is allkeys-lru" in log.read_text()
