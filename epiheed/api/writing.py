"""Writes the files that commands and functions are asked for."""

from pathlib import Path

from model_core.errors import InputError, quoted


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file {quoted(path)} cannot be written: {reason}.") from None
