"""Briefing: the report and the workbook, and how to get their numbers without the dashboard."""

import dash
from dash import html

from components.results import Finding
from components.state import Node, Page, State
from components.ui import blocks, inputs
from components.words import sentences
from model_core.scenario import links
from pages.briefing import contents, recipes
from pages.briefing.download import download
from pages.site import registry
from pages.site.routing import layout_of


def render(state: State) -> list[Node]:
    buttons = inputs.row(
        inputs.browser_button("Download the report", "download", "briefing.html", kind="primary"),
        inputs.browser_button("Download the workbook", "download", "briefing.xlsx"),
        id="briefing-files",
    )
    detail = (
        "The report is one file that opens offline and prints to a few pages, or to a PDF. "
        "The workbook has its inputs, daily series and tables for Excel."
    )
    return [
        blocks.finding(Finding(f"Take “{sentences.name_of(state.scenario)}” to the meeting.", detail, verbatim=True)),
        buttons,
        _coverage(state),
        html.Section(
            [html.H2("Reproduce this"), html.Div(_recipes(state), id="briefing-recipes", className="stack")],
            id="briefing-reproduce",
            className="card",
        ),
    ]


def _coverage(state: State) -> Node:
    def item(title: str, text: str, link: Node = None) -> Node:
        return html.Li([html.Div([html.B(title), html.Div(text, className="note")], className="about"), link])

    items, query = [], links.to_query(state.scenario, state.view)
    paths = {name: path for path, name in registry.names().items()}
    for part in contents.PARTS:
        link = inputs.link(f"Open {part.page}", paths[part.page], query, kind="button quiet")
        there = part.is_there(state)
        items.append(item(part.title + ": none yet" * (not there), part.about if there else part.absent, link))
    items.append(item("The record", "What was changed, assumptions and limits, sources, the version and the link."))
    listing = html.Ul(items, id="briefing-parts", className="items")
    return html.Section([html.H2("What the report covers"), listing], id="briefing-covers", className="card")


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


PAGE = Page(render=render, downloads={"briefing": download}, keeps=contents.KEEPS, place="button")
dash.register_page(__name__, path="/briefing", name="Briefing", order=12, layout=layout_of(PAGE), page=PAGE)
