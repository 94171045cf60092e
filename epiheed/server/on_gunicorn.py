"""Serving with gunicorn: several forked workers. Only its documented settings and hooks are used."""

import ctypes
import os
import signal
import socket
from collections.abc import Sequence
from typing import Any
from wsgiref.types import WSGIApplication

from epiheed.runtime import settings
from model_core import limits

_M_ARENA_MAX = -8
_MEMORY = "/dev/shm"
_SLOW_CLIENTS = 8
"""Threads to wait for others, such as a phone that has lost the network in mid-request."""


def gunicorn_settings() -> dict[str, Any]:
    """For `epiheed serve` and, through gunicorn.conf.py, for `gunicorn app:server`."""
    settings.check()
    return {
        "preload_app": True,  # the kernels are compiled once, and the workers inherit them
        "worker_class": "gthread",
        "workers": settings.web_workers(),
        "threads": settings.requests_at_once() + limits.UPLOADS + _SLOW_CLIENTS,  # see pages/site/intake.py
        "limit_request_line": 8190,  # gunicorn's highest; a link may have 8,000 characters
        "limit_request_field_size": 16384,  # the link comes again in the Referer header
        "graceful_timeout": 5,  # within the 10 seconds that a container is given to stop
        "control_socket_disable": True,
        "post_fork": _share_heaps,
        "worker_tmp_dir": _MEMORY if os.access(_MEMORY, os.W_OK) else None,  # a worker touches a file at every request
    }


def _share_heaps(_master: object, _worker: object) -> None:
    """glibc gives each thread a heap, which stays as large as it has been. Only a few threads work at any one time."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, settings.requests_at_once())


def run(application: WSGIApplication, listeners: Sequence[socket.socket]) -> None:
    from gunicorn.app.base import BaseApplication

    # Detached because gunicorn closes the descriptors that it is given.
    addresses = [f"fd://{listener.detach()}" for listener in listeners]
    chosen = gunicorn_settings() | _quiet_stopping() | {"bind": addresses, "loglevel": "warning"}

    class Dashboard(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in chosen.items():
                self.cfg.set(name, value)

        def load(self) -> WSGIApplication:
            return application

    Dashboard().run()


def _quiet_stopping() -> dict[str, Any]:
    """Hooks by which Ctrl-C, or closing the terminal, stops the server at once and without a warning."""
    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    stops = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}

    def hold() -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, stops)

    def release() -> None:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)

    def when_ready(_master: object) -> None:
        # gunicorn takes a hang-up as an order to reload, and so would hold the port after its terminal is closed.
        signal.signal(signal.SIGHUP, signal.SIG_IGN if under_nohup else lambda *_: signal.raise_signal(signal.SIGINT))
        # A signal that reached a worker before its own handlers were in place would be lost.
        os.register_at_fork(before=hold, after_in_parent=release)

    def post_worker_init(_worker: object) -> None:
        for from_the_terminal in (signal.SIGHUP, signal.SIGINT):  # the master gets them too, and stops its workers
            signal.signal(from_the_terminal, signal.SIG_IGN)
        release()

    return {"when_ready": when_ready, "post_worker_init": post_worker_init}
