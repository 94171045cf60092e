"""Reads the models and presets of an operator's folder into the library."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from model_core import limits
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.library.models import ADDED_MODELS, MODELS
from model_core.library.presets import ADDED_PRESETS, PRESETS
from model_core.scenario import files, model_files
from model_core.scenario.checked import Scenario
from model_core.scenario.sources import read_file
from model_core.toml.reading import decoded


def add_from(folder: Path | None) -> None:
    """In place of any that were added before. Each model is a preset too, in the setting that its file gives."""
    ADDED_MODELS.clear()
    ADDED_PRESETS.clear()
    for path in files_in(folder, "models", ".toml"):
        with reading(path, taken=(*PRESETS, *ADDED_PRESETS)) as content:
            scenario = model_files.scenario_of(decoded(content))
            if (name := scenario.declaration.name) in (*MODELS, *ADDED_MODELS):
                raise InputError(Fact("scenario_files.model-name-taken", name=name))
            ADDED_MODELS[name] = scenario.declaration
            _add_preset(path, scenario, scenario.declaration.title)
    for path in files_in(folder, "presets", ".json"):
        with reading(path, taken=(*PRESETS, *ADDED_PRESETS)) as content:
            _add_preset(path, files.from_json(content), path.stem)


def _add_preset(path: Path, scenario: Scenario, name: str) -> None:
    """In a list, it must not pass for the shipped preset that it was made from."""
    has_a_name = scenario.name and not (scenario.preset and scenario.name == PRESETS[scenario.preset].name)
    ADDED_PRESETS[path.stem] = (scenario if has_a_name else scenario.replace(name=name)).to_dict()


def files_in(folder: Path | None, part: str, suffix: str) -> list[Path]:
    """Hidden files, which editors and macOS leave about, are passed over."""
    found = (folder / part).glob("*") if folder else ()
    return sorted(path for path in found if path.suffix.lower() == suffix and not path.name.startswith("."))


@contextmanager
def reading(path: Path, taken: Collection[str]) -> Iterator[bytes]:
    """The content of a file whose name becomes an id. Each problem with it says which file it is in."""
    try:
        if not re.fullmatch(r"[\w-]{1,60}", path.stem, re.ASCII):
            raise InputError(Fact("scenario_files.unsuitable-name"))
        if path.stem in taken:
            raise InputError(Fact("scenario_files.name-taken", name=path.stem))
        yield read_file(path, limits.SCENARIO_FILE_BYTES)
    except InputError as error:
        named = (Fact("errors.about", label=str(path), problem=problem.fact) for problem in error.problems)
        raise InputError(*named) from None
