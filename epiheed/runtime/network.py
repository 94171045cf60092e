"""Where other people's devices reach this server. Nothing here sends or looks up anything."""

import ipaddress
import os
import socket
from urllib.parse import urlsplit

from epiheed.runtime import settings
from model_core.errors import InputError

_LISTENING = "EPIHEED_LISTENING"


def record_listening(address: str, port: int) -> None:
    """Kept in the environment, which the server's workers inherit."""
    os.environ[_LISTENING] = url(address, port)


def url(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{settings.url_prefix()}"


def own_addresses(version: int) -> list[str]:
    """This computer's IPv4 or IPv6 addresses on the networks that it is connected to."""
    import psutil

    family = socket.AF_INET if version == 4 else socket.AF_INET6
    working = {name for name, state in psutil.net_if_stats().items() if state.isup}
    addresses = [
        ipaddress.ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in working and entry.family == family
    ]
    return [str(address) for address in addresses if not (address.is_loopback or address.is_link_local)]


def urls_for_others(base: str) -> list[str]:
    """The dashboard's addresses for other devices, given the one that a browser used. Says why if there is none."""
    if public := settings.public_url():
        return [public]
    if not _is_own(_host(base)):
        return [base]
    listening = urlsplit(os.environ.get(_LISTENING, ""))
    if listening.hostname and listening.port:
        address = ipaddress.ip_address(listening.hostname)
        if address.is_unspecified:
            if urls := [url(host, listening.port) for host in own_addresses(address.version)]:
                return urls
            raise InputError("This computer is on no network. Connect it to the room's Wi-Fi, then reload this page.")
        if not address.is_loopback:
            return [listening.geturl()]
    raise InputError(
        "This address opens on this computer only. To serve a room, join the same network as the phones, stop epiheed, "
        "and start it again with “--host 0.0.0.0” at the end of the command."
    )


def _host(base: str) -> str:
    try:
        if host := urlsplit(base).hostname:
            return host
    except ValueError:
        pass
    raise InputError("The browser did not say at which address it reached the dashboard. Reload this page.")


def _is_own(host: str) -> bool:
    """Whether every device takes this host to mean itself."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
