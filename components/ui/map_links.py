"""One button for each of the papers' maps, whichever model the scenario uses."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from components.ui import inputs
from components.ui.text import rich
from model_core.library.models import MODELS
from model_core.library.presets import PRESETS
from model_core.model.declaration import Model, NamedMap

NAMED_MAPS: Mapping[str, tuple[Model, NamedMap]] = {
    f"{named.x},{named.y}": (MODELS[model], named)
    for model in dict.fromkeys(preset.model for preset in PRESETS.values())
    for named in MODELS[model].maps
}


def map_links(current: NamedMap | None = None) -> Component:
    buttons = [
        inputs.button(named.title, "named-map", key, kind="chip chosen" if named is current else "chip")
        for key, (_, named) in NAMED_MAPS.items()
    ]
    return inputs.row(html.Span(rich("R_c maps"), className="note"), *buttons, id="map-links", kind="centred")
