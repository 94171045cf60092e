"""The data files that the operator offers."""

from pathlib import Path

from epiheed.runtime import settings
from epiheed.words.formatting import quoted
from epiheed.words.templates import say
from model_core import limits
from model_core.errors import InputError
from model_core.scenario.sources import read_file

_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"}


def offered() -> dict[str, Path]:
    """The files directly in the folder, by name. A symbolic link that leads out of it is not offered."""
    folder = settings.data_directory()
    if folder is None:
        return {}
    files = (path for path in sorted(folder.glob("*")) if path.suffix.lower() in _SUFFIXES and path.name[0] not in ".~")
    return {path.name: path for path in files if path.is_file() and path.resolve().is_relative_to(folder.resolve())}


def content(name: str) -> bytes:
    """The name is looked up among those offered, and never used as a path."""
    path = offered().get(name)
    if path is None:
        raise InputError(say("{file} is not in this server's data folder.", file=quoted(name)))
    try:
        return read_file(path, limits.DATA_FILE_BYTES)
    except InputError:
        raise InputError(say("The server cannot read {file}. Tell whoever runs it.", file=quoted(name))) from None
