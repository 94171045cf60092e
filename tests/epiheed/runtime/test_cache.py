import os
import subprocess
import sys
from pathlib import Path

import diskcache
import numpy as np
import pytest

from epiheed.runtime import cache
from model_core import resources
from model_core.analysis.runs import Run
from model_core.scenario.sources import load

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIHEED_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "WORTH_STORING", 0)
    return tmp_path / "results"


def ask(question, otherwise, size=3):
    """The first number of the stored answer, or else `otherwise`."""
    return cache.cached(question, lambda: np.full(size, float(otherwise)))[0]


def rewrite(folder, change):
    with diskcache.Cache(folder) as plain:
        (key,) = plain
        plain[key] = change(plain[key])


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_a_question_is_computed_once():
    assert [ask("a", 1), ask("a", 2), ask("b", 3)] == [1, 1, 3]


def test_another_process_gets_the_stored_answer():
    ask("a", 1)
    program = "from epiheed.runtime.cache import cached; print(cached('a', None)[0])"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == "1.0\n"


def test_runs_of_different_scenarios_are_kept_apart():
    us = load("us-2020")
    deaths = [round(Run(s).outcome("cumulative_deaths")) for s in (us, us.scale(psi=1.1)) * 2]
    assert deaths == [286_429, 177_716] * 2


def test_the_folder_stays_within_its_limit(folder, monkeypatch):
    monkeypatch.setenv("EPIHEED_CACHE_MB", "1")
    for question in range(80):
        ask(question, 1, size=6000)
    assert sum(path.stat().st_size for path in folder.rglob("*.val")) <= 2**20
    assert ask(0, 2) == 2


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_the_folder_is_private(folder):
    ask("a", 1)
    assert folder.stat().st_mode & 0o077 == 0


def test_a_pickled_entry_is_a_miss_and_is_never_unpickled(folder, tmp_path):
    ask("a", 1)
    rewrite(folder, lambda _: Trap(tmp_path / "sprung"))
    assert ask("a", 2) == 2
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize("damage", [lambda b: b[:-8], lambda b: b[:-1] + b"\0", lambda _: b"", lambda _: "text"])
def test_a_damaged_entry_is_a_miss_and_is_replaced(folder, damage):
    ask("a", 1)
    rewrite(folder, damage)
    assert [ask("a", 2), ask("a", 3)] == [2, 2]


def test_a_damaged_database_costs_only_time(folder, caplog):
    folder.mkdir()
    (folder / "cache.db").write_bytes(b"not a database" * 100)
    assert ask("a", 1) == 1
    assert "cannot be used" in caplog.text


def test_a_folder_that_cannot_be_made_costs_only_time(folder):
    folder.write_text("a file is in the way")
    assert [ask("a", 1), ask("a", 2)] == [1, 2]


@pytest.mark.parametrize("name", ["one.py", "one.toml"])
def test_a_change_to_the_code_or_a_model_makes_every_entry_a_miss(name, tmp_path, monkeypatch):
    source = tmp_path / "core" / "models" / name
    source.parent.mkdir(parents=True)
    monkeypatch.setattr(resources, "_CORE", tmp_path / "core")
    monkeypatch.setattr(cache, "fingerprint", resources.fingerprint.__wrapped__)
    monkeypatch.setattr(cache, "_code", cache._code.__wrapped__)
    source.write_text("rate = 1")
    assert [ask("a", 1), ask("a", 2)] == [1, 1]
    source.write_text("rate = 2")
    assert ask("a", 3) == 3
