"""A digest of the core's own source, so that nothing computed by other code is ever reused."""

from functools import cache
from hashlib import sha256
from pathlib import Path

_CORE = Path(__file__).parent


@cache
def fingerprint() -> str:
    """Of its code and its models."""
    digest = sha256()
    for path in sorted([*_CORE.rglob("*.py"), *_CORE.rglob("*.toml")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()
