"""This computer's networks, and where the server listens. Nothing here sends or looks up anything."""

import ipaddress
import os
import re
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

import psutil

from epiheed.runtime import settings

_LISTENING = "EPIHEED_LISTENING"
_VIRTUAL = re.compile(
    r"^(docker|br-|bridge|virbr|veth|vmnet|vboxnet|u?tun|tap|wg|ppp|zt)|virtual|vmware|vpn|tailscale", re.IGNORECASE
)


@dataclass(frozen=True)
class Network:
    name: str
    """The system's name for the connection, such as Wi-Fi or en0."""
    address: str
    """This computer's, on it."""

    @property
    def seems_virtual(self) -> bool:
        """By its name, it belongs to a VPN or a virtual machine, and so is hardly the room's."""
        return bool(_VIRTUAL.search(self.name))

    @property
    def is_wireless(self) -> bool:
        return bool(re.search(r"wi-?fi|wlan|wireless|^wl", self.name, re.IGNORECASE))

    @property
    def is_public(self) -> bool:
        return ipaddress.ip_address(self.address).is_global


def connected(version: int = 4) -> list[Network]:
    """Those with an IPv4 or an IPv6 address, the likeliest to be the room's first."""
    family = socket.AF_INET if version == 4 else socket.AF_INET6
    working = {name for name, state in psutil.net_if_stats().items() if state.isup}
    networks = [
        Network(name, entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in working and entry.family == family and _reaches_others(entry.address)
    ]
    return sorted(networks, key=lambda network: (network.seems_virtual, not network.is_wireless))


def _reaches_others(text: str) -> bool:
    address = ipaddress.ip_address(text)
    return not (address.is_loopback or address.is_link_local)


def record_listening(address: str, port: int) -> None:
    """Kept in the environment, which the server's workers inherit."""
    os.environ[_LISTENING] = url(address, port)


def listening() -> tuple[str, int] | None:
    """The IP address and port, if `epiheed serve` opened them."""
    recorded = urlsplit(os.environ.get(_LISTENING, ""))
    return (recorded.hostname, recorded.port) if recorded.hostname and recorded.port else None


def url(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{settings.url_prefix()}"


def is_own(host: str) -> bool:
    """Whether every device takes this host to mean itself."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
