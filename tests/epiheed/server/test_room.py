"""Opening a real server to the room. Every address is a loopback one, or lies in a namespace that the test makes."""

import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.epiheed.server.rooms import Client, listens, owner_of
from tests.jobs import eventually
from tests.servers import LIKE_WINDOWS, PATIENCE, ROOM, ROOT, SERVE_ON_A_MADE_UP_NETWORK, running_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Needs more loopback addresses than 127.0.0.1")


@pytest.fixture(scope="module", params=[{}, LIKE_WINDOWS], ids=["gunicorn", "like Windows"])
def server(request):
    with running_server({"EPIHEED_WORKERS": "2", **request.param}, command=SERVE_ON_A_MADE_UP_NETWORK) as running:
        yield running
        assert "Traceback" not in running.log


@pytest.fixture
def owner(server):
    owner = owner_of(server.port)
    yield owner
    if server.process.poll() is None:
        owner.look("room-close")
        eventually(lambda: not listens(ROOM, server.port))


def impostors(port, key_port):
    """Each has tried to get the key, in every way that is open to it."""
    through_a_silent_proxy = Client(port, Host=f"127.0.0.1:{key_port}", X_Forwarded_Port=str(key_port))
    assert not through_a_silent_proxy.fetch_key(port)
    through_a_silent_proxy.headers["Cookie"] = f"epiheed-{port}=é"
    others = [
        Client(port, source="127.0.0.3"),
        Client(port, source="127.0.0.3", X_Forwarded_For="127.0.0.1"),
        Client(port, X_Forwarded_For="127.0.0.1"),
        Client(port, Forwarded="for=127.0.0.1"),
        Client(port, Host=f"rebound.example:{port}"),
    ]
    assert not any(other.fetch_key(key_port) for other in others)
    return [through_a_silent_proxy, *others]


def test_it_starts_closed_and_asking_only_says_who_could_reach_it(server, owner):
    owner.look("room-offer")
    assert "Anyone on the same network" in owner.received
    assert f"Open on Wi-Fi ({ROOM})" in owner.received
    assert not listens(ROOM, server.port)


def test_nobody_else_opens_it_closes_it_or_learns_the_address(server, owner):
    others = impostors(server.port, owner.look()["keyPort"])
    for other in others:
        for edit in (["room-offer"], ["room-open", ROOM]):
            assert "Only a browser on the computer" in other.look(*edit)["refusals"][0]
            assert ROOM not in other.received
    assert not listens(ROOM, server.port)

    owner.look("room-open", ROOM)
    for other in others:
        assert other.look("room-close")["refusals"]
        assert ROOM not in other.received
    assert listens(ROOM, server.port)


def test_the_room_is_served_until_it_is_closed_and_then_its_connections_end(server, owner):
    owner.look("room-open", ROOM)
    for _ in range(8):  # whichever web worker answers
        assert owner.look()["link"].startswith(f"http://{ROOM}:{server.port}/present?")
        assert "Scan to open" in owner.received
    pupil = Client(server.port, to=ROOM, Cookie=owner.headers["Cookie"])
    assert pupil.look("room-close")["refusals"]
    assert "286,000" in pupil.received

    with socket.create_connection((ROOM, server.port), PATIENCE) as under_way:
        under_way.sendall(b"GET / HTTP/1.1\r\n")
        assert owner.look("room-close")["link"].startswith("http://127.0.0.1")
        eventually(lambda: not listens(ROOM, server.port))
        with pytest.raises(ConnectionError):
            eventually(lambda: under_way.sendall(b"Accept: */*\r\n"))


def test_several_tabs_that_open_it_at_once_all_succeed_and_start_one_server(server, owner):
    tabs, before = [owner_of(server.port) for _ in range(6)], server.log.count("Open to the room at")
    with ThreadPoolExecutor(len(tabs)) as pool:
        assert list(pool.map(lambda tab: tab.look("room-open", ROOM)["refusals"], tabs)) == [[]] * len(tabs)
    assert server.log.count("Open to the room at") == before + 1


def test_only_a_free_port_on_one_of_this_computers_networks_can_be_opened(server, owner):
    assert "no longer on that network" in owner.look("room-open", "127.0.0.9")["refusals"][0]
    with socket.create_server((ROOM, server.port)):
        assert f"Port {server.port} is in use" in owner.look("room-open", ROOM)["refusals"][0]
    assert "Close the room" not in owner.received


def test_stopping_the_server_closes_the_room(server, owner):
    owner.look("room-open", ROOM)
    assert listens(ROOM, server.port)
    os.killpg(server.process.pid, signal.SIGKILL)
    server.process.wait()
    eventually(lambda: not listens(ROOM, server.port))


def test_on_real_cards_it_opens_on_the_chosen_one_alone_and_closes_when_the_computer_leaves_it():
    isolated = ["unshare", "--map-root-user", "--net"]
    if subprocess.run([*isolated, "true"], capture_output=True).returncode:
        pytest.skip("This user may not make a network namespace")
    path = {"PATH": f"{os.environ['PATH']}:/usr/sbin:/sbin"}
    command = [*isolated, sys.executable, "-m", "tests.epiheed.server.in_a_namespace"]
    subprocess.run(command, cwd=ROOT, env=os.environ | path, check=True, timeout=PATIENCE)
