"""The words of the question, and who counts as local. tests/epiheed/server/test_room.py opens real servers."""

import pytest

from app import app
from epiheed.dashboard.pages.site.roles import client_role
from epiheed.runtime import network, room
from epiheed.runtime.network import Network
from epiheed.runtime.sharing import ClientRole
from tests.pages.screens import Shown


@pytest.fixture(autouse=True)
def _as_the_owner():
    with room.provided(8050, key_port=8051):
        headers = {"Cookie": f"epiheed-8050={room.door().key}"}
        with app.server.test_request_context(headers=headers, environ_base={"REMOTE_ADDR": "127.0.0.1"}):
            yield


def asked(monkeypatch, *networks):
    monkeypatch.setattr(network, "connected", lambda: [Network(*one) for one in networks])
    return Shown("", ("room-offer", ""))


@pytest.mark.parametrize(
    ("name", "address", "remark"),
    [
        ("Wi-Fi", "192.168.1.20", None),
        ("Ethernet", "8.8.8.8", "anyone on the internet"),
        ("vEthernet (WSL)", "172.20.0.1", "virtual machine"),
        ("utun4", "10.8.0.2", "VPN"),
    ],
)
def test_a_network_that_is_hardly_the_rooms_is_marked_and_never_the_suggested_one(monkeypatch, name, address, remark):
    shown = asked(monkeypatch, (name, address))
    (button,) = (node["props"] for node in shown.components if node["props"].get("data-edit") == "room-open")
    assert ("primary" in button["className"]) == (remark is None)
    assert (remark or f"Open on {name} ({address})") in shown.text("room")


def test_among_several_networks_that_look_alike_none_is_suggested(monkeypatch):
    shown = asked(monkeypatch, ("Ethernet 2", "10.8.0.2"), ("Ethernet", "192.168.1.20"))
    kinds = [node["props"]["className"] for node in shown.components if node["props"].get("data-edit") == "room-open"]
    assert [kind.split() for kind in kinds] == [["button"], ["button"]]


def test_the_question_names_the_data_folder_only_if_there_is_one(monkeypatch, tmp_path):
    assert "data folder" not in asked(monkeypatch, ("Wi-Fi", "192.168.1.20")).text("room")
    monkeypatch.setenv("EPIHEED_DATA_DIR", str(tmp_path))
    assert "data folder" in asked(monkeypatch, ("Wi-Fi", "192.168.1.20")).text("room")


def test_with_no_network_there_is_nothing_to_open(monkeypatch):
    assert "on no network" in asked(monkeypatch).refusals


@pytest.mark.parametrize(
    ("variable", "value"), [("EPIHEED_PUBLIC_URL", "https://example.org"), ("DASH_REQUESTS_PATHNAME_PREFIX", "/epi/")]
)
def test_behind_a_proxy_nobody_is_local(monkeypatch, variable, value):
    assert client_role() is ClientRole.OWNER
    monkeypatch.setenv(variable, value)
    assert client_role() is ClientRole.ELSEWHERE
