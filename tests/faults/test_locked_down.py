"""Real processes that cannot make machine code, each with an empty cache."""

import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import epiheed
from tests.faults.tabs import US, Tab
from tests.servers import ROOT, environment, running_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="PR_SET_MDWE is Linux's")

REPORTS = "docs/guide/example-cases.csv"
FORBID = "import ctypes; assert ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0, 'PR_SET_MDWE needs Linux 6.3'"
"""As systemd's MemoryDenyWriteExecute does. It cannot be undone, and holds for the process's children too."""
UNINSTALL = """
import importlib.metadata as metadata, sys

find = metadata.Distribution.discover
metadata.Distribution.discover = lambda **given: () if given.get("name") == "llvmlite" else find(**given)
sys.modules["llvmlite"] = None
"""
MAIN = "\nfrom epiheed.cli import main; main()"


@pytest.fixture
def run(tmp_path):
    def run(program, *arguments):
        variables = environment({"EPIHEED_CACHE_DIR": str(tmp_path)})
        command = [sys.executable, "-c", program, *arguments]
        return subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True, check=False)

    return run


@pytest.mark.parametrize(("lock", "cause"), [(FORBID, "forbids"), (UNINSTALL, "not installed")], ids=["MDWE", "absent"])
def test_a_simulation_has_the_final_size_of_theory_and_one_note_while_chance_says_why_not(run, lock, cause):
    ended = run(lock + MAIN, "simulate", "sir")
    assert ended.returncode == 0, ended.stderr
    (note,) = ended.stderr.splitlines()
    assert (cause in note, "more slowly" in note) == (True, True)
    days = pd.read_csv(io.StringIO(ended.stdout))
    np.testing.assert_allclose(days.S, epiheed.simulate("sir").S, rtol=1e-12)
    first, last, scenario = days.iloc[0], days.iloc[-1], epiheed.load("sir")
    r_0 = epiheed.rc(scenario).R_c[0] * scenario.population / first.S
    assert np.log(first.S / last.S) == pytest.approx(r_0 * (last.R - first.R) / scenario.population, rel=1e-4)

    refused = run(lock + MAIN, "chance", "sir")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert refused.stderr.startswith("Error: Runs by chance need compiled code.")
    assert cause in refused.stderr


def test_a_fit_gives_the_estimates_that_it_does_elsewhere(run):
    ended = run(FORBID + MAIN, "fit", "measles", REPORTS, "--population", "60000", "--json")
    assert ended.stderr.count("more slowly") == 1
    expected = epiheed.fit(epiheed.load("measles").replace(population=60_000), ROOT / REPORTS).estimates
    found = json.loads(ended.stdout)["estimates"]
    assert found.keys() == expected.keys() != set()
    for name, estimate in expected.items():
        assert found[name] == pytest.approx(estimate.model_dump(), rel=1e-3)


def test_a_program_that_locks_itself_down_after_its_first_run_can_still_run_another_model(run):
    ended = run(f"import epiheed; epiheed.simulate('sir'); {FORBID}; print(len(epiheed.simulate('seir')))")
    assert (ended.returncode, ended.stdout) == (0, "365\n")


def test_a_program_that_locks_itself_down_after_runs_by_chance_is_refused_more_of_another_model(run):
    ended = run(f"import epiheed; epiheed.chance('sir', 5); {FORBID}; epiheed.chance('seir', 5)")
    assert (ended.returncode, "Runs by chance need compiled code" in ended.stderr) == (1, True)


LATER = """
import time, epiheed
from model_core import deadline

epiheed.simulate("sir")
for is_strict in (False, True):
    time.monotonic = lambda: 0
    with deadline.within(15, is_strict=is_strict):
        time.monotonic = lambda: 40
        deadline.check()
        print("in time")
"""


def test_a_page_gets_longer_for_the_slower_solver_but_a_sliders_track_does_not(run):
    ended = run(FORBID + LATER)
    assert (ended.stdout, "too long to compute" in ended.stderr) == ("in time\n", True)


def test_a_server_draws_pages_and_runs_jobs_with_one_note_and_says_why_it_shows_no_chance():
    command = [sys.executable, "-c", FORBID + MAIN, "serve", "--port", "{port}"]
    with running_server({"EPIHEED_WORKERS": "2"}, command=command) as server:
        tab = Tab(server)
        assert "286,000" in tab.text()
        assert "178,000" in tab.text(US, ("factor.psi", "1.1"))
        linked = tab.text(f"{US}&chance=1")
        assert ("Runs by chance need compiled code" in linked, "286,000" in linked) == (True, True)
        assert "Runs by chance need compiled code" in tab.show(US, ("view.chance", "1"))["refusals"][0]
        analysis = f"{US}&sens.outcome=cumulative_deaths&sens.vary=psi,nu&sens.samples=50"
        assert len(tab.start(analysis).ended()["result"]["influences"]) == 2
        assert server.log.count("more slowly") == 1
        assert "Traceback" not in server.log
