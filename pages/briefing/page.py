"""Briefing: the report and the workbook, and how to get their numbers without the dashboard."""

from importlib.metadata import PackageNotFoundError, version

from components.elements import html
from components.state import Download, Node, Page, State, one_of
from components.ui import blocks, inputs
from components.words import sentences
from pages.briefing import contents, printed, recipes
from pages.fit import page as fit
from pages.plan import page as plan

FORMATS = ("html", "xlsx")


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
        blocks.finding(f"Take “{sentences.name_of(state.scenario)}” to the meeting.", detail, verbatim=True),
        buttons,
        _coverage(state),
        html.Section(
            [html.H2("Reproduce this"), blocks.Section("briefing-recipes", lambda: _recipes(state))],
            id="briefing-reproduce",
            className="card",
        ),
    ]


def _coverage(state: State) -> Node:
    def item(title: str, text: str, link: Node = None) -> Node:
        return html.Li([html.Div([html.B(title), html.Div(text, className="note")], className="about"), link])

    items, query = [], contents.query(state)
    for part in contents.PARTS:
        link = inputs.link(f"Open {part.page.title}", part.page.path, query, kind="button quiet")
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


def _version() -> str:
    try:
        return version("epiheed")
    except PackageNotFoundError:
        return "(run from its source, with no installed version)"


def download(state: State, extension: str) -> Download:
    if one_of(extension, FORMATS, "a kind of briefing") == "html":
        content = printed.report(state, _version())
    else:
        from pages.briefing.sheets import sheets  # XlsxWriter would slow the server's start

        content = sheets(state, _version())
    return Download(f"{sentences.name_of(state.scenario)[:50]} briefing", extension, content)


PAGE = Page(
    path="briefing",
    title="Briefing",
    render=render,
    downloads={"briefing": download},
    keeps=(*fit.PAGE.keeps, *plan.PAGE.keeps),
    place="button",
)
