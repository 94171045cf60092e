"""A large class against the production server. The users are threads on the same machine, and share its cores."""

import json
import random
import statistics
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from enum import Enum
from http.client import HTTPConnection, HTTPException
from itertools import takewhile
from typing import Any, NamedTuple

import psutil

from benchmarks import earlier
from benchmarks.measure import show
from model_core.library.models import MODELS
from tests import callbacks
from tests.servers import Server, fetch, running_server

USERS, EVERY, SECONDS = 500, 10, 60
_COMPARED_USERS = 300
"""As many as the earlier release could serve."""
_MORE_USERS, _MOST_USERS, _LONGEST_WAIT = 100, 2000, 250
_HELD = 2
"""Seconds from pointing at a slider to letting it go."""
_SLIDERS = {"psi": (1, 50), "nu": (1, 26), "alpha": (1, 90), "theta": (1, 50), "c_m": (1, 100)}
"""Those of a first visit, in their everyday terms."""
_MODEL = MODELS["outbreak"]

Ask = Callable[[str, dict[str, Any], bool], bytes]


class Habit(Enum):
    FREE = "any slider"
    """Each has a scenario of their own. The browser still has the track of a slider that is taken twice running."""
    RESTLESS = "never the same slider twice"
    TALL = "with the whole page in view"
    """Otherwise only the first screen is, as on a phone or a small laptop."""
    TOGETHER = "all following the teacher"
    """From one link, each makes the same moves."""


class Lesson(NamedTuple):
    waits: list[float]
    """In seconds, from the shortest."""
    cost: float
    """The server's processor time for a drag, in seconds."""

    @property
    def slow_wait(self) -> float:
        """The 95th percentile, in milliseconds."""
        return 1000 * self.waits[int(0.95 * len(self.waits))]

    @property
    def is_in_time(self) -> bool:
        return self.slow_wait <= _LONGEST_WAIT and self.waits[-1] < float("inf")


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


def user(ask: Ask, number: int, began: float, seconds: float, habit: Habit) -> list[float]:
    """Each wait counts from when the request was due, so falling behind shows. An error is an endless wait."""
    own, waits, last = random.Random(f"{number} {began}"), [], ""
    rng = random.Random(began) if habit is Habit.TOGETHER else own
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

    began += own.uniform(0, EVERY)
    for turn in range(int(seconds // EVERY)):
        name = rng.choice([name for name in _SLIDERS if habit is not Habit.RESTLESS or name != last])
        if name != last:
            wait_for(began + turn * EVERY, "track", {"slider": f"everyday.{name}", "charts": ["main-chart"]})
        value = rng.randint(*_SLIDERS[name])
        edit = {
            "edits": [{"key": f"everyday.{name}", "value": str(value)}],
            "first_screen_only": habit is not Habit.TALL,
        }
        wait_for(began + turn * EVERY + _HELD, "edit", edit)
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


def lesson(server: Server, users: int, seconds: float, habit: Habit = Habit.FREE) -> Lesson:
    def used() -> float:
        first = psutil.Process(server.process.pid)
        return sum(sum(process.cpu_times()[:2]) for process in (first, *first.children()))

    ask, began, before = asker(server), time.perf_counter() + 0.5, used()
    with ThreadPoolExecutor(users) as pool:
        each = pool.map(lambda number: user(ask, number, began, seconds, habit), range(users))
        waits = sorted(wait for own in each for wait in own)
    return Lesson(waits, (used() - before) / (users * (seconds // EVERY)))


def warm_up(server: Server) -> None:
    lesson(server, _COMPARED_USERS, EVERY)


def report(what: str, found: Lesson, most: float | None = None) -> None:
    show(f"{what}: errors in {len(found.waits):,} requests", found.waits.count(float("inf")), most=0)
    show(f"{what}: processor time a drag", 1000 * found.cost, "ms")
    show(f"{what}: median", 1000 * statistics.median(found.waits), "ms")
    show(f"{what}: 95th percentile", found.slow_wait, "ms", most=most)


def against_the_release(server: Server) -> None:
    """The two serve a class each at the same time, so that a busy moment slows both."""
    with running_server(cwd=earlier.folder()) as released, ThreadPoolExecutor(2) as pool:
        warm_up(released)
        before, now = pool.map(lambda one: lesson(one, _COMPARED_USERS, SECONDS).cost, (released, server))
    show(f"processor time a drag at {earlier.RELEASE}", 1000 * before, "ms")
    show("the same now", 1000 * now, "ms")
    show("  as a part of that", now / before, "×", most=0.6)


def largest_class(server: Server, usual: Lesson) -> int:
    """From the usual class, it grows until it is too slow or meets an error. If that one did, it shrinks."""

    def is_served(users: int) -> bool:
        found = lesson(server, users, SECONDS / 2)
        show(f"{users} users: 95th percentile", found.slow_wait, "ms")
        return found.is_in_time

    if not usual.is_in_time:
        return next(filter(is_served, range(USERS - _MORE_USERS, 0, -_MORE_USERS)), 0)
    return max(takewhile(is_served, range(USERS + _MORE_USERS, _MOST_USERS + 1, _MORE_USERS)), default=USERS)


def largest_worker(server: Server) -> float:
    return max(worker.memory_info().rss for worker in psutil.Process(server.process.pid).children()) / 2**20


def run() -> None:
    print(f"A class: each user drags a slider on Explore every {EVERY} seconds")
    with running_server() as server:
        warm_up(server)
        before = largest_worker(server)
        against_the_release(server)
        report(f"{USERS} users, {Habit.FREE.value}", usual := lesson(server, USERS, SECONDS), _LONGEST_WAIT)
        for habit in (Habit.RESTLESS, Habit.TALL, Habit.TOGETHER):
            report(f"{USERS} users, {habit.value}", lesson(server, USERS, SECONDS / 2, habit))
        stop = threading.Event()
        (fitter := threading.Thread(target=keep_fitting, args=(asker(server), stop))).start()
        report(f"{USERS} users, while fits run", lesson(server, USERS, SECONDS), most=1000)
        stop.set()
        fitter.join()
        show(f"the largest class within {_LONGEST_WAIT} ms; aim for 1,000", largest_class(server, usual), "users")
        show("the largest worker, at the start", before, "MB")
        show("the largest worker, at the end", largest_worker(server), "MB", most=400)
