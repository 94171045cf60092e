"""What trials measured of each channel, with the sources: behind an ⓘ, and in the briefing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from epiheed.dashboard.components.results import Finding, Results, Table
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import blocks
from epiheed.words import campaigns as words
from epiheed.words.templates import Sentence, translated
from model_core.library.channels import CHANNELS, Response

if TYPE_CHECKING:
    import pandas as pd

_TITLE = Sentence("Of 100 people contacted, how many begin")
_ABOUT = Sentence("You choose whom to contact. How many of them then change is taken from trials.")
_HEAD = (Sentence("Channel"), Sentence("Asked to"), Sentence("Of 100 (95% range)"), Sentence("Basis"))
_ASKED = {"behaviour": Sentence("Change what they do"), "vaccination": Sentence("Be vaccinated")}
_FIGURE = Sentence("{moved} ({low} to {high})")
_NOTE = Sentence(
    "The figures are of those who do not do it yet. Apart from vaccination, people then do it in only a part of their "
    "contacts, and fatigue wears that down. No trial has compared the channels."
)


def table() -> Table:
    responses: list[tuple[str, str, Response]] = [
        (name, kind, getattr(channel, kind)) for kind in _ASKED for name, channel in CHANNELS.items()
    ]

    def figure(response: Response) -> str:
        low, high = response.range_95
        return _FIGURE(moved=round(100 * response.moved), low=round(100 * low), high=round(100 * high))

    def data() -> pd.DataFrame:
        import pandas as pd

        rows = [(name, kind, one.moved, *one.range_95, one.basis) for name, kind, one in responses]
        return pd.DataFrame(rows, columns=["channel", "asked_for", "moved", "low", "high", "basis"])

    return Table(
        id="channels",
        title=_TITLE(),
        head=[title() for title in _HEAD],
        rows=[
            [words.CHANNELS[name](), _ASKED[kind](), figure(one), translated(one.basis)]
            for name, kind, one in responses
        ],
        figures=False,
        note=f"{_NOTE()} {words.LIMITS()}",
        data=data,
    )


def results(_: State) -> Results:
    return Results(Finding(_ABOUT()), cards=[table()])


def fold(state: State) -> Node:
    def content() -> list[Node]:
        found = table()
        rows = [list(map(str, row)) for row in found.rows]
        return [blocks.table(list(map(str, found.head)), rows, found.title, "channels"), blocks.small_print(found.note)]

    return blocks.fold(state, "channels", _TITLE(), content, "numbers plain info")
