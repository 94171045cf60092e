"""How the browser's scripts ask a callback something: a store for the question, and one for the answer.

Both carry a ticket, by which assets/js/mailboxes.mjs matches them.
"""

from dataclasses import dataclass
from typing import Any

import dash
from dash import ClientsideFunction, Input, Output

from epiheed.dashboard.components.elements import UPDATED, Component, dcc, html


@dataclass(frozen=True)
class Mailbox:
    name: str

    @property
    def question(self) -> str:
        return f"{self.name}-question"

    @property
    def answer(self) -> str:
        return f"{self.name}-answer"

    @property
    def lamp(self) -> str:
        """An element that Dash marks as loading. If the mark goes and no answer has come, the connection is lost."""
        return f"{self.name}-lamp"

    @property
    def outputs(self) -> list[Output]:
        """A callback ends with these, and with `reply` for their values."""
        return [Output(self.answer, "data"), Output(self.lamp, "hidden")]

    def components(self) -> list[Component]:
        return [dcc.Store(id=self.question), dcc.Store(id=self.answer), html.Div(id=self.lamp, hidden=True, **UPDATED)]


PAGE, PANEL, EDIT, TRACK, FRAME, FILE = map(Mailbox, ("page", "panel", "edit", "track", "frame", "file"))
FAULT = "fault"
"""The store in which the answer to any question that failed arrives."""


def ticketed(question: dict[str, Any], answer: object) -> dict[str, Any]:
    return {"ticket": question.get("ticket"), "answer": answer}


def reply(question: dict[str, Any], answer: object) -> tuple[dict[str, Any], Any]:
    return ticketed(question, answer), dash.no_update


def clientside(name: str, *dependencies: Input | Output, **settings: Any) -> None:
    """A callback in the browser, to the function of that name in assets/main.mjs."""
    dash.clientside_callback(ClientsideFunction("epiheed", name), *dependencies, **settings)
