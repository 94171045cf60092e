"""The public functions. Wherever one takes a scenario, it also takes whatever `load` does."""

from epiheed.api.files import export, report
from epiheed.api.fitting import fit, project
from epiheed.api.luck import chance
from epiheed.api.planning import compare, plan
from epiheed.api.ranking import sensitivity
from epiheed.api.reading import read
from epiheed.api.regions import districts
from epiheed.api.scenarios import link, map, presets, rc, reproduce, simulate, simulate_many, table
from epiheed.api.updating import update
from epiheed.runtime import settings
from epiheed.runtime.cache import equip_core
from epiheed.server import serve
from epiheed.words import language
from model_core.errors import InputError
from model_core.scenario import Scenario, folder
from model_core.scenario.sources import load

__all__ = [
    "InputError",
    "Scenario",
    "chance",
    "compare",
    "districts",
    "export",
    "fit",
    "link",
    "load",
    "map",
    "plan",
    "presets",
    "project",
    "rc",
    "read",
    "report",
    "reproduce",
    "sensitivity",
    "serve",
    "simulate",
    "simulate_many",
    "table",
    "update",
]

equip_core()
folder.add_from(settings.library_directory())
language.add_from(settings.library_directory())
