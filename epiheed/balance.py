"""Keeps gunicorn's workers evenly loaded.

A browser stays with whichever worker took its connection, so one worker can fall behind while another has time to
spare. A worker whose threads are all busy therefore closes a connection now and then, after its answer. The
browser's next request opens a new one, which an idler worker is quicker to accept.
"""

from itertools import cycle
from typing import Any

_under_way: set[int] = set()
_closing = cycle([False] * 5 + [True])  # closing them all would add to the load when every worker is busy


def pre_request(worker: Any, request: Any) -> None:
    _under_way.add(id(request))
    if len(_under_way) >= worker.cfg.threads and next(_closing):
        request.force_close()


def post_request(_worker: object, request: object) -> None:
    _under_way.discard(id(request))
