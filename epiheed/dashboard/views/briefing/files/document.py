"""Results as one HTML file that needs no server and no script. Text goes through ElementTree, which escapes it."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from epiheed.dashboard.components.results import Card, Chart, Results, Table, Tile
from epiheed.dashboard.components.ui.markup import element, rich_markup, written
from epiheed.dashboard.views.briefing.files.drawing import drawing
from epiheed.words.language import current
from epiheed.words.templates import say
from epiheed.words.text import Text
from epiheed.words.warnings import worded
from model_core.warning import Warning

WIDE, _MAP, _HALF = (700, 215), (700, 330), (345, 175)


def document(title: str, body: Iterable[Element]) -> bytes:
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8").replace("PAGE_NUMBER", _page_number())
    head = element(
        "head",
        element("meta", charset="utf-8"),
        element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        element("link", rel="icon", href="data:,"),  # or a browser asks for one
        element("title", title),
        element("style", style),
    )
    root = element("html", head, element("body", element("main", *body)), lang=current().code)
    return f"<!doctype html>\n{written(root)}\n".encode()


def _page_number() -> str:
    """As CSS content, in which words are quoted and counters are not."""
    pieces = say("{page} of {pages}", page="\0page\0", pages="\0pages\0").split("\0")
    return " ".join(f"counter({p})" if i % 2 else json.dumps(p, ensure_ascii=False) for i, p in enumerate(pieces) if p)


def paragraphs(texts: Iterable[Text], kind: str = "") -> list[Element]:
    """One for each text that is not empty."""
    return [element("p", *rich_markup(text), **({"class": kind} if kind else {})) for text in texts if text]


def notices(warnings: Sequence[Warning]) -> list[Element]:
    """They may hold users' text, so no subscripts are made of them."""
    return [element("div", *(element("p", worded(one)) for one in warnings), class_="notice")] if warnings else []


def bullets(texts: Iterable[Text]) -> Element:
    return element("ul", *(element("li", *rich_markup(text)) for text in texts))


def table(head: Sequence[Text], rows: Iterable[Sequence[Text]], kind: str = "") -> Element:
    def row(first: Text, *others: Text) -> Element:
        cells = (element("td", *rich_markup(cell)) for cell in others)
        return element("tr", element("th", *rich_markup(first), scope="row"), *cells)

    header = element("thead", element("tr", *(element("th", *rich_markup(title), scope="col") for title in head)))
    body = element("tbody", *(row(*cells) for cells in rows))
    return element("div", element("table", header, body, class_=kind), class_="scroll")


def results(found: Results, wide: int) -> list[Element]:
    """All of them. The first `wide` cards take the whole width, and the others go two to a row."""
    finding, halves = found.finding, [card(one, _HALF) for one in found.cards[wide:]]
    return [
        *paragraphs([finding.text(finding.sentence)], "lead"),
        *paragraphs([finding.text(finding.detail)] if finding.detail else []),
        *notices(found.warnings),
        *([element("div", *map(_tile, found.tiles), class_="tiles")] if found.tiles else []),
        *(card(one) for one in found.cards[:wide]),
        *([element("div", *halves, class_="grid")] if halves else []),
        *paragraphs(map(finding.text, filter(None, found.notes.values())), "note"),
    ]


def _tile(tile: Tile) -> Element:
    lines = [(tile.label, "label"), (tile.value, "value"), *((detail, "detail") for detail in tile.details)]
    return element("div", *(element("div", *rich_markup(text), class_=kind) for text, kind in lines), class_="tile")


def card(shown: Card, size: tuple[int, int] = WIDE) -> Element:
    body = [element("h3", *rich_markup(shown.title))]
    if isinstance(shown, Chart):
        is_map = any(trace["type"] == "contour" for trace in shown.figure["data"])
        body += drawing(shown.figure, shown.summary, *(_MAP if is_map else size))
    if isinstance(shown, Table) and shown.rows:
        body.append(table(shown.head, shown.rows, "figures" if shown.figures else ""))
    if shown.drawing is not None:
        body.append(shown.drawing)
    return element("section", *body, *paragraphs([shown.note], "note"), class_="card")
