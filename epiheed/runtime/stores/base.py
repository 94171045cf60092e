"""What the cache and the jobs need of a place that several processes share."""

from collections.abc import Callable
from typing import Protocol


class StoreError(Exception):
    """The store cannot be used just now."""


class Store(Protocol):
    """It holds bytes alone, so nothing in it is ever run."""

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes, seconds: float | None = None) -> None: ...

    def update(self, key: str, change: Callable[[bytes | None], bytes]) -> None:
        """Replaces a value with no other write in between. `change` may be called more than once."""
