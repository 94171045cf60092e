"""Plan: what it takes to meet a goal."""

from dataclasses import dataclass

from pydantic import ValidationError

from components.elements import html
from components.state import Node, Page, State
from components.ui import blocks, inputs
from components.ui.background import Calculation
from components.words import sentences
from model_core.errors import InputError
from model_core.planning.answer import checked_levers, plan
from model_core.planning.records import Answer, Request
from model_core.scenario import Scenario, links
from pages.plan import options as plan_view
from pages.plan import results as plan_results
from pages.plan import words as plan_words
from pages.plan.controls import controls

PLAN = Calculation("plan")


@dataclass(frozen=True)
class _Shown:
    finding: str
    detail: str = ""
    request: Request | None = None
    answer: Answer | None = None


def _is_slow(request: Request) -> bool:
    return request.question == "cheapest" or request.confidence is not None


def _shown(state: State) -> _Shown:
    try:
        request = plan_view.request(state)
        checked_levers(state.scenario, request)
        if _is_slow(request):
            return _from_job(state, request)
        return _answered(state, Answer(request=request, plan=plan(request)))
    except plan_view.IncompleteError as missing:
        return _Shown(str(missing))
    except InputError as error:  # the controls stay, as they are the way out
        return _Shown("This plan cannot be worked out.", str(error))


def _answered(state: State, answer: Answer) -> _Shown:
    scenario = state.scenario
    return _Shown(plan_words.finding(answer, scenario), plan_words.check(answer, scenario), answer.request, answer)


def _from_job(state: State, request: Request) -> _Shown:
    record = PLAN.record(state)
    waiting = "Searching for the plan…" if record.job else "This takes thousands of runs. Press “Find the plan”."
    if record.result is None:
        return _Shown(waiting, "", request)
    try:
        last = Answer.model_validate(record.result)
    except ValidationError:
        return _Shown(waiting, "The last result could not be read.", request)
    stale = plan_words.why_stale(last.request, request)
    return _Shown(waiting, stale, request) if stale else _answered(state, last)


def _charts(state: State, answer: Answer | None) -> list[blocks.Chart]:
    return [plan_results.course(state, answer), plan_results.trade_off(state.scenario, answer)] if answer else []


def render(state: State) -> list[Node]:
    shown = _shown(state)
    request, answer = shown.request, shown.answer
    job = PLAN.controls(state, "Find the plan") if (request and _is_slow(request)) or PLAN.record(state).job else None
    charts = zip(("plan-course", "plan-trade-off"), _charts(state, answer), strict=False)
    return [
        blocks.finding(shown.finding, shown.detail),
        controls(state, request.size if request else state[plan_view.SIZE], job),
        blocks.notices("plan-warnings", answer.plan.warnings if answer else ()),
        html.Div(
            [blocks.chart_card(id, chart, height=270) for id, chart in charts], id="plan-charts", className="grid"
        ),
        html.Div(_next_steps(state, answer) if answer else None, id="plan-next", className="stack"),
    ]


def _next_steps(state: State, answer: Answer) -> list[Node]:
    planned = Scenario.from_dict(answer.plan.scenario)
    label = "Open this plan as a scenario" if answer.plan.feasible else "Open the best as a scenario"
    view = {key: text for key, text in state.view.items() if not key.startswith("plan.")}
    link = inputs.link(label, "", links.to_query(planned, view), kind="button primary")
    return [
        inputs.row(link if planned != state.scenario else None),
        plan_results.spending(state.scenario, answer) if answer.plan.costs else None,
        blocks.note("plan-restarts", sentences.restart_note(planned)),
    ]


PAGE = Page(
    path="plan",
    title="Plan",
    render=render,
    options=plan_view.OPTIONS,
    actions={
        **plan_view.ACTIONS,
        "plan-start": lambda state, *_: PLAN.start(state, plan_view.request(state).model_dump(mode="json")),
        "plan-cancel": PLAN.cancel,
    },
    keeps=(PLAN.key,),
)
