"""The kernel against libRoadRunner and SciPy's odeint, at equal accuracy, on varied draws and with no cache."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import count, product
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import pandas as pd

import epiheed
from benchmarks import earlier, peers
from benchmarks.measure import seconds, setting, show
from model_core import limits
from model_core.analysis import sampling
from model_core.analysis.runs import Run
from model_core.model.declaration import Model, model_from
from model_core.model.expressions import Array
from model_core.scenario import Scenario, timeline
from model_core.scenario.varied import Batch, parse_target
from model_core.solver import solve, summarize
from model_core.solver.kernel import kernel
from model_core.solver.lanes import WIDTH
from tests.documents import SIR, age_groups, town

SCENARIOS = (
    {"preset": "us-2020-first-wave", "end": "2020-12-08"},
    {"preset": "rivers-2020"},
    {"preset": "awareness-demo"},
    {
        "preset": "covid-19",
        "parameters": {"psi": 0.005, "alpha": 0.1, "theta": 0.05, "c_m": 0.2, "c": 0.05, "kappa": 0.3},
    },
)
BATCH, CHECKED, ROUNDS = 10_000, 100, 12
PROCESSES = 3
"""For each release that is timed. Now and then, one process is slow for as long as it lives."""

Maker = Callable[[float, float], peers.Solve]
"""From a relative and an absolute tolerance."""


def varied(scenario: Scenario, runs: int) -> pd.DataFrame:
    """Every parameter within 25% of its value."""
    ranges = {parse_target(name, scenario): span for name, span in sampling.default_ranges(scenario, 0.25).items()}
    return pd.DataFrame({str(t): v for t, v in sampling.latin_hypercube(scenario, ranges, runs, seed=1).items()})


def worst_error(model: Model, runs: Iterator[Array], truths: list[Array]) -> float:
    """Over every compartment, total and daily count, as a multiple of the error allowed."""

    def series(states: Array) -> Array:
        totals = states[:, -len(model.totals) :]
        return np.c_[states, np.diff(totals, axis=0, prepend=totals[:1])]

    worst = 0.0
    for run, truth in zip(runs, map(series, truths), strict=True):
        worst = max(worst, float((np.abs(series(run) - truth) / np.maximum(1e-5 * truth.max(axis=0), 1e-3)).max()))
        if worst > 1:
            break
    return worst


def fastest(
    model: Model, makers: list[Maker], draws: list[dict[str, float]], truths: list[Array]
) -> Callable[[], None]:
    """Runs the draws with the quickest peer, each at the loosest tolerances that are accurate enough."""
    accurate = []
    for make, atol in product(makers, (1e-5, 1e-8, 1e-11)):
        for rtol in 10 ** -np.arange(5, 11.1, 0.25):
            if worst_error(model, map(make(float(rtol), atol), draws), truths) <= 1:
                accurate.append(partial(_each, partial(make, float(rtol), atol), draws))
                break
    return min(accurate, key=partial(seconds, repeats=3))


def _each(make: Callable[[], peers.Solve], draws: list[dict[str, float]]) -> None:
    peer = make()
    for draw in draws:
        peer(draw)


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

    show("epiheed's worst error, as a part of that allowed", worst_error(model, iter(own()), truths), most=1)
    runner = peers.cvode(model, start)
    whole = Batch.of(scenario, {parse_target(name, scenario): table[name].to_numpy() for name in table})

    def batch(threads: int) -> None:
        with setting("EPIHEED_THREADS", str(threads)):
            epiheed.simulate_many(scenario, table)

    contenders = [
        (fastest(model, [partial(peers.lsoda, model, start, days)], draws, truths), CHECKED),
        (fastest(model, [partial(runner, days, stiff=stiff) for stiff in (False, True)], draws, truths), CHECKED),
        (own, CHECKED),
        (partial(summarize, whole, timeline.segments(whole), BATCH), BATCH),
        *((partial(batch, threads), BATCH) for threads in (1, 2)),
    ]
    # They take turns, since a shared machine's speed drifts.
    rounds = [[seconds(work, repeats=1) / runs for work, runs in contenders] for _ in range(ROUNDS)]
    lsoda, cvode, single, alone, *batches = np.min(rounds, axis=0).tolist()
    show("odeint, a run", 1000 * lsoda, "ms")
    show("libRoadRunner, a run (the faster of Adams and BDF)", 1000 * cvode, "ms")
    show("a single run, times faster than libRoadRunner", cvode / single, "×", least=1)
    for threads, (each, target) in enumerate(zip(batches, (20, 40), strict=True), 1):
        show(f"{model.name}, {threads} core(s), times libRoadRunner's one-core rate", cvode / each, "×", least=target)
    show("the kernel's part of a batch on one core", 100 * alone / batches[0], "%")
    show(f"the kernel's time for a day of {WIDTH} runs", 1e9 * alone / days * WIDTH, "ns")
    show("a batch on two cores, times as fast as on one", batches[0] / batches[1], "×")


def against_the_release(entries: Mapping[str, object]) -> None:
    """The same batch of the same draws, on one core and on two."""
    scenario, rounds = epiheed.load(entries), []
    batches = [f"os.environ['EPIHEED_THREADS'] = '{threads}'; epiheed.simulate_many(*given)" for threads in (1, 2)]
    with TemporaryDirectory() as folder:
        varied(scenario, BATCH).to_csv(path := Path(folder, "draws.csv"), index=False)
        setup = f"import os, epiheed, pandas; given = epiheed.load({entries!r}), pandas.read_csv({str(path)!r})"
        for _ in range(PROCESSES):
            with earlier.timers(setup) as timers:
                rounds += [[[timer(batch) for timer in timers] for batch in batches] for _ in range(ROUNDS)]
    for threads, (before, now) in enumerate(np.min(rounds, axis=0), 1):
        what = f"{scenario.declaration.name}, {threads} core(s), times as long as at {earlier.RELEASE}"
        show(what, now / before, "×", most=1)


def without_water(scenario: Scenario) -> None:
    """What the route costs a disease that does not use it. Both models are copies, as a user's is watched closer."""
    whole = scenario.declaration.entries | {"name": "with water"}
    dry = scenario.declaration.entries | {"name": "without water", "optional": {}}
    del dry["signals"]["water"]
    dry["terms"]["force"]["formula"] = (
        dry["terms"]["force"]["formula"].partition(" * ((1 - water")[0] + " * (spreading / N)"
    )
    table = varied(scenario, BATCH)
    batches = [partial(epiheed.simulate_many, scenario.replace(model=entries), table) for entries in (whole, dry)]
    with setting("EPIHEED_THREADS", "1"):
        wet, plain = np.min([[seconds(batch, repeats=1) for batch in batches] for _ in range(ROUNDS)], axis=0)
    show("a batch of COVID-19, times as long as in a model with no water", wet / plain, "×", most=1.1)


def without_the_compiler(scenario: Scenario) -> None:
    """NumPy against the kernel, on one core."""
    for runs in (1, 400):
        table = varied(scenario, BATCH)[:runs]
        batch = Batch.of(scenario, {parse_target(name, scenario): table[name].to_numpy() for name in table})
        work = partial(solve, batch, timeline.segments(batch), runs)
        compiled = seconds(work)
        with patch("model_core.solver._is_uncompiled", True):
            uncompiled = seconds(work, repeats=3)
        show(f"without the compiler, {runs} run(s) of COVID-19", uncompiled, "s")
        show("  times as long as with it", uncompiled / compiled, "×")


def ready(model: Model, most: float = 1) -> float:
    """Seconds from entries that this process has not seen to the first run's R_t."""
    names = (f"{model.name} {number}" for number in count())
    dates = {"start": "2027-01-01", "end": "2027-12-31", "population": 1e6, "initial": {model.seed: 10}}

    def first_run() -> None:
        Run(epiheed.load({"model": model.entries | {"name": next(names)}, **dates}))["R_t"]

    taken = seconds(first_run, repeats=3)
    show(f"{model.name}: a new model is ready", taken, "s", most=most)
    return taken


def large_models() -> None:
    """Even one at the limit on operations must be ready within the time that a page has."""
    small, costly = (epiheed.load(town(SIR)).declaration.entries for _ in range(2))
    costly["name"] = "sines and powers, at the limit"
    costly["flows"] += [{"from": "I", "to": "R", "rate": f"sin(t / {9 + i}) ^ 4 / 999"} for i in range(75)]
    groups = age_groups(16, "EPAIQH")["model"] | {"name": "16 groups of 8 compartments"}
    base = ready(model_from(small))
    for entries in (groups, costly):
        show("  times as long as SIR", ready(model_from(entries), limits.PAGE_SECONDS) / base, "×")


def vectorised(model: Model) -> None:
    arithmetic = re.findall(
        r"^\s+v?(?:add|sub|mul|div|fn?m(?:add|sub)\d*)([ps])d\s", kernel(model).assembly(), re.MULTILINE
    )
    if arithmetic:  # as x86 spells them
        show(
            f"{model.name}: floating-point instructions that are packed",
            100 * arithmetic.count("p") / len(arithmetic),
            "%",
            least=95,
        )


def run() -> None:
    scenarios = [epiheed.load(entries) for entries in SCENARIOS]
    for scenario, entries in zip(scenarios, SCENARIOS, strict=True):
        compare(scenario)
        against_the_release(entries)
    without_water(scenarios[-1])
    without_the_compiler(scenarios[-1])
    print("Compiling")
    for scenario in scenarios:
        ready(scenario.declaration)
        vectorised(scenario.declaration)
    large_models()
