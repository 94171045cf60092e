"""Holds waitress to the limits of `pages/site/intake.py`. It collects whole bodies, and has no setting for them."""

import time

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel

from model_core import limits

_DROPPED = "EPIHEED_DROPPED"
"""As waitress spells the header that `intake.py` refuses a request for."""


class LimitedChannel(HTTPChannel):  # type: ignore[misc]
    """One connection. Its `request` is the one that is arriving, and its `requests` are whole."""

    def received(self, data: bytes) -> None:
        super().received(data)
        if not (arriving := self.request) or arriving.body_rcv is None:
            return
        arriving.body_began = getattr(arriving, "body_began", time.monotonic())
        if time.monotonic() - arriving.body_began > limits.seconds_to_send(arriving.content_length):
            self.will_close = True
        if _DROPPED in arriving.headers or self._bytes_held() > limits.BYTES_ARRIVING:
            arriving.headers[_DROPPED] = "1"
            arriving.body_rcv.buf = OverflowableBuffer(self.adj.inbuf_overflow)

    def _bytes_held(self) -> int:
        channels = list(self.server.active_channels.values())
        requests = [request for channel in channels for request in (channel.request, *channel.requests) if request]
        return sum(request.body_bytes_received for request in requests if _DROPPED not in request.headers)
