"""Results on disk or in Redis, shared by all workers and commands. Losing the cache only ever costs time."""

import io
import json
import time
import zlib
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from importlib.metadata import distributions

import numpy as np

from epiheed.runtime import settings, warn_once
from epiheed.runtime.stores import Store, StoreError, store
from model_core import resources
from model_core.facts import Fact
from model_core.model.expressions import Array
from model_core.resources import fingerprint

WORTH_STORING = 0.002
"""Seconds. A result that took less is computed again about as fast as it is written and read."""


def cached(question: object, compute: Callable[[], Array]) -> Array:
    """The stored answer to a question, which is anything that JSON can hold, or else a new one."""
    key = sha256(json.dumps([_code(), question]).encode()).hexdigest()  # unsorted: a model's order matters
    stored = _decoded(key, _guarded(lambda results: results.get(key)))
    if stored is not None:
        return stored
    began = time.perf_counter()
    result = compute()
    if time.perf_counter() - began >= WORTH_STORING and result.nbytes <= settings.cache_bytes() / 16:
        _guarded(lambda results: results.set(key, _encoded(key, result)))
    return result


@cache
def _code() -> list[str]:
    installed = (found for package in ("llvmlite", "numpy", "scipy") for found in distributions(name=package))
    return [fingerprint(), *(package.version for package in installed)]


def _guarded(use: Callable[[Store], bytes | None]) -> bytes | None:
    try:
        return use(store("results"))
    except StoreError as error:
        warn_once(f"The cache cannot be used, so results are computed each time. {error}")
        return None


def _checksum(key: str, body: bytes) -> bytes:
    return zlib.crc32(body, zlib.crc32(key.encode())).to_bytes(4)


def _encoded(key: str, array: Array) -> bytes:
    body = io.BytesIO()
    np.save(body, array, allow_pickle=False)
    return _checksum(key, body.getvalue()) + body.getvalue()


def _decoded(key: str, entry: object) -> Array | None:
    """A damaged entry is a miss."""
    if not isinstance(entry, bytes) or entry[:4] != _checksum(key, entry[4:]):
        return None
    try:
        array: Array = np.load(io.BytesIO(entry[4:]), allow_pickle=False)
    except (ValueError, EOFError):
        return None
    return array


def equip_core(*, is_quiet: bool = False) -> None:
    """Gives the core this installation's threads, cache and log. The app, the API and a job's process call it first."""

    def note(fact: Fact) -> None:
        if not is_quiet:
            warn_once(f"Note: {fact}")

    resources.lend(resources.Resources(settings.threads, cached, note))
