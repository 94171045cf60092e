"""The ready-made settings, one JSON file each. Links rest on them, so a preset's numbers never change."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from model_core.library.models import MODELS


@dataclass(frozen=True)
class Preset:
    id: str
    order: int
    """Its place in lists. The first of a model opens for that model."""
    about: str
    scenario: Mapping[str, Any]
    caution: str = ""
    """Shown with every result."""
    assumes: str = ""
    """What an answer for it says first, of all that was assumed."""
    virus: str = ""
    form_of: str = ""
    """For a disease with several viruses: this one's name, and the preset under which they are all offered."""
    asks: Mapping[str, str] = field(default_factory=dict)
    """By lever, what a campaign asks of people, where that differs from the model's words."""
    without: Sequence[str] = ()
    """The levers that can do nothing against it, and are not offered."""
    place: str = ""
    """The real place that it describes, if any."""
    misses: str = ""
    """How its rates fail real reports. Shown with every result that still rests on them."""
    death_rates: str = ""
    """Whose they are, for a disease."""
    vaccine: Mapping[str, Any] = field(default_factory=dict)
    """Its `efficacy`, the `source` of that, and the assumed `delay_days` until it protects. Every disease has one."""
    caveats: Mapping[str, str] = field(default_factory=dict)
    """Shown beside one of the model's counts, such as `deaths`, or when one of its levers is used."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """For each of its parameters, where the value comes from, or that it is assumed."""
    serial_interval: Mapping[str, Any] = field(default_factory=dict)
    """The measured `days` from one case to the next, and their `source`."""
    severities: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """To choose from, by label: other `parameters`, and their `source`."""

    @property
    def name(self) -> str:
        return str(self.scenario["name"])

    @property
    def model(self) -> str:
        return str(self.scenario["model"])

    @property
    def is_disease(self) -> bool:
        """Rather than a paper's setting. Its place and dates are placeholders."""
        return bool(self.vaccine)

    @property
    def protected_for_each(self) -> float:
        """Who are immune for each person vaccinated. With no vaccine that works, people are asked for the immune."""
        return float(self.vaccine["efficacy"] or 1)

    @property
    def viruses(self) -> dict[str, str]:
        """By preset, those that cause the same disease. Empty if there is no choice."""
        disease = self.form_of or self.id
        return {one.id: one.virus for one in PRESETS.values() if one.virus and disease in (one.id, one.form_of)}

    @property
    def is_starting_point(self) -> bool:
        """A textbook model to build on, and neither a disease nor a paper's setting."""
        return not (self.is_disease or MODELS[self.model].paper)

    def source_of(self, name: str, value: float) -> str:
        """Nothing if the value is not one of this preset's."""
        own = {"parameters": self.scenario.get("parameters", {}), "source": self.sources.get(name, "")}
        found = (one["source"] for one in (own, *self.severities.values()) if one["parameters"].get(name) == value)
        return str(next(found, ""))


_found = (Preset(path.stem, **json.loads(path.read_bytes())) for path in Path(__file__).parent.glob("*.json"))

PRESETS: Mapping[str, Preset] = {preset.id: preset for preset in sorted(_found, key=lambda p: p.order)}
DEFAULT_PRESETS: Mapping[int, str] = {1: "us-2020", 2: "covid-19", 3: "covid-19"}
"""For each version of the links, what one that names no preset builds on."""
ADDED_PRESETS: dict[str, Mapping[str, Any]] = {}
"""The scenarios of an operator's folder, which `model_core.scenario.folder` fills in.

Their names are only a way in. A scenario that is opened by one holds the model and the values in full, so its link and
its file open on any other server, and still do once the operator has changed the folder.
"""


def opening_preset(model: str) -> Preset:
    return next(preset for preset in PRESETS.values() if preset.model == model)
