"""The kinds of entry in a scenario or a model, and what is wrong with an entry of the wrong kind."""

import re
from collections.abc import Mapping
from datetime import date
from operator import length_hint
from typing import Annotated, Any, get_args, get_origin

from frozendict import frozendict
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from model_core import limits, typed
from model_core.errors import InputError, Location, Problem, advice, excerpt
from model_core.facts import Fact

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Numbers = Annotated[Mapping[str, Number], AfterValidator(lambda numbers: frozendict(numbers))]
Day = Annotated[date, BeforeValidator(lambda given: typed.calendar_date(str(given)))]

EMPTY: Mapping[str, float] = frozendict()


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


_MUST_BE = {
    "float_type": Fact("fields.a-number"),
    "finite_number": Fact("fields.a-finite-number"),
    "string_type": Fact("fields.text"),
    "string_unicode": Fact("fields.text"),
    "dict_type": Fact("fields.names-with-values", example='{"psi": 0.03}'),
    "mapping_type": Fact("fields.names-with-values", example='{"psi": 0.03}'),
    "model_type": Fact("fields.names-with-values", example='{"start": "2020-04-01"}'),
    "tuple_type": Fact("fields.a-list"),
    "bool_parsing": Fact("fields.true-or-false"),
    "bool_type": Fact("fields.true-or-false"),
}
_EXAMPLES = {
    "parameters": "beta = { default = 0.4 }",
    "compartments": 'S = { role = "susceptible" }',
    "signals": 'worry = { change = "I / N - worry" }',
    "terms": 'force = { formula = "beta * I / N" }',
}
_A_SCENARIO = Fact("fields.a-scenario")


def problems_of(
    error: ValidationError, whole: Fact | str = _A_SCENARIO, root: type[Frozen] | None = None
) -> list[Problem]:
    """With the `root` that was validated, an unknown entry comes with those that could have been meant."""
    problems = []
    for found in error.errors()[: limits.PROBLEMS]:
        context = found.get("ctx", {})
        if found["type"] == "too_short" and length_hint(found["input"]) >= context["min_length"]:
            continue  # pydantic counts only the valid entries, and the others have problems of their own
        if isinstance(context.get("error"), InputError) and not found["loc"]:
            problems += context["error"].problems
        elif found["type"] == "extra_forbidden":
            problems.append(Problem(_unknown_entry(found["loc"], whole, root), (found["loc"],)))
        else:
            problems.append(Problem(_fault(found, is_toml=bool(root)), (found["loc"],)))
    return problems


def _cut(location: Location) -> list[str | int]:
    return [part if isinstance(part, int) else part[:60] for part in location]


def _unknown_entry(location: Location, whole: Fact | str, root: type[Frozen] | None) -> Fact:
    if not root:
        return Fact("fields.unknown", place=_cut(location), whole=whole)
    outer, name = location[:-1], excerpt(location[-1])
    fault = Fact("fields.unknown-in-table", name=name, whole=whole, advice=advice(name, _entries_at(root, outer)))
    return Fact("fields.at", place=_cut(outer), problem=fault) if outer else fault


def _fault(found: ErrorDetails, *, is_toml: bool) -> Fact:
    where, kind, context = _cut(found["loc"]), found["type"], found.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        return Fact("fields.at", place=where, problem=context["error"].fact)
    if kind in _MUST_BE or kind == "literal_error":
        return _of_another_kind(found, is_toml=is_toml)
    if kind == "missing":
        return Fact("fields.to-add", place=where) if is_toml else Fact("fields.missing", place=where)
    if context.get("min_length") == 1:
        return Fact("fields.empty", place=where)
    if "max_length" in context:
        return Fact("fields.too-long", place=where, most=context["max_length"])
    if kind == "greater_than":
        return Fact("fields.not-above", place=where, limit=context["gt"])
    if kind == "greater_than_equal":
        return Fact("fields.below", place=where, limit=context["ge"])
    if kind == "less_than":
        return Fact("fields.not-below", place=where, limit=context["lt"])
    if kind == "less_than_equal":
        return Fact("fields.above", place=where, limit=context["le"])
    return Fact("fields.at", place=where, problem=f"{found['msg']}.")


def _of_another_kind(found: ErrorDetails, *, is_toml: bool) -> Fact:
    where, kind, given = _cut(found["loc"]), found["type"], excerpt(found["input"])
    if kind == "literal_error":
        choices = re.split(", | or ", found["ctx"]["expected"])
        return Fact("fields.not-a-choice", place=where, given=given, what=choices)
    if is_toml and kind in ("dict_type", "mapping_type", "model_type"):
        if where and (example := _EXAMPLES.get(str(where[0]))):
            return Fact("fields.no-table-like", place=where, given=given, example=example, table=where[0])
        return Fact("fields.no-table", place=where, given=given)
    if found["input"] is None:
        return Fact("fields.null", place=where, what=_MUST_BE[kind])
    if kind == "float_type" and isinstance(found["input"], str):
        return Fact("fields.text-for-number", place=where, given=given)
    return Fact("fields.wrong-kind", place=where, given=given, what=_MUST_BE[kind])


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
