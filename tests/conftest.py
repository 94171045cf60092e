"""Keeps every test away from the user's own cache and settings, and makes property tests repeatable."""

import gc
import os
import sys
from collections.abc import Iterator

import pytest
from hypothesis import HealthCheck, settings

from epiheed.runtime.cache import equip_core

settings.register_profile(
    "quick", max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=3000, derandomize=False)
settings.load_profile("quick")
equip_core()
gc.set_threshold(20_000)  # as the server does, since pages make many short-lived objects


@pytest.fixture(scope="session", autouse=True)
def _private_settings(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("EPIHEED_") and name != "EPIHEED_TEST_BROWSER":
                patch.delenv(name)
        patch.setenv("EPIHEED_CACHE_DIR", os.fspath(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def _no_page_of_another_test() -> None:
    if alike := sys.modules.get("epiheed.dashboard.pages.site.alike"):
        alike.ANSWERS.clear()
        sys.modules["epiheed.dashboard.views.address"].LINKS.clear()
