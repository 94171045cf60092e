"""Gives the core this installation's threads and cache. The app, the API and a job's process each call it first."""

from epiheed.runtime import cache, settings
from model_core import resources


def equip_core() -> None:
    resources.lend(resources.Resources(threads=settings.threads, cached=cache.cached))
