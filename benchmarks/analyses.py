"""How the analyses scale, how long they and the commands take, and what the cache saves."""

import subprocess
import sys
import time
from functools import partial
from itertools import count
from unittest.mock import patch

import numpy as np

import epiheed
from benchmarks.measure import seconds, show
from benchmarks.solver import varied
from epiheed.runtime import cache
from model_core.analysis import maps
from model_core.analysis.runs import Run
from model_core.scenario import timeline
from model_core.solver import solve
from tests.servers import running_server

_MANY = """
import numpy as np, pandas as pd, epiheed
scenario, rng = epiheed.load("us-2020"), np.random.default_rng(1)
draws = pd.DataFrame({f"scale.{name}": rng.uniform(0.9, 1.1, 200_000) for name in scenario.declaration.parameters})
epiheed.simulate_many(scenario, draws)
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def scaling() -> None:
    print("Scaling")
    usual = epiheed.load({"preset": "awareness-demo"})
    draws = varied(usual, 100_000)
    base = seconds(partial(epiheed.simulate_many, usual, draws[:10_000]), 3)
    show("ten times the runs takes", seconds(partial(epiheed.simulate_many, usual, draws), 1) / base, "×", most=12)
    longer = usual.replace(end="2030-03-19")
    show(
        "ten times the days takes",
        seconds(partial(epiheed.simulate_many, longer, draws[:10_000]), 1) / base,
        "×",
        most=12,
    )
    if sys.platform == "linux":
        peak = subprocess.run([sys.executable, "-c", _MANY], capture_output=True, text=True, check=True).stdout
        show("200,000 runs, the whole process's peak memory", int(peak) / 1024, "MB", most=500)


def analyses() -> None:
    print("Analyses, with nothing cached")
    us, first_wave, fresh = epiheed.load("us-2020"), epiheed.load("us-2020-first-wave"), count(1)
    plane = maps.plane(us, "psi", "omega")
    show("a 101 × 101 R_c map", 1000 * seconds(partial(maps.draw, plane, 101)), "ms", most=10)

    def outcome_map() -> None:
        maps.draw(maps.plane(us.replace(name=str(next(fresh))), "psi", "omega", outcome="cumulative_deaths"), 41)

    show("a 41 × 41 map of deaths", 1000 * seconds(outcome_map), "ms", most=200)
    prcc = seconds(lambda: epiheed.sensitivity(us, outcome="cumulative_deaths", samples=10_000, seed=next(fresh)), 3)
    show("PRCC on deaths with 10,000 runs", prcc, "s", most=3)
    plan = seconds(lambda: epiheed.plan(first_wave, lever="psi", goal=f"cumulative_deaths<={50_000 + next(fresh)}"))
    show("a one-lever plan", plan, "s", most=0.5)


def caching() -> None:
    print("The cache: computing a result over reading it from disk")
    us = epiheed.load("us-2020")
    stiff = epiheed.load("awareness-demo").set(beta=10, b=10, q=10, theta=0, tau=10, alpha=10, rho=10, omega_s=0.01)
    plane = maps.plane(us, "psi", "omega", outcome="cumulative_deaths")
    grid = np.linspace(0, 0.2, 41), np.linspace(0, 1, 41)[:, None]
    results = {
        "one run, which is computed again": partial(solve, us, timeline.segments(us)),
        "one stiff run, which is stored": lambda: Run(stiff)["S"],
        "a map of deaths, which is stored": partial(plane.at, *grid),
    }
    for what, compute in results.items():
        with patch.object(cache, "WORTH_STORING", np.inf):
            computed = seconds(compute)
        with patch.object(cache, "WORTH_STORING", 0):
            read = seconds(partial(cache.cached, [what, us.to_dict()], compute), repeats=20)
        show(what, computed / read, "×")


def starting() -> None:
    print("Starting")
    helps = partial(subprocess.run, [sys.executable, "-m", "epiheed", "--help"], check=True, capture_output=True)
    show("epiheed --help", seconds(helps), "s", most=0.5)

    def until_ready() -> float:
        began = time.perf_counter()
        with running_server():
            return time.perf_counter() - began

    show("epiheed serve, until it answers", min(until_ready() for _ in range(3)), "s", most=3)


def run() -> None:
    scaling()
    analyses()
    caching()
    starting()
