"""Guided lessons, one TOML file each, and the glossary. A file holds questions and prose, and never a result."""

import tomllib
from collections.abc import Iterator, Mapping

from epiheed.dashboard.pages.lessons.course import files
from epiheed.dashboard.pages.lessons.course.files import GLOSSARY
from epiheed.dashboard.pages.lessons.course.schema import SHIPPED, Lesson
from epiheed.runtime import settings
from model_core.scenario import folder
from model_core.toml.reading import decoded

__all__ = ["GLOSSARY", "LESSONS"]


def _all_lessons() -> Iterator[Lesson]:
    """Those that come with epiheed, and then the operator's."""
    taken = [files.OWN, "glossary", *SHIPPED]
    for path in SHIPPED.values():
        yield Lesson.model_validate(tomllib.loads(path.read_text("utf-8")) | {"id": path.stem})
    for path in folder.files_in(settings.library_directory(), "lessons", ".toml"):
        with folder.reading(path, taken) as content:
            lesson = files.from_text(decoded(content), path.stem)
        yield lesson


LESSONS: Mapping[str, Lesson] = {lesson.id: lesson for lesson in sorted(_all_lessons(), key=lambda one: one.order)}
