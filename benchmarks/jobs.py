"""How long instant jobs take to pass through the queue, with and without Redis. It needs redis-server."""

import os
import sys
from contextlib import ExitStack
from pathlib import Path

from benchmarks.measure import seconds, setting, show
from epiheed.runtime import jobs
from model_core.scenario.sources import load
from model_core.sensitivity.request import ask, usual_name
from tests.faults.services import Redis, process
from tests.jobs import eventually

JOBS = 8


def through_the_queue() -> None:
    us = load("us-2020")
    task = ask(us, vary=[usual_name(us, name) for name in ("psi", "nu")], samples=50).to_dict()
    for job in [jobs.start("sensitivity", task, str(client)) for client in range(JOBS)]:
        eventually(lambda job=job: jobs.status(job).state in ("done", "failed"))
        assert jobs.status(job).state == "done"


def run() -> None:
    print(f"{JOBS} instant jobs, queued at once and run one at a time")
    folder = Path(os.environ["EPIHEED_CACHE_DIR"])
    with setting("EPIHEED_JOBS", "1"), ExitStack() as stack:
        show("on the server", alone := seconds(through_the_queue, 3), "s")
        (shared := Redis(stack, folder)).start()
        variables = {"EPIHEED_REDIS_URL": shared.url, "EPIHEED_JOBS": "1"}
        stack.enter_context(process([sys.executable, "-m", "epiheed", "worker"], folder / "worker.log", variables))
        with setting("EPIHEED_REDIS_URL", shared.url):
            show("through Redis and a worker, as a multiple", seconds(through_the_queue, 3) / alone, "×", most=4)
