"""Measuring and ending a process together with those that it has started.

On Windows a virtual environment's python.exe is only a launcher. The Python that does the work is its child.
"""

from contextlib import suppress

import psutil


def memory(process: psutil.Process) -> int:
    """In bytes. A process that has ended takes none."""
    total = 0
    for member in _family(process):
        with suppress(psutil.Error):
            total += member.memory_info().rss
    return total


def kill(process: psutil.Process) -> None:
    for member in _family(process):
        with suppress(psutil.Error):
            member.kill()


def _family(process: psutil.Process) -> list[psutil.Process]:
    """The parent comes first, so that it cannot replace a child that is killed."""
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return [process]
