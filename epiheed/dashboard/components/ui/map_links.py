"""One button for each of a model's maps. Beside a paper's own are those of the other papers."""

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.ui import inputs
from epiheed.dashboard.components.ui.text import rich
from epiheed.words.parameters import map_title
from epiheed.words.templates import say
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.model.declaration import Model
from model_core.model.document import NamedMap
from model_core.scenario import Scenario
from model_core.scenario.offered import left_out

_PAPERS = [MODELS[name] for name in dict.fromkeys(preset.model for preset in PRESETS.values()) if MODELS[name].paper]


def named_maps(model: Model) -> dict[str, tuple[Model, NamedMap]]:
    """By their axes, each with the model that it is declared in."""
    return {
        f"{one.x},{one.y}": (owner, one) for owner in (_PAPERS if model in _PAPERS else [model]) for one in owner.maps
    }


def map_links(scenario: Scenario, current: NamedMap | None = None) -> Component:
    without = left_out(scenario)
    buttons = [
        inputs.button(map_title(named), "named-map", key, kind="chip chosen" if named == current else "chip")
        for key, (_, named) in named_maps(scenario.declaration).items()
        if without.isdisjoint((named.x, named.y))
    ]
    return inputs.row(html.Span(rich(say("R_c maps")), className="note"), *buttons, id="map-links", kind="centred")
