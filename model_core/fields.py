"""The kinds of entry in a scenario or a model, and plain words for an entry of the wrong kind."""

import re
from collections.abc import Mapping
from datetime import date
from operator import length_hint
from typing import Annotated, Any, get_args, get_origin

from frozendict import frozendict
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from model_core import limits, typed
from model_core.errors import InputError, Location, Problem, advice, quoted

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
    "bool_parsing": "true or false",
    "bool_type": "true or false",
}
_EXAMPLES = {
    "parameters": ", like beta = { default = 0.4 } under [parameters]",
    "compartments": ', like S = { role = "susceptible" } under [compartments]',
    "signals": ', like worry = { change = "I / N - worry" } under [signals]',
    "terms": ', like force = { formula = "beta * I / N" } under [terms]',
}


def place(location: Location) -> str:
    """A location as a message names it, counting the items of a list from 1."""
    text = "".join(f" (item {part + 1})" if isinstance(part, int) else f".{part[:60]}" for part in location)[1:]
    return re.sub(r"^flows \(item (\d+)\)(\.)?", lambda flow: f"Flow {flow[1]}" + ("'s " if flow[2] else ""), text)


def problems_of(error: ValidationError, whole: str = "a scenario", root: type[Frozen] | None = None) -> list[Problem]:
    """With the `root` that was validated, an unknown entry comes with those that could have been meant."""
    problems = []
    for found in error.errors()[: limits.PROBLEMS]:
        where, kind, context = place(found["loc"]), found["type"], found.get("ctx", {})
        if kind == "too_short" and length_hint(found["input"]) >= context["min_length"]:
            continue  # pydantic counts only the valid entries, and the others have problems of their own
        if isinstance(context.get("error"), InputError) and not where:
            problems += context["error"].problems
            continue
        if isinstance(context.get("error"), InputError):
            message = f"{where}: {context['error']}"
        elif root and kind in ("dict_type", "mapping_type", "model_type"):
            example = _EXAMPLES.get(str(found["loc"][0]) if found["loc"] else "", "")
            message = f"{where} is {quoted(found['input'])}; it must be a table of names with values{example}."
        elif kind in _MUST_BE:
            given = "null" if found["input"] is None else quoted(found["input"])
            given = f"the text {given}" if kind == "float_type" and isinstance(found["input"], str) else given
            message = f"{where} is {given}; it must be {_MUST_BE[kind]}."
        elif kind == "missing":
            message = f"{where} is missing." + (" Add it." if root else "")
        elif kind == "extra_forbidden" and root:
            outer, name = found["loc"][:-1], quoted(found["loc"][-1])
            lead, known = f"{place(outer)}: " if outer else "", map(quoted, _entries_at(root, outer))
            message = f"{lead}{name} is not an entry that {whole} has. {advice(name, known)}"
        elif kind == "extra_forbidden":
            message = f"{quoted(where)} is not an entry that {whole} has."
        elif kind == "literal_error":
            message = f"{where} is {quoted(found['input'])}; it must be {context['expected']}."
        elif context.get("min_length") == 1:
            message = f"{where} is empty. Fill it in."
        elif "max_length" in context:
            message = f"{where} is too long; the limit is {context['max_length']:,}."
        else:
            message = f"{where}: {found['msg']}."
        problems.append(Problem(message, (found["loc"],)))
    return problems


def _entries_at(root: type[Frozen], location: Location) -> list[str]:
    """The names that the table at a location may hold. Its parts that are keys or positions change nothing."""
    table, is_key = root, False
    for part in location:
        fields = {field.alias or name: field.annotation for name, field in table.model_fields.items()}
        if part in fields and not is_key:
            table, is_key = _table_in(fields[str(part)]) or table, get_origin(fields[str(part)]) is dict
        else:
            is_key = False
    return [field.alias or name for name, field in table.model_fields.items() if name != "name" or table is root]


def _table_in(annotation: Any) -> type[Frozen] | None:
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Frozen):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
