"""A lock for all the threads and web workers of one server."""

import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from epiheed.runtime import settings


class Turns:
    """Make it before the workers fork. The system frees a file's lock even if its holder is killed."""

    def __init__(self) -> None:
        self._among_threads = threading.Lock()
        self._file = tempfile.TemporaryFile() if settings.web_server() == "gunicorn" else None  # noqa: SIM115

    @contextmanager
    def take(self) -> Iterator[None]:
        with self._among_threads:
            if sys.platform == "win32" or self._file is None:
                yield
                return
            import fcntl

            fcntl.lockf(self._file, fcntl.LOCK_EX)
            try:
                yield
            finally:
                fcntl.lockf(self._file, fcntl.LOCK_UN)
