"""What an operator has added to the library; `model_core.scenario.folder` fills it in.

These names are only a way in. A scenario that is opened by one holds the model and the values in full, so its link and
its file open on any other server, and still do once the operator has changed the folder.
"""

from collections.abc import Mapping
from typing import Any

from model_core.model.declaration import Model

ADDED_MODELS: dict[str, Model] = {}
ADDED_PRESETS: dict[str, Mapping[str, Any]] = {}
"""The entries of each one's scenario."""
