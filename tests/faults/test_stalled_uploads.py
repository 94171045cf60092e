"""Real connections that stall, on both web servers, each with one process."""

import json
import socket
import sys
import time
from contextlib import ExitStack, closing, suppress
from http.client import HTTPResponse

import psutil
import pytest

from tests.faults.tabs import Tab, health
from tests.jobs import eventually
from tests.servers import PATIENCE, running_server

MIB = 2**20
FILE = b'{"name": "a.csv"}\ndate,new cases\n2020-03-01,4\n2020-03-02,5\n2020-03-03,7\n'
SERVERS = ["gunicorn", "waitress"] if sys.platform == "linux" else ["waitress"]


def serving(name, **limits):
    program = f"from model_core import limits; vars(limits).update({limits}); from epiheed.cli import main; main()"
    command = [sys.executable, "-c", program, "serve", "--port", "{port}"]
    return running_server({"EPIHEED_SERVER": name, "EPIHEED_WORKERS": "1"}, command=command)


@pytest.fixture(scope="module", params=SERVERS)
def patient(request):
    """It never gives up on a client, so whatever is answered was not answered by waiting for that."""
    with serving(request.param, SILENCE_SECONDS=10 * PATIENCE, BYTES_ARRIVING=40 * MIB) as running:
        yield running
        assert "Traceback" not in running.log


@pytest.fixture(scope="module", params=SERVERS)
def hasty(request):
    with serving(request.param, SILENCE_SECONDS=1) as running:
        yield running
        assert "Traceback" not in running.log


def begun(server, start, length, path="/_read"):
    """A connection on which a request has been begun, and on which no more comes unless the test sends it."""
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=PATIENCE)
    head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept-Language: fr\r\nContent-Length: {length}\r\n\r\n"
    connection.sendall(head.encode() + start)
    return closing(connection)


def answer(connection):
    """None if the server hung up."""
    with suppress(ConnectionError), HTTPResponse(connection) as response:
        response.begin()
        return response.status, json.loads(response.read())


def counts(reply):
    status, source = reply
    assert status == 200, source
    return source["reading"]["series"]["values"]


def upload(server, content=FILE):
    with begun(server, content, len(content)) as connection:
        return answer(connection)


def memory(server):
    process = psutil.Process(server.process.pid)
    return sum(each.memory_info().rss for each in (process, *process.children()))


def test_requests_that_stall_hold_up_neither_a_page_nor_another_upload_and_may_still_finish(patient):
    with ExitStack() as stack:
        stalled = [stack.enter_context(begun(patient, FILE[:30], len(FILE))) for _ in range(8)]
        for _ in range(5):
            stack.enter_context(begun(patient, b"{", 100, "/_dash-update-component"))
        assert health(patient)["status"] == "ok"
        assert "286,000" in Tab(patient).text()
        assert counts(upload(patient)) == [4, 5, 7]
        for connection in stalled:
            connection.sendall(FILE[30:])
            assert counts(answer(connection)) == [4, 5, 7]


def test_more_uploads_that_stall_than_there_are_threads_leave_the_pages_working(patient):
    with ExitStack() as stack:
        for _ in range(60):
            stack.enter_context(begun(patient, FILE[:30], len(FILE)))
        assert health(patient)["status"] == "ok"
        assert "286,000" in Tab(patient).text()
    eventually(lambda: (upload(patient) or [None])[0] == 200)


def test_uploads_past_the_limit_in_total_are_not_kept_and_are_refused_in_the_readers_language(patient):
    most_of_it, before = b"x" * 30 * MIB, memory(patient)
    with ExitStack() as stack:
        connections = [stack.enter_context(begun(patient, most_of_it, len(most_of_it) + 1)) for _ in range(10)]
        assert memory(patient) - before < 150 * MIB  # of the 300 that were sent
        for connection in connections:
            connection.sendall(b"x")
        replies = [answer(connection) for connection in connections]
    assert sorted(status for status, _ in replies) == [400] + [429] * 9  # the one that was read is no table
    assert all("Réessayez" in reply["error"] for status, reply in replies if status == 429)
    assert counts(upload(patient)) == [4, 5, 7]


def test_uploads_that_were_given_up_make_room_for_others(patient):
    for _ in range(3):
        with begun(patient, b"x" * 30 * MIB, 31 * MIB):
            pass
    eventually(lambda: upload(patient, b"x" * 30 * MIB)[0] == 400)


def test_a_request_that_falls_silent_or_only_trickles_is_ended_and_its_part_is_never_read_as_the_file(hasty):
    with (
        begun(hasty, FILE, 100 * MIB) as silent,
        begun(hasty, b"{", 100, "/_dash-update-component") as callback,
        begun(hasty, FILE, len(FILE) + 1000) as trickling,
    ):
        with pytest.raises(ConnectionError):
            trickle(trickling)
        for reply in map(answer, (silent, callback)):
            assert reply is None or reply[0] == 408
    assert counts(upload(hasty)) == [4, 5, 7]


def trickle(connection):
    for _ in range(999):
        connection.sendall(b"\n")
        time.sleep(0.1)
