"""The building blocks of a page.

Dash keeps a component, with its focus and state, while its id or its place stays the same. So a block stays in its
place even while it is empty.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.results import Finding, Tile
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui.inputs import attributes
from epiheed.dashboard.components.ui.text import live, rich
from epiheed.words.templates import Plural, Sentence, say
from epiheed.words.text import Text, plain
from epiheed.words.warnings import all_worded
from model_core.analysis import judgement
from model_core.errors import InputError
from model_core.warning import Warning

TRUST, ASSUMED = Sentence("How far to trust it"), Sentence("What was assumed")
TO_KNOW = Plural("{count} thing to know", "{count} things to know", "count")
BELOW = html.Hr()
"""In a page's list, it marks where the first screen ends. What follows is drawn once that has been painted."""


def finding(found: Finding) -> Component:
    lead, detail = found.texts.items()
    return html.Div([live(html.H1, *lead), live(html.P, *detail)], id="finding", className="finding")


def tiles(id: str, figures: Sequence[Tile]) -> Component:
    def tile(figure: Tile) -> Component:
        lines = zip(figure.texts.items(), ("label", "value", "detail"), strict=True)
        return html.Div([live(html.Div, *line, className=kind) for line, kind in lines], className="tile")

    return html.Div([tile(figure) for figure in figures], id=id, className="tiles")


def note(id: str, text: str) -> Component:
    return live(html.P, id, text, id=id, className="note")


def small_print(text: str) -> Component:
    """A note that no drag changes."""
    return html.P(text or None, className="note")


def bullets(texts: Iterable[Text]) -> Component:
    return html.Ul([html.Li(rich(text)) for text in texts], className="limits")


def notices(id: str, messages: Iterable[str], kind: Literal["info", "caution", "error"] = "caution") -> Component:
    return html.Div(
        [html.P(message, className=f"notice {kind}") for message in messages if message], id=id, role="status"
    )


def warnings(id: str, found: Sequence[Warning]) -> Component:
    """Those that the user can act on. What is always true is folded away below them."""
    shown = [html.P(text, className="notice caution") for text in all_worded(judgement.to_mend(found))]
    limits = [small_print(text) for text in all_worded(judgement.always_true(found))]
    folded = html.Details([html.Summary(TRUST()), *limits], id=f"{id}-limits", className="fold numbers")
    return html.Div([*shown, folded] if limits else shown, id=id, role="status")


def things_to_know(found: Sequence[Warning]) -> Component:
    """Where the answer must stay short, its warnings are one click away."""
    if not (shown := judgement.to_mend(found)):
        return warnings("cautions", shown)
    return html.Details([html.Summary(TO_KNOW(count=len(shown))), warnings("cautions", shown)], id="things-to-know")


def fold(state: State, id: str, title: Text, content: Callable[[], Sequence[Node]], kind: str = "") -> Component:
    """A section that is folded away. Its content is built only for someone who has opened it."""
    body = html.Div(_or_why_not(content), className="stack") if id in state.open else None
    return html.Details([html.Summary(rich(title), id=f"{id}-title"), body], id=id, className=f"fold {kind}")


def _or_why_not(content: Callable[[], Sequence[Node]]) -> Sequence[Node]:
    """The rest of the page stands even if this part cannot be shown."""
    try:
        return content()
    except InputError as error:
        return [html.P(say("This cannot be shown.") + f" {error}", className="notice error")]


def scrolling(content: Node, label: str, kind: str = "") -> Component:
    """A box that scrolls by itself, also by keyboard, so that the page never scrolls sideways."""
    return html.Div(
        content, className=f"scroll {kind}", tabIndex=0, role="group", **attributes(aria_label=plain(label))
    )


def table(
    head: Sequence[str], rows: Iterable[Sequence[Node | Sequence[Node]]], label: str, kind: str = ""
) -> Component:
    """Of any components. The first cell of each row names it."""
    body = [html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows]
    return table_of_rows(head, body, label, kind)


def table_of_rows(head: Sequence[Text], rows: Sequence[Component], label: str, kind: str = "") -> Component:
    header = html.Thead(html.Tr([html.Th(rich(title), scope="col") for title in head]))
    return scrolling(html.Table([header, html.Tbody(rows)], className=f"table {kind}"), label)


def item(name: str, detail: str, *buttons: Node, kind: str = "") -> Component:
    """One line of a list of things that can be opened or removed."""
    text = html.Div([html.B(name), html.Div(detail, className="note")], className="about")
    return html.Li([text, html.Div(list(buttons), className="tools")], className=kind)
