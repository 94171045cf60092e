"""Checks a request, hands it to the search for its question, and simulates what that finds."""

import math
from collections.abc import Sequence
from typing import Any

from model_core import limits
from model_core.analysis import judgement, outcomes
from model_core.analysis.effect import effect
from model_core.analysis.judgement.intervention import OVERLAPS
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.planning import mixes, mixes_by_chance, single, timing
from model_core.planning.by_chance import ChanceTrials, highest_score
from model_core.planning.goals import check_share
from model_core.planning.levers import LeverRange, is_of_people, lever
from model_core.planning.records import Plan, Request
from model_core.planning.trials import Found, Trials
from model_core.progress import Progress
from model_core.scenario import Scenario, reach
from model_core.scenario.targets import AroundEstimate, LeverValue
from model_core.scenario.varied import check_distinct
from model_core.warning import Warning, each_once, warning

MOST_LEVERS = 8


def plan(request: Request, progress: Progress = lambda *_: None) -> Plan:
    scenario, goal = Scenario.from_dict(request.scenario), request.goal
    levers = checked_levers(scenario, request)
    trials = (ChanceTrials if request.chance else Trials)(scenario, request, progress)
    if request.question == "cheapest":
        cheapest = mixes_by_chance.cheapest if request.chance else mixes.cheapest
        found = cheapest(trials, levers, request.prices)
    elif request.size is not None:
        found = timing.latest(trials, levers[0], request.size, request.days)
    else:
        found = single.move(trials, levers[0], bearable=request.question == "bearable")

    risks: dict[str, Any] = {}
    if isinstance(trials, ChanceTrials):
        found, check = trials.checked(found, levers)
        before, after = check.missed(goal)
        risks = {"check": check, "risk": after.value, "risk_before": before.value}

    # The verdict comes from running the scenario that is handed back, not from the search.
    feasible = bool(trials.goal.met(trials.score(found.scenario)))
    status = "unreachable" if not feasible else "found" if found.status == "unreachable" else found.status
    planned, given = Run(found.scenario), Run(scenario)
    return Plan(
        feasible=feasible,
        status=status,
        levers={v.name: value for v, value in zip(levers, found.values, strict=True)},
        current={v.name: v.current for v in levers},
        achieved=_finite(trials.outcome(found.scenario)),
        before=_finite(trials.outcome(scenario)),
        scenario=found.scenario.to_dict(),
        start=found.start,
        holds_in=trials.holds_in(found.scenario),
        frontier=found.frontier,
        response=found.response,
        warnings=(
            *found.warnings,
            *_taken_as_certain(trials, levers if status != "already met" else []),
            *_judged(planned, given, request),
        ),
        runs=trials.runs,
        **risks,
        **_value_for_money(planned, given, request, _costs(request, levers, found)),
    )


def checked_levers(scenario: Scenario, request: Request) -> list[LeverRange]:
    """Refuses a request whose parts do not go together."""
    request.goal.check(scenario)
    count, mix, latest = len(request.levers), request.question == "cheapest", request.question == "latest"
    if count not in range(1, MOST_LEVERS + 1):
        raise InputError(Fact("planning.number-of-levers", most=MOST_LEVERS, count=count))
    if count > 1 and not mix:
        raise InputError(Fact("planning.takes-one-lever"))
    if len(request.prices) != count * mix:
        raise InputError(Fact("planning.needs-costs") if mix else Fact("planning.takes-no-costs"))
    if latest and request.size is None:
        raise InputError(Fact("planning.needs-size"))
    if not latest and request.size is not None:
        raise InputError(Fact("planning.takes-no-size"))
    if not latest and request.days is not None and not any(map(is_of_people, request.levers)):
        raise InputError(Fact("planning.takes-no-days"))
    if request.days is not None and request.days not in range(1, limits.DAYS + 1):
        raise InputError(Fact("planning.number-of-days", most=limits.DAYS, days=request.days))
    for name, price in zip(request.levers, request.prices, strict=False):
        check_amount(price.step, Fact("planning.step-of", lever=name))
        check_amount(price.cost, Fact("planning.cost-of", lever=name))
    if (request.confidence is None) != (request.uncertainty is None):
        raise InputError(Fact("planning.draws-and-share"))
    if request.confidence is not None:
        check_share(request.confidence, Fact("planning.share-of-draws"))
    _check_risk(request)
    levers = [lever(scenario, name, request.goal.phase, request.since, request.days) for name in request.levers]
    check_distinct(v.target for v in levers)
    return levers


def _check_risk(request: Request) -> None:
    if (request.risk is None) != (request.chance is None):
        raise InputError(Fact("planning.runs-and-risk"))
    if request.risk is None or request.chance is None:
        return
    if request.confidence is not None:
        raise InputError(Fact("planning.share-or-risk"))
    if request.goal.outcome == outcomes.R_C:
        raise InputError(Fact("planning.risk-of-r-c"))
    if not 0 < request.risk < 1:
        raise InputError(Fact("planning.risk-out-of-range", risk=request.risk))
    highest_score(request.risk, request.chance.runs)


def check_amount(amount: float, what: Fact | str | None = None) -> float:
    if 1e-9 <= amount <= 1e15:
        return amount
    if what is None:
        raise InputError(Fact("planning.amount-out-of-range", amount=amount))
    raise InputError(Fact("planning.named-amount-out-of-range", what=what, amount=amount))


def _too_late(run: Run, request: Request) -> Warning | None:
    scenario, goal, period = run.scenario, request.goal, request.goal.period(run.scenario)
    if not request.since or goal.outcome == outcomes.R_C:
        return None
    rows = slice(period.first_row if period else scenario.past_rows, max((request.since - scenario.start).days, 0))
    past = run.by_today(goal.outcome) if outcomes.is_total(goal.outcome) else 0
    reached = (run[outcomes.series_of(goal.outcome)][rows].max(initial=past) - past) * (goal.bed_share or 1)
    if goal.met(reached):
        return None
    return warning("goal-already-lost", since=request.since, reached=reached)


def _judged(planned: Run, given: Run, request: Request) -> list[Warning]:
    goal = request.goal
    if request.chance:
        return judgement.of_chance(planned, [goal.outcome])
    found = judgement.warnings(planned, given, [goal.outcome], period=goal.period(given.scenario))
    # The search has allowed for how its change combines with the others.
    return each_once([_too_late(given, request), *(one for one in found if one.code not in OVERLAPS)])


def _taken_as_certain(trials: Trials, levers: Sequence[LeverRange]) -> list[Warning]:
    drawn = {name for target in trials.draws if not isinstance(target, AroundEstimate) for name in target.names}
    names = [v.target.names[0] for v in levers if isinstance(v.target, LeverValue) and v.target.names[0] in drawn]
    held = [trials.scenario.declaration.parameters[name].label for name in names]
    return [warning("set-exactly", levers=held)] if held else []


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _costs(request: Request, levers: Sequence[LeverRange], found: Found) -> dict[str, float]:
    spent = zip(levers, found.values, request.prices, strict=False)  # only a mix has prices
    return {v.name: abs(value - v.current) / price.step * price.cost for v, value, price in spent}


def _value_for_money(planned: Run, given: Run, request: Request, costs: dict[str, float]) -> dict[str, Any]:
    cost = sum(costs.values()) if costs else None
    if request.chance:  # the equations would overstate it: an outbreak that fades out leaves nothing to avert
        return {"cost": cost, "costs": costs}
    cases, *deaths = outcomes.cases_and_deaths(given.model)
    counted = None if reach.outlasts_the_run(planned.scenario) else cost
    effects = {
        total: effect(planned, given, total, cost=counted) for total in (cases, *deaths, "cumulative_infections")
    }
    fields = {"cost": cost, "costs": costs, "effects": tuple(effects.values())}
    if not costs:
        return fields
    return fields | {
        "averted": {outcomes.count_of(total): effects[total].averted for total in (*deaths, "cumulative_infections")},
        "cost_per_death_averted": effects[deaths[0]].cost_for_each if deaths else None,
        "cost_per_infection_averted": effects["cumulative_infections"].cost_for_each,
        "cost_per_case_averted": effects[cases].cost_for_each,
    }
