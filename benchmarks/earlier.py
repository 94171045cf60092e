"""An earlier release, taken from this clone's history, to measure the working tree against in the same run."""

import io
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from tests.servers import ROOT, environment

RELEASE = "e220dfa"

Timer = Callable[[str], float]
"""The seconds that a Python statement takes."""

_TIMING = """
import sys, time
for statement in sys.stdin:
    began = time.perf_counter()
    exec(statement)
    print(time.perf_counter() - began, flush=True)
"""


def folder() -> Path:
    """Python takes the release's packages, and not the installed ones, when it is started here."""
    return Path(_exported().name)


@cache
def _exported() -> TemporaryDirectory[str]:
    archive = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"The benchmarks compare with commit {RELEASE}, which this clone lacks. Try `git fetch --unshallow`.")
    exported = TemporaryDirectory(prefix="epiheed-")
    ZipFile(io.BytesIO(archive.stdout)).extractall(exported.name)
    return exported


@contextmanager
def timers(setup: str) -> Iterator[tuple[Timer, Timer]]:
    """For the release and for the working tree. Each has a process that has run `setup`, and an empty cache."""
    with _timer(folder(), setup) as earlier, _timer(ROOT, setup) as present:
        yield earlier, present


@contextmanager
def _timer(tree: Path, setup: str) -> Iterator[Timer]:
    with (
        TemporaryDirectory() as empty,
        subprocess.Popen(
            [sys.executable, "-c", setup + _TIMING],
            cwd=tree,
            env=environment({"EPIHEED_CACHE_DIR": empty}),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process,
    ):

        def seconds(statement: str) -> float:
            assert process.stdin
            assert process.stdout
            print(statement, file=process.stdin, flush=True)
            return float(process.stdout.readline())

        seconds(f"import epiheed; assert epiheed.__file__.startswith({str(tree.resolve())!r})")
        yield seconds
