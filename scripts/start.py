"""Installs epiheed into .venv if need be, and starts the dashboard."""

from __future__ import annotations

import argparse
import os
import re
import signal
import subprocess
import sys
import threading
import webbrowser

from environment import PYTHON, ROOT, prepare, say


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves the whole network (default: %(default)s)")
    parser.add_argument("--port", default=8050, type=int, help="(default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open the dashboard in a browser")
    options = parser.parse_args()

    prepare()
    say("Starting.")
    command = [PYTHON, "-m", "epiheed", "serve", f"--host={options.host}", f"--port={options.port}"]
    return run(command, open_browser=not options.no_browser and someone_is_at_the_screen())


def run(command: list[str], *, open_browser: bool) -> int:
    """Passes on what the server prints, which tells when it is ready and at what address."""
    variables = {**os.environ, "PYTHONIOENCODING": "utf-8"}  # as a Windows console expects, and a pipe would not get
    with subprocess.Popen(command, cwd=ROOT, env=variables, stderr=subprocess.PIPE) as server:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the terminal sends Ctrl-C to the server too
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        for line in server.stderr or ():
            sys.stderr.buffer.write(line)
            sys.stderr.buffer.flush()
            ready = re.match(rb"epiheed is at (\S+)", line)
            if ready and open_browser:
                threading.Thread(target=webbrowser.open, args=[ready[1].decode()], daemon=True).start()
    return server.returncode


def someone_is_at_the_screen() -> bool:
    # Without a desktop, `webbrowser` would start a text browser in this terminal.
    desktop = sys.platform in ("darwin", "win32") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    return desktop and sys.stdin.isatty() and sys.stderr.isatty()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
