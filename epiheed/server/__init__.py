"""Runs the dashboard on a production server: gunicorn on Linux, and waitress on Windows and macOS.

The servers and the app are imported on use, so that a wrong host or port is reported at once.
"""

import gc
import ipaddress
import socket
import sys
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from wsgiref.types import WSGIApplication

from epiheed.runtime import network, room, settings
from epiheed.server import on_gunicorn, on_waitress
from epiheed.server.listening import listen
from epiheed.server.on_gunicorn import gunicorn_settings

__all__ = ["greeting", "gunicorn_settings", "load", "run", "serve"]


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    """Serves the dashboard until the process is stopped."""
    settings.check()
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        listeners = [stack.enter_context(listen(host, port))]
        address = listeners[0].getsockname()[0]
        network.record_listening(address, port)
        if address == "127.0.0.1" and not settings.behind_a_proxy():
            listeners.append(stack.enter_context(socket.create_server((address, 0))))
            stack.enter_context(room.provided(port, key_port=listeners[1].getsockname()[1]))
        application = load()
        print(greeting(address, port), file=sys.stderr, flush=True)
        run(application, listeners)


def load() -> WSGIApplication:
    gc.disable()  # loading makes many objects and no garbage
    try:
        from epiheed.dashboard.app import server
    finally:
        gc.freeze()  # so no request is held up while they are searched, and workers go on sharing their memory
        gc.set_threshold(20_000)  # a request makes thousands of short-lived objects, and hardly any cycles
        gc.enable()
    application: WSGIApplication = server
    return application


def run(application: WSGIApplication, listeners: Sequence[socket.socket]) -> None:
    server = on_gunicorn if settings.web_server() == "gunicorn" else on_waitress
    server.run(application, listeners)


def greeting(address: str, port: int) -> str:
    """Tells where to find a server that listens on this IP address."""
    listening = ipaddress.ip_address(address)
    if listening.is_unspecified:
        own = "127.0.0.1" if listening.version == 4 else "::1"
        others = [network.url(one.address, port) for one in network.connected(listening.version)]
    else:
        own, others = address, []
    lines = [f"epiheed is at {network.url(own, port)}"]
    if public := settings.public_url():
        lines.append(f"Others open {public}")
    elif others:
        lines.append(f"Others on your network open {' or '.join(others)}")
    elif listening.is_unspecified:
        lines.append("This computer is on no network, so others cannot open it yet.")
    elif room.door():
        lines.append("Only this computer can open it. To let others in, press Copy link there, then Open to the room.")
    return "\n".join([*lines, "Press Ctrl-C to stop."])
