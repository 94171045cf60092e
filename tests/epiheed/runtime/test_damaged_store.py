import gc
import random
import shutil
import sqlite3
from contextlib import closing

import diskcache
import psutil
import pytest

from epiheed.runtime.stores.disk import DiskStore


@pytest.fixture
def sound(tmp_path):
    with diskcache.Cache(folder := tmp_path / "sound") as plain:
        for key in "abcdefgh":
            plain.set(key, key.encode() * 50, 900)
    return folder


def works(folder):
    store = DiskStore(folder, size_limit=None, patience=1)
    store.get("a")
    store.set("outcome", b"done", 900)
    store.update("board", lambda _: b"one job")
    return (store.get("outcome"), store.get("board")) == (b"done", b"one job")


def test_jobs_are_recorded_after_any_bytes_are_changed_or_cut_off(sound, tmp_path):
    rng, content = random.Random(1), (sound / "cache.db").read_bytes()
    in_use = [place for place, byte in enumerate(content) if byte]
    # The 18th byte makes the file read-only, and the 7th of a page can hide an index's entries without an error.
    places = [18, *range(4096 + 6, len(content), 4096), *rng.sample(in_use, 60)]
    damaged = [content[:place] + b"\xb5" + content[place + 1 :] for place in places]
    for number, bad in enumerate([*damaged, *(content[:size] for size in (0, 50, 4096, 10_000))]):
        (shutil.copytree(sound, tmp_path / str(number)) / "cache.db").write_bytes(bad)
        assert works(tmp_path / str(number)), number


@pytest.mark.parametrize(
    "statement", ["ALTER TABLE Cache DROP COLUMN value", "UPDATE Settings SET value = 'x' WHERE key LIKE 'disk%'"]
)
def test_a_sound_database_with_the_wrong_contents_is_made_anew(sound, statement):
    with closing(sqlite3.connect(sound / "cache.db", isolation_level=None)) as database:
        database.execute(statement)
    assert works(sound)


def test_it_is_made_anew_where_an_open_file_cannot_be_deleted(sound, monkeypatch):
    def as_on_windows(folder, **_):
        in_use = {file.path for file in psutil.Process().open_files()}
        for path in folder.iterdir():
            if str(path) not in in_use:
                path.unlink()

    monkeypatch.setattr(shutil, "rmtree", as_on_windows)
    (sound / "cache.db").write_bytes(b"not a database" * 500)
    gc.disable()  # which might close it by luck
    try:
        assert works(sound)
    finally:
        gc.enable()
