"""The kernel against libRoadRunner and SciPy's odeint, at equal accuracy, on varied draws and with no cache."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

import epiheed
from benchmarks import peers
from benchmarks.measure import seconds, setting, show
from model_core.analysis import sampling
from model_core.analysis.runs import Run
from model_core.model.declaration import Model
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.targets import Target
from model_core.solver import solve
from model_core.solver.kernel import assembly

SCENARIOS = (
    {"preset": "us-2020-first-wave", "end": "2020-12-08"},
    {"preset": "rivers-2020"},
    {"preset": "awareness-demo"},
)
BATCH, CHECKED = 10_000, 100


def varied(scenario: Scenario, count: int) -> pd.DataFrame:
    """Every parameter within 25% of its value."""
    ranges = {Target.parse(name, scenario): span for name, span in sampling.default_ranges(scenario, 0.25).items()}
    return pd.DataFrame({str(t): v for t, v in sampling.latin_hypercube(scenario, ranges, count, seed=1).items()})


def worst_error(runs: Iterator[Array], truths: list[Array]) -> float:
    """Over every compartment, total and daily count, as a multiple of the error allowed."""

    def series(states: Array) -> Array:
        return np.c_[states, np.diff(states[:, -3:], axis=0, prepend=states[:1, -3:])]

    worst = 0.0
    for run, truth in zip(runs, map(series, truths), strict=True):
        worst = max(worst, float((np.abs(series(run) - truth) / np.maximum(1e-5 * truth.max(axis=0), 1e-3)).max()))
        if worst > 1:
            break
    return worst


def fastest(make: Callable[[float, float], peers.Solve], draws: list[dict[str, float]], truths: list[Array]) -> float:
    """Seconds a run at the loosest relative tolerance that is accurate enough, for the best absolute one."""
    times = []
    for atol in (1e-5, 1e-8, 1e-11):
        for rtol in 10 ** -np.arange(5, 11.1, 0.25):
            peer = make(float(rtol), atol)
            if worst_error(map(peer, draws), truths) <= 1:
                times.append(seconds(partial(_each, peer, draws), repeats=2) / len(draws))
                break
    return min(times, default=np.inf)


def _each(work: Callable[..., object], items: list[dict[str, float]]) -> None:
    for item in items:
        work(item)


def compare(scenario: Scenario) -> None:
    model, days, table = scenario.declaration, scenario.days, varied(scenario, BATCH)
    print(f"Solver: the {model.name} model, {days} days")
    singles = [scenario.set(**{str(k): v for k, v in row.items()}) for row in table[:CHECKED].to_dict("records")]
    segments = [timeline.segments(single) for single in singles]
    draws = [{name: float(value) for name, value in first.values.items()} for first, *_ in segments]
    start = np.array([Run(scenario)[name][0] for name in model.index])
    truths = list(map(peers.lsoda(model, start, days, 1e-12, 1e-14), draws))

    def own() -> list[Array]:
        return [solve(*pair)[..., 0] for pair in zip(singles, segments, strict=True)]

    show("epiheed's worst error, as a part of that allowed", worst_error(iter(own()), truths), most=1)
    lsoda = fastest(partial(peers.lsoda, model, start, days), draws, truths)
    runner = peers.cvode(model, start)
    cvode = min(fastest(lambda r, a, s=stiff: runner(days, r, a, s), draws, truths) for stiff in (False, True))  # type: ignore[misc]
    single = seconds(own) / CHECKED
    show("odeint, a run", 1000 * lsoda, "ms")
    show("libRoadRunner, a run (the faster of Adams and BDF)", 1000 * cvode, "ms")
    show("epiheed, a single run", 1000 * single, "ms")
    show("a single run, times faster than libRoadRunner", cvode / single, "×", least=1)
    for threads, target in ((1, 10), (2, 20)):
        with setting("EPIHEED_THREADS", str(threads)):
            batch = seconds(partial(epiheed.simulate_many, scenario, table), repeats=3) / BATCH
        show(f"simulate_many on {threads} core(s), a run", 1000 * batch, "ms")
        show(f"{model.name}, {threads} core(s), times libRoadRunner's one-core rate", cvode / batch, "×", least=target)


def vectorised(model: Model) -> None:
    arithmetic = re.findall(r"^\s+v?(?:add|sub|mul|div|fn?m(?:add|sub)\d*)([ps])d\s", assembly(model), re.MULTILINE)
    if arithmetic:  # as x86 spells them
        show(
            f"{model.name}: floating-point instructions that are packed",
            100 * arithmetic.count("p") / len(arithmetic),
            "%",
            least=95,
        )


def run() -> None:
    scenarios = [epiheed.load(entries) for entries in SCENARIOS]
    for scenario in scenarios:
        compare(scenario)
    print("The kernel's assembly")
    for scenario in scenarios:
        vectorised(scenario.declaration)
