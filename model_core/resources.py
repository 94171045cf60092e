"""What the core may borrow from the program that runs it: threads, and somewhere to keep results.

Left alone, it works in one thread and keeps nothing. The numbers are the same either way.
"""

from collections.abc import Callable
from dataclasses import dataclass

from model_core.model.expressions import Array


@dataclass(frozen=True)
class Resources:
    threads: Callable[[], int]
    cached: Callable[[object, Callable[[], Array]], Array]


_lent = Resources(threads=lambda: 1, cached=lambda _question, compute: compute())


def lend(resources: Resources) -> None:
    global _lent
    _lent = resources


def threads() -> int:
    """How many may share a batch of runs."""
    return _lent.threads()


def cached(question: object, compute: Callable[[], Array]) -> Array:
    """The stored answer to a question, which is anything that JSON can hold, or else a new one."""
    return _lent.cached(question, compute)
