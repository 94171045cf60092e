"""The ranking that the link asks for: worked out at once, or by a job."""

from dataclasses import dataclass, replace

from epiheed.dashboard.components.panel.cautions import cautions
from epiheed.dashboard.components.results import Chart, Finding, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.sensitivity import charts, words
from epiheed.dashboard.views.sensitivity.keys import JOB, SHOWN, request_of
from epiheed.words import formatting
from epiheed.words.templates import Sentence, say, say_as
from model_core.analysis import judgement
from model_core.errors import InputError
from model_core.sensitivity import analysis
from model_core.sensitivity.records import Answer
from model_core.sensitivity.request import ELASTICITY, PRCC, SOBOL, Request
from model_core.warning import Warning

_QUICK_DAYS = 1_000_000
"""Simulated days that take about a third of a second."""
_DAYS_LIKE_R_C = {PRCC: 100, SOBOL: 15}
"""What one R_c costs in simulated days. PRCC takes it on many campaign days."""
_WHILE_DRAGGING = 128
_FROM_RUNS = Sentence("From {runs} runs.", runs=formatting.whole)


@dataclass(frozen=True, kw_only=True)
class Ranking(Results):
    asked: Request
    ranked: tuple[Request, Answer] | None
    """What the cards show, which may answer an earlier request."""
    stale: str
    """Why, if so."""
    of_ranking: list[Warning]
    """The other warnings are about the scenario."""
    button: str
    """The label of the button that would run what is asked; none if there is no need."""


def results(state: State) -> Ranking:
    asked, found, stale = request_of(state), None, ""
    quick, effort = _is_quick(asked), _FROM_RUNS(runs=asked.runs)
    finding = Finding(
        say("Find what matters most to {subject}.", subject=words.subject(asked)),
        say("This takes {runs} runs. Press Run.", runs=formatting.whole(asked.runs)),
    )
    try:
        if asked.method == SOBOL:
            analysis.check_independent(asked)
        if quick:
            request = asked
            if state.dragging and asked.method != ELASTICITY and asked.samples > _WHILE_DRAGGING:
                request = replace(asked, samples=_WHILE_DRAGGING)
                effort = say("A rough result from {runs} runs, until you let go.", runs=formatting.whole(request.runs))
            found = request, analysis.analyse(request, over_time=True)
        elif found := _last_result(state):
            stale, effort = words.why_stale(found[0], asked), _FROM_RUNS(runs=found[0].runs)
    except InputError as error:  # the controls stay, since they are the remedy
        finding, quick = Finding(say("These ranges cannot be used."), str(error)), True
    if found:
        sentence, detail = words.finding(*found)
        finding = Finding(sentence, stale if stale and state.is_projected else f"{detail} {effort}")
    ranked = found if found and not found[1].obstacle else None
    answered = quick or (found and not stale)
    of_ranking = found[1].warnings if found else []
    of_scenario = cautions(
        state, lambda: judgement.warnings(state.run, state.run, [asked.outcome], period=asked.period)
    )
    return Ranking(
        finding,
        [*of_scenario, *of_ranking],
        cards=_charts(state, *ranked) if ranked else [],
        asked=asked,
        ranked=ranked,
        stale=stale,
        of_ranking=of_ranking,
        button="" if answered else say("Run again") if found else say_as("verb", "Run"),
    )


def up_close(state: State, answer: Answer) -> str:
    """The parameter whose runs are plotted: the one chosen, or else the strongest."""
    names = {words.bare(influence.parameter): influence.parameter for influence in answer.influences}
    return names.get(state[SHOWN], answer.influences[0].parameter)


def _charts(state: State, request: Request, answer: Answer) -> list[Chart]:
    chosen = up_close(state, answer)
    over_time = [charts.over_time(request, answer, chosen)] if answer.times else []
    return [
        charts.tornado(request, answer, is_projected=state.is_projected),
        charts.scatter(request, chosen),
        *over_time,
    ]


def _is_quick(request: Request) -> bool:
    if request.method == ELASTICITY:
        return True
    if request.simulated:
        return request.method == PRCC and request.runs * max(request.scenario.days, 100) <= _QUICK_DAYS
    return request.runs * _DAYS_LIKE_R_C[request.method] <= _QUICK_DAYS


def _last_result(state: State) -> tuple[Request, Answer] | None:
    try:
        answer = Answer.model_validate(JOB.record(state).result)
        return Request.from_dict(answer.request), answer
    except (InputError, ValueError, KeyError):
        return None
