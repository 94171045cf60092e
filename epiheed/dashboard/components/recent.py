"""A cache that can be told an answer beforehand, which `functools.lru_cache` cannot."""

from collections import OrderedDict
from threading import Lock
from typing import Generic, TypeVar

T = TypeVar("T")


class Recent(Generic[T]):
    """Holds the entries that were last used. Threads may share it."""

    def __init__(self, most: int) -> None:
        self._most, self._entries, self._lock = most, OrderedDict[object, T](), Lock()

    def get(self, key: object) -> T | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def put(self, key: object, entry: T) -> None:
        with self._lock:
            self._entries[key] = entry
            if len(self._entries) > self._most:
                self._entries.popitem(last=False)

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
