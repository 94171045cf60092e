"""What the browser shows while a slider is held. assets/js/frames.mjs is the other half.

A track holds a frame for every stop of a lever's slider. Where there is none, as on the map, the browser asks for
one frame at a time.
"""

import zlib
from base64 import urlsafe_b64encode
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field

from epiheed.dashboard.components.charts.series import pen
from epiheed.dashboard.components.panel import campaign_sliders, chosen
from epiheed.dashboard.components.panel.campaign_sliders import CampaignSlider
from epiheed.dashboard.components.panel.levers import Slider, slider_keyed
from epiheed.dashboard.components.results import Chart, Curve, Finding, Frame, Results
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.inputs import slider_stops
from epiheed.dashboard.components.ui.markup import written
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.visit import Visit, edited
from epiheed.words.text import Text, pieces
from model_core import deadline, limits, typed
from model_core.analysis.runs import Run
from model_core.errors import InputError
from model_core.model.expressions import Array

_SMALLEST, _STEP, _GAP = 1e-12, 0.002, -32768
"""A curve's value travels as asinh(value / _SMALLEST) / _STEP, which keeps it within 0.1% on any axis."""


class Drag(Visit):
    slider: str = Field("", max_length=500)
    """The key of the one whose track is wanted. For a single frame, the edits say which have moved."""
    charts: set[str] = Field(set(), max_length=100)
    """The ids of those in view."""


@deadline.within(limits.TRACK_SECONDS, is_strict=True)
def track(drag: Drag) -> dict[str, Any] | None:
    """None where the page or the slider has no track, or it would take too long or be too large."""
    state, page = replace(drag.state()[0], dragging=True), registry.page_at(drag.page)
    slider = _slider(state, drag.slider)
    if not (slider and page.frames):
        return None
    try:
        frame_of, shown = page.frames(state, drag.charts), chosen.focused(chosen.for_the_controls(state))
        if not frame_of or _is_too_large(state, slider, frame_of(shown.run)):
            return None
        frames = dict(_frames(shown, slider, frame_of))
    except InputError:
        return None
    if not frames:
        return None
    texts = [{**frame.texts, **slider.texts(value)} for value, frame in frames.items()]
    curves = [frame.curves for frame in frames.values()]
    charts = {id: _lines([each[id] for each in curves]) for id in curves[0] if id in drag.charts}
    return {
        "values": list(frames),
        "texts": {name: _column([each[name] for each in texts]) for name in texts[0]},
        "charts": charts,
    }


def _slider(state: State, key: str) -> Slider | CampaignSlider | None:
    return slider_keyed(state, key) or campaign_sliders.keyed(state, key)


def _is_too_large(state: State, slider: Slider | CampaignSlider, sample: Frame) -> bool:
    lines = sum(curve.follows for curves in sample.curves.values() for curve in curves)
    count = (slider.span[1] - slider.span[0]) / slider.step
    return count * state.scenario.days * max(lines, 1) > limits.TRACK_NUMBERS


def _frames(
    state: State, slider: Slider | CampaignSlider, frame_of: Callable[[Run], Frame]
) -> Iterator[tuple[float, Frame]]:
    values = slider_stops(slider.span, slider.step)
    for value, run in zip(values, slider.runs(state.scenario, values), strict=True):
        if run is not None:
            deadline.check()
            yield value, frame_of(run)


def _column(texts: Sequence[Text]) -> list[Text]:
    """One text for each stop, or just one if it never changes."""
    return list(map(_sent, texts[:1] if texts.count(texts[0]) == len(texts) else texts))


def _sent(text: Text) -> Text:
    """The browser shows a string as it is, so one that may hold a subscript goes in pieces."""
    return pieces(text) if "_" in text else text


def _lines(at_each_stop: Sequence[Sequence[Curve]]) -> list[dict[str, Any]]:
    """A chart's curves that follow the slider. One that is missing at a stop is a gap there."""
    lines: dict[int | None, tuple[Curve, Array]] = {}
    for stop, curves in enumerate(at_each_stop):
        for curve in (curve for curve in curves if curve.follows):
            if curve.style not in lines:
                lines[curve.style] = curve, np.full((len(at_each_stop), len(curve.values)), np.nan)
            lines[curve.style][1][stop] = curve.values
    return [
        {"pen": pen(curve.style), "start": str(curve.start), "days": len(curve.values), "packed": _packed(values)}
        for curve, values in lines.values()
    ]


def _packed(values: Array) -> str:
    """Deflated differences of differences, in 16 bits that wrap around: all low bytes, then all high ones.

    With 128 added, nearly every high byte is 0.
    """
    levels = np.rint(np.arcsinh(values.ravel().clip(-1e15, 1e15).astype(np.float32) / _SMALLEST) / _STEP)
    whole = np.where(np.isfinite(values.ravel()), levels, _GAP).astype("<i2")
    bends = np.diff(whole, n=2, prepend=np.zeros(2, "<i2")) + 128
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
            if slider := _slider(state, edit.key):
                texts |= slider.texts(typed.number(edit.value))
        found = page.results(state) if page.results else None
    except InputError as error:
        found = Results(Finding.not_shown(error))
    cards = found.cards if found else ()
    charts = [card for card in cards if isinstance(card, Chart) and card.id in drag.charts]
    return {
        "texts": {name: _sent(text) for name, text in (texts | (found.texts if found else {})).items()},
        "figures": {chart.id: chart.figure for chart in charts if not chart.sketch},
        "sketches": {chart.id: written(chart.sketch()) for chart in charts if chart.sketch},
        "drawings": {f"{card.id}-drawing": written(card.drawing) for card in cards if card.drawing is not None},
    }
