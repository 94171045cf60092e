"""Keeps the rows that meet the user's conditions, such as confirmed cases only."""

import re
from collections import defaultdict
from functools import partial

import numpy as np

from model_core.data import counts, words
from model_core.data.form import Form, Question, match, meant
from model_core.data.grid import Mask
from model_core.data.tables.table import Table

_MOST_VALUES, _MOST_OFFERED = 30, 500


def met(table: Table, form: Form) -> Mask:
    """A row must meet one of the `=` of each column, and none of its `!=`."""
    offered = [f"{name}={text}" for name in table.undated for text in _categories(table, name)]
    form.options["where"], asked, keep = offered[:_MOST_OFFERED], defaultdict(list), np.ones(len(table.rows), bool)
    for name, sign, value in (_parsed(condition, table) for condition in form.lists.get("where", ())):
        asked[name, sign].append(value)
    for (name, sign), values in asked.items():
        cells, form.roles[table.columns[name]] = table.cells(name, table.rows), "filter"
        found = {value: cells.where(partial(_are_same, value)) for value in values}
        absent = [value for value in found if not found[value].any()]
        if sign == "=" and absent == list(found):
            raise Question("where", "no-such-rows", names=absent, column=name)
        form.note("no-such-rows", count=len(absent), names=absent, column=name)
        keep &= np.any(list(found.values()), axis=0) == (sign == "=")
        if sign == "!=" and name in table.labels:  # a total holds the rows that are to be left out
            keep &= ~cells.where(words.EVERYTHING.are)
    if asked and not keep.any():
        raise Question("where", "no-rows-left")
    form.note("conditions", count=(~keep).sum())
    return keep


def _categories(table: Table, name: str) -> list[str]:
    """Nothing, unless the column has a few values that recur, and so names nobody."""
    is_few = 1 < len(table.sample(name)) <= min(_MOST_VALUES, max(2, len(table.rows) // 2))
    return sorted(table.sample(name)) if is_few and name not in table.records else []


def _parsed(condition: str, table: Table) -> tuple[str, str, str]:
    """The column, the sign and the value. Either side may itself hold an equals sign."""
    if not (signs := list(re.finditer("!?=", condition))):
        raise Question("where", "no-condition", text=condition)
    sign = next((sign for sign in signs if match(condition[: sign.start()], table.columns)), signs[0])
    if table.is_personal(name := meant("where", condition[: sign.start()].strip(), table.columns)):
        raise Question("where", "personal", column=name)  # the fit, and so a link, remembers the conditions
    return name, sign[0], condition[sign.end() :].strip()


def _are_same(value: str, text: str) -> bool:
    """Capitals and accents aside, and with 1.0 the same as 1. Signs count, as in O+ and O-."""
    if numbers := counts.meanings(value):
        return bool(numbers.items() & counts.meanings(text).items())
    return words.unaccented(text) == words.unaccented(value)
