"""A real Redis, two web replicas and two workers. Every tab's requests alternate between the replicas."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from urllib.error import HTTPError

import pytest

from tests import callbacks
from tests.faults.services import Redis, process
from tests.faults.tabs import LONG, US, Tab, health, light, message_of
from tests.jobs import busy_runner, eventually, gone, runners
from tests.servers import running_server

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Neither Redis nor Celery runs on Windows")


@dataclass
class Cluster:
    redis: Redis
    replicas: list
    workers: list
    folder: Path

    def tab(self, client="someone"):
        return Tab(*self.replicas, client=client)

    @property
    def logs(self):
        return "".join([*(one.log for one in self.replicas), *(log.read_text() for log in self.folder.glob("*.log"))])


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        (shared := Redis(stack, folder)).start()
        variables = {f"EPIHEED_{name}": "1" for name in ("WORKERS", "JOBS", "THREADS")}
        variables["EPIHEED_REDIS_URL"] = shared.url
        command = [sys.executable, "-m", "epiheed", "worker"]
        workers = [stack.enter_context(process(command, folder / f"{n}.log", variables)) for n in range(2)]
        replicas = list(pool.map(lambda _: stack.enter_context(running_server(variables)), range(2)))
        yield Cluster(shared, replicas, workers, folder)


def test_what_one_replica_computed_the_other_reads(cluster):
    first, second = (Tab(replica) for replica in cluster.replicas)
    query = f"{US}&sens.samples=300"
    computed = first.text(query, page="sensitivity")
    hits = cluster.redis.client.info("stats")["keyspace_hits"]
    assert second.text(query, page="sensitivity") == computed
    assert cluster.redis.client.info("stats")["keyspace_hits"] > hits
    assert all(cluster.redis.client.ttl(key) > 0 for key in cluster.redis.client.keys("epiheed:results:*"))


def test_jobs_run_on_both_workers_and_on_no_replica_and_either_replica_cancels_them(cluster):
    long = [cluster.tab(name).start(LONG) for name in "ab"]
    for tab in long:
        tab.working()
    busy = [busy_runner(worker.pid) for worker in cluster.workers]
    waiting = [cluster.tab(str(seed)).start(light(seed)) for seed in range(4)]
    waiting[-1].show()
    assert message_of(waiting[-1].record()) == "Waiting, with 5 ahead"
    for tab in long:
        tab.show(LONG, "sensitivity-cancel")
    eventually(lambda: not any(runner.is_running() for runner in busy))
    for seed, tab in enumerate(waiting):
        tab.finishes(seed)
    assert not any(runners(replica.process.pid) for replica in cluster.replicas)


def test_a_file_is_read_by_one_replica_and_fitted_through_the_other_and_no_log_holds_any_of_it(cluster):
    rows = [f"2020-06-{day:02},{73_100 + day},SECRET" for day in range(1, 25)]
    tab, rivers = cluster.tab(), "v=1&preset=rivers-2020&fit.free=alpha_1"
    head = json.dumps({"name": "SECRET.csv"})
    read = tab.post("_read", "\n".join([head, "Date,Total cases,Note", *rows]).encode())
    assert tab.show(rivers, ("data-read", read), "fit-start", page="fit")["refusals"] == []
    assert tab.ended("fit")["result"]
    for route, body in (("_read", f"{head}\nSECRET\0\1"), (callbacks.ROUTE, '{"output": "SECRET"}')):
        with pytest.raises(HTTPError, match="400"):
            tab.post(route, body.encode())
    assert tab.server.ask("edit", {"edits": "SECRET"}).fault["refused"]
    assert "taking jobs" in cluster.logs
    assert "SECRET" not in cluster.logs
    assert "73112" not in cluster.logs


def test_while_redis_is_down_pages_work_and_jobs_say_why_not_and_then_all_recovers_unaided(cluster):
    tab = cluster.tab().start(LONG).working()
    runner = busy_runner(*(worker.pid for worker in cluster.workers))
    cluster.redis.process.kill()
    cluster.redis.process.wait()
    try:
        assert "cannot keep track" in message_of(tab.ended())
        for replica in cluster.replicas:
            assert "286,000" in tab.text()
            assert health(replica) == {"status": "ok", "jobs": "unavailable"}
        assert "cannot keep track" in tab.show(light(6), "sensitivity-start")["refusals"][0]
        eventually(lambda: not runner.is_running())
    finally:
        cluster.redis.start()
    eventually(lambda: all(health(replica)["jobs"] == "ok" for replica in cluster.replicas))
    tab.runs_a_job(6)


def test_a_worker_killed_during_a_job_is_reported_and_the_other_carries_on(cluster):
    tab = cluster.tab().start(LONG).working()
    runner = busy_runner(*(worker.pid for worker in cluster.workers))
    other = cluster.tab("other").start(LONG).working()  # so both workers came back after Redis did
    waiting = cluster.tab("waiting").start(light(7))
    runner.parent().kill()
    eventually(lambda: gone(runner))
    other.working().poll(LONG, "sensitivity-cancel")
    waiting.finishes(7)
    assert tab.ended()["result"] is None
    assert "was lost" in tab.text(LONG, page="sensitivity")
