"""One server on the path that Windows and macOS take. The browser tests and the job tests take it too."""

import json
import re
import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import psutil
import pytest

from tests.faults.tabs import Tab
from tests.jobs import eventually
from tests.servers import LIKE_WINDOWS, fetch, running_server

pytestmark = pytest.mark.skipif(not LIKE_WINDOWS, reason="The stand-in for Windows runs on Linux")

PROGRAM = """
import resource, tempfile
from epiheed.cli import main

def refuse(*_, **__):
    raise AssertionError("A temporary file was made.")

tempfile.TemporaryFile = tempfile.NamedTemporaryFile = refuse
resource.prlimit(0, resource.RLIMIT_NOFILE, (256, 4096))  # as on macOS
resource.setrlimit = lambda kind, limits: resource.prlimit(0, kind, limits)
main()
"""


@pytest.fixture(scope="module")
def server():
    with running_server(LIKE_WINDOWS, command=[sys.executable, "-c", PROGRAM, "serve", "--port", "{port}"]) as running:
        yield running
        assert "Traceback" not in running.log


def connect(server):
    return closing(HTTPConnection("127.0.0.1", server.port, timeout=20))  # before any idle connection is dropped


def get(connection, path):
    connection.request("GET", path)
    response = connection.getresponse()
    response.read()
    return response


def test_60_browsers_that_each_hold_six_connections_are_all_served_without_a_warning(server):
    before = server.log
    with ExitStack() as stack:
        connections = [stack.enter_context(connect(server)) for _ in range(60 * 6)]
        for _ in range(2):
            for connection in connections:
                connection.request("GET", "/assets/main.mjs")
            assert all(connection.getresponse().read() for connection in connections)
        assert "286,000" in Tab(server).text()
    assert server.log == before


def test_more_connections_than_windows_can_watch_wait_their_turn(server):
    with ExitStack() as stack:
        connections = [stack.enter_context(connect(server)) for _ in range(600)]
        for connection in connections:
            connection.request("GET", "/assets/main.mjs")
        eventually(lambda: "connection limit" in server.log or server.process.poll() is not None)
        assert len(psutil.Process(server.process.pid).net_connections()) <= 512
        for connection in connections:
            assert connection.getresponse().status == 200
            connection.close()


def test_scripts_and_styles_have_their_own_types_whatever_the_registry_says(server):
    paths = re.findall(r'(?:src|href)="(/[^"]+)"', fetch(server.url).decode())
    paths += ["/assets/js/session.mjs", "/_dash-component-suites/dash/dcc/async-graph.js"]
    with connect(server) as connection:
        found = {
            (path.partition("?")[0].rpartition(".")[2], get(connection, path).headers.get_content_type())
            for path in paths
        }
    scripts = {("js", "text/javascript"), ("mjs", "text/javascript")}
    assert found == {*scripts, ("css", "text/css"), ("ico", "image/vnd.microsoft.icon")}


def test_neither_a_large_upload_nor_a_large_answer_is_written_to_disk(server):
    rows = "".join(f"2020-03-{day:02},{day},{'x' * 100_000}\n" for day in range(1, 29))
    answer = Tab(server).post("_read", f'{{"name": "a.csv"}}\ndate,new cases,note\n{rows}'.encode())
    assert json.loads(answer)["reading"]["series"]["values"] == list(range(1, 29))
    assert len(fetch(server.url + "_dash-component-suites/plotly/package_data/plotly.min.js")) > 2 * 2**20
    assert "temporary file" not in server.log


def test_a_job_runs(server):
    Tab(server).runs_a_job(1)
