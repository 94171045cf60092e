"""The real server and the real browser, for tests. Needs only the standard library, as scripts/test.py uses it too."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 300
"""Seconds before a server counts as hung. It compiles its kernels, perhaps on a busy machine."""

LIKE_WINDOWS = {"PYTHONPATH": str(ROOT / "tests/like_windows")} if sys.platform == "linux" else {}
"""Variables under which a process, and all that it starts, takes the path that it would on Windows."""

ROOM = "127.0.0.2"
SERVE_ON_A_MADE_UP_NETWORK = [
    sys.executable,
    "-c",
    "from epiheed.runtime import network; from epiheed.cli import main; "
    f"network.connected = lambda *_: [network.Network('Wi-Fi', '{ROOM}')]; main()",
    *("serve", "--port", "{port}"),
]
"""The room that it opens is another loopback address, so a test never listens on a real network."""


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    process: subprocess.Popen[bytes]
    log_file: Path

    @property
    def log(self) -> str:
        """All that the server has printed so far."""
        return self.log_file.read_text(encoding="utf-8", errors="replace")


@contextmanager
def running_server(
    env: Mapping[str, str] | None = None,
    port: int | None = None,
    command: Sequence[str] | None = None,
    cwd: Path = ROOT,
) -> Iterator[Server]:
    """`epiheed serve`, or another command, in which `{port}` stands for the port."""
    port = port or free_port()
    command = command or [sys.executable, "-m", "epiheed", "serve", "--port", "{port}"]
    with tempfile.TemporaryDirectory(prefix="epiheed-", ignore_cleanup_errors=True) as folder:
        variables = environment({"EPIHEED_CACHE_DIR": str(Path(folder, "cache")), **(env or {})})
        log_file = Path(folder, "server.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                [part.replace("{port}", str(port)) for part in command],
                cwd=cwd,
                env=variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        try:
            prefix = variables.get("EPIHEED_URL_PREFIX", "").strip("/")
            server = Server(f"http://127.0.0.1:{port}/{prefix}".rstrip("/") + "/", port, process, log_file)
            _wait_until_healthy(server)
            yield server
        finally:
            _stop(process)


def environment(extra: Mapping[str, str]) -> dict[str, str]:
    """This process's variables without the developer's own settings, which would change what a test sees."""
    return {name: value for name, value in os.environ.items() if not name.startswith("EPIHEED_")} | dict(extra)


def spawn_like_windows(monkeypatch) -> None:
    """From now on, each Python that this process starts is the child of a launcher, and takes the Windows path."""
    monkeypatch.setenv("PYTHONPATH", LIKE_WINDOWS["PYTHONPATH"])
    monkeypatch.setenv("LAUNCHED_PYTHON", sys.executable)
    monkeypatch.setattr(sys, "executable", f"{LIKE_WINDOWS['PYTHONPATH']}/launcher")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
        return port


def fetch(url: str, headers: Mapping[str, str] | None = None) -> bytes:
    """The body of a successful answer, asked for directly even where a proxy is set."""
    with build_opener(ProxyHandler({})).open(Request(url, headers=dict(headers or {})), timeout=PATIENCE) as response:
        body: bytes = response.read()
        return body


BROWSER_FLAGS = ["--disable-gpu"]
"""With no graphics card, Chromium would otherwise emulate one, on the cores that the server needs."""


def browser_path() -> str | None:
    """The Chromium to test with; None means Playwright's own."""
    if chosen := os.environ.get("EPIHEED_TEST_BROWSER"):
        if found := shutil.which(chosen):
            return found
        raise FileNotFoundError(f"EPIHEED_TEST_BROWSER is {chosen}, which is not a program.")
    return next(filter(None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))), None)


def _wait_until_healthy(server: Server) -> None:
    deadline = time.monotonic() + PATIENCE
    while server.process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError, HTTPException):
            fetch(server.url + "healthz")
            return
        time.sleep(0.05)
    raise RuntimeError(f"The server did not start (exit status {server.process.poll()}):\n{server.log}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError, PermissionError):  # the group has already gone
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()
