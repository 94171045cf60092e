"""Takes in a request's body, and only then gives it a turn. So one that stalls on its way holds up nobody else.

gunicorn hands over a request as soon as its headers have come. waitress first collects the body itself, and
`server/waitress_channel.py` holds it to the same limits.
"""

import socket
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import BytesIO
from typing import NoReturn

from flask import Flask, abort, g, jsonify, make_response, request
from werkzeug.exceptions import ClientDisconnected

from epiheed.dashboard.pages.site import languages
from epiheed.dashboard.pages.site.turns import Turns
from epiheed.runtime import settings
from epiheed.words import language
from epiheed.words.templates import Sentence
from model_core import limits

UPLOAD = "upload"
"""The endpoint that takes a data file, after a line that describes it."""
LARGEST_HEAD = 2**16
_DROPPED = "Epiheed-Dropped"
"""A header that marks a request whose body waitress had no room for."""

_BUSY = Sentence("The server is busy reading other files. Try again in a minute.")
_STALLED = Sentence("The connection was too slow, or was lost, before all of that had been sent. Try again.")
_PIECE, _PATIENCE = 2**16, 60

_uploads = threading.Semaphore(limits.UPLOADS)
_reading = threading.Lock()  # a large file takes several times its size in memory, so a worker reads one at a time
_bytes_held: dict[int, int] = {}
"""Of the request that each thread is serving."""


def install(server: Flask) -> None:
    """Before anything else that reads a request's body."""
    turns = Turns(settings.requests_at_once())

    @server.before_request
    def begin() -> None:
        g.held = ExitStack()
        if request.endpoint == UPLOAD:
            g.held.enter_context(_upload())
        else:
            g.held.enter_context(_body())
            g.held.enter_context(turns.turn())

    @server.teardown_request
    def end(_: BaseException | None) -> None:
        g.pop("held", ExitStack()).close()


@contextmanager
def _upload() -> Iterator[None]:
    request.max_content_length = limits.DATA_FILE_BYTES + LARGEST_HEAD
    with ExitStack() as held:
        if not _uploads.acquire(blocking=False):
            _stop_listening(request.environ.get("gunicorn.socket"))
            _refuse(_BUSY, 429)
        held.callback(_uploads.release)
        held.enter_context(_body())
        if not _reading.acquire(timeout=_PATIENCE):
            _refuse(_BUSY, 429)
        held.callback(_reading.release)
        yield


@contextmanager
def _body() -> Iterator[None]:
    """Within it, the request's stream is in memory."""
    try:
        if request.content_length or "Transfer-Encoding" in request.headers:
            request.stream = _received()
        yield
    finally:
        _bytes_held.pop(threading.get_ident(), None)


def _received() -> BytesIO:
    """What there is no room for is still read to its end, as a browser would not hear a refusal before that."""
    if _DROPPED in request.headers:
        _refuse(_BUSY, 429)
    body, has_room = BytesIO(), True
    connection, length = request.environ.get("gunicorn.socket"), request.content_length
    try:
        with _time_limit(connection, length):
            while piece := request.stream.read(_PIECE):
                has_room = has_room and sum(_bytes_held.copy().values()) + len(piece) <= limits.BYTES_ARRIVING
                if has_room:
                    body.write(piece)
                else:
                    body = BytesIO()
                _bytes_held[threading.get_ident()] = body.tell()
        if has_room and body.tell() < (length or 0):
            raise ClientDisconnected
    except ClientDisconnected:
        _stop_listening(connection)
        _refuse(_STALLED, 408)
    if not has_room:
        _refuse(_BUSY, 429)
    return BytesIO(body.getvalue())


@contextmanager
def _time_limit(connection: socket.socket | None, size: int | None) -> Iterator[None]:
    """On any silence, and for an upload also on the whole."""
    with ExitStack() as limited:
        if connection:
            limited.callback(connection.settimeout, connection.gettimeout())
            connection.settimeout(limits.SILENCE_SECONDS)
        if connection and request.endpoint == UPLOAD:
            timer = threading.Timer(limits.seconds_to_send(size), _stop_listening, [connection])
            timer.daemon = True
            timer.start()
            limited.callback(timer.cancel)
        yield


def _stop_listening(connection: socket.socket | None) -> None:
    """Ends any wait for the rest of the body, gunicorn's own too. An answer can still be sent."""
    if connection:
        with suppress(OSError):  # the other end has gone
            connection.shutdown(socket.SHUT_RD)


def _refuse(reason: Sentence, status: int) -> NoReturn:
    with language.speaking(languages.of_the_browser()):
        abort(make_response(jsonify(error=reason()), status))
