"""Makes .venv and keeps it in step with the pinned requirements.

The scripts that use this run before anything is installed, so they need only the standard library, and their syntax is
old enough for Python 3.7 to reach the message below.
"""

from __future__ import annotations

import subprocess
import sys
import sysconfig
import tempfile
from hashlib import sha256
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"epiheed needs Python 3.11 or newer; this is {sys.version.split()[0]}.")

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))

_STAMP = VENV / "epiheed-installed.txt"
_INSTALL = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile")
_COMPILE = "import compileall as c, sysconfig as s; c.compile_dir(s.get_path('purelib'), quiet=2, workers=0)"


def prepare(*, for_tests: bool = False) -> None:
    """Does nothing, and needs no network, if the last installation still holds."""
    if not Path(PYTHON).exists():
        if sysconfig.get_platform() == "win32":  # for which SciPy has no wheel
            sys.exit("epiheed needs a 64-bit Python, and this one is 32-bit. Install the 64-bit one from python.org.")
        _create()
    files = ["requirements.txt", "requirements-dev.txt"] if for_tests else ["requirements.txt"]
    wanted = [_digest(name) for name in files]
    if _STAMP.exists() and set(wanted) <= set(_STAMP.read_text(encoding="ascii").split()):
        return
    say("Installing into .venv. The first time takes a few minutes.")
    _STAMP.unlink(missing_ok=True)
    if not _runs("import sys; assert sys.version_info >= (3, 11)"):
        sys.exit(f"{VENV} is broken or has an older Python. Delete that folder and run this again.")
    if not _runs("import pip") and not succeeds(PYTHON, "-m", "ensurepip"):
        sys.exit("This Python cannot install pip. On Debian and Ubuntu, install the package python3-venv.")
    if not (install(ROOT / files[-1]) and succeeds(*_INSTALL, "--no-deps", "--editable", ".")):
        sys.exit("The installation failed for the reason above. Run this again once that is mended.")
    # On all cores, and whoever installed the packages: under PYTHONDONTWRITEBYTECODE, every start would compile them.
    _runs(_COMPILE)
    _STAMP.write_text("\n".join(wanted), encoding="ascii")


def install(requirements: Path) -> bool:
    """epiheed can do without the compiler. Where that has no wheel, pip would try to build it, and fail."""
    pins = requirements.read_text(encoding="utf-8").splitlines()
    compiler = [pin.partition("#")[0] for pin in pins if pin.startswith("llvmlite==")]
    with tempfile.TemporaryDirectory() as folder:
        others = Path(folder, requirements.name)
        others.write_text("\n".join(pin for pin in pins if not pin.startswith("llvmlite==")), encoding="utf-8")
        if not succeeds(*_INSTALL, "-r", str(others)):
            return False
    command = [*_INSTALL, "--only-binary=llvmlite", *compiler]
    tried = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    # pip's last words are the same when the network has dropped, but it then says that it has tried again.
    if tried.returncode and "Retrying" not in tried.stderr and "No matching distribution" in tried.stderr:
        say("The compiler, llvmlite, has no build for this system and this Python, so it is left out.")
        return True
    sys.stderr.write(tried.stderr)
    return not tried.returncode


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def _runs(code: str) -> bool:
    return subprocess.run([PYTHON, "-c", code], capture_output=True, check=False).returncode == 0


def _create() -> None:
    _STAMP.unlink(missing_ok=True)
    if not succeeds(sys.executable, "-m", "venv", "--without-pip", str(VENV)):
        sys.exit(f"Could not make {VENV}, for the reason above.")


def _digest(requirements: str) -> str:
    """The folder counts too, since an editable installation points at it."""
    return sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes() + (ROOT / requirements).read_bytes()).hexdigest()
