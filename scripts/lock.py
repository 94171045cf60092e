"""Writes requirements.txt and requirements-dev.txt from pyproject.toml, for every platform and Python 3.11 or newer.

Pins that still fit are kept. Arguments go to `uv pip compile`, such as `--upgrade` or `--upgrade-package NAME`.
"""

import subprocess
import sys

from environment import PYTHON, ROOT, prepare

_HEADER = "# Generated from pyproject.toml by `python3 scripts/lock.py`. Do not edit.\n"


def lock(name: str, *options: str) -> None:
    command = [PYTHON, "-m", "uv", "pip", "compile", "pyproject.toml", "--output-file", name, "--quiet"]
    command += ["--universal", "--python-version=3.11", "--no-header", "--annotation-style=line"]
    if subprocess.run([*command, *options, *sys.argv[1:]], cwd=ROOT, check=False).returncode:
        sys.exit(f"{name} was not written.")
    file = ROOT / name
    file.write_text(_HEADER + file.read_text(encoding="utf-8"), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if not any((ROOT / ".venv").glob("*/uv*")):
        prepare(for_tests=True)
    lock("requirements.txt")
    lock("requirements-dev.txt", "--extra=dev", "--constraint=requirements.txt")
