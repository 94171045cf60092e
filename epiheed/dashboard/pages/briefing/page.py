"""Briefing: the report and the workbook, and how to get their numbers without the dashboard."""

import dash

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State, editing
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.briefing import contents, recipes
from epiheed.dashboard.views.briefing.download import download
from epiheed.words import sentences
from epiheed.words.templates import Sentence, say
from model_core import limits
from model_core.errors import InputError
from model_core.scenario import Scenario

_NOTE, _NOTE_HINT = Sentence("Your recommendation"), Sentence("Optional. It opens the memo, in your own words.")
_TOO_LONG = Sentence("The recommendation has {count} characters. The memo has room for {most}.")


def render(state: State) -> list[Node]:
    buttons = inputs.row(
        inputs.browser_button(say("Print the memo"), "printMemo", kind="primary"),
        inputs.browser_button(say("Download the report"), "download", "briefing.html"),
        inputs.browser_button(say("Download the workbook"), "download", "briefing.xlsx"),
        html.Span(say("The memo is the report's first page. The report opens offline."), className="note"),
        id="briefing-files",
        kind="centred",
    )
    switches = [
        inputs.switch(contents.SWITCHES[part.name], part.is_wanted(state), part.title())
        for part in contents.PARTS
        if part.is_offered(state)
    ]
    preview = html.Iframe(
        srcDoc=download(state, "html").content.decode(),
        title=say("Preview of the report"),
        sandbox="allow-same-origin allow-modals allow-popups allow-popups-to-escape-sandbox",  # and no scripts
        id="briefing-preview",
    )
    return [
        blocks.finding(
            Finding(say("Take “{name}” to the meeting.", name=sentences.name_of(state.scenario)), verbatim=True)
        ),
        _note(state),
        buttons,
        inputs.row(
            html.Span(say("Add to the report:"), className="note"), *switches, id="briefing-parts", kind="centred"
        ),
        chance.row(state, chance.total(state.scenario), "briefing-chance", is_waiting=_lacks_runs(state)),
        html.Div(preview),
        blocks.fold(
            state, "briefing-recipes", say("Reproduce this in a terminal or in Python"), lambda: _recipes(state)
        ),
    ]


def _note(state: State) -> Node:
    """What was refused stays in it, so that it can be shortened."""
    text, why_refused = state.refused.get("note", (state.scenario.note, False))
    return inputs.long_box("note", text, _NOTE(), error=why_refused, placeholder=_NOTE_HINT())


def _with_note(scenario: Scenario, _: str, text: str) -> Scenario:
    if len(text := text.strip()) > limits.NOTE_CHARACTERS:
        raise InputError(_TOO_LONG(count=len(text), most=limits.NOTE_CHARACTERS))
    return scenario.replace(note=text)


def _lacks_runs(state: State) -> bool:
    return state[chance.ON] and chance.tallies(state, contents.chance_requests(state)) is None


def _recipes(state: State) -> list[Node]:
    made: list[Node] = [
        html.P(
            say("These give the same numbers wherever epiheed is installed, in a terminal or Python."), className="note"
        )
    ]
    if recipes.source(state) == recipes.FILE:
        save = inputs.browser_button(say("Save it as a file"), "download", "scenario.json")
        text = say("This scenario is too large for a link. Save it, and name the file {file}.", file=recipes.FILE) + " "
        made.append(html.P([text, save], className="notice caution"))
    for number, recipe in enumerate(recipes.recipes(state), 1):
        texts = (("command", say("Command"), recipe.command), ("python", "Python", recipe.python))
        codes = [_code(f"recipe-{number}-{id}", kind, recipe.title, text) for id, kind, text in texts if text]
        note = blocks.note(f"recipe-{number}-note", recipe.note)
        made.append(html.Div([html.H3(recipe.title), note, html.Div(codes, className="grid")], className="recipe"))
    return made


def _code(id: str, kind: str, title: str, text: str) -> Node:
    copy = inputs.browser_button(
        say("Copy"), "copyText", id, kind="quiet", name=say("Copy {kind}: {title}", kind=kind, title=title)
    )
    head = html.Div([html.Span(kind, className="note"), copy], className="head")
    return html.Div([head, html.Pre(text, id=id)], className="code")


PAGE = Page(
    name=Sentence("Briefing"),
    render=render,
    downloads={"briefing": download},
    view_keys=tuple(contents.SWITCHES.values()),
    actions={
        "note": editing(_with_note),
        "briefing-chance": lambda state, *_: chance.started(state, contents.chance_requests(state)),
    },
    keeps=contents.KEEPS,
    place="tab",
)
dash.register_page(__name__, path="/briefing", title="epiheed", order=13, layout=layout_of(PAGE), page=PAGE)
