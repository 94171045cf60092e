"""A frame for every stop of one of the panel's sliders."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial

from epiheed.dashboard.components.panel import campaign_sliders, chosen
from epiheed.dashboard.components.panel.campaign_sliders import CampaignSlider
from epiheed.dashboard.components.panel.levers import Slider, slider_keyed
from epiheed.dashboard.components.results import Frame, Track
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.inputs import slider_stops
from model_core import deadline, limits
from model_core.analysis.runs import Run

Frames = Callable[[State, Collection[str]], Callable[[Run], Frame] | None]
"""Given the ids of the charts in view, how a run becomes a frame. None for a view that does not follow from one run."""


def slider_of(state: State, key: str) -> Slider | CampaignSlider | None:
    return slider_keyed(state, key) or campaign_sliders.keyed(state, key)


def run_by_run(frames: Frames) -> Callable[[State, str, Collection[str]], Track]:
    """A page's `track`, where each frame follows from its own run."""

    def track(state: State, key: str, in_view: Collection[str]) -> Track:
        frame_of = frames(state, in_view)
        return all_at_once(state, key, partial(map, frame_of)) if frame_of else {}

    return track


def all_at_once(state: State, key: str, frames_of: Callable[[Iterator[Run]], Iterable[Frame]]) -> Track:
    """`frames_of` takes the runs of all the stops. Each frame then gains the slider's own box and hint."""
    if not (slider := slider_of(state, key)):
        return {}
    scenario, values = chosen.focused(chosen.for_the_controls(state)).scenario, slider_stops(slider.span, slider.step)
    allowed: list[float] = []

    def runs() -> Iterator[Run]:
        for value, run in zip(values, slider.runs(scenario, values), strict=True):
            deadline.check()
            if run is not None:
                allowed.append(value)
                yield run

    track: dict[float, Frame] = {}
    for place, frame in enumerate(frames_of(runs())):
        if not place and len(values) * scenario.days * _moving_curves(frame) > limits.TRACK_NUMBERS:
            return {}
        track[allowed[place]] = Frame({**frame.texts, **slider.texts(allowed[place])}, frame.curves, frame.maps)
    return track


def _moving_curves(frame: Frame) -> int:
    return max(sum(curve.follows for curves in frame.curves.values() for curve in curves), 1)
