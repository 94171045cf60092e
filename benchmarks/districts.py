"""How the time and the memory of Districts grow with their number, from the file to the budget's pick."""

import json
import os
import statistics
import sys
import time
from pathlib import Path
from subprocess import DEVNULL

import psutil

from benchmarks.measure import show
from model_core import limits, processes
from tests.outbreaks import districts_csv, with_options

FEW, MANY = 80, 800
_FOR_EACH = 30_000
"""The budget, which pays for about a third of them."""


def measured(count: int, threads: int | None = None, exit_code: int = 0) -> tuple[float, float]:
    """Of the whole command: the seconds, and the most megabytes that its processes held together."""
    folder = Path(os.environ["EPIHEED_CACHE_DIR"])
    (file := folder / "districts.csv").write_text(districts_csv(count, weeks=52))
    (scenario := folder / "districts.json").write_text(json.dumps(with_options()))
    command = [sys.executable, "-m", "epiheed", "districts", scenario, file, "--budget", str(_FOR_EACH * count)]
    variables = os.environ | ({"EPIHEED_THREADS": str(threads)} if threads else {})
    began, most = time.perf_counter(), 0
    with psutil.Popen(command, stdout=DEVNULL, stderr=DEVNULL, env=variables) as process:
        while process.poll() is None:
            most = max(most, processes.memory(process))
            time.sleep(0.1)
    assert process.returncode == exit_code
    return time.perf_counter() - began, most / 2**20


def run() -> None:
    print("Districts: a year of weekly reports, a campaign with two options, and a budget")
    pairs = [(measured(FEW)[0], measured(FEW, threads=1)[0]) for _ in range(3)]  # in turns, so a busy moment slows both
    few, (many, memory) = statistics.median(shared for shared, _ in pairs), measured(MANY)
    show(f"{FEW} districts", few, "s")
    show("on one core, as a multiple", statistics.median(alone / shared for shared, alone in pairs), "×", least=1.2)
    show(f"{MANY} districts, as a multiple", many / few, "×", most=MANY / FEW)
    show(f"memory for {MANY}, in all its processes", memory, "MB", most=1000)
    refusing, _ = measured(limits.DISTRICTS + 1, exit_code=2)
    show(f"refusing {limits.DISTRICTS + 1:,}, as a part of the time for {FEW}", refusing / few, "×", most=0.3)
