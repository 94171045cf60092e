"""What a campaign costs, from the user's own price for each person reached."""

from collections.abc import Mapping
from typing import Any

from epiheed.dashboard.components.state import Action, Node, State, ViewKey
from epiheed.dashboard.components.ui import inputs
from model_core import formatting, typed
from model_core.analysis import outcomes
from model_core.analysis.runs import Run
from model_core.planning.answer import check_amount
from model_core.scenario import reach

LABEL = "Cost for each person reached"
EACH: ViewKey[float | None] = ViewKey(
    "cost", lambda text, _: check_amount(typed.number(text), "It") if text else None, lambda _: None, LABEL
)


def read(text: str) -> float:
    return check_amount(typed.money(text), "The cost")


def box(state: State, **look: Any) -> Node:
    each = state[EACH]
    return inputs.box("cost", formatting.significant(each, 10) if each else "", LABEL, placeholder="optional", **look)


def in_words(each: float | None, run: Run, reference: Run, *, by_chance: bool = False) -> str:
    """Of the campaigns that `run` has and `reference` lacks. Nothing if there is no price, or nobody is reached.

    By chance there is no cost for each case, since an outbreak that fades out leaves none to avert.
    """
    scenario = run.scenario
    if not each or (people := reach.people_reached(scenario) - reach.people_reached(reference.scenario)) < 0.5:
        return ""
    reached = formatting.counted(formatting.people(people), "people")
    text = (
        f"Reaching {reached}, at {formatting.significant(each, 6)} each, costs {formatting.significant(each * people)}"
    )
    if by_chance:
        return f"{text}."
    if (scenario.values, scenario.factors) != (reference.scenario.values, reference.scenario.factors):
        return f"{text}. What the sliders add has no price, so there is no cost for each case averted."
    prices = []
    for total in outcomes.cases_and_deaths(run.model):
        if (averted := reference.outcome(total) - run.outcome(total)) >= 1:
            one = formatting.counted("1", outcomes.noun(run.model, total)).removeprefix("1 ")
            prices.append(f"{formatting.significant(each * people / averted)} for each {one} averted")
    return f"{text}: {formatting.listed(prices)}." if prices else f"{text}, and averts less than one case."


def _set(state: State, _: str, text: str) -> State:
    return state.with_view(EACH, formatting.exact(read(text)) if text.strip() else "")


ACTIONS: Mapping[str, Action] = {"cost": _set}
