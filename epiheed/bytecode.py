"""Python keeps each module compiled in `__pycache__`, and fails to import it if that file was cut short.

A full disk or a power cut can do that, and the error names neither the file nor the cure.
"""

from contextlib import suppress
from importlib.machinery import SourceFileLoader
from importlib.util import cache_from_source
from pathlib import Path
from types import CodeType

_usual_code = SourceFileLoader.get_code


def mend_on_import() -> None:
    """From now on, a module whose compiled file cannot be read is compiled again. No other import changes."""
    SourceFileLoader.get_code = _code  # type: ignore[method-assign, assignment]


def _code(loader: SourceFileLoader, name: str) -> CodeType | None:
    try:
        return _usual_code(loader, name)
    except (EOFError, ValueError, TypeError, ImportError):  # as `marshal` and the loader refuse damaged data
        with suppress(OSError):  # in a folder that is not the user's, it stays, and is passed over each time
            Path(cache_from_source(loader.path)).unlink()
        return loader.source_to_code(loader.get_data(loader.path), loader.path)
