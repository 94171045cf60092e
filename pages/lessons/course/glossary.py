"""The terms that lessons use, by their keys."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from pages.lessons.course.schema import Term

_entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))

GLOSSARY: Mapping[str, Term] = {key: Term.model_validate(term) for key, term in _entries.items()}
