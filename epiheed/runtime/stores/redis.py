"""A store in Redis, shared by several machines."""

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
"""Seconds for which a Redis that failed is left alone, so that requests do not each wait for it."""


class RedisStore:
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
        """Everything set expires, so Redis's `volatile-lru` policy can bound it."""
        self._use(lambda: self._client.set(self._prefix + key, value, ex=round(seconds or _A_DAY)))

    def update(self, key: str, change: Callable[[bytes | None], bytes]) -> None:
        def atomically(pipeline: Any) -> None:
            value = change(pipeline.get(self._prefix + key))
            pipeline.multi()
            pipeline.set(self._prefix + key, value)

        self._use(lambda: self._client.transaction(atomically, self._prefix + key))

    def _use(self, use: Callable[[], T]) -> T:
        if time.monotonic() < self._resting_until:
            raise StoreError("Redis does not answer.")
        try:
            return use()
        except redis.RedisError as error:
            self._resting_until = time.monotonic() + _REST
            raise StoreError(f"Redis: {error}") from error
