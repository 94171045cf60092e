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
        chromium = playwright.chromium.launch(
            executable_path=browser_path(), args=[*BROWSER_FLAGS, "--process-per-site"]
        )
        yield chromium
        chromium.close()


def _context(browser, **options):
    options = {"viewport": {"width": 1366, "height": 768}, **options}
    return browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options)


def _check(dashboards):
    """Each must end with no console error and no request to another host."""
    assert [error for dashboard in dashboards for error in dashboard.errors] == []
    assert [url for dashboard in dashboards for url in dashboard.foreign_requests] == []


@pytest.fixture
def visitor(browser, server):
    """Makes fresh browsers."""
    made = []

    def make(url=server.url, **options):
        made.append(Dashboard(_context(browser, **options).new_page(), url))
        return made[-1]

    yield make
    for dashboard in made:
        dashboard.page.context.close()
    _check(made)


@pytest.fixture(scope="session")
def idle_tab(browser, server):
    """It keeps alive the process in which the dashboard's scripts are compiled, which is half the cost of a visit."""
    with _context(browser) as context:
        tab = context.new_page()
        tab.goto(f"{server.url}healthz")
        yield tab


@pytest.fixture
def user(idle_tab, server):
    """A new tab, in a browser that has nothing stored."""
    dashboard = Dashboard(idle_tab.context.new_page(), server.url)
    yield dashboard
    dashboard.page.close()
    idle_tab.evaluate("localStorage.clear()")
    idle_tab.context.clear_cookies()
    _check([dashboard])
