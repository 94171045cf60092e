"""Stores in Redis, shared by several machines.

When Redis is full, its `volatile-lru` policy evicts keys that have a time to live. So cached results have one, and
what must last has none: its own store removes it when its time is up.
"""

import ssl
import time
from collections.abc import Callable
from typing import Any, TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from epiheed.runtime.redis_url import RedisUrl
from epiheed.runtime.stores.base import StoreError

T = TypeVar("T")

_A_DAY = 86_400
_REST = 1.0
"""Seconds for which a Redis that did not answer is left alone, so that requests do not each wait for it."""


def _explained(error: redis.RedisError) -> str:
    if isinstance(cause := error.__context__, ssl.SSLCertVerificationError):
        return (
            f"Redis's certificate failed verification: {cause.verify_message.rstrip('.')}. It must be valid for the "
            "host in EPIHEED_REDIS_URL. If it is self-signed or from a private authority, add ?ssl_ca_certs=FILE there."
        )
    return f"Redis: {error}"


class RedisStore:
    """Redis may evict what is set here."""

    def __init__(self, url: RedisUrl, name: str, patience: float) -> None:
        self._prefix = f"epiheed:{name}:"
        once_more = Retry(NoBackoff(), 1)  # for a connection that went stale while Redis restarted
        patience = min(patience, 2)  # both tries fit within a health check's five seconds
        self._client = redis.Redis(
            host=url.host,
            port=url.port,
            db=url.db,
            username=url.username,
            password=url.password,
            health_check_interval=url.health_check_interval or 0,
            socket_timeout=patience,
            socket_connect_timeout=patience,
            retry=once_more,
            ssl=bool(url.tls),
            **url.tls,
        )
        self._resting_until, self._fault = 0.0, ""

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
            raise StoreError(self._fault)
        try:
            return use()
        except redis.RedisError as error:
            self._fault = _explained(error)
            if not isinstance(error, redis.ResponseError):  # one that refuses a write, being full, can still be read
                self._resting_until = time.monotonic() + _REST
            raise StoreError(self._fault) from error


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
