"""Where the processes of one installation keep what they share."""

from functools import cache
from pathlib import Path
from typing import Literal

from epiheed.runtime import settings
from epiheed.runtime.stores.base import Store, StoreError
from epiheed.runtime.stores.disk import DiskStore

__all__ = ["Store", "StoreError", "store"]

# A result is better computed again than waited for; a job's record has no substitute.
_PATIENCE = {"results": 0.2, "jobs": 5.0}


def store(name: Literal["results", "jobs"]) -> Store:
    if url := settings.redis_url():
        return _in_redis(url, name)
    return _on_disk(settings.cache_directory() / name, settings.cache_bytes(), _PATIENCE[name])


@cache
def _in_redis(url: str, name: str) -> Store:
    from epiheed.runtime.stores.redis import RedisStore

    return RedisStore(url, name, _PATIENCE[name])


@cache
def _on_disk(directory: Path, size_limit: int, patience: float) -> Store:
    return DiskStore(directory, size_limit, patience)
