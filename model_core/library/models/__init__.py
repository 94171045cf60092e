"""The models that come with epiheed, one TOML document each."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from model_core.model.declaration import Model, model_from
from model_core.model.document import Paper

_texts = (path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.toml")))

DOCUMENTS: Mapping[Model, str] = {model_from(tomllib.loads(text)): text for text in _texts}
"""As they were written, with their comments."""
MODELS: Mapping[str, Model] = {model.name: model for model in DOCUMENTS}
ADDED_MODELS: dict[str, Model] = {}
"""Those of an operator's folder, which `model_core.scenario.folder` fills in. See `ADDED_PRESETS`."""


def is_own(model: Model) -> bool:
    """Whether it is a user's, which one change to a shipped document makes it."""
    return model not in DOCUMENTS


def paper_of(model: Model) -> Paper | None:
    """A user's model is no paper's, whatever its entries say."""
    return None if is_own(model) else model.paper
