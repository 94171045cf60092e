"""Briefing: the report and the workbook, and how to get their numbers without the dashboard."""

import dash
from dash import html

from epiheed.dashboard.components.panel import chance
from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.dashboard.views.briefing import contents, recipes
from epiheed.dashboard.views.briefing.download import download
from epiheed.words import sentences


def render(state: State) -> list[Node]:
    buttons = inputs.row(
        inputs.browser_button("Download the report", "download", "briefing.html", kind="primary"),
        inputs.browser_button("Download the workbook", "download", "briefing.xlsx"),
        html.Span("The report opens offline, and prints to paper or a PDF.", className="note"),
        id="briefing-files",
        kind="centred",
    )
    switches = [
        inputs.switch(contents.SWITCHES[part.name], part.is_wanted(state), part.title)
        for part in contents.PARTS
        if part.is_offered(state)
    ]
    preview = html.Iframe(
        srcDoc=download(state, "html").content.decode(),
        title="Preview of the report",
        sandbox="allow-same-origin allow-popups allow-popups-to-escape-sandbox",  # and no scripts
        id="briefing-preview",
    )
    return [
        blocks.finding(Finding(f"Take “{sentences.name_of(state.scenario)}” to the meeting.", verbatim=True)),
        buttons,
        inputs.row(html.Span("Add to the report:", className="note"), *switches, id="briefing-parts", kind="centred"),
        chance.row(state, chance.total(state.scenario), "briefing-chance", is_waiting=_lacks_runs(state)),
        html.Div(preview),
        blocks.fold(state, "briefing-recipes", "Reproduce this in a terminal or in Python", lambda: _recipes(state)),
    ]


def _lacks_runs(state: State) -> bool:
    return state[chance.ON] and chance.tallies(state, contents.chance_requests(state)) is None


def _recipes(state: State) -> list[Node]:
    made: list[Node] = [
        html.P("These give the same numbers wherever epiheed is installed, in a terminal or Python.", className="note")
    ]
    if recipes.source(state) == recipes.FILE:
        save = inputs.browser_button("Save it as a file", "download", "scenario.json")
        text = f"This scenario is too large for a link. Save it, and name the file {recipes.FILE}. "
        made.append(html.P([text, save], className="notice caution"))
    for number, recipe in enumerate(recipes.recipes(state), 1):
        texts = (("Command", recipe.command), ("Python", recipe.python))
        codes = [_code(f"recipe-{number}-{kind.lower()}", kind, recipe.title, text) for kind, text in texts if text]
        note = blocks.note(f"recipe-{number}-note", recipe.note)
        made.append(html.Div([html.H3(recipe.title), note, html.Div(codes, className="grid")], className="recipe"))
    return made


def _code(id: str, kind: str, title: str, text: str) -> Node:
    copy = inputs.browser_button("Copy", "copyText", id, kind="quiet", name=f"Copy {kind}: {title}")
    head = html.Div([html.Span(kind, className="note"), copy], className="head")
    return html.Div([head, html.Pre(text, id=id)], className="code")


PAGE = Page(
    render=render,
    downloads={"briefing": download},
    view_keys=tuple(contents.SWITCHES.values()),
    actions={"briefing-chance": lambda state, *_: chance.started(state, contents.chance_requests(state))},
    keeps=contents.KEEPS,
    place="tab",
)
dash.register_page(__name__, path="/briefing", name="Briefing", order=13, layout=layout_of(PAGE), page=PAGE)
