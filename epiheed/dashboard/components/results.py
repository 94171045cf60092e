"""What a page finds, as data. The page, its downloads, the frames of a drag and the briefing all take these."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple
from xml.etree.ElementTree import Element

from epiheed.words.templates import say
from epiheed.words.text import Text, verbatim
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.model.expressions import Array, Range
from model_core.warning import Warning

if TYPE_CHECKING:
    import pandas as pd

Figure = dict[str, Any]
"""As Plotly takes it. A dict is far quicker to build than a `go.Figure`; the tests pass each through that class."""


@dataclass(frozen=True)
class Finding:
    """The answer, which comes first on every page."""

    sentence: str
    detail: str = ""
    prompt: str = ""
    """What to do next. It follows the sentence on screen, and is of no use on paper."""
    verbatim: bool = False
    """Whether it holds users' text."""

    @classmethod
    def not_shown(cls, error: InputError) -> Finding:
        return cls(say("This cannot be shown."), str(error))

    def text(self, words: str) -> Text:
        return verbatim(words) if self.verbatim else words

    @property
    def texts(self) -> dict[str, Text]:
        lead = f"{self.sentence} {self.prompt}" if self.prompt else self.sentence
        return {"finding": self.text(lead), "finding-detail": self.text(self.detail)}


@dataclass(frozen=True)
class Tile:
    """A key figure."""

    id: str
    label: str
    value: Text
    details: Sequence[str] = ()

    @property
    def texts(self) -> dict[str, Text]:
        """Its label, its value, and its details, a line each."""
        return {f"{self.id}-label": self.label, f"{self.id}-value": self.value, self.id: "\n".join(self.details)}


class Tiles(NamedTuple):
    """One key figure at several stops of a slider."""

    id: str
    label: str
    values: list[Text]
    details: list[str]
    """Each stop's lines as one text."""

    @property
    def first(self) -> Tile:
        return Tile(self.id, self.label, self.values[0], self.details[0].split("\n"))

    @property
    def texts(self) -> dict[str, list[Text]]:
        columns: list[list[Text]] = [[self.label] * len(self.values), self.values, [*self.details]]
        return dict(zip(self.first.texts, columns, strict=True))


@dataclass(frozen=True, kw_only=True)
class Card:
    """Something with a title and numbers of its own, which download as `ID.csv`."""

    id: str
    title: str
    data: Callable[[], pd.DataFrame]
    note: str = ""
    prompt: str = ""
    """What can be done with it on screen. It comes before the note."""
    drawing: Element | None = None
    """SVG or HTML that goes with it, such as a diagram or a map's key."""

    @property
    def texts(self) -> dict[str, Text]:
        return {f"{self.id}-title": self.title, f"{self.id}-note": f"{self.prompt} {self.note}".strip()}


@dataclass(frozen=True, kw_only=True)
class Chart(Card):
    figure: Figure
    summary: str
    """The chart in a sentence, for those who cannot see it."""


@dataclass(frozen=True, kw_only=True)
class Table(Card):
    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    """The first cell of each names it."""
    figures: bool = True
    """Whether its cells are numbers, which line up on the right."""

    @property
    def texts(self) -> dict[str, Text]:
        cells = {cell_name(self.id, i, j): cell for i, row in enumerate(self.rows) for j, cell in enumerate(row)}
        return super().texts | cells


def cell_name(table: str, row: int, column: int) -> str:
    return f"{table}-{row}-{column}"


@dataclass(frozen=True)
class Results:
    finding: Finding
    warnings: Sequence[Warning] = ()
    tiles: Sequence[Tile] = ()
    cards: Sequence[Card] = ()
    notes: Mapping[str, str] = field(default_factory=dict)
    """Small print, by the id under which the page shows it."""
    captions: Mapping[str, str] = field(default_factory=dict)
    """The same for words beside the page's own controls, which a briefing has no use for."""

    def card(self, id: str) -> Card | None:
        return next((card for card in self.cards if card.id == id), None)

    @property
    def texts(self) -> dict[str, Text]:
        """Every text that may change in a drag, by the name of its `live` element."""
        texts = {**self.finding.texts, **self.notes, **self.captions}
        for tile in self.tiles:
            texts |= tile.texts
        for card in self.cards:
            texts |= card.texts
        return texts


@dataclass(frozen=True)
class Band:
    """An interval around a curve, on the same days."""

    name: str
    low: Array
    high: Array


@dataclass(frozen=True)
class Curve:
    name: str
    start: date
    values: Array
    style: int | None = 0
    """Its place in `charts.base.LINES`; none for the baseline."""
    bands: Sequence[Band] = ()
    follows: bool = False
    """Whether it follows the sliders. In a drag, frames are then drawn in its place."""
    samples: Sequence[Array] = ()
    """Single runs by chance, drawn thinly behind it."""


class Line(NamedTuple):
    """What stays the same of a curve from stop to stop."""

    style: int | None
    start: date


@dataclass(frozen=True, eq=False)
class Field:
    """A map's colours and its line, for the browser to paint. Several stops of a slider may share one."""

    x: Range
    y: Range
    bands: Array
    """`[y, x]` on an even grid: 2.5 is halfway through the band of the third colour, and NaN is blank."""
    colours: Sequence[str]
    line: str
    """An SVG path, in the axes' own units."""
    key: Element


@dataclass(frozen=True)
class Frames:
    """What a page shows at some stops of a slider. Each list has an entry for every stop."""

    texts: dict[str, list[Text]] = field(default_factory=dict)
    lines: dict[str, list[Mapping[Line, Array]]] = field(default_factory=dict)
    """By chart: the values of each curve that follows the slider."""
    maps: dict[str, list[tuple[Field, float, float]]] = field(default_factory=dict)
    """By chart, with the place of the marker."""

    @staticmethod
    def one(texts: Mapping[str, Text], curves: Mapping[str, Sequence[Curve]]) -> Frames:
        following = {id: {Line(c.style, c.start): c.values for c in each if c.follows} for id, each in curves.items()}
        return Frames({name: [text] for name, text in texts.items()}, {id: [each] for id, each in following.items()})

    def add(self, later: Frames) -> None:
        for part, columns in vars(later).items():
            for name, column in columns.items():
                getattr(self, part).setdefault(name, []).extend(column)


Framer = Callable[[Iterable[Run]], Iterable[Frames]]
"""Turns the runs at a slider's stops into their frames, in order, and as many at a time as it likes."""


class Track(NamedTuple):
    values: Sequence[float]
    """The stops that are allowed."""
    frames: Frames
