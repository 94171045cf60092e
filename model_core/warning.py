"""A warning as a record. `epiheed.words.warnings` has the sentence for each code."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import Field, JsonValue, model_validator
from pydantic_core import to_jsonable_python

from model_core.facts import Fact
from model_core.fields import Frozen

PROSE = "prose"
"""The code of one that was written elsewhere: in a preset, or by the release that stored it."""


class Warning(Frozen):
    """Why a result could mislead. It holds all that its sentence needs, as JSON does, so that it can be stored."""

    code: Annotated[str, Field(strict=True, max_length=100)]
    values: dict[str, JsonValue] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _from_prose(cls, given: Any) -> Any:
        return {"code": PROSE, "values": {"text": given}} if isinstance(given, str) else given

    def __hash__(self) -> int:
        return hash(self.code)


def warning(code: str, **values: object) -> Warning:
    """The values may be dates, numbers, names, facts, other warnings and lists of these."""
    return Warning(code=code, values=to_jsonable_python(values, inf_nan_mode="strings", fallback=Fact.stored))


def prose(text: str) -> Warning | None:
    return warning(PROSE, text=text) if text else None


def each_once(found: Iterable[Warning | None]) -> list[Warning]:
    """Those that there are, in their order."""
    return list(dict.fromkeys(filter(None, found)))
