"""Collects all that is translated into epiheed/locales/epiheed.pot, and brings each language's catalogue up to date.

Run it with the project's own Python. Given a code, such as `pt`, it also starts a catalogue for that language.
"""

from __future__ import annotations

import json
import re
import sys
import tomllib
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from babel.messages import Catalog, extract, pofile

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from epiheed.words import formatting, language, templates  # noqa: E402
from model_core.library.models import MODELS  # noqa: E402
from model_core.model import transmission, validation  # noqa: E402

TEMPLATE = language.FOLDER / "epiheed.pot"
BLANK = re.compile(r"\{\w*\}")

_KEYWORDS: Any = {"say": (1,), "say_as": ((1, "c"), 2), "Sentence": (1,), "Plural": (1, 2)}
_SOURCES = {"epiheed/**/*.py": "python", "epiheed/**/*.mjs": "javascript"}
IN_ENGLISH = ("epiheed/api/", "epiheed/cli/", "epiheed/dashboard/pages/evidence/trials.py")
_COURSE = "epiheed/dashboard/pages/lessons/course"
_LIBRARY = {
    "model_core/library/models/*.toml": "title origin assumptions limits label help source unit measure asks says "
    "proviso meaning words",
    "model_core/library/presets/*.json": "name about virus place assumes caution misses caveats asks death_rates "
    "source sources",
    "model_core/library/channels.toml": "basis",
    f"{_COURSE}/glossary.toml": "name meaning",
    f"{_COURSE}/lessons/*.toml": "title summary notes label setup question explanation",
}
"""The keys that hold words for a reader."""
_USUAL_NOUNS = ("days", "weeks", "people", "cases", "deaths", "infections", "admissions")


def template() -> Catalog:
    found = _empty(None)
    for pattern, method in _SOURCES.items():
        for file in sorted(ROOT.glob(pattern)):
            if file.relative_to(ROOT).as_posix().startswith(IN_ENGLISH):
                continue
            with file.open("rb") as source:
                for _, text, comments, context in extract.extract(method, source, _KEYWORDS, ["Translators:"]):
                    _add(found, text, context, file, comments)
    nouns = _nouns()
    for noun in nouns:
        _add(found, (formatting.english_singular(noun), noun), formatting.NOUN, Path(formatting.__file__))
    for text in validation.USUAL_WORDS.values():
        if text not in nouns:
            _add(found, text, templates.LIBRARY, Path(validation.__file__))
    for key in ("label", "help"):
        _add(found, transmission.FACTOR[key], templates.LIBRARY, Path(transmission.__file__))
    for pattern, keys in _LIBRARY.items():
        for file in sorted(ROOT.glob(pattern)):
            entries = (json.loads if file.suffix == ".json" else tomllib.loads)(file.read_text("utf-8"))
            for text in (*_words_in(entries, keys.split()), *entries.get("severities", ())):
                _add(found, text, templates.LIBRARY, file)
            for text in _words_in(entries, ["name"]) if "steps" in entries else ():
                _add(found, text, templates.LESSON_SCENARIO, file)
    return found


def _nouns() -> list[str]:
    """What the shipped models count, which has a singular too."""
    counted = (model.words.get(name, name) for model in MODELS.values() for name in (*model.counts, "in_hospital"))
    return list(dict.fromkeys((*_USUAL_NOUNS, *counted)))


def _words_in(entry: Any, keys: list[str], *, is_words: bool = False) -> Iterator[str]:
    if isinstance(entry, dict):
        for key, value in entry.items():
            if key != "paper":  # which is cited by its own title
                yield from _words_in(value, keys, is_words=is_words or key in keys)
    elif isinstance(entry, list):
        for item in entry:
            yield from _words_in(item, keys, is_words=is_words)
    elif isinstance(entry, str) and is_words:
        yield entry


def _add(found: Catalog, text: Any, context: str | None, file: Path, comments: list[str] | None = None) -> None:
    english = text if isinstance(text, str) else text[1]
    if BLANK.fullmatch(english):
        return
    place = file.relative_to(ROOT).as_posix()
    entry = found.add(text, locations=[(place, 0)], auto_comments=comments or (), context=context)
    entry.flags = {"python-brace-format"} if re.search(r"\{\w+\}", english) else set()


def _empty(code: str | None) -> Catalog:
    """Its dates are fixed, so that the files change only when their words do."""
    began = datetime(2027, 1, 2, tzinfo=UTC)
    return Catalog(
        code,
        project="epiheed",
        version="1",
        header_comment="# The words of epiheed. docs/reference/translating.md says how to correct or add a language.",
        msgid_bugs_address=" ",
        last_translator=" ",
        language_team=" ",
        creation_date=began,
        revision_date=began,
        fuzzy=False,
    )


def write(catalogue: Catalog, file: Path) -> None:
    for entry in catalogue:
        entry.flags.discard("python-format")  # Babel takes "5% of" for a blank
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("wb") as written:
        pofile.write_po(written, catalogue, width=0, include_lineno=False, ignore_obsolete=True)


def main(new_codes: list[str]) -> None:
    """A translation whose English has changed is kept, marked fuzzy, if the new English is close to the old."""
    wanted = template()
    write(wanted, TEMPLATE)
    catalogues = {one.file: one.catalogue for one in language.LANGUAGES.values() if one.file}
    for code in new_codes:
        catalogues.setdefault(language.FOLDER / code / "LC_MESSAGES" / "epiheed.po", _empty(code))
    for file, catalogue in catalogues.items():
        catalogue.update(wanted)
        write(catalogue, file)
        left = sum(1 for entry in catalogue if entry.id and (entry.fuzzy or not (entry.string and all(entry.string))))
        print(f"{file.relative_to(ROOT)}: {left:,} of {len(catalogue):,} left to translate")


if __name__ == "__main__":
    main(sys.argv[1:])
