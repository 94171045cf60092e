"""What a long command says while it works. The commands here would take many minutes, and are stopped."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pytest

import epiheed
from epiheed.api import regions
from model_core import progress
from tests.documents import SIR, town
from tests.servers import PATIENCE, ROOT, environment

STIFF = "covid-19 --set latent_days=0.001"
PROGRAM = """
import signal
from epiheed.cli import main, status

signal.signal(signal.SIGINT, signal.default_int_handler)  # which is off if the tests run in the background
status.QUIET_SECONDS = 0.2
main()
"""


@contextmanager
def started(line, folder, channel):
    """Gives a function that reads what it says until a pattern is found, and returns all so far."""
    ours, theirs = channel
    command = [sys.executable, "-c", PROGRAM, *line.split()]
    variables = environment({"EPIHEED_CACHE_DIR": str(folder / "cache"), "COLUMNS": "100"})
    with subprocess.Popen(command, cwd=ROOT, env=variables, stdout=subprocess.DEVNULL, stderr=theirs) as process:
        os.close(theirs)
        said = bytearray()

        def until(pattern):
            while not re.search(pattern.encode(), said):
                more = os.read(ours, 1000)
                assert more, said
                said.extend(more)
            return said.decode()

        try:
            yield until
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == 130
        finally:
            process.kill()
            os.close(ours)


@pytest.mark.skipif(sys.platform == "win32", reason="Needs a pseudo-terminal")
@pytest.mark.parametrize(
    "line",
    [
        f"report {STIFF} -o {{folder}}/a.html",
        f"sensitivity {STIFF} --outcome cumulative_deaths",
        f"table {STIFF} --vary R_0 --by {','.join(map(str, range(1, 50)))}",
        "fit v=2&preset=measles&parameters.latent_days=0.001 docs/guide/example-cases.csv --population 60000",
        "chance us-2020 --runs 100000",
    ],
)
def test_a_terminal_is_told_how_long_it_will_take_and_how_far_it_has_come(line, tmp_path):
    with started(line.format(folder=tmp_path), tmp_path, os.openpty()) as until:
        said = until(r"\r[^\r\n]+: \d+%, about \d+ \w+ left *\r")
    if line.startswith(("report", "sensitivity")):
        assert re.search(r"Note: Solving slowly, as a rate is very fast. This step will take about \d+ \w+ more", said)
    assert not (tmp_path / "a.html").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="Needs SIGINT")
def test_a_log_is_told_how_long_it_will_take_and_gets_no_line_that_rewrites_itself(tmp_path):
    with started(f"map {STIFF} --x R_0 --y kappa --outcome cumulative_deaths", tmp_path, os.pipe()) as until:
        assert "\r" not in until(r"will take about \d+ minutes more")


def test_the_share_of_a_batch_that_is_done_rises_with_each_stiff_run_from_0_to_1(monkeypatch):
    monkeypatch.setenv("EPIHEED_THREADS", "1")
    shares = []
    entries = town(SIR)
    entries["model"]["signals"] = {"seen": {"change": "(10 / ill_days) ^ 8 * (R / N - seen)"}}
    with progress.told_to(lambda done, _: shares.append(done)):
        epiheed.simulate_many(entries, pd.DataFrame({"ill_days": [2, 2.1, 10, 2.2, 2.3]}))
    assert list(dict.fromkeys(shares))[:5] == [0, 0.25, 0.5, 0.75, 1]


def test_reading_the_districts_of_a_file_is_reported_one_by_one(tmp_path):
    rows = [f"{name},2026-03-{day:02},{day}" for name in ("North", "South", "East", "West") for day in (1, 8, 15, 22)]
    (file := tmp_path / "a.csv").write_text("\n".join(["district,week ending,new cases", *rows]))
    shares = []
    with progress.told_to(lambda done, doing: shares.append((done, str(doing)))):
        regions.read_regions(file)
    assert shares[-5:] == [(done / 4, "Reading each district") for done in range(5)]
