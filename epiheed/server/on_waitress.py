"""Serving with waitress: the threads of one process. Its defaults suit neither a class nor private data."""

import logging
import socket
import sys
from collections.abc import Sequence
from typing import Any
from wsgiref.types import WSGIApplication

from epiheed.runtime import settings
from model_core import limits

_CONNECTIONS = 500
"""A browser holds up to six. Python on Windows fails if it has to watch more than 512 sockets."""
_FILES = 1024
"""Those connections, and the cache's files. macOS starts a program with room for 256."""


def run(application: WSGIApplication, listeners: Sequence[socket.socket]) -> None:
    from waitress import create_server

    from epiheed.server.waitress_channel import LimitedChannel

    _allow_enough_files()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it would warn of every request that waits its turn
    watched: dict[int, Any] = {}
    server = create_server(
        application,
        map=watched,
        sockets=list(listeners),
        threads=settings.requests_at_once() + limits.UPLOADS,  # so that uploads can wait their turn
        connection_limit=_CONNECTIONS,
        channel_timeout=limits.SILENCE_SECONDS,  # idle and stalled connections make way for others
        cleanup_interval=5,
        # Past these sizes it would write an upload, or an answer that holds its data, to a temporary file.
        inbuf_overflow=sys.maxsize,
        outbuf_overflow=sys.maxsize,
        max_request_body_size=limits.DATA_FILE_BYTES + 2**20,
        clear_untrusted_proxy_headers=False,  # the app believes none, but takes them as the sign of a proxy
        recv_bytes=2**18,  # every read costs a pass over all the connections
    )
    for listener in listeners:
        watched[listener.fileno()].channel_class = LimitedChannel
    server.run()


def _allow_enough_files() -> None:
    if sys.platform != "win32":
        import resource

        now, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < now < _FILES:  # below 0 is no limit
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(_FILES, most) if most > 0 else _FILES, most))
