"""Runs by chance against libRoadRunner's Gillespie solver, the error of their leaps, and a plan. Nothing is cached."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import epiheed
from benchmarks import earlier, peers
from benchmarks.measure import seconds, setting, show
from model_core.analysis.runs import Run
from model_core.chance.runs import Chance, Runner
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario, timeline
from model_core.solver.events.kernel import Kernel
from tests.outbreaks import as_cdc

_PEER_RUNS, _ROUNDS = 100, 5
_DISEASES = ("covid-19", "influenza", "measles", "ebola")
_MIX = """
import epiheed
from pathlib import Path

school = {"preset": "measles", "population": 500, "initial": {"E": 1}}
costs = {"reach.vaccination": (10, "person"), "c": (700, 0.1)}
epiheed.chance(school)  # compiles the model

def cheapest():
    return epiheed.plan(school, list(costs), "cumulative_cases<=20", costs=costs, days=14, risk=0.1).cost
"""


def run() -> None:
    print("\nChance: 1,000 runs of a year")
    _town(epiheed.load(as_cdc("town_80")))
    for name in _DISEASES:
        country = epiheed.load({"preset": name, "population": 5_000_000, "initial": {"E": 2000}})
        show(f"Five million people: {name}", seconds(partial(epiheed.chance, country), 3), "s", most=3)
    show("The United States in 2020", seconds(partial(epiheed.chance, "us-2020"), 3), "s", most=3)
    show("The leaps' worst error in any preset, of a series' peak", 100 * max(map(_error, PRESETS)), "%", most=2)
    _cheapest_mix()


def _town(town: Scenario) -> None:
    model, cases = town.declaration, town.declaration.index["cumulative_cases"]
    start = np.array(list(timeline.initial_state(town).values()))
    peer = peers.gillespie(
        model, {n: float(v) for n, v in timeline.values_on(town, town.start).items()}, start, town.days
    )
    their_cases: list[float] = []
    theirs, one_core, two_cores = [], [], []
    for _ in range(_ROUNDS):
        theirs.append(seconds(lambda: their_cases.extend(peer()[-1, cases] for _ in range(_PEER_RUNS)), 1))
        two_cores.append(seconds(lambda: epiheed.chance(town), 2))
        with setting("EPIHEED_THREADS", "1"):
            one_core.append(seconds(lambda: epiheed.chance(town), 2))
    peer_seconds = min(theirs) * 1000 / _PEER_RUNS
    show("A town of 15,000: median cases in libRoadRunner", float(np.median(their_cases)))
    show("The same in epiheed", float(epiheed.chance(town).cumulative_cases.median()))
    show("libRoadRunner", peer_seconds, "s")
    show("epiheed", min(two_cores), "s", most=0.3)
    show("On one core, times as fast as libRoadRunner", peer_seconds / min(one_core))
    show("On all cores, times as fast; aim for 10", peer_seconds / min(two_cores))
    show("Compiling the model, once", seconds(lambda: Kernel(model), 3), "s")


def _cheapest_mix() -> None:
    with earlier.timers(_MIX) as timers, TemporaryDirectory() as folder:
        file = Path(folder, "cost")
        (then, cost_then), (now, cost_now) = (
            (timer(f"Path({str(file)!r}).write_text(str(cheapest()))"), float(file.read_text())) for timer in timers
        )
    show("The cheapest mix of two levers, for one case in a school", now, "s")
    show(f"The same at {earlier.RELEASE}", then, "s")
    show(f"Its time, as a share of that at {earlier.RELEASE}", now / then, most=0.25)
    show(f"Its cost, as a share of that at {earlier.RELEASE}", cost_now / cost_then, most=1.05)


def _error(preset: str) -> float:
    """Among so many people that luck evens out, what is left between the mean and the equations is the leaps' own."""
    given = epiheed.load(preset)
    scenario = given.replace(population=5e9, phases=[], initial={given.declaration.seed: 2e6})
    chunks = Runner(scenario, Chance(runs=100)).reduced(lambda runs: runs.states)
    mean, truth = np.concatenate(list(chunks), axis=-1).mean(axis=-1), Run(scenario)
    index = scenario.declaration.index
    return max(float(np.abs(mean[:, i] - truth[n]).max() / max(truth[n].max(), 1)) for n, i in index.items())
