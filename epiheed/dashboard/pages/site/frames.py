"""What the browser shows while a slider is held. assets/js/frames.mjs is the other half.

A track holds a frame for every stop of a slider. Where there is none, the browser asks for one frame at a time.
"""

import zlib
from base64 import urlsafe_b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import pydantic
from numpy.typing import NDArray

from epiheed.dashboard.components.charts.series import pen
from epiheed.dashboard.components.panel.tracks import slider_of
from epiheed.dashboard.components.results import Chart, Field, Finding, Line, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.markup import written
from epiheed.dashboard.pages.site import alike, registry
from epiheed.dashboard.pages.site.visit import Visit, edited
from epiheed.words.text import Text, pieces
from model_core import deadline, limits, typed
from model_core.errors import InputError
from model_core.model.expressions import Array

T = TypeVar("T")

_SMALLEST, _STEP = 1e-12, 0.002
"""A curve's value travels as asinh(value / _SMALLEST) / _STEP, which keeps it within 0.1% on any axis."""
_LEVELS_IN_A_BAND, _MOST_BANDS = 128, 250
_GAP = -32768
_pieces = lru_cache(maxsize=1024)(pieces)  # most are a slider's hints, which a class has alike


class Drag(Visit):
    slider: str = pydantic.Field("", max_length=500)
    """The key of the one whose track is wanted. For a single frame, the edits say which have moved."""
    charts: set[str] = pydantic.Field(set(), max_length=100)
    """The ids of those in view."""


@deadline.within(limits.TRACK_SECONDS, is_strict=True)
def track(drag: Drag) -> dict[str, Any] | None:
    """None where the page or the slider has no track, or it would take too long or be too large."""
    state = replace(drag.state()[0], dragging=True)
    return alike.once(state, (drag.query, drag.slider, sorted(drag.charts)), lambda: _track(state, drag))


def _track(state: State, drag: Drag) -> dict[str, Any] | None:
    page = registry.page_at(drag.page)
    try:
        found = page.track(state, drag.slider, drag.charts) if page.track else None
    except InputError:
        return None
    if not found:
        return None
    values, frames = found
    return {
        "values": values,
        "texts": {name: _column(column, _sent) for name, column in frames.texts.items()},
        "charts": {id: _lines(column) for id, column in frames.lines.items() if id in drag.charts},
        "maps": {id: _map(column) for id, column in frames.maps.items() if id in drag.charts},
    }


def _column(items: Sequence[T], sent: Callable[[T], object]) -> list[object]:
    """None stands for the entry before it. What never changes is sent once."""
    if items.count(items[0]) == len(items):
        return [sent(items[0])]
    return [sent(items[0]), *[None if item == before else sent(item) for before, item in pairwise(items)]]


def _sent(text: Text) -> Text:
    """The browser shows a string as it is, so one that may hold a subscript goes in pieces."""
    return _pieces(text) if "_" in text else text


def _lines(at_each_stop: Sequence[Mapping[Line, Array]]) -> list[dict[str, Any]]:
    """A line that is missing at a stop is a gap there."""

    def sent(line: Line, days: int) -> dict[str, Any]:
        gap = np.full(days, np.nan)
        values = np.array([lines.get(line, gap) for lines in at_each_stop])
        return {"pen": pen(line.style), "start": str(line.start), "days": days, "packed": _packed(_level(values))}

    lengths = {line: len(values) for lines in at_each_stop for line, values in lines.items()}
    return list(map(sent, lengths, lengths.values()))


def _level(values: Array) -> NDArray[np.float32]:
    with np.errstate(over="ignore"):
        levels = np.multiply(values, 1 / _SMALLEST, dtype=np.float32)
    np.arcsinh(levels, out=levels)
    levels /= _STEP
    return levels


def _map(at_each_stop: Sequence[tuple[Field, float, float]]) -> dict[str, Any]:
    """Each field is sent once. A stop is the number of its field, and the place of its marker."""
    fields = list(dict.fromkeys(field for field, _, _ in at_each_stop))
    bands = np.array([field.bands for field in fields]).clip(0, _MOST_BANDS)
    return {
        "stops": [(fields.index(field), x, y) for field, x, y in at_each_stop],
        "fields": [{"x": field.x, "y": field.y, "line": field.line} for field in fields],
        "colours": _column([field.colours for field in fields], list),
        "keys": _column([field.key for field in fields], written),
        "points": bands.shape[-1],
        "packed": _packed(bands * _LEVELS_IN_A_BAND),
    }


def _packed(levels: NDArray[np.floating[Any]]) -> str:
    """Deflated differences of differences, in 16 bits that wrap around: all low bytes, then all high ones.

    With 128 added, nearly every high byte is 0.
    """
    whole = np.rint(levels.ravel())
    whole[~(np.abs(whole) < -_GAP)] = _GAP  # which is NaN, or beyond any chart
    bends = np.diff(whole.astype("<i2"), n=2, prepend=np.zeros(2, "<i2")) + 128
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    packed = packer.compress(bends.view(np.uint8).reshape(-1, 2).T.tobytes()) + packer.flush()
    return urlsafe_b64encode(packed).decode()


@deadline.within(limits.PAGE_SECONDS)
def single(drag: Drag) -> dict[str, Any]:
    """The page's own results at the edits' values, but for the charts that are out of view."""
    state, page = replace(drag.state()[0], dragging=True), registry.page_at(drag.page)
    texts: dict[str, Text] = {}
    try:
        for edit in drag.edits:
            state = edited(state, edit)
            if slider := slider_of(state, edit.key):
                texts |= {name: column[0] for name, column in slider.texts([typed.number(edit.value)]).items()}
        found = page.results(state) if page.results else None
    except InputError as error:
        found = Results(Finding.not_shown(error))
    cards = found.cards if found else ()
    charts = [card for card in cards if isinstance(card, Chart) and card.id in drag.charts]
    return {
        "texts": {name: _sent(text) for name, text in (texts | (found.texts if found else {})).items()},
        "figures": {chart.id: chart.figure for chart in charts},
        "drawings": {f"{card.id}-drawing": written(card.drawing) for card in cards if card.drawing is not None},
    }
