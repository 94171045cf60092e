"""Faults under one real server with two web workers. The tests share it, so each also shows that it recovered."""

import json
import random
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest

from tests.faults.tabs import LONG, US, Tab, health, light
from tests.jobs import busy_runner, eventually, gone, runners
from tests.servers import running_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Needs gunicorn, and limits on another process")


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("faults") / "cache"


@pytest.fixture(scope="module")
def server(cache):
    limits = {"EPIHEED_WORKERS": "2", "EPIHEED_JOBS": "1", "EPIHEED_JOBS_IN_ALL": "200", "EPIHEED_THREADS": "1"}
    with running_server({"EPIHEED_CACHE_DIR": str(cache), **limits}) as running:
        yield running
        assert "Traceback" not in running.log


def web_workers(server):
    return psutil.Process(server.process.pid).children()


def test_200_jobs_under_slider_traffic_each_give_their_own_answer_and_leave_no_zombie(server):
    stop = threading.Event()

    def drag():
        rng, moves = random.Random(1), 0
        while not stop.wait(0.1):
            assert Tab(server).server.ask("track", {"query": US, "slider": "factor.psi"}).answer["values"]
            assert not Tab(server).show(US, ("factor.psi", str(rng.uniform(0.5, 2))))["refusals"]
            moves += 1
        return moves

    def start(seed):
        return Tab(server, client=f"{seed:0100}").start(light(seed))

    blocker = Tab(server).start(LONG)  # so that the others pile up, to the server's limit
    with ThreadPoolExecutor(5) as pool:
        dragging = pool.submit(drag)
        try:
            tabs = list(pool.map(start, range(199)))
            assert "Try again in a minute" in Tab(server).show(light(0), "sensitivity-start")["refusals"][0]
            blocker.show(LONG, "sensitivity-cancel")
            for seed, tab in enumerate([*tabs, start(199)]):
                tab.finishes(seed)
        finally:
            stop.set()
            blocker.poll(LONG, "sensitivity-cancel")
        assert dragging.result() > 0
    left = runners(server.process.pid)
    assert len(left) <= 2  # each web worker keeps one for the next job
    assert not any(map(gone, left))


def test_cancel_ends_the_process(server):
    tab = Tab(server).start(LONG).working()
    runner = busy_runner(server.process.pid)
    assert not tab.show(LONG, "sensitivity-cancel")["poll"]
    eventually(lambda: not runner.is_running())


def test_a_job_whose_process_is_killed_is_reported_and_the_next_one_runs(server):
    tab = Tab(server).start(LONG).working()
    (runner := busy_runner(server.process.pid)).kill()
    assert tab.ended()["result"] is None
    assert "stopped before it finished" in tab.text(LONG, page="sensitivity")
    assert not runner.is_running()
    tab.runs_a_job(1)


def test_a_web_worker_killed_during_a_job_takes_the_job_with_it_and_is_replaced(server):
    tab = Tab(server).start(LONG).working()
    runner = busy_runner(server.process.pid)
    (worker := runner.parent()).kill()
    eventually(lambda: gone(runner) and not worker.is_running() and len(web_workers(server)) == 2)
    assert tab.ended()["result"] is None
    assert "was lost" in tab.text(LONG, page="sensitivity")
    tab.runs_a_job(2)


def test_one_user_can_neither_read_nor_cancel_the_job_of_another(server):
    owner = Tab(server, client="owner")
    started = owner.show(light(3), "sensitivity-start", page="sensitivity")
    job = owner.record()["job"]
    assert job not in json.dumps(started | {"store": None})  # neither in the link nor on the screen

    other = Tab(server, client="owner")  # with the owner's link, and even the name of the owner's browser
    assert other.show(started["query"], "sensitivity-cancel", page="sensitivity")["store"] == {}
    owner.finishes(3)
    for guess in ("owner", "board", "*", job[:-1], owner.record()["question"]):
        other.kept = {"job.sensitivity": json.dumps({"job": guess})}
        assert other.ended()["result"] is None


@contextmanager
def deleted(cache, _):
    shutil.rmtree(cache)
    yield


@contextmanager
def corrupt(cache, _):
    rng = random.Random(1)
    for path in cache.rglob("*"):
        if path.is_file():
            with path.open("r+b") as file:
                file.write(rng.randbytes(path.stat().st_size))
    yield


@contextmanager
def unwritable(cache, _):
    """Permissions would not stop root."""
    shutil.rmtree(cache)
    cache.write_text("A file is in the folder's place.")
    try:
        yield
    finally:
        cache.unlink()


@contextmanager
def full(_, server):
    """No write gets past a file's first bytes."""
    limits = {worker: worker.rlimit(psutil.RLIMIT_FSIZE) for worker in web_workers(server)}
    for worker, (_, hard) in limits.items():
        worker.rlimit(psutil.RLIMIT_FSIZE, (16, hard))
    try:
        yield
    finally:
        for worker, limit in limits.items():
            worker.rlimit(psutil.RLIMIT_FSIZE, limit)


@pytest.mark.parametrize(("fault", "jobs_run"), [(deleted, True), (corrupt, True), (unwritable, False), (full, False)])
def test_results_stay_right_whatever_happens_to_the_cache(server, cache, fault, jobs_run):
    tab, stored = Tab(server), f"{US}&sens.samples=300"
    before = tab.text(stored, page="sensitivity")
    assert list(cache.glob("results/cache.db"))
    with fault(cache, server):
        for _ in range(3):
            assert tab.text(stored, page="sensitivity") == before
        assert "286,000" in tab.text()
        if jobs_run:
            tab.runs_a_job(4)
        else:
            assert "cannot keep track" in tab.show(light(4), "sensitivity-start")["refusals"][0]
            assert health(server) == {"status": "ok", "jobs": "unavailable"}
    tab.runs_a_job(5)
    assert health(server) == {"status": "ok", "jobs": "ok"}
