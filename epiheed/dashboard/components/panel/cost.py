"""What an intervention costs. A campaign holds its own costs; a plan's and a reach's price is in the view."""

from collections.abc import Mapping
from typing import Any

from epiheed.dashboard.components.state import Action, Node, State, ViewKey
from epiheed.dashboard.components.ui import inputs
from epiheed.use_cases import answer
from epiheed.words import effects
from epiheed.words.templates import Sentence, say
from model_core import digits, typed
from model_core.analysis.runs import Run
from model_core.planning.answer import check_amount

LABEL = Sentence("Cost for each person")
EACH: ViewKey[float | None] = ViewKey(
    "cost", lambda text, _: check_amount(typed.number(text)) if text else None, lambda _: None, LABEL
)


def read(text: str) -> float:
    return check_amount(typed.money(text), say("The cost"))


def box(state: State, **look: Any) -> Node:
    each = state[EACH]
    return inputs.box(
        "cost", inputs.number_text(each, 10) if each else "", LABEL(), placeholder=say("optional"), **look
    )


def in_words(state: State, run: Run, reference: Run, *, by_chance: bool = False) -> str:
    return effects.cost(run.model, answer.spending(state[EACH], run, reference), by_chance=by_chance)


def _set(state: State, _: str, text: str) -> State:
    return state.with_view(EACH, digits.exact(read(text)) if text.strip() else "")


ACTIONS: Mapping[str, Action] = {"cost": _set}
