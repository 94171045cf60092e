"""Find what it takes to meet a goal, and what a plan starts from where the user has not said."""

from __future__ import annotations

from datetime import date
from functools import lru_cache
from itertools import islice

from epiheed.words import sentences
from epiheed.words.text import plain
from model_core.analysis import outcomes
from model_core.analysis.concern import can_vary
from model_core.analysis.runs import Run
from model_core.model.declaration import Model
from model_core.planning import levers
from model_core.planning.answer import plan
from model_core.planning.goals import Goal
from model_core.planning.levers import LeverRange
from model_core.planning.records import Plan, Price, Question, Request
from model_core.planning.trials import Trials
from model_core.scenario import Scenario, reach
from model_core.scenario.by_phase import differs_between_phases
from model_core.scenario.intervention import Scale
from model_core.scenario.timeline import Period
from model_core.scenario.varied import assigned
from model_core.warning import Warning, warning

_FEW_POINTS, _MOST_NAMED = 8, 3


def usual_question(*, has_costs: bool, has_size: bool) -> Question:
    if has_costs:
        return "cheapest"
    return "latest" if has_size else "smallest"


def reach_levers(model: Model) -> list[str]:
    """Only where the model speaks in everyday terms. A paper's model keeps to its rates."""
    return [levers.REACH + name for name in reach.levers(model) if model.everyday(name)]


def usual_levers(model: Model) -> list[str]:
    return reach_levers(model) or list(model.levers)


def usual_lever(scenario: Scenario, question: str) -> str:
    """The model's first; for what can be borne, the one that does most harm as it rises."""
    baseline, model = scenario.baseline, scenario.declaration
    if question != "bearable":
        return usual_levers(model)[0]

    def harm(name: str) -> float:
        lever = levers.lever(baseline, f"scale.{name}")
        return Run(assigned(baseline, {lever.target: min(1.1, lever.high)})).outcome(f"cumulative_{model.headline}")

    return max(model.levers, key=harm)


def lever_choices(scenario: Scenario) -> dict[str, str]:
    """With their labels. Those that reach people come first."""
    model = scenario.declaration
    words = sentences.reach_words(model)
    reaching = {name: f"{words[name.removeprefix(levers.REACH)]}: people reached" for name in reach_levers(model)}
    groups = {",".join(group.names): group.label for group in model.groups}
    return reaching | groups | sentences.slider_titles(model)


@lru_cache(maxsize=32)  # a page asks several times as it is drawn
def able_levers(scenario: Scenario, goal: Goal, since: date | None, days: int | None, *, most: int) -> tuple[str, ...]:
    """The first few that can each meet the goal alone, in one smooth run. Campaigns that reach people come first."""
    model = scenario.declaration
    goal.check(scenario)
    trials = Trials(scenario, Request(scenario={}, goal=goal, levers=()), lambda *_: None)

    def is_able(choice: str) -> bool:
        name = lever_for(scenario, choice, goal.phase, since, days).name
        lever = levers.lever(scenario, name, goal.phase, since, days)
        return bool(goal.met(trials.scores([lever.target], lever.grid(_FEW_POINTS)[None])).any())

    measures = [name for name, lever in model.levers.items() if lever.measure and can_vary(scenario, name)]
    return tuple(islice(filter(is_able, dict.fromkeys([*usual_levers(model), *measures])), most))


def instead(request: Request, found: Plan) -> Warning | None:
    """Where the lever cannot meet the goal, some that can."""
    if found.feasible or request.question != "smallest":
        return None
    scenario, tried = Scenario.from_dict(request.scenario), request.levers[0].removeprefix("scale.").partition("@")[0]
    able = able_levers(scenario, request.goal, request.since, request.days, most=_MOST_NAMED)
    named = [plain(lever_choices(scenario)[name]) for name in able if name != tried]
    if request.confidence or request.risk:
        return warning("levers-that-may", levers=named) if named else None
    return warning("levers-that-can", levers=named) if named else warning("no-lever-can")


def lever_for(scenario: Scenario, choice: str, phase: int | None, since: date | None, days: int | None) -> LeverRange:
    """A group, or a parameter that differs between the periods planned for, moves by a factor.

    So does one that changes from a date and has a factor already, which would multiply any value.
    """
    if levers.is_reach(choice):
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


def so_far(baseline: Run, outcome: str, since: date | None) -> float:
    """What a total has come to before a plan can act."""
    if not (since and outcomes.is_total(outcome)):
        return 0
    scenario = baseline.scenario
    total = baseline[outcome][: max((since - scenario.start).days, scenario.past_rows, 1)]
    return float(total[-1]) - baseline.by_today(outcome)


def usual_size(scenario: Scenario, goal: Goal, lever: LeverRange, since: date | None, days: int | None) -> float:
    """For the latest start: twice the change that would do if it were made from the first day."""
    days = days if levers.is_reach(lever.name) else None
    least = plan(Request(scenario=scenario.to_dict(), goal=goal, levers=(lever.name,), since=since, days=days))
    return min(max(float(f"{2 * least.levers[lever.name] - lever.current:.3g}"), lever.low), lever.high)


def usual_step(lever: LeverRange) -> float:
    return float(f"{lever.current / 10 or 0.01:.1g}")


def for_each_person(cost: float, population: float) -> Price:
    """The price of a reach, whose whole range is everybody."""
    return Price(step=1, cost=cost * population)
