"""Find what it takes to meet a goal, and what a plan starts from where the user has not said."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date
from functools import lru_cache
from itertools import islice

import numpy as np

from epiheed.words import campaigns, formatting, sentences
from epiheed.words.templates import Sentence, translated
from epiheed.words.text import plain
from model_core.analysis import outcomes
from model_core.analysis.concern import can_vary
from model_core.analysis.runs import Run
from model_core.library.channels import STRONGEST
from model_core.model.declaration import Model
from model_core.planning import levers
from model_core.planning.answer import plan
from model_core.planning.goals import Goal
from model_core.planning.levers import LeverRange
from model_core.planning.records import Plan, Price, Question, Request
from model_core.planning.trials import Trials
from model_core.scenario import Scenario
from model_core.scenario.by_phase import differs_between_phases
from model_core.scenario.campaigns import USUAL_CHANNEL, with_campaigns
from model_core.scenario.intervention import Scale
from model_core.scenario.offered import left_out, offered
from model_core.scenario.timeline import Period
from model_core.scenario.varied import assigned
from model_core.warning import Warning, warning

_FEW_POINTS, _MOST_NAMED = 8, 3
_AUDIENCE = Sentence("{ask}, by {channel}")
_REACH = Sentence("{lever}: people reached")


def usual_question(*, has_costs: bool, has_size: bool) -> Question:
    if has_costs:
        return "cheapest"
    return "latest" if has_size else "smallest"


def plans_campaigns(scenario: Scenario) -> bool:
    """Whether a plan starts from campaigns. With no today, the sliders come first, as in the papers."""
    return bool(scenario.declaration.campaign_levers and (scenario.today or scenario.campaigns))


def audience_of(lever: str, channel: str) -> str:
    return f"{levers.AUDIENCE}{lever}.{channel}"


def reach_levers(model: Model) -> list[str]:
    """Links may ask for these. No page offers them, as a reach is easily taken for an audience."""
    return [levers.REACH + name for name in model.reach_levers if model.everyday(name)]


def usual_levers(scenario: Scenario) -> list[str]:
    """Its own campaigns come first."""
    model = scenario.declaration
    if not plans_campaigns(scenario):
        return offered(scenario, model.levers)
    own = [audience_of(campaign.lever, campaign.channel) for campaign in scenario.campaigns]
    others = [audience_of(name, USUAL_CHANNEL) for name in offered(scenario, model.campaign_levers)]
    return list(dict.fromkeys([*own, *others]))


def usual_lever(scenario: Scenario, question: str) -> str:
    """The first; for what can be borne, the one that does most harm as it rises."""
    unmoved, model = with_campaigns(scenario.baseline, scenario.campaigns), scenario.declaration
    if question != "bearable":
        return usual_levers(scenario)[0]

    def harm(name: str) -> float:
        lever = levers.lever(unmoved, f"scale.{name}")
        return Run(assigned(unmoved, {lever.target: min(1.1, lever.high)})).outcome(f"cumulative_{model.headline}")

    return max(offered(scenario, model.levers), key=harm)


def lever_choices(scenario: Scenario) -> dict[str, str]:
    """With their labels."""
    model = scenario.declaration
    audiences = {
        audience_of(lever, channel): _AUDIENCE(ask=ask, channel=word())
        for lever, ask in campaigns.asks(scenario).items()
        for channel, word in campaigns.IN_A_WORD.items()
    }
    sliders = {",".join(group.names): translated(group.label) for group in model.groups} | sentences.slider_titles(
        model
    )
    reaching = {
        name: _REACH(lever=formatting.capitalized(sentences.lever_word(model, name.removeprefix(levers.REACH))))
        for name in reach_levers(model)
    }
    return (audiences | sliders if plans_campaigns(scenario) else sliders | audiences) | reaching


def levers_to_offer(scenario: Scenario, in_use: Collection[str]) -> dict[str, str]:
    """Those of `lever_choices` that a page lists."""
    without = left_out(scenario)

    def is_offered(choice: str) -> bool:
        return not levers.is_reach(choice) and choice.removeprefix(levers.AUDIENCE).partition(".")[0] not in without

    return {name: label for name, label in lever_choices(scenario).items() if name in in_use or is_offered(name)}


@lru_cache(maxsize=32)  # a page asks several times as it is drawn
def able_levers(
    scenario: Scenario, goal: Goal, since: date | None, days: int | None, *, of_campaigns: bool, most: int
) -> tuple[str, ...]:
    """The first few that can each meet the goal alone, in one smooth run: campaigns, or else sliders."""
    model, trials = scenario.declaration, Trials.of_goal(scenario, goal)
    goal.check(scenario)

    def is_able(choice: str) -> bool:
        name = lever_for(scenario, choice, goal.phase, since, days).name
        lever = levers.lever(scenario, name, goal.phase, since, days)
        return bool(goal.met(trials.scores([lever.target], lever.grid(_FEW_POINTS)[None])).any())

    choices = [name for name in offered(scenario, model.levers) if can_vary(scenario, name)]
    if of_campaigns:
        first = usual_levers(scenario)[:1] if plans_campaigns(scenario) else []
        choices = [*first, *(audience_of(name, STRONGEST) for name in offered(scenario, model.campaign_levers))]
    elif reach_levers(model):  # with everyday terms, the others are fatigue and concern, which nobody can choose
        choices = [name for name in choices if model.levers[name].measure]
    return tuple(islice(filter(is_able, dict.fromkeys(choices)), most))


def instead(request: Request, found: Plan) -> Warning | None:
    """Where the lever cannot meet the goal, some of its kind that can."""
    if found.feasible or request.question != "smallest":
        return None
    scenario, tried = Scenario.from_dict(request.scenario), request.levers[0].removeprefix("scale.").partition("@")[0]
    is_campaign = levers.is_of_people(tried)
    able = able_levers(scenario, request.goal, request.since, request.days, of_campaigns=is_campaign, most=_MOST_NAMED)
    named = [plain(lever_choices(scenario)[name]) for name in able if name != tried]
    if request.confidence or request.risk:
        return warning("levers-that-may", levers=named) if named else None
    if named:
        return warning("levers-that-can", levers=named)
    return warning("beyond-any-campaign" if is_campaign and not able else "no-lever-can")


def lever_for(scenario: Scenario, choice: str, phase: int | None, since: date | None, days: int | None) -> LeverRange:
    """A group, or a parameter that differs between the periods planned for, moves by a factor.

    So does one that changes from a date and has a factor already, which would multiply any value.
    """
    if levers.is_of_people(choice):
        return levers.lever(scenario, choice, phase, since, days)
    has_no_one_value = "," in choice or (phase is None and differs_between_phases(scenario, choice))
    if has_no_one_value or (since and choice in scenario.numbers(Scale)):
        return levers.lever(scenario, f"scale.{choice}", phase)
    return levers.lever(scenario, choice, phase)


def usual_limit(baseline: Run, outcome: str, question: str, period: Period | None, since: date | None) -> float:
    """Half of what is still to come, or half as much again for what can be borne.

    It rests on the baseline, so it holds still while the sliders move.
    """
    if outcome == outcomes.R_C:
        return 1.0
    past = so_far(baseline, outcome, since)
    limit = past + (baseline.outcome(outcome, period) - past) * (1.5 if question == "bearable" else 0.5)
    return float(f"{limit:.{3 if past else 2}g}")


@lru_cache(maxsize=32)
def usual_limit_for(lever: str, baseline: Scenario, outcome: str, phase: int | None, since: date | None) -> float:
    """No campaign halves an outbreak, so a goal for one is three quarters of the way to the most that it can do."""
    found = levers.lever(baseline, lever, phase, since)
    trials = Trials.of_goal(baseline, Goal(outcome=outcome, limit=0, phase=phase))
    without, least = trials.scores([found.target], np.array([[0, found.high]])).tolist()
    limit = without - 0.75 * (without - least)
    digits = next((n for n in range(2, 9) if abs(float(f"{limit:.{n}g}") - limit) <= 0.1 * abs(without - least)), 3)
    return float(f"{limit:.{digits}g}")


def so_far(baseline: Run, outcome: str, since: date | None) -> float:
    """What a total has come to before a plan can act."""
    if not (since and outcomes.is_total(outcome)):
        return 0
    scenario = baseline.scenario
    total = baseline[outcome][: max((since - scenario.start).days, scenario.past_rows, 1)]
    return float(total[-1]) - baseline.by_today(outcome)


def usual_size(scenario: Scenario, goal: Goal, lever: LeverRange, since: date | None, days: int | None) -> float:
    """For the latest start: twice the change that would do if it were made from the first day."""
    days = days if levers.is_of_people(lever.name) else None
    least = plan(Request(scenario=scenario.to_dict(), goal=goal, levers=(lever.name,), since=since, days=days))
    return min(max(float(f"{2 * least.levers[lever.name] - lever.current:.3g}"), lever.low), lever.high)


def usual_step(lever: LeverRange) -> float:
    return float(f"{lever.current / 10 or 0.01:.1g}")


def for_each_person(cost: float, population: float) -> Price:
    """The price of an audience or a reach, whose whole range is everybody."""
    return Price(step=1, cost=cost * population)
