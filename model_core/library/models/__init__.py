"""The models. Every module here declares one, as `MODEL`."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules

from model_core.model.declaration import Model

_declared: list[Model] = [import_module(f"{__name__}.{found.name}").MODEL for found in iter_modules(__path__)]

MODELS: Mapping[str, Model] = {model.name: model for model in _declared}
