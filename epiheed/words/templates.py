"""Whole sentences with named blanks, as gettext translates them.

To extract them, give xgettext or pybabel the keywords `Sentence:1` and `Plural:1,2`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from gettext import gettext, ngettext
from typing import Any

Format = Callable[[Any], str]


class Sentence:
    """Each blank is shown by the function of its name, or else as it is."""

    def __init__(self, text: str, /, **formats: Format) -> None:
        self.text, self.formats = text, formats

    def __call__(self, /, **values: Any) -> str:
        blanks = {name: self.formats.get(name, str)(value) for name, value in values.items()}
        return self.translated(values).format(**blanks)

    def translated(self, values: Mapping[str, Any]) -> str:
        return gettext(self.text)


class Plural(Sentence):
    """Its form follows one of its values, which is a number or a list."""

    def __init__(self, one: str, many: str, counted: str, /, **formats: Format) -> None:
        super().__init__(one, **formats)
        self.many, self.counted = many, counted

    def translated(self, values: Mapping[str, Any]) -> str:
        counted = values[self.counted]
        return ngettext(self.text, self.many, len(counted) if isinstance(counted, list) else counted)
