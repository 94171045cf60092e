"""Opening the port."""

import errno
import socket
import sys

from epiheed.words.formatting import quoted
from model_core.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    """Opened here because gunicorn would retry for five seconds and then exit without advice."""
    if not 1 <= port <= 65535:
        raise InputError(f"The port is {port}; it must be between 1 and 65535.")
    advice = "Use 127.0.0.1 for this computer alone, or 0.0.0.0 for the whole network."
    try:
        found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        raise InputError(f"The host {quoted(host)} is neither an IP address nor a known name. {advice}") from None
    family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    try:
        if sys.platform != "linux" and address[0] in ("127.0.0.1", "0.0.0.0"):
            _refuse_if_served(port)
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        causes: dict[int | None, str] = {
            errno.EADDRINUSE: f"Port {port} is in use. Stop the program that holds it, or choose another with --port.",
            errno.EACCES: f"This user may not open port {port}. Choose another with --port, such as 8050.",
            errno.EADDRNOTAVAIL: f"The host {quoted(host)} is not an address of this computer. {advice}",
        }
        raise InputError(causes.get(error.errno, f"Cannot serve on {quoted(host)}, port {port}: {error}.")) from None


def _refuse_if_served(port: int) -> None:
    """Windows and macOS let one server take a port on 127.0.0.1 while another has it on every network."""
    with socket.socket() as probe:
        probe.settimeout(0.2)
        if probe.connect_ex(("127.0.0.1", port)) == 0:
            raise OSError(errno.EADDRINUSE, "in use")
