"""A page's charts and tables on screen, each with its title, note and downloads."""

from collections.abc import Sequence
from typing import Any

from epiheed.dashboard.components.elements import Component, dcc, dmc, html
from epiheed.dashboard.components.results import Card, Chart, Table, cell_name
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks
from epiheed.dashboard.components.ui.inputs import attributes, browser_button
from epiheed.dashboard.components.ui.markup import markup
from epiheed.dashboard.components.ui.text import live
from epiheed.words import columns, formatting
from epiheed.words.language import ENGLISH, current
from epiheed.words.templates import say
from epiheed.words.text import plain

BRIEF = "brief"
"""The kind of a chart that must spend few words."""
_ROWS_SHOWN = 400
_CONFIG = {"displayModeBar": False, "showSendToCloud": False, "doubleClick": False}


def show(
    state: State, card: Card | None, *, above: Node = None, below: Node = None, height: int = 250, kind: str = ""
) -> Node:
    """A chart or a table. `below` is for a table, and `height` for a chart."""
    if isinstance(card, Table):
        return framed(card, [above, table(card), note(card), below], kind=kind)
    if not isinstance(card, Chart):
        return None
    size = {"height": f"var(--chart-height, {height}px)"}
    config: Any = _CONFIG | locale_config()
    graph = dcc.Graph(id=f"{card.id}-graph", figure=card.figure, responsive=True, config=config, style=size)
    named = attributes(aria_label=card.summary, data_chart=card.id)
    body = [
        above,
        html.Div(graph, id=f"{card.id}-plot", role="img", className="plot", **named),
        drawing(card),
        note(card),
        blocks.fold(
            state,
            f"{card.id}-numbers",
            say("Table") if kind == BRIEF else say("Show as a table"),
            lambda: _numbers(card),
            "numbers",
        ),
    ]
    image = browser_button("PNG", "image", card.id, kind="quiet", name=_download("PNG", card))
    return framed(card, body, tools=[image], kind=kind)


def framed(card: Card, body: Sequence[Node], *, tools: Sequence[Node] = (), kind: str = "") -> Component:
    """Any body under the card's title and CSV button."""
    download = browser_button("CSV", "download", f"{card.id}.csv", kind="quiet", name=_download("CSV", card))
    heading = live(html.H2, f"{card.id}-title", card.title, id=f"{card.id}-title")
    header = html.Div([heading, html.Div([*tools, download], className="tools")], className="head")
    return html.Section([header, *body], id=card.id, className=f"card {kind}")


def _download(format: str, card: Card) -> str:
    return say("Download {format}: {title}", format=format, title=plain(card.title))


def note(card: Card) -> Component:
    name = f"{card.id}-note"
    return live(html.P, name, card.texts[name], id=name, className="note")


def drawing(card: Card) -> Node:
    return None if card.drawing is None else markup(f"{card.id}-drawing", card.drawing)


def table(card: Table, heads: Sequence[Node] = ()) -> Node:
    """`heads` are controls that take the place of the rows' names."""

    def row(number: int) -> Component:
        first, *others = ((cell_name(card.id, number, column), cell) for column, cell in enumerate(card.rows[number]))
        head = html.Th(heads[number], scope="row") if heads else live(html.Th, *first, scope="row")
        return html.Tr([head, *(live(html.Td, *cell) for cell in others)])

    if not card.rows:
        return None
    rows = [row(number) for number in range(len(card.rows))]
    return blocks.table_of_rows(card.head, rows, card.title, "figures" if card.figures else "")


def _numbers(chart: Chart) -> list[Node]:
    frame = chart.data()
    every = -(-len(frame) // _ROWS_SHOWN)
    rows = [[_cell(value) for value in values] for values in frame.iloc[:: every or 1].itertuples(index=False)]
    left_out = " " + say("One row in {every} is shown; the CSV file has them all.", every=every) if every > 1 else ""
    head = [columns.head(str(column)) for column in frame]
    table = dmc.Table(data={"head": head, "body": rows}, stickyHeader=True, fz="sm")
    return [html.P(chart.summary + left_out, className="note"), blocks.scrolling(table, chart.title, "short")]


def _cell(value: Any) -> str:
    if value != value:
        return ""
    if isinstance(value, float):
        return formatting.significant(value, 4)
    return formatting.day(value) if hasattr(value, "year") else str(value)


def locale_config() -> dict[str, Any]:
    """What a figure's config needs for its dates and percentages to be in the reader's language."""
    if (language := current()) is ENGLISH:
        return {}
    months, days = language.locale.months["format"], language.locale.days["format"]
    from_sunday = (6, *range(6))
    formats = {
        "months": [months["wide"][number] for number in range(1, 13)],
        "shortMonths": [formatting.month(number) for number in range(1, 13)],
        "days": [days["wide"][number] for number in from_sunday],
        "shortDays": [days["abbreviated"][number] for number in from_sunday],
        "dayMonth": "%-d %b",
        "dayMonthYear": "%-d %b %Y",
        "decimal": language.decimal_mark,
        "thousands": language.thousands_mark,
        "currency": formatting.with_percent_sign("0").split("0"),
    }
    return {"locale": language.code, "locales": {language.code: {"format": formats}}}
