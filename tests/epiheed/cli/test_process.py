"""What only a real process shows."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import epiheed
from model_core.spreadsheets import to_csv
from tests.servers import ROOT


def start(*arguments, **variables):
    return subprocess.Popen(
        [sys.executable, "-m", "epiheed", *arguments],
        cwd=Path(epiheed.__file__).parents[1],
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def test_bad_input_exits_2_without_a_traceback():
    process = start("simulate", "us-2020", "--set", "omega=2")
    assert process.communicate() == ("", "Error: Education efficacy (omega) is 2; it must be between 0 and 1.\n")
    assert process.returncode == 2


def test_a_reader_that_stops_early_is_no_error():
    with start("map", "us-2020", "--x", "psi", "--y", "omega") as process:
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 0


@pytest.mark.parametrize("zone", ["EAST-14", "WEST11SUMMER,M3.2.0,M11.1.0"])
def test_dates_do_not_shift_with_the_time_zone(zone):
    out, _ = start("simulate", "us-2020", TZ=zone).communicate()
    assert out.splitlines()[1].startswith("2020-01-22,0,")
    assert out == to_csv(epiheed.simulate("us-2020"))


def test_a_pipe_that_was_closed_as_windows_reports_it_is_no_error():
    program = """
import errno, sys
from epiheed.cli import main

def closed(_):
    raise OSError(errno.EINVAL, "Invalid argument")

sys.stdout.buffer.write = closed
main()
"""
    ended = subprocess.run([sys.executable, "-c", program, "presets"], cwd=ROOT, capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "", "")
