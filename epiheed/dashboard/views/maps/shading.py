"""The bands of colour on a map. The page, its key and the printed report all take them from here."""

import math
from dataclasses import dataclass
from functools import cache
from xml.etree.ElementTree import Element

import numpy as np

from epiheed.dashboard.components.ui.markup import element, rich_markup
from epiheed.words.language import cached_for_each_language
from epiheed.words.outcomes import label_of
from epiheed.words.templates import say
from epiheed.words.text import plain
from epiheed.words.ticks import round_step, short
from model_core.analysis.maps import Map
from model_core.analysis.outcomes import R_C
from model_core.model.expressions import Array

_BELOW_ONE = ("#3f86cf", "#dcebf9")
_ABOVE_ONE = ("#fff1dc", "#f7ad5c", "#d87e3c", "#b9501c")
_SEQUENTIAL = ("#fff7e8", "#fdc980", "#e8853a", "#a8481a")
_HIGHEST_R_C = 10


@dataclass(frozen=True)
class Shading:
    """Bands of one size. The last also holds all that is above it."""

    first: int
    """The lowest band's lower edge, in sizes."""
    size: float
    colours: tuple[str, ...]
    labelled: int
    """One edge in so many has a label."""
    what: str

    @property
    def edges(self) -> list[float]:
        """The lower one of each band."""
        return [(self.first + i) * self.size for i in range(len(self.colours))]


def of(drawn: Map) -> Shading:
    plane = drawn.plane
    if plane.outcome == R_C:
        return diverging(drawn.z)
    return sequential(drawn.z, label_of(plane.scenario.declaration, plane.outcome))


def diverging(z: Array) -> Shading:
    """Blue below 1 and orange above, with 1 always on the edge of a band."""
    if 0 < (high := highest(z)) < 0.5:  # which would be two bands at most
        return sequential(z, R_C, _BELOW_ONE)
    top = min(max(math.ceil(high), 2), _HIGHEST_R_C)
    each = 4 if top <= 4 else 2
    colours = _blended(_BELOW_ONE, each) + _blended(_ABOVE_ONE, each * (top - 1))
    return Shading(0, 1 / each, colours, labelled=each if top > 2 else 2, what=R_C)


def sequential(z: Array, what: str, stops: tuple[str, ...] = _SEQUENTIAL) -> Shading:
    high = highest(z)
    low = float(z[np.isfinite(z)].min(initial=high))
    # Any finer, and the bands would show the solver's error.
    size = round_step(max((high - low) / 14, 1e-4 * high, 1e-3))
    first = math.floor(low / size)
    count = max(math.ceil(high / size) - first, 2)
    return Shading(first, size, _blended(stops, count), labelled=math.ceil(count / 5), what=what)


def highest(z: Array) -> float:
    return float(z[np.isfinite(z)].max(initial=0))


@cache
def _blended(stops: tuple[str, ...], count: int) -> tuple[str, ...]:
    primaries = np.array([list(bytes.fromhex(colour[1:])) for colour in stops]).T
    blend = [np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(stops)), primary) for primary in primaries]
    return tuple(f"#{colour.tobytes().hex()}" for colour in np.stack(blend, axis=1).round().astype(np.uint8))


@cached_for_each_language(256)
def key(shading: Shading) -> Element:
    """In HTML, so that it can follow a drag, in which Plotly does not redraw the map."""

    def band(place: int, edge: float, colour: str) -> Element:
        label = "" if (shading.first + place) % shading.labelled else element("span", short(edge))
        return element("span", label, style=f"--colour: {colour}")

    bands = map(band, range(len(shading.colours)), shading.edges, shading.colours)
    spoken = say(
        "Colour key: {what} from {first}, in steps of {size}",
        what=plain(shading.what),
        first=short(shading.edges[0]),
        size=short(shading.size),
    )
    parts = element("span", *rich_markup(shading.what)), element("div", *bands)
    return element("div", *parts, class_="colour-key", role="img", aria_label=spoken)
