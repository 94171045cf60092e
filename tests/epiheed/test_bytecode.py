import os
import py_compile
import subprocess
import sys
from importlib.util import cache_from_source

import pytest

from tests.servers import ROOT


@pytest.mark.parametrize(
    "damage",
    [lambda code: code[: len(code) // 2], lambda code: code[:16], lambda code: code[:16] + bytes(len(code) - 16)],
    ids=["cut short", "only its header", "zeros"],
)
def test_a_module_whose_compiled_file_is_damaged_is_compiled_again(tmp_path, damage):
    (source := tmp_path / "library.py").write_text("answer = 6 * 7")
    compiled = tmp_path / cache_from_source(source)
    py_compile.compile(source)
    compiled.write_bytes(damage(compiled.read_bytes()))

    def run(imports):
        command = [sys.executable, "-c", f"import {imports}; print(library.answer)"]
        variables = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True).stdout

    assert run("library") == ""
    assert run("epiheed, library") == "42\n"
    assert run("library") == "42\n"
