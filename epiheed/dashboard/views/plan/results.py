"""The plan that the link asks for: worked out at once, or by a job."""

from dataclasses import dataclass

from pydantic import ValidationError

from epiheed.dashboard.components.panel import cautions, chance, cost
from epiheed.dashboard.components.results import Finding, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.background import Record
from epiheed.dashboard.views.plan import charts, keys, words
from epiheed.dashboard.views.plan.keys import JOB
from epiheed.use_cases import planning
from epiheed.words import effects, sentences
from epiheed.words.templates import say
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.planning.answer import checked_levers, plan
from model_core.planning.records import Answer, Request
from model_core.scenario import Campaign, Scenario
from model_core.warning import each_once


@dataclass(frozen=True)
class Planned(Results):
    request: Request | None = None
    answer: Answer | None = None


def is_slow(request: Request) -> bool:
    return request.question == "cheapest" or request.confidence is not None or request.risk is not None


def results(state: State) -> Planned:
    try:
        request = keys.request(state)
        checked_levers(state.scenario, request)
        if is_slow(request):
            return _from_job(state, request)
        return _answered(state, Answer(request=request, plan=plan(request)))
    except keys.IncompleteError as missing:
        return Planned(Finding(str(missing)), cautions.of_setting(state))
    except InputError as error:  # the controls stay, as they are the way out
        return Planned(Finding(say("This plan cannot be worked out."), str(error)))


def priced(state: State, answer: Answer) -> Scenario:
    """The plan's scenario. A campaign of the plan's that has no cost takes the one that was given on this page."""
    planned, prices = Scenario.from_dict(answer.plan.scenario), keys.costs(state) if answer.plan.costs else {}

    def with_cost(campaign: Campaign) -> Campaign:
        lever = planning.audience_of(campaign.lever, campaign.channel)
        if campaign.has_cost or lever not in answer.plan.levers:
            return campaign
        return campaign.but(cost=prices.get(lever, state[cost.EACH]))

    return planned.replace(campaigns=list(map(with_cost, planned.campaigns))) if planned.campaigns else planned


def _answered(state: State, answer: Answer) -> Planned:
    scenario = state.scenario
    spending = [charts.spending(scenario, answer)] if answer.plan.costs else []
    planned = priced(state, answer)
    by_chance = answer.plan.check is not None
    price = "" if answer.plan.costs else cost.in_words(state, Run(planned), state.run, by_chance=by_chance)
    course = charts.sizes(scenario, answer) if by_chance else charts.course(state, answer)
    notes = (chance.note(state) if by_chance else "", sentences.restart_note(planned), effects.assumed(planned))
    return Planned(
        Finding(words.finding(answer, scenario), f"{words.check(answer, scenario)} {price}".strip()),
        cautions.cautions(
            state, lambda: each_once([planning.instead(answer.request, answer.plan), *answer.plan.warnings])
        ),
        cards=[course, charts.trade_off(scenario, answer), *spending],
        notes={"plan-restarts": " ".join(filter(None, notes))},
        request=answer.request,
        answer=answer,
    )


def _from_job(state: State, request: Request) -> Planned:
    record = JOB.record(state)
    waiting = (
        say("Searching for the plan…") if record.job else say("This takes thousands of runs. Press “Find the plan”.")
    )
    if record.result is None:
        return Planned(Finding(waiting), request=request)
    try:
        last = Answer.model_validate(record.result)
    except ValidationError:
        return Planned(Finding(waiting, say("The last result could not be read.")), request=request)
    stale = words.why_stale(last.request, request)
    return Planned(Finding(waiting, stale), request=request) if stale else _answered(state, last)


def with_plan_found(state: State) -> State:
    """Works out a slow plan here and now, where there is no browser to have run it as a job."""
    try:
        request = keys.request(state)
    except keys.IncompleteError:  # `results` says what is missing
        return state
    result = Answer(request=request, plan=plan(request)).model_dump(mode="json")
    return state.keeping(JOB.key, Record(result=result).model_dump_json())
