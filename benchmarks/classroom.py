"""A large class against the production server. The users are threads on the same machine, and share its cores."""

import json
import random
import statistics
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from typing import Any

import psutil

from benchmarks.measure import show
from model_core.library.models import MODELS
from tests import callbacks
from tests.servers import Server, fetch, running_server

USERS, EVERY, SECONDS = 300, 10, 60
_HELD = 2
"""Seconds from pointing at a slider to letting it go."""
_SLIDERS = {"psi": (1, 50), "nu": (1, 26), "alpha": (1, 90), "theta": (1, 50), "c_m": (1, 100)}
"""Those of a first visit, in their everyday terms."""
_MODEL = MODELS["outbreak"]

Ask = Callable[[str, dict[str, Any], bool], bytes]


def asker(server: Server) -> Ask:
    known = callbacks.Callbacks(json.loads(fetch(server.url + "_dash-dependencies")))

    def ask(mailbox: str, question: dict[str, Any], compressed: bool) -> bytes:
        headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip" if compressed else ""}
        with closing(HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
            connection.request("POST", f"/{callbacks.ROUTE}", known.body(mailbox, question), headers)
            response = connection.getresponse()
            body = response.read()
        if response.status != 200 or (compressed and len(body) < 1000):  # a fault, or no track, is a few words
            raise HTTPException(response.status)
        return body

    return ask


def user(ask: Ask, number: int, began: float, seconds: float, repeats: bool) -> list[float]:
    """Each wait counts from when the request was due, so falling behind shows. An error is an endless wait.

    Users start from different scenarios. With `repeats` a user may take the same slider again, whose track the
    browser still has; without, every drag needs a new one.
    """
    rng, waits, last = random.Random(f"{number} {began}"), [], ""
    shown = {name: rng.randint(*span) for name, span in _SLIDERS.items()}

    def wait_for(due: float, mailbox: str, question: dict[str, Any]) -> None:
        time.sleep(max(due - time.perf_counter(), 0))
        values = {name: _MODEL.everyday(name).parameter_value(n, _MODEL.defaults) for name, n in shown.items()}
        query = "v=1&preset=covid-19" + "".join(f"&set.{name}={value}" for name, value in values.items())
        try:
            ask(mailbox, {"query": query, **question}, True)
            waits.append(time.perf_counter() - due)
        except (OSError, HTTPException):
            waits.append(float("inf"))

    began += rng.uniform(0, EVERY)
    for turn in range(int(seconds // EVERY)):
        name = rng.choice([name for name in _SLIDERS if repeats or name != last])
        if name != last:
            wait_for(began + turn * EVERY, "track", {"slider": f"everyday.{name}", "charts": ["main-chart"]})
        value = rng.randint(*_SLIDERS[name])
        wait_for(began + turn * EVERY + _HELD, "edit", {"edits": [{"key": f"everyday.{name}", "value": str(value)}]})
        shown[name], last = value, name
    return waits


def keep_fitting(ask: Ask, stop: threading.Event) -> None:
    kept: dict[str, str] = {}
    edits = [{"key": "data-practice"}, {"key": "fit-start"}]
    while not stop.is_set():
        question = {
            "page": "fit",
            "query": "v=1",
            "edits": edits,
            "kept": kept,
            "client": "fitter",
            "polling": not edits,
        }
        answer = callbacks.read("edit", ask("edit", question, False)).answer
        kept |= answer["store"]
        edits = [] if answer["poll"] else [{"key": "fit-start"}]
        stop.wait(0.5)
    ask("edit", {"page": "fit", "edits": [{"key": "fit-cancel"}], "kept": kept}, False)


def lesson(
    server: Server, what: str, users: int, seconds: float, most: float | None = None, repeats: bool = False
) -> None:
    def used() -> float:
        first = psutil.Process(server.process.pid)
        return sum(sum(process.cpu_times()[:2]) for process in (first, *first.children()))

    ask, began, before, what = asker(server), time.perf_counter() + 0.5, used(), f"{users} users{what}"
    with ThreadPoolExecutor(users) as pool:
        each = pool.map(lambda number: user(ask, number, began, seconds, repeats), range(users))
        waits = sorted(wait for own in each for wait in own)
    show(f"{what}: errors in {len(waits):,} requests", waits.count(float("inf")), most=0)
    show(f"{what}: processor time a drag", 1000 * (used() - before) / (users * (seconds // EVERY)), "ms")
    show(f"{what}: median", 1000 * statistics.median(waits), "ms")
    show(f"{what}: 95th percentile", 1000 * waits[int(0.95 * len(waits))], "ms", most=most)


def largest_worker(server: Server) -> float:
    return max(worker.memory_info().rss for worker in psutil.Process(server.process.pid).children()) / 2**20


def run() -> None:
    print(f"A class: each user drags a slider on Explore every {EVERY} seconds")
    with running_server() as server:
        lesson(server, ", warming up", 30, EVERY)
        before = largest_worker(server)
        lesson(server, ", any slider", USERS, SECONDS, most=250, repeats=True)
        lesson(server, ", never the same twice", USERS, SECONDS)
        stop = threading.Event()
        (fitter := threading.Thread(target=keep_fitting, args=(asker(server), stop))).start()
        lesson(server, ", while fits run", USERS, SECONDS, most=1000, repeats=True)
        stop.set()
        fitter.join()
        show("the largest worker, at the start", before, "MB")
        show("the largest worker, at the end", largest_worker(server), "MB", most=400)
