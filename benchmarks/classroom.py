"""A class against the production server. The users are threads on the same machine, and share its cores."""

import json
import random
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from typing import Any

import psutil

from benchmarks.measure import show
from tests.servers import Server, running_server

USERS, EACH_A_SECOND, SECONDS = 60, 3, 60
_START = "v=1&preset=us-2020"
_BELOW_THE_FOLD = ["dated-changes", "place-1", "place-2", "place-3", "place-4"]


def ask(connection: HTTPConnection, request: dict[str, Any], encoding: str = "gzip") -> bytes:
    connection.request("POST", "/_screen", json.dumps(request), {"Accept-Encoding": encoding})
    response = connection.getresponse()
    body = response.read()
    if response.status != 200:
        raise HTTPException(response.status)
    return body


def user(server: Server, number: int, began: float, seconds: float, drags: bool) -> list[float]:
    """Each wait counts from when the request was due, so falling behind shows. An error is an endless wait."""
    rng, connection, waits = random.Random(number), HTTPConnection("127.0.0.1", server.port, timeout=30), []
    query = _START
    for turn in range(int(seconds * EACH_A_SECOND)):
        due = began + turn / EACH_A_SECOND
        time.sleep(max(due - time.perf_counter(), 0))
        dragging = {"dragging": True, "unseen": _BELOW_THE_FOLD} if drags and (turn + number) % EACH_A_SECOND else {}
        edit = {"key": "factor.psi", "value": str(rng.uniform(0.5, 2))}
        try:
            ask(connection, {"query": query, "edits": [edit], **dragging})
            query = f"{_START}&scale.psi={edit['value']}"
            waits.append(time.perf_counter() - due)
        except (OSError, HTTPException):
            connection.close()
            waits.append(float("inf"))
    return waits


def keep_fitting(server: Server, stop: threading.Event) -> None:
    connection, kept = HTTPConnection("127.0.0.1", server.port), {}
    edits = [{"key": "data-practice"}, {"key": "fit-start"}]
    while not stop.is_set():
        reply = json.loads(ask(connection, {"page": "fit", "edits": edits, "kept": kept, "client": "fitter"}, ""))
        kept |= reply["store"]
        edits = [] if reply["poll"] else [{"key": "fit-start"}]
        stop.wait(0.5)
    ask(connection, {"page": "fit", "edits": [{"key": "fit-cancel"}], "kept": kept})


def lesson(
    server: Server, what: str, users: int, seconds: float, most: float | None = None, drags: bool = True
) -> None:
    def used() -> float:
        return sum(sum(worker.cpu_times()[:2]) for worker in psutil.Process(server.process.pid).children())

    began, before, what = time.perf_counter() + 0.5, used(), f"{users} users{what}"
    with ThreadPoolExecutor(users) as pool:
        each = pool.map(
            lambda number: user(server, number, began + number / users / EACH_A_SECOND, seconds, drags), range(users)
        )
        waits = sorted(wait for own in each for wait in own)
    show(f"{what}: errors in {len(waits):,} requests", waits.count(float("inf")), most=0)
    show(f"{what}: processor time a request", 1000 * (used() - before) / len(waits), "ms")
    show(f"{what}: median", 1000 * statistics.median(waits), "ms")
    show(f"{what}: 95th percentile", 1000 * waits[int(0.95 * len(waits))], "ms", most=most)


def largest_worker(server: Server) -> float:
    return max(worker.memory_info().rss for worker in psutil.Process(server.process.pid).children()) / 2**20


def run() -> None:
    print(f"A class: {EACH_A_SECOND} new scenarios a second for each user, who lets go of the slider at every third")
    with running_server() as server:
        lesson(server, ", warming up", 10, 3)
        before = largest_worker(server)
        lesson(server, "", USERS, SECONDS, most=250)
        stop = threading.Event()
        (fitter := threading.Thread(target=keep_fitting, args=(server, stop))).start()
        lesson(server, ", while fits run", USERS, SECONDS, most=1000)
        stop.set()
        fitter.join()
        lesson(server, ", who let go every time", USERS, SECONDS, drags=False)
        show("the largest worker, at the start", before, "MB")
        show("the largest worker, at the end", largest_worker(server), "MB", most=400)
