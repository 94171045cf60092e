"""Guided lessons, one TOML file each, and the glossary. A file holds questions and prose, and never a result."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from pages.lessons.course.schema import Lesson, Term

_HERE = Path(__file__).parent


def _read(path: Path) -> dict[str, object]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


_found = (Lesson.model_validate(_read(path) | {"id": path.stem}) for path in (_HERE / "lessons").glob("*.toml"))

LESSONS: Mapping[str, Lesson] = {lesson.id: lesson for lesson in sorted(_found, key=lambda lesson: lesson.order)}
GLOSSARY: Mapping[str, Term] = {key: Term.model_validate(term) for key, term in _read(_HERE / "glossary.toml").items()}
