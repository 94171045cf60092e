"""The ready-made settings, one JSON file each. Links rest on them, so a preset's numbers never change."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Preset:
    id: str
    order: int
    """Its place in lists. The first of all opens by default, and the first of a model opens for that model."""
    about: str
    scenario: Mapping[str, Any]
    caution: str = ""
    """Shown with every result."""
    caveats: Mapping[str, str] = field(default_factory=dict)
    """Shown beside one outcome: `deaths`, `admissions` or `infections`."""

    @property
    def name(self) -> str:
        return str(self.scenario["name"])

    @property
    def model(self) -> str:
        return str(self.scenario["model"])


_found = (Preset(path.stem, **json.loads(path.read_bytes())) for path in Path(__file__).parent.glob("*.json"))

PRESETS: Mapping[str, Preset] = {preset.id: preset for preset in sorted(_found, key=lambda p: p.order)}
DEFAULT_PRESET = next(iter(PRESETS))


def opening_preset(model: str) -> Preset:
    return next(preset for preset in PRESETS.values() if preset.model == model)
