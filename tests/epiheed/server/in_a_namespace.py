"""Run by test_room.py in a network namespace of its own, where the cards and addresses are real to the server."""

import socket
import subprocess
import sys

from tests.epiheed.server.rooms import Client, listens, owner_of
from tests.jobs import eventually
from tests.servers import running_server

WIFI, VPN = "192.0.2.7", "198.51.100.7"


def ip(*commands):
    for command in commands:
        subprocess.run(["ip", *command.split()], check=True)


assert [name for _, name in socket.if_nameindex() if name.startswith(("e", "w"))] == [], "Not in a new namespace."
ip("link set lo up", "link add wifi type veth peer name vpn", "link set wifi up", "link set vpn up")
ip(f"address add {VPN}/24 dev vpn", f"address add {WIFI}/24 dev wifi")

with running_server({"EPIHEED_WORKERS": "1"}) as server:
    owner = owner_of(port := server.port)
    assert not listens(WIFI, port)
    owner.look("room-offer")
    assert owner.received.index(f"Open on wifi ({WIFI})") < owner.received.index(f"Open on vpn ({VPN})")

    assert owner.look("room-open", WIFI)["link"].startswith(f"http://{WIFI}:{port}/")
    assert not listens(VPN, port)
    assert not listens(WIFI, owner.look()["keyPort"])
    pupil = Client(port, to=WIFI, source=WIFI, Cookie=owner.headers["Cookie"])
    assert pupil.look("room-open", VPN)["refusals"]
    assert VPN not in pupil.received

    ip(f"address delete {WIFI}/24 dev wifi")
    eventually(lambda: "Closed to the room" in server.log)
    ip(f"address add {WIFI}/24 dev wifi")  # another network, which happens to give the same address
    eventually(lambda: not listens(WIFI, port))
    assert owner.look()["link"].startswith("http://127.0.0.1")

everywhere = [sys.executable, "-m", "epiheed", "serve", "--host", "0.0.0.0", "--port", "{port}"]
with running_server({"EPIHEED_WORKERS": "1"}, command=everywhere) as server:
    assert Client(server.port).look()["link"].startswith(f"http://{WIFI}:{server.port}/")
    pupil = Client(server.port, to=WIFI, source=WIFI)
    pupil.look()
    assert WIFI not in pupil.received
    assert VPN not in pupil.received
