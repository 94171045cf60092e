"""Whether a request comes from the person at the computer that runs epiheed.

Anybody can send the headers of a local browser, and through a proxy on this computer anybody has its address. So what
matters takes a key, which is handed out as a cookie on a second port of 127.0.0.1. A cookie holds for every port.
"""

import secrets
from urllib.parse import urlsplit

from flask import Response, abort, has_request_context, request

from epiheed.runtime import network, room, settings
from epiheed.runtime.sharing import ClientRole, door_for

_FROM_A_PROXY = ("Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP")


def client_role() -> ClientRole:
    if not (has_request_context() and _is_local()):
        return ClientRole.ELSEWHERE
    door = room.door()
    if door and secrets.compare_digest(request.cookies.get(_cookie(door), "").encode(), door.key.encode()):
        return ClientRole.OWNER
    return ClientRole.LOCAL


def hand_over_key() -> Response:
    """Another site may make a browser ask for it, but can neither read it nor have it sent."""
    door = door_for(client_role())
    if not (door and request.environ["SERVER_PORT"] == str(door.key_port)):  # the socket's, not the Host header's
        abort(404)
    response = Response(status=204, headers={"Cache-Control": "no-store"})
    response.set_cookie(_cookie(door), door.key, httponly=True, samesite="Strict")
    return response


def _is_local() -> bool:
    """The host counts because another site can make its own name lead to 127.0.0.1."""
    try:
        host = urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return False
    proxied = settings.behind_a_proxy() or any(name in request.headers for name in _FROM_A_PROXY)
    return request.remote_addr in ("127.0.0.1", "::1") and network.is_own(host) and not proxied


def _cookie(door: room.Door) -> str:
    return f"epiheed-{door.port}"
