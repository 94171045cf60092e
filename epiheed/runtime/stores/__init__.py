"""Where the processes of one installation keep what they share."""

from functools import cache
from pathlib import Path
from typing import Literal

from epiheed.runtime import settings
from epiheed.runtime.redis_url import RedisUrl
from epiheed.runtime.stores.base import Store, StoreError
from epiheed.runtime.stores.disk import DiskStore

__all__ = ["Store", "StoreError", "store"]

# A result is better computed again than waited for, and may make way for newer ones. A job's record has no substitute.
_PATIENCE = {"results": 0.2, "jobs": 5.0}


def store(name: Literal["results", "jobs"]) -> Store:
    if url := settings.redis_url():
        return _in_redis(url, name)
    size_limit = settings.cache_bytes() if name == "results" else None
    return _on_disk(settings.cache_directory() / name, size_limit, _PATIENCE[name])


@cache
def _in_redis(url: RedisUrl, name: str) -> Store:
    from epiheed.runtime.stores.redis import LastingRedisStore, RedisStore

    return (RedisStore if name == "results" else LastingRedisStore)(url, name, _PATIENCE[name])


@cache
def _on_disk(directory: Path, size_limit: int | None, patience: float) -> Store:
    return DiskStore(directory, size_limit, patience)
