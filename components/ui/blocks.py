"""The building blocks of a page.

The browser redraws the smallest element with an id around whatever changed. So a block has an id, and
stays in its place even while it is empty.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from components.charts.base import Figure
from components.elements import HTML, Component, Deferred, Window, dcc, dmc, html
from components.state import Node
from components.ui.inputs import attributes, browser_button
from components.words.text import plain, rich
from model_core import formatting
from model_core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_ROWS_SHOWN = 400


def _or_why_not(content: Callable[[], Sequence[Node]]) -> Sequence[Node]:
    """Deferred content is built after the page, whose other parts stand even if this one cannot be shown."""
    try:
        return content()
    except InputError as error:
        return [html.P(f"This cannot be shown. {error}", className="notice error")]


@dataclass(frozen=True)
class Fold(Deferred):
    """A section that is folded away. Its content is built only for someone who has opened it."""

    id: str
    title: str
    content: Callable[[], Sequence[Node]]
    kind: str = ""

    def built(self, window: Window) -> Component:
        is_open = self.id in window.open
        body = html.Div(_or_why_not(self.content) if is_open else None, id=f"{self.id}-body", className="stack")
        summary = html.Summary(rich(self.title), id=f"{self.id}-title")
        return html.Details([summary, body], id=self.id, className=f"fold {self.kind}", open=is_open)


@dataclass(frozen=True)
class Section(Deferred):
    """A part of the page that is left as it is during a drag, while it is scrolled out of sight."""

    id: str
    content: Callable[[], Sequence[Node]]
    kind: str = "stack"

    def built(self, window: Window) -> Component:
        if self.id in window.unseen:
            return html.Div(id=self.id, unchanged=True)
        return html.Div(_or_why_not(self.content), id=self.id, className=f"section {self.kind}")


class Card(Component):
    """A chart or table with a title. It carries its own numbers, so a download is what the screen shows."""

    def __init__(
        self,
        id: str,
        title: str,
        body: Sequence[Node],
        data: Callable[[], pd.DataFrame],
        *,
        tools: Sequence[Node] = (),
        kind: str = "",
    ) -> None:
        name = plain(title)
        download = browser_button("CSV", "download", f"{id}.csv", kind="quiet", name=f"Download CSV: {name}")
        heading = html.H2(rich(title), id=f"{id}-title")
        header = html.Div(
            [heading, html.Div([*tools, download], id=f"{id}-tools", className="tools")], className="head"
        )
        super().__init__(HTML, "Section", {"children": [header, *body], "id": id, "className": f"card {kind}"})
        self.key = id
        self.name = name
        self.data = data


@dataclass(frozen=True)
class Chart:
    title: str
    figure: Figure
    summary: str
    """The chart in a sentence, for those who cannot see it."""
    data: Callable[[], pd.DataFrame]
    note: str = ""
    key: Node = None
    """A key to its colours that the figure itself lacks."""


def chart_card(
    id: str, chart: Chart, *, above: Node = None, height: int = 250, click: str = "", kind: str = ""
) -> Card:
    """`click` is the key of the action that takes the x and y of a click."""
    graph = dcc.Graph(
        id={"pick": click} if click else f"{id}-graph",
        figure=chart.figure,
        responsive=True,
        config={"displayModeBar": False, "showSendToCloud": False, "doubleClick": False},
        style={"height": f"var(--chart-height, {height}px)"},
    )
    image = browser_button("PNG", "image", id, kind="quiet", name=f"Download PNG: {plain(chart.title)}")
    body = [
        above,
        html.Div(graph, id=f"{id}-plot", role="img", className="plot", **attributes(aria_label=chart.summary)),
        html.Div(chart.key, id=f"{id}-key") if chart.key else None,
        note(f"{id}-note", chart.note),
        Fold(f"{id}-numbers", "Show as a table", lambda: _as_table(chart), "numbers"),
    ]
    return Card(id, chart.title, body, chart.data, tools=[image], kind=kind)


def _as_table(chart: Chart) -> list[Node]:
    frame = chart.data()
    every = -(-len(frame) // _ROWS_SHOWN)
    rows = [[_cell(value) for value in values] for values in frame.iloc[:: every or 1].itertuples(index=False)]
    left_out = f" One row in {every} is shown; the CSV file has them all." if every > 1 else ""
    head = [re.sub(r"^\w+", lambda name: name[0].replace("_", " "), str(column)) for column in frame]
    table = dmc.Table(data={"head": head, "body": rows}, stickyHeader=True, fz="sm")
    return [html.P(chart.summary + left_out, className="note"), scrolling(table, chart.title, "short")]


def _cell(value: Any) -> str:
    if value != value:
        return ""
    if isinstance(value, float):
        return formatting.significant(value, 4)
    return formatting.day(value) if hasattr(value, "year") else str(value)


def scrolling(content: Node, label: str, kind: str = "") -> Component:
    """A box that scrolls by itself, also by keyboard, so that the page never scrolls sideways."""
    return html.Div(
        content, className=f"scroll {kind}", tabIndex=0, role="group", **attributes(aria_label=plain(label))
    )


def table(
    head: Sequence[Node], rows: Iterable[Sequence[Node | Sequence[Node]]], label: str, kind: str = ""
) -> Component:
    """The first cell of each row names it."""
    header = html.Thead(
        html.Tr([html.Th(rich(title) if isinstance(title, str) else title, scope="col") for title in head])
    )
    body = html.Tbody([html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows])
    return scrolling(html.Table([header, body], className=f"table {kind}"), label)


def finding(sentence: str, detail: str = "", *, verbatim: bool = False) -> Component:
    """The answer, which comes first on every page. One that holds users' text is shown `verbatim`."""
    return html.Div(
        [
            html.H1(sentence if verbatim else rich(sentence)),
            html.P(detail if verbatim else rich(detail)) if detail else None,
        ],
        id="finding",
        className="finding",
    )


def note(id: str, text: str) -> Component:
    return html.P(rich(text), id=id, className="note")


def notices(id: str, messages: Iterable[str], kind: Literal["info", "caution", "error"] = "caution") -> Component:
    return html.Div(
        [html.P(message, className=f"notice {kind}") for message in messages if message], id=id, role="status"
    )


def descendants(nodes: Any) -> Iterator[Component]:
    """Every component in a tree, with folds as if they were open."""
    if isinstance(nodes, list | tuple):
        for node in nodes:
            yield from descendants(node)
    elif isinstance(nodes, Fold | Section):
        yield from descendants(_or_why_not(nodes.content))
    elif isinstance(nodes, Component):
        yield nodes
        yield from descendants(nodes["props"].get("children"))
