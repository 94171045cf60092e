"""`python -m benchmarks [PART …]` runs them all, or those named. Run it on an idle machine."""

import os
import platform
import sys
from importlib import import_module
from tempfile import TemporaryDirectory

from benchmarks import measure
from epiheed.runtime import settings
from epiheed.runtime.cache import equip_core

PARTS = (
    "solver",
    "chance",
    "analyses",
    "options",
    "districts",
    "reading",
    "languages",
    "browser",
    "classroom",
    "one_process",
    "jobs",
)

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"There is no part called {unknown.pop()}. Choose from {', '.join(PARTS)}.")
print(f"{platform.machine()}, {settings.cores()} cores, Python {platform.python_version()}")
equip_core()
with TemporaryDirectory() as empty:
    os.environ["EPIHEED_CACHE_DIR"] = empty
    for part in sys.argv[1:] or PARTS:
        import_module(f"benchmarks.{part}").run()
sys.exit(f"Missed: {'; '.join(measure.missed)}" if measure.missed else 0)
