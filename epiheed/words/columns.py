"""The heads of a chart's numbers on screen, from the names that its CSV file gives the columns."""

import re

from epiheed.words import formatting
from epiheed.words.language import cached_for_each_language
from epiheed.words.templates import say_as


def head(column: str) -> str:
    """ "daily cases (Baseline)" for `daily_cases (Baseline)`."""
    return re.sub(r"^\w+", lambda name: _worded(name[0]), column)


def _worded(name: str) -> str:
    """Symbols, and the names in a user's own model, stay as they are."""
    match name.split("_"):
        case [*series, "difference"] if series:
            return say_as("column", "{series} difference", series=_worded("_".join(series)))
        case [*series, "percent"] if series:
            return say_as("column", "{series} percent", series=_worded("_".join(series)))
        case [*things, "averted"] if things:
            return say_as("column", "{things} averted", things=_worded("_".join(things)))
        case ["peak", *series] if series:
            return say_as("column", "peak {series}", series=_worded("_".join(series)))
        case ["cumulative", *things] if things:
            return say_as("column", "cumulative {things}", things=_worded("_".join(things)))
        case ["daily", *things] if things:
            return say_as("column", "daily {things}", things=_worded("_".join(things)))
        case ["weekly", *things] if things:
            return say_as("column", "weekly {things}", things=_worded("_".join(things)))
    return _usual().get(name) or formatting.noun(name.replace("_", " "))


@cached_for_each_language(8)
def _usual() -> dict[str, str]:
    return {
        "averted": say_as("column", "averted"),
        "beds": say_as("column", "beds"),
        "cost": say_as("column", "cost"),
        "date": say_as("column", "date"),
        "day": say_as("column", "day"),
        "from": say_as("column", "from"),
        "high": say_as("column", "high"),
        "in_hospital": say_as("column", "in hospital"),
        "lever": say_as("column", "lever"),
        "low": say_as("column", "low"),
        "model": say_as("column", "model"),
        "naive": say_as("column", "naive"),
        "note": say_as("column", "note"),
        "parameter": say_as("column", "parameter"),
        "protected_share": say_as("column", "protected share"),
        "reported": say_as("column", "reported"),
        "residuals": say_as("column", "residuals"),
        "risk": say_as("column", "risk"),
        "share_of_runs": say_as("column", "share of runs"),
        "share_over": say_as("column", "share over"),
        "start": say_as("column", "start"),
        "to": say_as("column", "to"),
        "value": say_as("column", "value"),
    }
