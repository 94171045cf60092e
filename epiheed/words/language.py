"""The languages that there are, and the one in which the reader is being answered."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from gettext import c2py
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from model_core import typed
from model_core.errors import InputError, unknown
from model_core.facts import Fact
from model_core.lazy import lazy

if TYPE_CHECKING:
    from babel import Locale
    from babel.messages import Catalog

P = ParamSpec("P")
T = TypeVar("T")

FOLDER = Path(__file__).parents[1] / "locales"
NARROW_SPACE = "\u202f"


class Language:
    """Its catalogue is read when first needed. Whatever that lacks, or marks as fuzzy, stays in English."""

    def __init__(self, code: str, file: Path | None = None) -> None:
        self.code, self.file = code, file
        """As a link and a browser spell it: `fr`, or `pt-BR`."""

    def __repr__(self) -> str:
        return f"<language {self.code}>"

    @lazy
    def locale(self) -> Locale:
        from babel import Locale

        return Locale.parse(self.code, sep="-")

    @property
    def name(self) -> str:
        """In itself: "Français"."""
        name = str(self.locale.get_display_name())
        return name[:1].upper() + name[1:]

    @lazy
    def decimal_mark(self) -> str:
        return str(self.locale.number_symbols["latn"]["decimal"]) if self.file else "."

    @lazy
    def thousands_mark(self) -> str:
        """A space stands in for a point, as in WHO's Spanish: in Mexico 1.500 would be read as one and a half."""
        mark = str(self.locale.number_symbols["latn"]["group"]) if self.file else ","
        return NARROW_SPACE if mark == "." else mark

    @lazy
    def catalogue(self) -> Catalog:
        from babel.messages import Catalog, pofile

        if not self.file:
            return Catalog("en")
        with self.file.open(encoding="utf-8-sig") as lines:  # Notepad may add a byte-order mark
            return pofile.read_po(lines, self.locale, ignore_obsolete=True, abort_invalid=True)

    @lazy
    def _forms(self) -> Mapping[tuple[str | None, str], Sequence[str]]:
        """By context and English text. An entry that has plural forms is under its English plural."""
        forms: dict[tuple[str | None, str], Sequence[str]] = {}
        for entry in self.catalogue if self.file else ():
            english = entry.id if isinstance(entry.id, str) else entry.id[1]
            texts = entry.string if isinstance(entry.string, tuple | list) else [entry.string or ""]
            if english and all(texts) and not entry.fuzzy:
                forms[entry.context, english] = texts
        return forms

    @lazy
    def _form_for(self) -> Callable[[int], int]:
        return c2py(self.catalogue.plural_expr)

    @lazy
    def for_scripts(self) -> dict[str, str]:
        """What the browser says by itself."""
        entries = (entry for entry in self.catalogue if any(file.endswith(".mjs") for file, _ in entry.locations))
        return {str(entry.id): self.translation(str(entry.id)) for entry in entries} if self.file else {}

    def faults(self) -> list[str]:
        """The English of each translation whose blanks differ from it. A singular may have those of the plural."""
        found = []
        for entry in self.catalogue:
            one, many = (entry.id, entry.id) if isinstance(entry.id, str) else entry.id
            first, *others = map(_blanks, self._forms.get((entry.context, many), (one, many)))
            is_right = _blanks(one) <= first <= _blanks(one) | _blanks(many)
            if not (is_right and all(blanks == _blanks(many) for blanks in others)):
                found.append(many)
        return found

    def translation(self, english: str, context: str | None = None) -> str:
        """Of an entry with plural forms, that for many things."""
        return self._forms.get((context, english), (english,))[-1]

    def plural(self, one: str, many: str, count: float, context: str | None = None) -> str:
        forms = self._forms.get((context, many))
        if not forms:
            return one if count == 1 else many
        if not float(count).is_integer():  # gettext knows only whole numbers, and French has "1,5 jour"
            kind = self.locale.plural_form(count)
            count = next((whole for whole in range(100) if self.locale.plural_form(whole) == kind), 2)
        return forms[min(self._form_for(int(count)), len(forms) - 1)]


def _blanks(text: str) -> set[str]:
    """With any stray brace, which would fail as the blanks are filled."""
    return set(re.findall(r"\{\w*\}|[{}]", text))


ENGLISH = Language("en")
LANGUAGES = {ENGLISH.code: ENGLISH}
_spoken = ContextVar("language", default=ENGLISH)
current = _spoken.get


def _found_in(folder: Path) -> dict[str, Language]:
    """In gettext's usual layout."""
    files = sorted(folder.glob("*/LC_MESSAGES/epiheed.po"))
    return {(code := file.parents[1].name.replace("_", "-")): Language(code, file) for file in files}


def add_from(library: Path | None) -> None:
    """Offers the catalogues in an operator's folder too. One takes the place of epiheed's own of the same language."""
    if not library:
        return
    from babel import UnknownLocaleError
    from babel.messages.pofile import PoFileError

    for code, added in _found_in(library / "locales").items():
        try:
            faults = added.faults()
        except (OSError, PoFileError, UnknownLocaleError, ValueError) as error:
            raise InputError(f"{added.file} cannot be read. {error}") from None
        if faults:
            raise InputError(*(f"In {added.file}, the translation of “{text}” has other blanks." for text in faults))
        LANGUAGES[code] = added


def closest(code: str) -> Language | None:
    """`fr-CD` and `FR` are French too."""
    known = {own.lower(): one for own, one in LANGUAGES.items()}
    return known.get(code.lower()) or known.get(code.lower().partition("-")[0])


def named(code: str) -> Language:
    if found := closest(code):
        return found
    raise InputError(unknown(Fact("errors.a-language"), code, LANGUAGES))


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Whatever is worded, formatted or typed meanwhile is in this language. Other threads are not affected."""
    spoken, mark = _spoken.set(language), typed.DECIMAL_MARK.set(language.decimal_mark)
    try:
        yield
    finally:
        typed.DECIMAL_MARK.reset(mark)
        _spoken.reset(spoken)


def cached_for_each_language(maxsize: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """As `lru_cache`, for a result that holds words or formatted numbers."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        cached: Callable[..., T] = lru_cache(maxsize)(lambda _language, *args, **named: function(*args, **named))
        return wraps(function)(lambda *args, **named: cached(current(), *args, **named))

    return decorate


LANGUAGES.update(_found_in(FOLDER))
