"""A class against waitress, which serves Windows and macOS from one process, and against gunicorn."""

from contextlib import ExitStack, closing
from http.client import HTTPConnection

from benchmarks.classroom import lesson, report, warm_up
from tests.servers import running_server

USERS, SECONDS = 60, 30
"""waitress keeps an idle connection for that long."""


def run() -> None:
    print(f"A class of {USERS} on each server, beside six idle connections a user")
    for name in ("gunicorn", "waitress"):
        with running_server({"EPIHEED_SERVER": name}) as server, ExitStack() as stack:
            warm_up(server)
            for _ in range(6 * USERS):
                idle = stack.enter_context(closing(HTTPConnection("127.0.0.1", server.port)))
                idle.request("GET", "/assets/main.mjs")
                idle.getresponse().read()
            report(f"{USERS} users, {name}", lesson(server, USERS, SECONDS), most=250)
