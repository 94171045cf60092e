"""A scenario as a file for other tools."""

import os
from pathlib import Path

from epiheed.api.writing import write_file
from model_core.errors import InputError, quoted
from model_core.scenario.sources import Source, load


def export(scenario: Source, path: str | os.PathLike[str]) -> Path:
    """Writes SBML Level 3, with time in days from the start, and ids that are the columns of `simulate`."""
    from components.panel.exports import sbml_file

    scenario, path = load(scenario), Path(path)
    if path.suffix.lower() not in (".xml", ".sbml"):
        raise InputError(f"The file {quoted(path)} must end in .xml or .sbml.")
    write_file(path, sbml_file(scenario))
    return path
