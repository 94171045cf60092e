"""Change this model: its document, its problems, and a curve by which to see what a change did."""

import dash_mantine_components as dmc
from dash import html

from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.model.drafts import Draft, draft_of, texts_of
from epiheed.dashboard.pages.model.keys import EDITOR
from epiheed.dashboard.pages.model.results import course
from epiheed.words import formatting
from epiheed.words.templates import Sentence
from model_core.errors import InputError
from model_core.library.models import MODELS, is_own
from model_core.library.presets import PRESETS
from model_core.model import slips

_FORMULAS = (
    "A flow's rate is for each person in “from”, a day. With no “to” people leave, and with no “from” the rate is "
    "people arriving a day. A rate may use parameters, compartments, N (the living), t (the day), + - * / ^, "
    "and exp, log, sin, cos, min and max. A role is susceptible, infected, immune or recovered."
)
_FOR_EACH_PERSON = Sentence("A rate is for each person, so it must not be multiplied by those who leave.")
_CORRECTED = Sentence('Flow {flow}: rate = "{rate}"')
_CORRECT = Sentence("Use the corrected rates")


def editor(state: State) -> Node:
    return blocks.fold(state, EDITOR, "Change this model", lambda: _content(state), "model-editor")


def _content(state: State) -> list[Node]:
    draft, name = draft_of(state), state.scenario.declaration.name
    text = dmc.Textarea(
        **inputs.waiting(f"model-apply.{texts_of(state).afresh}", "text", draft.text),
        **inputs.attributes(aria_label="The model's document"),
        debounce=True,
        spellCheck=False,
        resize="vertical",
        inputProps={"rows": 21, "wrap": "off", "autoCapitalize": "off", "translate": "no"},
    )
    buttons = inputs.row(
        html.Button(
            "Apply", className="button primary", title="Ctrl+Enter", **inputs.attributes(data_submit="model-apply")
        ),
        inputs.browser_button("Open a model", "openModel"),
        inputs.browser_button("Save this model", "saveModel", name),
    )
    form = html.Div([text, buttons, _corrections(state, draft)], id="model-form", className="form stack")
    beside = html.Div([_problems(draft), _chart(state), inputs.row(*_starting_points())], className="stack")
    return [html.Div([form, beside], className="editing"), html.P(_FORMULAS, className="note")]


def _starting_points() -> list[Node]:
    titles = {preset.id: MODELS[preset.model].title for preset in PRESETS.values() if preset.is_starting_point}
    question = "Start again from {}? It replaces this text and the scenario."
    return [
        inputs.button(f"Start from {title}", "model-afresh", id, kind="quiet", data_confirm=question.format(title))
        for id, title in titles.items()
    ]


def _problems(draft: Draft) -> Node:
    content: list[Node] = []
    if draft.problems:
        count = formatting.counted(str(len(draft.problems)), "problems")
        undo = inputs.button("Discard this text", "model-afresh", kind="quiet", data_confirm="Discard your text?")
        lead = html.P([html.B(f"Not applied: {count}. "), "The last good model is still in force. ", undo])
        content = [html.Div([lead, html.Ul([_problem(*one) for one in draft.problems])], className="notice error")]
    return html.Div(content, id="model-problems", role="status")


def _corrections(state: State, draft: Draft) -> Node:
    """Its button is part of the form, so that whatever has been typed since is kept."""
    model = state.scenario.declaration
    rates = slips.total_rates(model) if is_own(model) and not draft.problems else {}
    if not rates:
        return html.Div(id="model-corrections")
    corrected = [html.Li(_CORRECTED(flow=place + 1, rate=rate)) for place, rate in rates.items()]
    correct = html.Button(_CORRECT(), className="button", **inputs.attributes(data_submit="model-correct"))
    content = [html.P(_FOR_EACH_PERSON()), html.Ul(corrected), correct]
    return html.Div(html.Div(content, className="notice caution"), id="model-corrections")


def _problem(line: int | None, message: str) -> Node:
    if not line:
        return html.Li(message)
    show = inputs.browser_button(f"Line {line}", "showLine", str(line), kind="quiet")
    return html.Li([show, message.removeprefix(f"Line {line}")])


def _chart(state: State) -> Node:
    """The editor must stay even if the model cannot be run, for it is the way to mend that."""
    try:
        return cards.show(state, course(state), height=300)
    except InputError:
        return None
