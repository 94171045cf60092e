"""What the core may borrow from the program that runs it: threads, a cache, and a way to tell whoever started it.

Left alone, it works in one thread, keeps nothing and says nothing. The numbers are the same either way.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path

from model_core.facts import Fact
from model_core.model.expressions import Array


@dataclass(frozen=True)
class Resources:
    threads: Callable[[], int]
    cached: Callable[[object, Callable[[], Array]], Array]
    note: Callable[[Fact], None] = lambda _fact: None


_CORE = Path(__file__).parent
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


def note(fact: Fact) -> None:
    """Something about this computer, and not about a result."""
    _lent.note(fact)


@cache
def fingerprint() -> str:
    """A digest of the core's code and models, so that nothing computed by other code is ever reused."""
    digest = sha256()
    for path in sorted([*_CORE.rglob("*.py"), *_CORE.rglob("*.toml")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()
