"""Opening the dashboard to the room, and closing it again.

The first server never leaves 127.0.0.1. To open is to start a second one on a network address, and to close is to end
it. So while the room is closed nothing listens on the network, and no request from the room reaches the first server.
"""

import json
import mmap
import os
import secrets
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass

import psutil

from epiheed.runtime import children, network, settings
from epiheed.words.templates import say
from model_core import processes
from model_core.errors import InputError

_RECORD_BYTES = 4096


@dataclass(frozen=True)
class Opening:
    address: str
    server: int
    """The id of the second server's process."""
    keeper: int
    """The id of the web worker that started it. If that ends, so does the server."""


class Turns:
    """A lock for all the threads and web workers of one server.

    Make it before the workers fork. The system frees a file's lock even if its holder is killed.
    """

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


class Door:
    def __init__(self, port: int, key_port: int) -> None:
        self.port = port
        self.key_port = key_port
        """Where a browser fetches the key. No proxy or tunnel forwards it, so only this computer can."""
        self.key = secrets.token_urlsafe()
        self._record = mmap.mmap(-1, _RECORD_BYTES)  # memory that gunicorn's workers go on sharing after they fork
        self._turns = Turns()

    def opening(self) -> Opening | None:
        """None while the room is closed."""
        try:
            opening = Opening(**json.loads(self._record[:]))
        except ValueError:
            return None
        return opening if psutil.pid_exists(opening.keeper) else None

    def open(self, address: str) -> None:
        if not _is_connected(address):
            raise InputError(say("This computer is no longer on that network."))
        with self._turns.take():
            if not ((before := self.opening()) and before.address == address):
                self._stop()
                self._start(address)

    def close(self) -> None:
        """Ends the connections that are under way, too."""
        with self._turns.take():
            self._stop()

    def _start(self, address: str) -> None:
        server = children.start("epiheed.server.for_the_room", address, str(self.port))
        if (line := server.stdout.readline()) != b"\n":
            server.communicate()
            raise InputError(
                say("The room could not be opened."), line.decode().strip() or say("The terminal says why.")
            )
        opening = Opening(address, server=server.pid, keeper=os.getpid())
        self._write(json.dumps(asdict(opening)))
        print(f"Open to the room at {network.url(address, self.port)}", file=sys.stderr, flush=True)
        threading.Thread(target=self._keep, args=(server, opening), daemon=True).start()

    def _stop(self) -> None:
        if opening := self.opening():
            self._write("")
            with suppress(psutil.Error):
                processes.kill(psutil.Process(opening.server))

    def _keep(self, server: psutil.Popen, opening: Opening) -> None:
        """Closes the room when the computer leaves its network, since the next one might give it the same address."""
        with server:
            try:
                while server.poll() is None and self.opening() == opening and _is_connected(opening.address):
                    time.sleep(1)
            finally:
                processes.kill(server)
                with self._turns.take():
                    if self.opening() == opening:
                        self._write("")
        print(f"Closed to the room at {opening.address}.", file=sys.stderr, flush=True)

    def _write(self, text: str) -> None:
        self._record[:] = text.encode().ljust(_RECORD_BYTES)


def _is_connected(address: str) -> bool:
    return any(one.address == address for one in network.connected())


_door: Door | None = None


def door() -> Door | None:
    """Only a server that `epiheed serve` started for this computer alone has one."""
    return _door


@contextmanager
def provided(port: int, key_port: int) -> Iterator[None]:
    global _door
    _door = Door(port, key_port)
    try:
        yield
    finally:
        _door = None
