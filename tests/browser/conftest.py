import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.dashboard import Dashboard
from tests.servers import BROWSER_FLAGS, LIKE_WINDOWS, browser_path, running_server

_PATH = {} if os.environ.get("EPIHEED_TEST_NATIVE") else LIKE_WINDOWS
"""Most users are on Windows, and there is no time to run all twice. Tests that start their own server use gunicorn."""


@pytest.fixture(scope="session")
def server():
    with running_server({"EPIHEED_WORKERS": "1", **_PATH}) as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser_path(), args=BROWSER_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def visitor(browser, server):
    """Makes fresh browsers. Each must end with no console error and no request to another host."""
    made = []

    def make(url=server.url, **options):
        options = {"viewport": {"width": 1366, "height": 768}, **options}
        context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options)
        made.append(Dashboard(context.new_page(), url))
        return made[-1]

    yield make
    for dashboard in made:
        dashboard.page.context.close()
    assert [error for dashboard in made for error in dashboard.errors] == []
    assert [url for dashboard in made for url in dashboard.foreign_requests] == []


@pytest.fixture
def user(visitor):
    return visitor()
