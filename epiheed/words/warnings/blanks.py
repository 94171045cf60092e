"""How the values of a warning fill the blanks of its sentence. They come as JSON holds them."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any

from epiheed.words import formatting
from epiheed.words.outcomes import labelled
from epiheed.words.sentences import in_a_sentence
from epiheed.words.templates import Format, Sentence, translated
from model_core.facts import Fact


def day(stored: str) -> str:
    return formatting.day(date.fromisoformat(stored))


def span(stored: list[str]) -> str:
    return formatting.dates(*map(date.fromisoformat, stored))


def label(stored: Any) -> str:
    """A model's or a preset's English, a series as `outcomes.described` gives it, or a fact."""
    if isinstance(stored, dict):
        return str(Fact.of(stored))
    return labelled(stored) if isinstance(stored, list) else translated(stored)


def lower_label(stored: Any) -> str:
    return formatting.uncapitalized(label(stored))


def listable_label(stored: Any) -> str:
    return in_a_sentence(label(stored))


def named_label(stored: Any) -> str:
    return formatting.in_quotes(label(stored))


def rough(digits: int) -> Format:
    return lambda number: formatting.significant(number, digits)


def reproduction_number(stored: float | str) -> str:
    """JSON holds one without limit as text."""
    return formatting.reproduction_number(float(stored))


def each(show: Format = str) -> Format:
    """For a list."""
    return lambda items: formatting.listed([show(item) for item in items])


def each_of(words: Mapping[str, Sentence]) -> Format:
    """For a list of codes."""
    return each(lambda code: words[code]())


days, labels, nouns = each(day), each(listable_label), each(formatting.noun)
