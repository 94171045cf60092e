"""The models that come with epiheed, one TOML document each."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from model_core.model.declaration import Model, model_from

_found = (model_from(tomllib.loads(path.read_text("utf-8"))) for path in sorted(Path(__file__).parent.glob("*.toml")))

MODELS: Mapping[str, Model] = {model.name: model for model in _found}
