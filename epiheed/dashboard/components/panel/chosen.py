"""Which row of the options the answer is about, and its campaigns as a budget leaves them."""

from collections.abc import Mapping
from dataclasses import replace

from epiheed.dashboard.components.panel import chance, uncertain
from epiheed.dashboard.components.state import State, ViewKey, one_of
from epiheed.use_cases import options
from epiheed.words.templates import Sentence, say
from model_core import digits, typed
from model_core.errors import InputError, about
from model_core.planning.answer import check_amount
from model_core.planning.budget import Campaigns
from model_core.planning.options import Comparison
from model_core.scenario import Scenario
from model_core.scenario.campaigns import with_campaigns
from model_core.scenario.intervention import CURRENT, MIX

OWN = "own"
"""In a control's key, where an option has its index: `campaign.own.0.audience`, `campaign.2.0.audience`."""
_PAGES_OF_THE_ANSWER = ("", "briefing", "embed")
"""The other pages are about the scenario's own campaigns, as they were typed."""
_BUDGET_NOT_USED = Sentence("The budget is not used yet. {reason}")


def _names(scenario: Scenario) -> list[str]:
    own = [CURRENT] if scenario.campaigns or not scenario.options else []
    return [*own, *(option.name for option in scenario.options)]


BUDGET: ViewKey[float | None] = ViewKey(
    "budget",
    lambda text, _: check_amount(typed.number(text)) if text else None,
    lambda _: None,
    Sentence("Budget"),
)
CHOSEN = ViewKey(
    "chosen",
    lambda text, s: one_of(text, [*_names(s), MIX], say("an option")),
    lambda s: _names(s)[0],
    Sentence("The chosen option"),
)
KEYS = (BUDGET, CHOSEN)


def has_campaigns(scenario: Scenario) -> bool:
    """Whether its answer is the answer screen's."""
    return bool(scenario.campaigns or scenario.options)


def is_a_choice(state: State) -> bool:
    """Whether there are options, or a budget for its campaigns."""
    return bool(state.scenario.options) or bool(state[BUDGET] and state.scenario.campaigns)


def for_the_controls(state: State) -> State:
    """Beside a page that knows nothing of options or a budget, the controls leave them out too."""
    page = state.view.get("present.from", "") if state.is_projected else state.page
    if page in _PAGES_OF_THE_ANSWER or not is_a_choice(state):
        return state
    return _with_only(state, state.scenario.campaigns)


def _with_only(state: State, campaigns: Campaigns) -> State:
    view = {key: text for key, text in state.view.items() if key not in (BUDGET.name, CHOSEN.name)}
    return replace(state, scenario=with_campaigns(state.scenario, campaigns), view=view)


def with_budget(state: State, key: ViewKey[float | None], text: str) -> State:
    """As it was typed. An empty box takes it back."""
    with about(key.label):
        return state.with_view(key, digits.exact(typed.money(text)) if text.strip() else "")


def why_no_budget(state: State) -> str:
    """Why the one that was typed cannot be spent, if it cannot."""
    try:
        if state[BUDGET]:
            options.lined_up(state.scenario, state[BUDGET])
    except InputError as error:
        return _BUDGET_NOT_USED(reason=error)
    return ""


def budget(state: State) -> float | None:
    return None if why_no_budget(state) else state[BUDGET]


def name(state: State) -> str:
    """Only a budget has a mix."""
    return CHOSEN.default(state.scenario) if state[CHOSEN] == MIX and not budget(state) else state[CHOSEN]


def owner(scenario: Scenario, row: str) -> str:
    """What a row is called in the keys of its controls."""
    return OWN if row == CURRENT else str([option.name for option in scenario.options].index(row))


def as_typed(scenario: Scenario, row: str) -> Campaigns:
    return scenario.campaigns if row == CURRENT else scenario.options[int(owner(scenario, row))].campaigns


def outcome(state: State) -> str:
    if state[chance.ON]:
        return chance.total(state.scenario)
    return options.judged_by(state.scenario)


def comparison(state: State) -> Comparison:
    return options.compare(state.scenario, budget(state), outcome(state), uncertain.source(state))


def lined_up(state: State) -> Mapping[str, Campaigns]:
    """Each row's campaigns. The mix takes a search, so it is among them only if it is chosen."""
    if name(state) == MIX:
        return {row.name: row.campaigns for row in comparison(state).rows}
    return options.lined_up(state.scenario, budget(state))


def focused(state: State) -> State:
    """With the chosen row's campaigns as the scenario's own, and no options."""
    return _with_only(state, lined_up(state)[name(state)]) if is_a_choice(state) else state
