"""Runs the dashboard on a production server: gunicorn, or waitress where there is none, as on Windows.

The servers and the app are imported on use, so that a wrong host or port is reported at once.
"""

import errno
import gc
import ipaddress
import signal
import socket
import sys
from contextlib import suppress
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any
from wsgiref.types import WSGIApplication

from epiheed.runtime import network, settings
from model_core.errors import InputError, quoted

_APP_FILE = Path(__file__).resolve().parents[2] / "app.py"
_THREADS_PER_WORKER = 4


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    """Serves the dashboard until the process is stopped."""
    settings.check()
    with suppress(KeyboardInterrupt), _listen(host, port) as listener:
        address = listener.getsockname()[:2]
        network.record_listening(*address)
        application = _application()
        print(greeting(*address), file=sys.stderr, flush=True)
        run = _run_gunicorn if sys.platform != "win32" and find_spec("gunicorn") else _run_waitress
        run(application, listener)


def gunicorn_settings() -> dict[str, Any]:
    """For `epiheed serve` and, through gunicorn.conf.py, for `gunicorn app:server`."""
    settings.check()
    return {
        "preload_app": True,  # the kernels are compiled once, and the workers inherit them
        "worker_class": "gthread",
        "workers": settings.web_workers(),
        "threads": _THREADS_PER_WORKER,
        "limit_request_line": 8190,  # gunicorn's highest; a link may have 8,000 characters
        "limit_request_field_size": 16384,  # the link comes again in the Referer header
        "graceful_timeout": 5,  # within the 10 seconds that a container is given to stop
        "control_socket_disable": True,
    }


def greeting(address: str, port: int) -> str:
    """Tells where to find a server that listens on this IP address."""
    listening = ipaddress.ip_address(address)
    if listening.is_unspecified:
        own = "127.0.0.1" if listening.version == 4 else "::1"
        others = [network.url(host, port) for host in network.own_addresses(listening.version)]
    else:
        own, others = address, []
    lines = [f"epiheed is at {network.url(own, port)}"]
    if public := settings.public_url():
        lines.append(f"Others open {public}")
    elif others:
        lines.append(f"Others on your network open {' or '.join(others)}")
    elif listening.is_unspecified:
        lines.append("This computer is on no network, so others cannot open it yet.")
    return "\n".join([*lines, "Press Ctrl-C to stop."])


def _listen(host: str, port: int) -> socket.socket:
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
        return socket.create_server(address, family=family, backlog=2048)
    except OSError as error:
        causes: dict[int | None, str] = {
            errno.EADDRINUSE: f"Port {port} is in use. Stop the program that holds it, or choose another with --port.",
            errno.EACCES: f"This user may not open port {port}. Choose another with --port, such as 8050.",
            errno.EADDRNOTAVAIL: f"The host {quoted(host)} is not an address of this computer. {advice}",
        }
        raise InputError(causes.get(error.errno, f"Cannot serve on {quoted(host)}, port {port}: {error}.")) from None


def _application() -> WSGIApplication:
    """The app is loaded by its path, since `app`, `pages` and `components` are names that users' own files have too."""
    for name in ("__main__", "app"):  # a second load would register every callback twice
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and Path(file).resolve() == _APP_FILE:
            module = sys.modules[name]
            break
    else:
        spec = spec_from_file_location("epiheed_app" if "app" in sys.modules else "app", _APP_FILE)
        assert spec is not None
        assert spec.loader is not None
        module = sys.modules[spec.name] = module_from_spec(spec)
        sys.path.insert(0, str(_APP_FILE.parent))
        gc.disable()  # loading makes many objects and no garbage
        try:
            spec.loader.exec_module(module)
        finally:
            gc.freeze()  # so no request is held up while they are searched, and workers go on sharing their memory
            gc.set_threshold(20_000)  # a request makes thousands of short-lived objects, and hardly any cycles
            gc.enable()
            sys.path.remove(str(_APP_FILE.parent))
    server: WSGIApplication = module.server
    return server


def _run_gunicorn(application: WSGIApplication, listener: socket.socket) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.arbiter import Arbiter

    # Detached because gunicorn closes the descriptor that it is given.
    options = gunicorn_settings() | {"bind": f"fd://{listener.detach()}", "loglevel": "warning"}

    class Dashboard(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> WSGIApplication:
            return application

    # gunicorn takes a hang-up as an order to reload, and so would hold the port after its terminal is closed.
    # Under nohup, which ignores the signal, it is meant to carry on.
    outlives_terminal = sys.platform != "win32" and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN

    class Master(Arbiter):  # type: ignore[misc]
        def handle_hup(self) -> None:
            if not outlives_terminal:
                self.handle_int()

        def handle_int(self) -> None:
            self.log.error_log.setLevel("ERROR")  # a worker that is stopped while it starts is no cause for a warning
            super().handle_int()

    Master(Dashboard()).run()


def _run_waitress(application: WSGIApplication, listener: socket.socket) -> None:
    from waitress import create_server

    create_server(application, sockets=[listener], threads=settings.web_workers() * _THREADS_PER_WORKER).run()
