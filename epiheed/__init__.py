"""What public education, sensitization, awareness and fatigue do to an outbreak.

>>> import epiheed
>>> more_education = epiheed.load("us-2020").scale(psi=1.1)
>>> round(epiheed.simulate(more_education).cumulative_deaths.iloc[-1])
177716

The names in `__all__` are the whole public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from model_core import facts

if TYPE_CHECKING:
    from epiheed.api import (
        InputError,
        Scenario,
        chance,
        compare,
        districts,
        export,
        fit,
        link,
        load,
        map,
        plan,
        presets,
        project,
        rc,
        read,
        report,
        reproduce,
        sensitivity,
        serve,
        simulate,
        simulate_many,
        table,
        update,
    )

__all__ = [
    "InputError",
    "Scenario",
    "chance",
    "compare",
    "districts",
    "export",
    "fit",
    "link",
    "load",
    "map",
    "plan",
    "presets",
    "project",
    "rc",
    "read",
    "report",
    "reproduce",
    "sensitivity",
    "serve",
    "simulate",
    "simulate_many",
    "table",
    "update",
]

__version__ = "1.0.0"

facts.word_with(lambda fact: import_module("epiheed.words.facts").worded(fact))


def __getattr__(name: str) -> Any:
    """Loads the numerical libraries on first use, so that `epiheed --help` does not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module 'epiheed' has no attribute {name!r}")
    return getattr(import_module("epiheed.api"), name)


def __dir__() -> list[str]:
    return list(__all__)
