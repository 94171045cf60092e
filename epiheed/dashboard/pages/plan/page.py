"""Plan: what it takes to meet a goal."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.results import Chart
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.plan.controls import controls
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.plan import keys
from epiheed.dashboard.views.plan.keys import JOB
from epiheed.dashboard.views.plan.results import is_slow, priced, results
from epiheed.words.templates import Sentence, say
from model_core.planning.records import Answer
from model_core.scenario import Scenario, links


def render(state: State) -> list[Node]:
    found = results(state)
    request, charts = found.request, [card for card in found.cards if isinstance(card, Chart)]
    job = JOB.controls(state, say("Find the plan")) if (request and is_slow(request)) or JOB.record(state).job else None
    return [
        blocks.finding(found.finding),
        blocks.warnings("plan-warnings", found.warnings),
        controls(state, request.size if request else state[keys.SIZE], job),
        html.Div([cards.show(state, chart, height=270) for chart in charts], id="plan-charts", className="grid"),
        inputs.row(_opener(state, found.answer)) if found.answer else None,
        cards.show(state, found.card("plan-spending")),
        *(blocks.note(id, text) for id, text in found.notes.items()),
    ]


def _opener(state: State, answer: Answer) -> Node:
    if Scenario.from_dict(answer.plan.scenario) == state.scenario:
        return None
    planned = priced(state, answer)
    label = say("Open this plan as a scenario") if answer.plan.feasible else say("Open the best as a scenario")
    applied = state.with_view(keys.LEVER, keys.chosen_lever(state)).with_scenario(planned)
    view = dict(applied.view)  # with the goal, so that this page then says how it stands
    if asked := answer.request.chance:  # with the runs that checked the plan
        view |= {chance.ON.name: "1", chance.SEED.name: str(asked.anew().seed)}
        if answer.request.goal.outcome == chance.total(planned):
            view[chance.SIZE.name] = str(int(answer.request.goal.limit))
    return inputs.link(label, "", links.to_query(applied.scenario, view), kind="button primary")


PAGE = Page(
    name=Sentence("Plan"), render=render, results=results, view_keys=keys.KEYS, actions=keys.ACTIONS, keeps=(JOB.key,)
)
dash.register_page(__name__, path="/plan", title="epiheed", order=3, layout=layout_of(PAGE), page=PAGE)
