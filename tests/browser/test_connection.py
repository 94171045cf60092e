"""The server restarted under an open page."""

import re

from tests.browser.dashboard import Dashboard
from tests.faults.tabs import LONG, US
from tests.servers import free_port, running_server


def test_a_lost_connection_shows_and_after_a_restart_the_next_change_works_and_the_lost_job_is_reported(browser):
    port, one_worker = free_port(), {"EPIHEED_WORKERS": "1"}
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        with running_server(one_worker, port) as server:
            analyst, explorer = (Dashboard(context.new_page(), server.url) for _ in range(2))
            explorer.open(f"sensitivity?{US}&sens.samples=50")
            before = explorer.text("#finding")
            analyst.open(f"sensitivity?{LONG}")
            analyst.page.get_by_role("button", name="Run", exact=True).click()
            analyst.until(lambda: analyst.page.locator("#sensitivity-progress").count())

        analyst.until(lambda: "cannot be reached" in analyst.messages)
        explorer.type("Samples", "60")
        assert "cannot be reached, so the results shown are out of date" in explorer.messages
        assert explorer.text("#finding") == before
        assert explorer.keys["sens.samples"] == "50"

        with running_server(one_worker, port):
            explorer.type("Seed", "7")
            assert explorer.messages == ""
            assert (explorer.keys["sens.samples"], explorer.keys["sens.seed"]) == ("60", "7")
            assert "From 60 runs" in explorer.text("#finding")

            analyst.until(lambda: "was lost" in analyst.text("#sensitivity-job"))  # with nothing pressed
            assert analyst.messages == ""
            assert analyst.page.get_by_role("button", name="Run", exact=True).is_visible()
    expected = re.compile("net::ERR_|the server did not respond")  # from the browser, and from Dash
    assert [error for error in analyst.errors + explorer.errors if not expected.search(error)] == []
