"""A store in a folder, shared by the processes of one machine."""

import gc
import logging
import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from epiheed.runtime.stores.base import StoreError
from model_core.errors import InputError

T = TypeVar("T")

_log = logging.getLogger(__name__)

_NO_DAMAGE = ("BUSY", "CANTOPEN", "FULL", "IOERR", "LOCKED", "NOMEM", "PERM", "PROTOCOL", "READONLY_")
"""SQLite's errors about the disk or the moment. Any other means that the contents are wrong."""


class BytesOnly(diskcache.Disk):  # type: ignore[misc]
    """diskcache unpickles what it finds by default, which would let whoever writes the folder run code."""

    def store(self, value: Any, read: bool, key: Any = diskcache.UNKNOWN) -> Any:
        if type(value) is not bytes:
            raise TypeError(f"The cache holds only bytes, not {type(value).__name__}.")
        return super().store(value, read, key)

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> Any:
        return None if mode == diskcache.core.MODE_PICKLE else super().fetch(mode, filename, value, read)

    def get(self, key: Any, raw: bool) -> Any:
        return super().get(key, raw) if raw else None


class DiskStore:
    def __init__(self, directory: Path, size_limit: int | None, patience: float) -> None:
        """With no limit, nothing is evicted before its time. `patience` is the seconds to wait for another's write."""
        self._directory = directory
        self._must_last = size_limit is None
        self._settings = {"timeout": patience, "disk": BytesOnly, "cull_limit": 100}
        self._settings |= {"eviction_policy": "none"} if self._must_last else {"size_limit": size_limit}
        self._settings["sqlite_mmap_size"] = 0  # a mapped file that is cut short kills the process that reads it
        self._opened: tuple[int | None, diskcache.Cache] | None = None

    def get(self, key: str) -> bytes | None:
        def read(cache: diskcache.Cache) -> object:
            # A large value has a file of its own, which a writer may replace just as it is about to be read.
            if (found := cache.get(key)) is None and key in cache:
                with cache.transact():
                    return cache.get(key)
            return found

        found = self._use(read)
        return found if isinstance(found, bytes) else None

    def set(self, key: str, value: bytes, seconds: float | None = None) -> None:
        self._use(lambda cache: cache.set(key, value, expire=seconds))

    def update(self, key: str, change: Callable[[bytes | None], bytes]) -> None:
        def atomically(cache: diskcache.Cache) -> None:
            with cache.transact():
                cache.set(key, change(cache.get(key)))

        self._use(atomically)

    def _use(self, use: Callable[[diskcache.Cache], T], mend: bool = True) -> T:
        try:
            return use(self._cache())
        except diskcache.Timeout as error:  # it stays open, since opening would wait for the same lock
            raise StoreError(f"{self._directory}: it is busy") from error
        except InputError:  # a refusal by the caller's own `change`
            raise
        except Exception as error:  # diskcache trusts what it reads, so damage can raise anything
            self._opened = None
            if not (mend and _is_damage(error) and os.access(self._directory, os.W_OK)):
                raise StoreError(f"{self._directory}: {error}") from error
        gc.collect()  # which closes every thread's connection to the database; Windows would not delete it while open
        _log.warning("%s is damaged and cannot be used, so it is made anew.", self._directory)
        shutil.rmtree(self._directory, ignore_errors=True)
        return self._use(use, mend=False)

    def _cache(self) -> diskcache.Cache:
        """Opens the folder anew if it was deleted, or this process would go on writing to a file that is gone."""
        opened = self._opened
        if opened is None or opened[0] is None or opened[0] != self._identity():
            self._directory.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._directory.mkdir(mode=0o700, exist_ok=True)
            cache = diskcache.Cache(self._directory, **self._settings)
            if self._must_last:
                self._verify()
            opened = self._opened = self._identity(), cache
        return opened[1]

    def _verify(self) -> None:
        """A damaged index hides records without an error. Among results, that is only a miss."""
        with closing(sqlite3.connect(self._directory / diskcache.core.DBNAME)) as database:
            if database.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("it fails SQLite's own check")

    def _identity(self) -> int | None:
        try:
            return Path(self._directory, diskcache.core.DBNAME).stat().st_ino
        except FileNotFoundError:
            return None


def _is_damage(error: Exception) -> bool:
    name = getattr(error, "sqlite_errorname", "").removeprefix("SQLITE_")
    return not (isinstance(error, OSError | MemoryError) or name.startswith(_NO_DAMAGE))
