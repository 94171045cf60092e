"""The table's keys in the link."""

from collections.abc import Mapping

from epiheed.dashboard.components.charts.base import LINES
from epiheed.dashboard.components.state import Action, State, ViewKey
from epiheed.words.templates import Sentence, say
from model_core import typed
from model_core.analysis import outcomes, tables
from model_core.errors import InputError
from model_core.scenario import Scenario

_NO_LEVER = Sentence("Keep at least one lever: add the new one first, then remove the old.")
_NO_OUTCOME = Sentence("Keep at least one outcome: add the new one first, then remove the old.")


def _listed(text: str, if_empty: Sentence) -> tuple[str, ...]:
    if not text:
        raise InputError(if_empty())
    return tuple(dict.fromkeys(text.split(",")))


def _read_levers(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(scenario.declaration.parameter(name).name for name in _listed(text, _NO_LEVER))


def _first_levers(scenario: Scenario) -> tuple[str, ...]:
    model = scenario.declaration
    return model.groups[0].names if model.groups else (next(iter(model.levers)),)


def _read_steps(text: str, _: Scenario) -> tuple[float, ...]:
    steps = tables.check_steps(typed.percent_steps(text), most=len(LINES))
    if not steps:
        raise InputError(say("Give at least one step other than 0, like 10, 20, -10."))
    return tuple(steps)


def _read_outcomes(text: str, scenario: Scenario) -> tuple[str, ...]:
    known = outcomes.simulated(scenario.declaration)
    return tuple(outcomes.check_outcome(name, known) for name in _listed(text, _NO_OUTCOME))


VARY = ViewKey("table.vary", _read_levers, _first_levers, Sentence("The table's levers"))
BY: ViewKey[tuple[float, ...]] = ViewKey(
    "table.by", _read_steps, lambda _: (10, 20, 30, 40), Sentence("The table's steps")
)
OUTCOMES = ViewKey(
    "table.show",
    _read_outcomes,
    lambda s: (f"cumulative_{s.declaration.headline}", f"peak_daily_{s.declaration.headline}"),
    Sentence("The table's outcomes"),
)
KEYS = (VARY, BY, OUTCOMES)


def vary_too(state: State, _: str, name: str) -> State:
    return state.with_view(VARY, ",".join((*state[VARY], name)))


ACTIONS: Mapping[str, Action] = {"vary-too": vary_too}
