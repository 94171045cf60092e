"""A digest of the core's own source, so that nothing computed by other code is ever reused."""

from functools import cache
from hashlib import sha256
from pathlib import Path

_CORE = Path(__file__).parent


@cache
def fingerprint(*parts: str) -> str:
    """Of these files and folders within the core, or of all of it."""
    digest = sha256()
    for root in [_CORE / part for part in parts] or [_CORE]:
        for path in sorted(root.rglob("*.py")) if root.is_dir() else [root]:
            digest.update(path.read_bytes())
    return digest.hexdigest()
