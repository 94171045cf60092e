"""Something to tell the user, as a record. The core has no sentences: `epiheed.words` has one for each code."""

from __future__ import annotations

import math
from collections.abc import Callable
from datetime import date
from numbers import Integral, Real
from typing import Any

PROSE = "errors.prose"
"""The code of a fact that is already text."""


class Fact:
    """The code `typed.no-number` names the sentence `no-number` in `epiheed/words/facts/typed.py`.

    Its values are text, numbers, dates, other facts and lists of these. `str` words it in the reader's language. A
    pydantic model may hold one, and writes it as JSON.
    """

    def __init__(self, code: str, /, **values: Any) -> None:
        self.code, self.values = code, values

    def __str__(self) -> str:
        return _wording(self)

    def __repr__(self) -> str:
        return f"Fact({self.code!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fact) and self.stored() == other.stored()

    def __hash__(self) -> int:
        return hash(self.code)

    def stored(self) -> dict[str, Any]:
        """As JSON holds it, for a job's result or the browser's storage."""
        return {"code": self.code, "values": {name: _stored(value) for name, value in self.values.items()}}

    @classmethod
    def of(cls, given: object) -> Fact:
        """From a fact, plain text or what `stored` gave. Anything that cannot be worded raises a `ValueError`."""
        if isinstance(given, Fact):
            return given
        try:
            fact: Fact = Fact(PROSE, text=given) if isinstance(given, str) else _restored(given)
            _wording(fact)
        except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError):
            raise ValueError("not a fact") from None
        return fact

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> Any:
        from pydantic_core import core_schema

        as_json = core_schema.plain_serializer_function_ser_schema(cls.stored)
        return core_schema.no_info_plain_validator_function(cls.of, serialization=as_json)


def _stored(value: Any) -> Any:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Fact):
        return value.stored()
    if isinstance(value, date):
        return {"date": value.isoformat()[:10]}
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else {"number": str(value)}
    return [_stored(item) for item in value] if isinstance(value, list | tuple) else str(value)


def _restored(value: Any) -> Any:
    match value:
        case {"date": text}:
            return date.fromisoformat(text)
        case {"number": text}:
            return float(text)
        case dict():
            return Fact(value["code"], **{name: _restored(one) for name, one in value["values"].items()})
        case list():
            return [_restored(item) for item in value]
    return value


_wording: Callable[[Fact], str] = repr


def word_with(wording: Callable[[Fact], str]) -> None:
    """For the program that runs the core. Left alone, a fact prints as its record."""
    global _wording
    _wording = wording
