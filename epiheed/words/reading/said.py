"""Text that is stored as its record, so that it is in the language of whoever loads it."""

from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from epiheed.words.reading import trimmed
from model_core.facts import Fact


class _Worded(str):
    fact: Fact


def said(given: object) -> str:
    """From a fact, or from what was stored of one. Plain text stays as it is."""
    if isinstance(given, str):
        return given
    fact = _record(Fact.of(given))
    text = _Worded(fact)
    text.fact = fact
    return text


def _record(value: Any) -> Any:
    """What was said may itself be a value of a fact."""
    if isinstance(value, _Worded):
        return value.fact
    if not isinstance(value, Fact):
        return value
    return trimmed(Fact(value.code, **{name: _record(one) for name, one in value.values.items()}))


def _stored(text: object) -> object:
    return record.stored() if isinstance(record := _record(text), Fact) else text


Said = Annotated[str, PlainValidator(said), PlainSerializer(_stored, when_used="json")]
"""A field that takes a fact, reads as its words, and is written to JSON as the fact again."""
