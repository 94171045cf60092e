"""Stores in Redis, shared by several machines.

When Redis is full, its `volatile-lru` policy evicts keys that have a time to live. So cached results have one, and
what must last has none: its own store removes it when its time is up.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from epiheed.runtime.stores.base import StoreError

T = TypeVar("T")

_A_DAY = 86_400
_REST = 1.0
"""Seconds for which a Redis that did not answer is left alone, so that requests do not each wait for it."""


class RedisStore:
    """Redis may evict what is set here."""

    def __init__(self, url: str, name: str, patience: float) -> None:
        self._prefix = f"epiheed:{name}:"
        once_more = Retry(NoBackoff(), 1)  # for a connection that went stale while Redis restarted
        patience = min(patience, 2)  # both tries fit within a health check's five seconds
        self._client = redis.Redis.from_url(
            url, socket_timeout=patience, socket_connect_timeout=patience, retry=once_more
        )
        self._resting_until = 0.0

    def get(self, key: str) -> bytes | None:
        found = self._use(lambda: self._client.get(self._prefix + key))
        return found if isinstance(found, bytes) else None

    def set(self, key: str, value: bytes, seconds: float | None = None) -> None:
        self._use(lambda: self._client.set(self._prefix + key, value, ex=round(seconds or _A_DAY)))

    def update(self, key: str, change: Callable[[bytes | None], bytes]) -> None:
        def atomically(pipeline: Any) -> None:
            value = change(pipeline.get(self._prefix + key))
            pipeline.multi()
            pipeline.set(self._prefix + key, value)

        self._use(lambda: self._client.transaction(atomically, self._prefix + key))

    def eviction_policy(self) -> str | None:
        """None where Redis has no limit to its memory, or does not tell."""
        memory: Any = self._use(lambda: self._client.info("memory"))
        return memory.get("maxmemory_policy") if memory.get("maxmemory") else None

    def _use(self, use: Callable[[], T]) -> T:
        if time.monotonic() < self._resting_until:
            raise StoreError("Redis does not answer.")
        try:
            return use()
        except redis.RedisError as error:
            if not isinstance(error, redis.ResponseError):  # one that refuses a write, being full, can still be read
                self._resting_until = time.monotonic() + _REST
            raise StoreError(f"Redis: {error}") from error


class LastingRedisStore(RedisStore):
    """What is set here stays for its time, however full Redis is. A sorted set holds when each key's time is up."""

    @property
    def _ends(self) -> str:
        return f"{self._prefix}ends"

    def get(self, key: str) -> bytes | None:
        reading = self._client.pipeline(transaction=False)  # a full Redis would refuse a transaction
        reading.get(self._prefix + key)
        reading.zscore(self._ends, self._prefix + key)
        found, end = self._use(reading.execute)
        return found if isinstance(found, bytes) and (end is None or end > time.time()) else None

    def set(self, key: str, value: bytes, seconds: float | None = None) -> None:
        self._use(self._remove_ended)
        writing = self._client.pipeline()
        writing.set(self._prefix + key, value)
        writing.zadd(self._ends, {self._prefix + key: time.time() + (seconds or _A_DAY)})
        self._use(writing.execute)

    def _remove_ended(self) -> None:
        ended: Any = self._client.zrangebyscore(self._ends, 0, time.time())
        if ended:
            self._client.delete(*ended)
            self._client.zrem(self._ends, *ended)
