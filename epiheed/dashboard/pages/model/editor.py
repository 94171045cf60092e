"""Change this model: its document, its problems, and a curve by which to see what a change did."""

from epiheed.dashboard.components.elements import dmc, html
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks, cards, inputs
from epiheed.dashboard.pages.model.drafts import Draft, draft_of, texts_of
from epiheed.dashboard.pages.model.keys import EDITOR
from epiheed.dashboard.pages.model.results import course
from epiheed.words.templates import Plural, Sentence, say, translated
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.library.models import MODELS, is_own
from model_core.library.presets import PRESETS
from model_core.model import slips

_FORMULAS = Sentence(
    "A flow's rate is for each person in “from”, a day. With no “to” people leave, and with no “from” the rate is "
    "people arriving a day. A rate may use parameters, compartments, N (the living), t (the day), + - * / ^, "
    "and exp, log, sin, cos, min and max. A role is susceptible, infected, immune or recovered."
)
_FOR_EACH_PERSON = Sentence("A rate is for each person, so it must not be multiplied by those who leave.")
_CORRECTED = Sentence('Flow {flow}: rate = "{rate}"')
_NOT_APPLIED = Plural("Not applied: {count} problem.", "Not applied: {count} problems.", "count")
_CORRECT = Sentence("Use the corrected rates")


def editor(state: State) -> Node:
    return blocks.fold(state, EDITOR, say("Change this model"), lambda: _content(state), "model-editor")


def _content(state: State) -> list[Node]:
    draft, name = draft_of(state), state.scenario.declaration.name
    text = dmc.Textarea(
        **inputs.waiting(f"model-apply.{texts_of(state).afresh}", "text", draft.text),
        **inputs.attributes(aria_label=say("The model's document")),
        debounce=True,
        spellCheck=False,
        resize="vertical",
        inputProps={"rows": 21, "wrap": "off", "autoCapitalize": "off", "translate": "no"},
    )
    buttons = inputs.row(
        html.Button(
            say("Apply"),
            className="button primary",
            title=say("Ctrl+Enter"),
            **inputs.attributes(data_submit="model-apply"),
        ),
        inputs.browser_button(say("Open a model"), "openModel"),
        inputs.browser_button(say("Save this model"), "saveModel", name),
    )
    form = html.Div([text, buttons, _corrections(state, draft)], id="model-form", className="form stack")
    beside = html.Div([_problems(draft), _chart(state), inputs.row(*_starting_points())], className="stack")
    return [html.Div([form, beside], className="editing"), html.P(_FORMULAS(), className="note")]


def _starting_points() -> list[Node]:
    titles = {one.id: translated(MODELS[one.model].title) for one in PRESETS.values() if one.is_starting_point}
    question = Sentence("Start again from {model}? It replaces this text and the scenario.")
    return [
        inputs.button(
            say("Start from {model}", model=title), "model-afresh", id, kind="quiet", data_confirm=question(model=title)
        )
        for id, title in titles.items()
    ]


def _problems(draft: Draft) -> Node:
    content: list[Node] = []
    if draft.problems:
        count = _NOT_APPLIED(count=len(draft.problems))
        undo = inputs.button(
            say("Discard this text"), "model-afresh", kind="quiet", data_confirm=say("Discard your text?")
        )
        lead = html.P([html.B(f"{count} "), say("The last good model is still in force.") + " ", undo])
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


def _problem(line: int | None, fact: Fact) -> Node:
    """The line's number is a button that leads to it."""
    if fact.code != "errors.on-line":
        return html.Li(str(fact))
    show = inputs.browser_button(say("Line {line}", line=line), "showLine", str(line), kind="quiet")
    return html.Li([show, say("{label}: {value}", label="", value=fact.values["problem"])])


def _chart(state: State) -> Node:
    """The editor must stay even if the model cannot be run, for it is the way to mend that."""
    try:
        return cards.show(state, course(state), height=300)
    except InputError:
        return None
