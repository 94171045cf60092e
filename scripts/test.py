"""Installs what the tests need, a browser and Redis too, and runs them.

Arguments go to pytest; `-n 0` uses one process.
"""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
import sys

from environment import PYTHON, ROOT, prepare, say, succeeds

_LAUNCH = """
from playwright.sync_api import sync_playwright
from tests.servers import browser_path

path = browser_path()
with sync_playwright() as playwright:
    playwright.chromium.launch(executable_path=path).close()
"""


def main() -> int:
    prepare(for_tests=True)
    provide_browser()
    provide_redis()
    if not shutil.which("ip", path=f"{os.environ.get('PATH')}:/usr/sbin:/sbin"):
        apt_install("iproute2")  # for a test in a network namespace
    # Dozens of servers start, and under PYTHONDONTWRITEBYTECODE each would compile the project again.
    succeeds(PYTHON, "-m", "compileall", "-q", "epiheed", "model_core")
    # Three at a time, as many tests wait on other processes; in order of name, so the slow browser tests start first.
    command = [PYTHON, "-m", "pytest", "-n", "3", "--dist", "loadfile", "--no-loadscope-reorder", *sys.argv[1:]]
    return subprocess.run(command, cwd=ROOT, check=False).returncode


def provide_browser() -> None:
    """A missing browser is a failure, so that the browser tests are never left out unnoticed."""
    is_chosen = bool(os.environ.get("EPIHEED_TEST_BROWSER"))
    if not (is_chosen or shutil.which("chromium-headless-shell")):
        install_debian_chromium()
    fault = browser_fault()
    if fault and not is_chosen and install_playwright_download():
        fault = browser_fault()
    if fault:
        sys.exit(f"{fault}\nThe tests need a browser. Install Chromium or Chrome, and name it in EPIHEED_TEST_BROWSER.")


def provide_redis() -> None:
    """A missing Redis is a failure too, except on Windows, for which there is none. openssl makes its certificates."""
    if sys.platform == "win32":
        return
    for tool in ("redis-server", "openssl"):
        if not (shutil.which(tool) or (apt_install(tool) and shutil.which(tool))):
            sys.exit(f"The tests need {tool} on the PATH. Install it with your system's package manager.")


def browser_fault() -> str | None:
    launch = subprocess.run([PYTHON, "-c", _LAUNCH], cwd=ROOT, capture_output=True, check=False)
    return f"The browser did not start.\n{launch.stderr.decode(errors='replace')}" if launch.returncode else None


def install_debian_chromium() -> bool:
    """Its headless shell, which is what Playwright itself runs, and far lighter than the whole browser."""
    debian = sys.platform == "linux" and shutil.which("apt-get") and platform.freedesktop_os_release()["ID"] == "debian"
    return bool(debian) and any(
        apt_install(name, "fonts-dejavu-core") for name in ("chromium-headless-shell", "chromium")
    )


def apt_install(*packages: str) -> bool:
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return False
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if as_root and not shutil.which("sudo"):
        return False
    say(f"Installing the system's {packages[0]} for the tests.")
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds(*apt, "update")  # one unreachable source fails this, though the others may have the package
    return succeeds(*apt, "install", "--yes", "--no-install-recommends", *packages)


def install_playwright_download() -> bool:
    say("Downloading Playwright's Chromium for the browser tests.")
    playwright = (PYTHON, "-m", "playwright")
    if not succeeds(*playwright, "install", "chromium"):
        return False
    if shutil.which("apt-get") and browser_fault():  # a bare system lacks the libraries that it loads
        succeeds(*playwright, "install-deps", "chromium")
    return True


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
