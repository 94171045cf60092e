"""Running one of epiheed's modules in a process of its own: a job, a download, or the server for the room.

Each is a fresh interpreter. Windows cannot fork, and elsewhere a fork could inherit a lock that another thread held.
"""

import os
import subprocess
import sys
from pathlib import Path

import psutil


def start(module: str, *arguments: str, low_priority: bool = False) -> psutil.Popen:
    """With pipes to its standard input and output. Ctrl-C does not reach it, as that is for the server alone.

    `low_priority` is for Windows, where it must be set from the start. Elsewhere a process lowers its own.
    """
    path = os.pathsep.join(filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))))
    flags, group = 0, None
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | (subprocess.BELOW_NORMAL_PRIORITY_CLASS if low_priority else 0)
    else:
        group = 0  # a new session would do too, but Linux would then ignore a low priority
    return psutil.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": path},
        creationflags=flags,
        process_group=group,
    )


def take_input() -> int:
    """For a child that is to wait on its standard input: moves that to another descriptor, and returns it.

    NumPy's and SciPy's libraries look at descriptor 0 as they load. On Windows that waits for any thread that is
    reading from it, and the import never ends (https://github.com/numpy/numpy/issues/24290).
    """
    pipe, nothing = os.dup(0), os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)
    return pipe
