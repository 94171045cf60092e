"""Whole sentences with named blanks, in the reader's language. `scripts/catalogues.py` collects them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from epiheed.words.language import current

Format = Callable[[Any], str]
LIBRARY = "library"
"""The context of what is written in the shipped models, presets, channels and lessons."""
LESSON_SCENARIO = "name of a lesson's scenario"
"""It is apart from the rest, so that a scenario which a user calls "Fatigue" keeps that name."""


def say(text: str, /, **values: object) -> str:
    """For use on the spot. Never call it as a module loads, when there is no reader yet: make a `Sentence`."""
    return _filled(current().translation(text), values, {})


def say_as(context: str, text: str, /, **values: object) -> str:
    """For English that has several meanings, such as "Plan" as a verb. Translators see the context."""
    return _filled(current().translation(text, context), values, {})


def translated(text: str) -> str:
    """What a shipped model, preset, channel or lesson says. Any other text, such as a user's own, stays as it is."""
    return current().translation(text, LIBRARY)


class Sentence:
    """Worded when it is called, or by `str`. Each blank is shown by the function of its name, or else as it is."""

    def __init__(self, text: str, /, **formats: Format) -> None:
        self.text, self.formats = text, formats

    def __call__(self, /, **values: Any) -> str:
        return _filled(self.translated(values), values, self.formats)

    def __str__(self) -> str:
        return self()

    def translated(self, values: Mapping[str, Any]) -> str:
        return current().translation(self.text)


class Plural(Sentence):
    """Its form follows one of its values: a list, or a number as it is shown, so that 1.2 shown as 1 is one."""

    def __init__(self, one: str, many: str, counted: str, /, **formats: Format) -> None:
        super().__init__(one, **formats)
        self.many, self.counted = many, counted

    def translated(self, values: Mapping[str, Any]) -> str:
        counted = values[self.counted]
        if isinstance(counted, list | tuple):
            return current().plural(self.text, self.many, len(counted))
        return current().plural(self.text, self.many, count_in(self.formats.get(self.counted, _plain)(counted)))


def count_in(shown: str) -> float:
    """The number that a formatted one stands for. "<1" counts as one, and anything that is no number as many."""
    language = current()
    digits = shown.replace(language.thousands_mark, "").replace(language.decimal_mark, ".").lstrip("<+−-")
    return float(digits) if re.fullmatch(r"\d{1,15}(\.\d+)?", digits) else 2


def _filled(text: str, values: Mapping[str, Any], formats: Mapping[str, Format]) -> str:
    shown = dict(values)
    for name, value in values.items():
        if name in formats or type(value) is not str:
            shown[name] = formats.get(name, _plain)(value)
    return text.format_map(shown)


def _plain(value: object) -> str:
    return str(value).replace(".", current().decimal_mark) if isinstance(value, float) else str(value)
