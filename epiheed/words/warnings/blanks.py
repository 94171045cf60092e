"""How the values of a warning fill the blanks of its sentence. They come as JSON holds them."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date

from epiheed.words import formatting
from epiheed.words.sentences import in_a_sentence
from epiheed.words.templates import Format, Sentence


def day(stored: str) -> str:
    return formatting.day(date.fromisoformat(stored))


def span(stored: list[str]) -> str:
    return formatting.dates(*map(date.fromisoformat, stored))


def whole(number: int) -> str:
    return f"{number:,}"


def rough(digits: int) -> Format:
    return lambda number: formatting.significant(number, digits)


def reproduction_number(stored: float | str) -> str:
    """JSON holds one without limit as text."""
    return formatting.reproduction_number(float(stored))


def named(name: str) -> str:
    """A scenario's name or a label, in full."""
    return f"“{name}”"


def each(show: Format = str) -> Format:
    """For a list."""
    return lambda items: formatting.listed([show(item) for item in items])


def each_of(words: Mapping[str, Sentence]) -> Format:
    """For a list of codes."""
    return each(lambda code: words[code]())


days, labels = each(day), each(in_a_sentence)
