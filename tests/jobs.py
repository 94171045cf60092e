"""Tasks and waits for tests of background jobs."""

import time

import psutil

from model_core.fitting.practice import practice_outbreak
from model_core.fitting.records import Observed, Request
from model_core.scenario.sources import load

PATIENCE = 120
"""Seconds before something counts as hung."""


def fit_task(*free, end="2020-06-24", preset="rivers-2020"):
    scenario = load(preset).replace(end=end)
    series = practice_outbreak(scenario).series
    observed = Observed(series=series, output=f"daily_{scenario.declaration.headline}")
    return Request(scenario=scenario.to_dict(), observed=[observed], free=free).model_dump(mode="json")


def long_task():
    return fit_task("beta_c", "alpha_1", "alpha_2", "alpha_3", "alpha_4", "c_m", "f", "initial.I_1", end="2030-01-01")


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return found


def runners(parent=None):
    """The job processes under a process, with any zombies."""
    found = []
    for child in psutil.Process(parent).children(recursive=True):
        try:
            if child.status() == psutil.STATUS_ZOMBIE or "epiheed.runtime.jobs.runner" in child.cmdline():
                found.append(child)
        except psutil.NoSuchProcess:
            continue
    return found


def gone(process):
    """An orphan that has ended is for the system to reap, and not every container does."""
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def busy_runner(*parents):
    """The job process that is computing, as opposed to those kept for the next job."""

    def spent():
        return {runner: runner.cpu_times().user for parent in parents for runner in runners(parent)}

    def advancing():
        before = spent()
        time.sleep(0.3)
        found = [runner for runner, seconds in spent().items() if seconds > before.get(runner, seconds)]
        return len(found) == 1 and found[0]

    return eventually(advancing)
