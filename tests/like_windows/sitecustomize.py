"""Gives a Python on Linux the traits of Windows that have broken epiheed. Python loads it from PYTHONPATH as it starts.

It is a stand-in, built from Python's documentation and from bug reports: it cannot show that nothing else differs.
"""

import mimetypes
import os
import resource
import select
import stat
import sys
import threading
from pathlib import Path

HERE = Path(__file__).parent
_select = select.select


def select_at_most_512(readers, writers, others, timeout=None):
    if max(len(readers), len(writers), len(others)) > 512:
        raise ValueError("too many file descriptors in select()")
    return _select(readers, writers, others, timeout)


class DeadlockOnImport:
    """As they load, NumPy's and SciPy's libraries look at standard input, and wait for a thread that is reading it."""

    @staticmethod
    def find_spec(name, *_):
        is_numerical = name.partition(".")[0] in ("numpy", "scipy")
        if is_numerical and threading.active_count() > 1 and stat.S_ISFIFO(os.fstat(0).st_mode):
            print(f"On Windows, importing {name} could hang here.", file=sys.stderr, flush=True)
            os._exit(1)


sys.meta_path.insert(0, DeadlockOnImport)
sys.modules["gunicorn"] = None
del os.fork, os.nice, os.sched_getaffinity, select.poll
select.select = staticmethod(select_at_most_512)  # `selectors` keeps it in a class
resource.setrlimit = lambda *_: None
mimetypes.knownfiles.append(str(HERE / "registry.types"))
os.environ["LAUNCHED_PYTHON"], sys.executable = sys.executable, str(HERE / "launcher")
