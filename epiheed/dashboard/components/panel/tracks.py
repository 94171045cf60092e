"""The frames of every stop of one of the panel's sliders."""

from collections.abc import Callable, Collection, Iterator

from epiheed.dashboard.components.panel import campaign_sliders, chosen
from epiheed.dashboard.components.panel.campaign_sliders import CampaignSlider
from epiheed.dashboard.components.panel.levers import Slider, slider_keyed
from epiheed.dashboard.components.results import Framer, Frames, Track
from epiheed.dashboard.components.state import State
from epiheed.dashboard.components.ui.inputs import slider_stops
from model_core import deadline, limits
from model_core.analysis.runs import Run


def slider_of(state: State, key: str) -> Slider | CampaignSlider | None:
    return slider_keyed(state, key) or campaign_sliders.keyed(state, key)


def from_runs(
    frames: Callable[[State, Collection[str]], Framer | None],
) -> Callable[[State, str, Collection[str]], Track | None]:
    """A page's `track`. `frames` takes the ids of the charts in view, and gives none if one run is too few."""
    return lambda state, key, in_view: of_slider(state, key, frames(state, in_view))


def of_slider(state: State, key: str, framer: Framer | None) -> Track | None:
    """With the slider's own box and hint. None if it would be too large."""
    if not (framer and (slider := slider_of(state, key))):
        return None
    scenario, values = chosen.focused(chosen.for_the_controls(state)).scenario, slider_stops(slider.span, slider.step)
    allowed, frames = list[float](), Frames()

    def runs() -> Iterator[Run]:
        for value, run in zip(values, slider.runs(scenario, values), strict=True):
            if run is not None:
                allowed.append(value)
                yield run

    for some in framer(runs()):
        deadline.check()
        lines = sum(len(column[0]) for column in some.lines.values())
        if len(values) * scenario.days * max(lines, 1) > limits.TRACK_NUMBERS:
            return None
        frames.add(some)
    frames.texts.update(slider.texts(allowed))
    return Track(allowed, frames) if allowed else None
