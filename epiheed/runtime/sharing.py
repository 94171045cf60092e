"""The address to give to others, and who may be told it."""

import ipaddress
from enum import Enum, auto
from urllib.parse import urlsplit

from epiheed.runtime import network, room, settings
from epiheed.words.templates import Sentence, say
from model_core.errors import InputError

NO_NETWORK = Sentence("This computer is on no network. Connect it to the room's Wi-Fi, and try again.")
_ALONE = Sentence("This address opens on this computer only.")


class ClientRole(Enum):
    """Where a browser is, by what its connection shows. What it says of itself never counts."""

    ELSEWHERE = auto()
    LOCAL = auto()
    """It is connected from this computer, with no sign of a proxy."""
    OWNER = auto()
    """It has also fetched the key of the room's door."""


def door_for(role: ClientRole) -> room.Door | None:
    """The room's door, if there is one and this browser may know of it."""
    return None if role is ClientRole.ELSEWHERE else room.door()


def urls_for_others(base: str, role: ClientRole) -> list[str]:
    """The dashboard's addresses for other devices, given the one that a browser used. Says why if there is none."""
    if public := settings.public_url():
        return [public]
    if not network.is_own(_host(base)):
        return [base]
    if role is ClientRole.ELSEWHERE:
        raise InputError(_ALONE(), say("Ask whoever runs epiheed for the one that others use."))
    if door := room.door():
        if role is ClientRole.OWNER and (opening := door.opening()):
            return [network.url(opening.address, door.port)]
        raise InputError(_ALONE())
    if listening := network.listening():
        address, port = ipaddress.ip_address(listening[0]), listening[1]
        if address.is_unspecified:
            if urls := [network.url(one.address, port) for one in network.connected(address.version)]:
                return urls
            raise InputError(NO_NETWORK())
        if not address.is_loopback:
            return [network.url(*listening)]
    raise InputError(_ALONE(), say("To be able to open it to the room, start epiheed with “epiheed serve” alone."))


def _host(base: str) -> str:
    try:
        if host := urlsplit(base).hostname:
            return host
    except ValueError:
        pass
    raise InputError(say("The browser did not say at which address it reached the dashboard. Reload this page."))
