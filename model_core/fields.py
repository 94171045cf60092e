"""The kinds of entry in a scenario or a model, and plain words for an entry of the wrong kind."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated

from frozendict import frozendict
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from model_core import limits, typed
from model_core.errors import InputError, Location, Problem, quoted

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Numbers = Annotated[Mapping[str, Number], AfterValidator(lambda numbers: frozendict(numbers))]
Day = Annotated[date, BeforeValidator(lambda given: typed.calendar_date(str(given)))]

EMPTY: Mapping[str, float] = frozendict()


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


_MUST_BE = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "string_type": "text",
    "string_unicode": "text",
    "dict_type": 'names with values, like {"psi": 0.03}',
    "mapping_type": 'names with values, like {"psi": 0.03}',
    "model_type": 'names with values, like {"start": "2020-04-01"}',
    "tuple_type": "a list",
}


def place(location: Location) -> str:
    """A location as a message names it, counting the items of a list from 1."""
    return "".join(f" (item {part + 1})" if isinstance(part, int) else f".{part[:60]}" for part in location)[1:]


def problems_of(error: ValidationError, whole: str = "a scenario") -> list[Problem]:
    problems = []
    for found in error.errors()[: limits.PROBLEMS]:
        where, kind, context = place(found["loc"]), found["type"], found.get("ctx", {})
        if isinstance(context.get("error"), InputError):
            message = f"{where}: {context['error']}"
        elif kind in _MUST_BE:
            given = "null" if found["input"] is None else quoted(found["input"])
            given = f"the text {given}" if kind == "float_type" and isinstance(found["input"], str) else given
            message = f"{where} is {given}; it must be {_MUST_BE[kind]}."
        elif kind == "missing":
            message = f"{where} is missing."
        elif kind == "extra_forbidden":
            message = f"{quoted(where)} is not an entry that {whole} has."
        elif kind == "literal_error":
            message = f"{where} is {quoted(found['input'])}; it must be {context['expected']}."
        elif "max_length" in context:
            message = f"{where} is too long; the limit is {context['max_length']:,}."
        else:
            message = f"{where}: {found['msg']}."
        problems.append(Problem(message, (found["loc"],)))
    return problems
