"""The Plan page's keys in the link, and the request that they add up to."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from functools import partial
from typing import TypeVar, cast

from epiheed.dashboard.components.panel import chance, uncertain
from epiheed.dashboard.components.panel.levers import read_period
from epiheed.dashboard.components.panel.reading import read_size
from epiheed.dashboard.components.state import Action, State, ViewKey, one_of, r_c_day
from epiheed.dashboard.components.ui.background import Calculation
from epiheed.use_cases import planning
from epiheed.words.formatting import percent, quoted
from epiheed.words.outcomes import labels_of, noun_of
from epiheed.words.templates import Sentence, say, say_as
from model_core import digits, limits, typed
from model_core.analysis import outcomes
from model_core.errors import InputError, about
from model_core.model.declaration import IN_HOSPITAL
from model_core.planning import answer, goals, levers
from model_core.planning.goals import Goal
from model_core.planning.records import Price, Question, Request
from model_core.scenario import Campaign, Scenario
from model_core.scenario.fitted import Spread
from model_core.scenario.targets import Audience
from model_core.scenario.varied import assigned

JOB = Calculation("plan")

T = TypeVar("T")
BEDS, WHOLE_RUN, NO_DRAWS = "beds", "all", "none"
BY_CHANCE = "risk:"
"""It begins the choices of how sure a plan must be that are a risk, and not a share of draws."""


class IncompleteError(InputError):
    """The user has yet to give something for which there is no honest default."""


def questions() -> dict[str, str]:
    return {
        "smallest": say("Smallest change"),
        "latest": say_as("of a change", "Latest start"),
        "bearable": say("Most that can be borne"),
        "cheapest": say("Cheapest mix"),
    }


def goal_choices(scenario: Scenario) -> dict[str, str]:
    """Where those in hospital are a count of beds already, their peak is the goal for beds."""
    model = scenario.declaration
    beds = {BEDS: say("Beds needed")} if model.in_hospital and not model.beds else {}
    return labels_of(model, outcomes.names(model)) | beds


def _optional(key: str, read: Callable[[str, Scenario], T], label: Sentence, empty: str = "") -> ViewKey[T | None]:
    return ViewKey(key, lambda text, s: None if text.strip() == empty else read(text, s), lambda _: None, label)


def _read_lever(text: str, scenario: Scenario) -> str:
    return one_of(text, planning.lever_choices(scenario), say("a lever of this model"))


def _read_levers(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_read_lever(name, scenario) for name in text.split(";") if name))


def _read_amounts(text: str, _: Scenario) -> dict[str, float]:
    """`psi:0.001;scale.nu:0.1`"""
    pairs = (entry.partition(":") for entry in text.split(";") if entry)
    return {name: answer.check_amount(typed.stored_number(number), quoted(name)) for name, _, number in pairs}


ASK = ViewKey(
    "plan.ask",
    lambda text, _: one_of(text, questions(), say("a question")),
    lambda _: "smallest",
    Sentence("The question"),
)
GOAL = ViewKey(
    "plan.goal",
    lambda text, s: one_of(text, goal_choices(s), say("a goal")),
    lambda s: f"cumulative_{s.declaration.headline}",
    Sentence("The goal"),
)
LIMIT = _optional("plan.limit", lambda text, _: goals.read_limit(text, outcomes.R_C), Sentence("The goal's number"))
DAY = r_c_day("plan.day", Sentence("The goal's campaign day"))
PHASE = _optional("plan.phase", read_period, Sentence("The plan's period"), WHOLE_RUN)
SHARE = _optional(
    "plan.share",
    lambda t, _: goals.check_share(typed.share(t, like=percent(0.2))),
    Sentence("The share who need a bed"),
)
LEVER = _optional("plan.lever", _read_lever, Sentence("The plan's lever"))
SIZE = _optional("plan.size", lambda text, _: typed.number(text), Sentence("The size of the change"))
DAYS = _optional(
    "plan.days", lambda text, _: typed.whole_number(text, 1, limits.DAYS), Sentence("The length of the change")
)
LEVERS: ViewKey[tuple[str, ...]] = ViewKey(
    "plan.levers",
    _read_levers,
    lambda s: tuple(planning.usual_levers(s)[:2]),
    Sentence("The levers of the mix"),
)
STEPS: ViewKey[dict[str, float]] = ViewKey("plan.steps", _read_amounts, lambda _: {}, Sentence("The levers' steps"))
COSTS: ViewKey[dict[str, float]] = ViewKey("plan.costs", _read_amounts, lambda _: {}, Sentence("The levers' costs"))
SURE = _optional("plan.sure", lambda t, _: goals.check_share(typed.share(t)), Sentence("The share of draws"), NO_DRAWS)
RISK = _optional("plan.risk", lambda t, _: goals.check_share(typed.share(t)), Sentence("The chance of a miss"))
SINCE = _optional("plan.since", lambda text, _: typed.calendar_date(text), Sentence("The plan's first day"))
KEYS = (ASK, GOAL, LIMIT, DAY, PHASE, SHARE, LEVER, SIZE, DAYS, LEVERS, STEPS, COSTS, SURE, RISK, SINCE)


def _phase(state: State) -> int | None:
    period = state[PHASE]
    return period.number if period else None


def since(state: State) -> date | None:
    """None for the first day, or the one after today. In a link of version 1, a plan follows the fitted reports."""
    scenario, day = state.scenario, state[SINCE]
    span = state[PHASE] or scenario
    if day is None and not scenario.today and isinstance(fit := uncertain.fit(state), Spread) and fit.anchors:
        day = scenario.start + timedelta(max(row for _, row in fit.anchors) + 1)
        day = day if day <= span.end else None
    return day if day and (day > span.start or scenario.today) else None


def lever_of(state: State, choice: str) -> levers.LeverRange:
    return planning.lever_for(state.scenario, choice, _phase(state), since(state), state[DAYS])


def _first_able(state: State) -> str | None:
    scenario, of_campaigns = state.scenario, planning.plans_campaigns(state.scenario)
    able = planning.able_levers(scenario, goal(state), since(state), state[DAYS], of_campaigns=of_campaigns, most=1)
    return next(iter(able), None)


def _usual_reaches(state: State) -> list[str]:
    """A link may give a size or prices, but no lever, from when those that reach people were the usual ones."""
    return planning.reach_levers(state.scenario.declaration)


def chosen_lever(state: State) -> str:
    """Until one is chosen or given a size, it is the first that can meet the goal."""
    if chosen := state[LEVER]:
        return chosen
    if state[SIZE] is not None and state[ASK] == "latest" and (reaches := _usual_reaches(state)):
        return reaches[0]
    usual = planning.usual_lever(state.scenario, state[ASK])
    try:
        return usual if state[ASK] == "bearable" or state[SIZE] is not None else _first_able(state) or usual
    except InputError:  # `request` says what is wrong with the goal
        return usual


def has_campaign_goal(state: State) -> bool:
    """Whether the goal that the page starts from is one that a campaign can meet."""
    is_for_campaigns = planning.plans_campaigns(state.scenario) and state[ASK] != "bearable"
    return is_for_campaigns and state[GOAL] != outcomes.R_C


def _own_start(state: State) -> date | None:
    own = own_campaign(state, planning.usual_levers(state.scenario)[0])
    return own.start if own else None


def own_campaign(state: State, choice: str) -> Campaign | None:
    """The scenario's own, if that is what this lever resizes."""
    target = levers.lever(state.scenario, choice, _phase(state)).target if levers.is_audience(choice) else None
    return target.campaign if isinstance(target, Audience) and target.place is not None else None


def limit(state: State) -> float | None:
    """Beds have no usual one."""
    if state[LIMIT] is not None or state[GOAL] == BEDS:
        return state[LIMIT]
    if state[RISK] and state[GOAL] == chance.total(state.scenario) and not state[PHASE]:
        return chance.threshold(state)
    if has_campaign_goal(state):
        lever, baseline = planning.usual_levers(state.scenario)[0], state.baseline.scenario
        return planning.usual_limit_for(lever, baseline, state[GOAL], _phase(state), since(state) or _own_start(state))
    return planning.usual_limit(state.baseline, state[GOAL], state[ASK], state[PHASE], since(state))


def goal(state: State) -> Goal:
    number, beds, r_c = limit(state), state[GOAL] == BEDS, state[GOAL] == outcomes.R_C
    if number is None or (beds and state[SHARE] is None):
        things = noun_of(state.scenario.declaration, IN_HOSPITAL)
        raise IncompleteError(
            say("Give your number of beds, and the share of those counted as “{things}” who need one.", things=things)
        )
    return Goal(
        outcome=goals.PEAK_IN_HOSPITAL if beds else state[GOAL],
        limit=number,
        strict=r_c,
        day=state[DAY] if r_c else None,
        phase=_phase(state),
        bed_share=state[SHARE] if beds else None,
    )


def size(state: State) -> float:
    if (given := state[SIZE]) is not None:
        return given
    if state[RISK]:
        raise IncompleteError(say("Give the size of the change whose latest start you want."))
    lever = lever_of(state, chosen_lever(state))
    return planning.usual_size(state.scenario, goal(state), lever, since(state), state[DAYS])


def step(state: State, lever: levers.LeverRange) -> float:
    return state[STEPS].get(lever.name) or planning.usual_step(lever)


def costs(state: State) -> dict[str, float]:
    """Until the user gives another, a campaign's cost for each contact is the one that it has in the scenario."""
    owned = {choice: own_campaign(state, choice) for choice in chosen_levers(state)}
    return {choice: own.cost for choice, own in owned.items() if own and own.cost} | state[COSTS]


def _price(state: State, lever: levers.LeverRange) -> Price:
    """That of an audience or a reach is for each person."""
    if levers.is_of_people(lever.name):
        return planning.for_each_person(costs(state)[lever.name], state.scenario.population)
    return Price(step=step(state, lever), cost=state[COSTS][lever.name])


def chosen_levers(state: State) -> list[str]:
    if state[ASK] != "cheapest":
        return [chosen_lever(state)]
    if LEVERS.name not in state.view and any(map(levers.is_reach, state[COSTS])):
        return _usual_reaches(state)[:2]
    return list(state[LEVERS])


def has_days(state: State) -> bool:
    """Whether what is planned has a length."""
    return state[ASK] == "latest" or any(map(levers.is_of_people, chosen_levers(state)))


def request(state: State) -> Request:
    wanted, question = goal(state), cast(Question, state[ASK])
    chosen = [lever_of(state, name) for name in chosen_levers(state)]
    if question == "cheapest" and not (chosen and all(lever.name in costs(state) for lever in chosen)):
        raise IncompleteError(say("Choose the levers, and give your own cost for each."))
    priced = chosen if question == "cheapest" else []
    return Request(
        scenario=state.scenario.to_dict(),
        goal=wanted,
        question=question,
        since=since(state),
        levers=tuple(lever.name for lever in chosen),
        size=size(state) if question == "latest" else None,
        days=state[DAYS] if has_days(state) else None,
        prices=tuple(_price(state, lever) for lever in priced),
        confidence=state[SURE],
        uncertainty=uncertain.source(state) if state[SURE] else None,
        risk=state[RISK],
        chance=chance.asked(state) if state[RISK] else None,
    )


def _set_limit(state: State, _: str, text: str) -> State:
    return state.with_view(LIMIT, digits.exact(goals.read_limit(text, state[GOAL])) if text.strip() else "")


def _set_share(state: State, _: str, text: str) -> State:
    with about(SHARE.label):
        share = SHARE.read(text, state.scenario)
    return state.with_view(SHARE, "" if share is None else digits.exact(share))


def _set_sure(state: State, _: str, text: str) -> State:
    if text.startswith(BY_CHANCE):
        return state.with_view(SURE, NO_DRAWS).with_view(RISK, text.removeprefix(BY_CHANCE))
    return state.with_view(RISK, "").with_view(SURE, text)


def _set_size(state: State, _: str, text: str) -> State:
    target = lever_of(state, chosen_lever(state)).target
    read = partial(read_size, state.scenario, target.kind, target.names[0])
    state = state.with_view(LEVER, chosen_lever(state))  # or another goal might bring another lever to this size
    state = state.with_view(SIZE, digits.exact(read(text)) if text.strip() else "")
    lever, given = lever_of(state, chosen_lever(state)), state[SIZE]
    if given is not None:
        assigned(state.scenario, {lever.target: given})  # which refuses a size that is out of range
    return state


def _amount_setter(view_key: ViewKey[dict[str, float]], read: Callable[[str], float], what: Sentence) -> Action:
    def act(state: State, name: str, text: str) -> State:
        amounts = {other: amount for other, amount in state[view_key].items() if other != name}
        if text.strip():
            amounts[name] = answer.check_amount(read(text), what())
        return state.with_view(view_key, ";".join(f"{n}:{digits.exact(a)}" for n, a in amounts.items()))

    return act


_set_step = _amount_setter(STEPS, typed.share, Sentence("A step"))


def _set_cost(state: State, name: str, text: str) -> State:
    """The step that was on show is written down too, or it would move with the slider while its price stayed."""
    lever = levers.lever(state.scenario, name, _phase(state))
    if not levers.is_of_people(name):
        state = _set_step(state, name, digits.exact(step(state, lever)))
    return _amount_setter(COSTS, typed.money, Sentence("A cost"))(state, name, text)


# A number that was given for one goal or lever would mean something else for the next.
ACTIONS: Mapping[str, Action] = {
    "plan-goal": lambda state, _, text: state.with_view(GOAL, text).with_view(LIMIT, ""),
    "plan-lever": lambda state, _, text: state.with_view(LEVER, text).with_view(SIZE, ""),
    "plan-phase": lambda state, _, text: state.with_view(PHASE, text).with_view(SIZE, ""),
    "plan-limit": _set_limit,
    "plan-share": _set_share,
    "plan-sure": _set_sure,
    "plan-size": _set_size,
    "plan-step": _set_step,
    "plan-cost": _set_cost,
    "plan-start": lambda state, *_: JOB.start(state, request(state).model_dump(mode="json")),
    "plan-cancel": JOB.cancel,
}
