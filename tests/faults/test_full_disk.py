"""Commands whose output has no room. A limit on the size of files cuts a write short as a full disk does."""

import errno
import os
import stat
import subprocess
import sys

import pytest

import epiheed
from tests.servers import ROOT, environment

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Needs /dev/full, and a limit on the size of files")

NEARLY_FULL = """
import resource, sys
from epiheed.cli import main

sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40))
main()
"""


@pytest.fixture
def run(tmp_path_factory):
    def run(line, stdout=subprocess.PIPE, unbuffered="1", **more):
        variables = {"EPIHEED_CACHE_DIR": str(tmp_path_factory.mktemp("cache")), "PYTHONUNBUFFERED": unbuffered}
        command = [sys.executable, "-c", NEARLY_FULL, *line.split()]
        ended = subprocess.run(
            command, cwd=ROOT, env=environment(variables), stdout=stdout, stderr=subprocess.PIPE, text=True, **more
        )
        assert "Traceback" not in ended.stderr
        assert "Exception" not in ended.stderr
        return ended.returncode, ended.stderr.splitlines()[-1]

    return run


PLAN = "plan us-2020 --lever scale.psi --goal cumulative_deaths<=150000 --json"


@pytest.mark.parametrize(("line", "unbuffered"), [("simulate sir", "1"), ("simulate sir", ""), (PLAN, "1")])
def test_a_result_that_is_cut_short_is_an_error(run, tmp_path, line, unbuffered):
    with (tmp_path / "out").open("wb") as file:
        assert run(line, file, unbuffered) == (2, "Error: The result was not written whole: File too large.")
    assert (tmp_path / "out").stat().st_size == 40


@pytest.mark.parametrize(
    ("line", "unbuffered"), [("presets", ""), ("link sir", "1"), ("--version", ""), ("--help", "")]
)
def test_a_full_device_is_named_without_a_traceback(run, line, unbuffered):
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        status, message = run(line, full, unbuffered)
    assert (status, message) == (2, "Error: The result was not written whole: No space left on device.")


@pytest.mark.parametrize(("command", "name"), [("report", "a.html"), ("report", "a.xlsx"), ("export", "a.xml")])
def test_a_file_that_cannot_be_written_leaves_the_earlier_one_and_nothing_else(run, tmp_path, command, name):
    (tmp_path / name).write_text("last week's")
    status, message = run(f"{command} sir -o {tmp_path / name}")
    assert (status, message.endswith("cannot be written: File too large.")) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "last week's"}


def test_a_file_that_is_written_again_keeps_its_permissions_and_the_links_to_it(tmp_path):
    (private := tmp_path / "private.xml").touch(mode=0o600)
    (link := tmp_path / "latest.xml").symlink_to(private)
    epiheed.export("sir", link)
    assert link.is_symlink()
    assert (private.read_text()[:5], stat.S_IMODE(private.stat().st_mode)) == ("<?xml", 0o600)


def test_a_file_that_cannot_be_replaced_as_it_is_mounted_by_itself_is_written_in_place(tmp_path, monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    monkeypatch.setattr(os, "replace", busy)
    (tmp_path / "a.xml").write_text("last week's")
    epiheed.export("sir", tmp_path / "a.xml")
    assert {path.name: path.read_text()[:5] for path in tmp_path.iterdir()} == {"a.xml": "<?xml"}
