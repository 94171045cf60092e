"""Joins the pages to Dash and its Flask server."""

import io
import threading
import traceback

from dash import ALL, ClientsideFunction, Dash, Input
from dash.exceptions import DependencyException
from flask import Flask, Response, abort, current_app, jsonify, request, send_file
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from components.elements import Window
from epiheed.runtime import data_folder, jobs, settings
from model_core import limits
from model_core.errors import InputError
from pages.fit.loaded import Source
from pages.site import downloads, screen, wire

_LARGEST_REQUEST = 16 * 2**20
_reading = threading.Lock()  # a large file takes several times its size in memory, so a worker reads one at a time
_LARGEST_HEAD = 2**16
_NOT_UNDERSTOOD = "The server did not understand this page. Reload it."


def connect(app: Dash) -> None:
    # The one Dash callback, in the browser: every control reports to assets/js/session.js.
    app.clientside_callback(  # type: ignore[no-untyped-call]
        ClientsideFunction("epiheed", "controlsChanged"),
        Input({"edit": ALL, "as": ALL}, "value"),
        Input({"flip": ALL}, "checked"),
        Input({"pick": ALL}, "clickData"),
        Input("main", "id"),
    )
    server: Flask = app.server
    prefix = settings.url_prefix()
    server.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    server.add_url_rule(f"{prefix}_screen", view_func=_screen, methods=["POST"])
    server.add_url_rule(f"{prefix}_download/<name>", view_func=_download, methods=["POST"])
    server.add_url_rule(f"{prefix}_read", view_func=_read, methods=["POST"])
    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, view_func=_health)
    server.view_functions["static"] = lambda filename: abort(404)  # Flask's own folder of files, which is not used
    server.before_request(_refuse_callbacks)
    server.register_error_handler(DependencyException, lambda _: ("There is no such file.", 404))
    server.register_error_handler(Exception, _failed)
    server.register_error_handler(InputError, lambda error: (jsonify(error=str(error)), 400))
    server.register_error_handler(413, _too_large)


def _failed(error: Exception) -> HTTPException | tuple[Response, int]:
    """The log gets the place and the kind of a fault but not its message, which may quote a user's data."""
    if isinstance(error, HTTPException):
        return error
    if current_app.testing:
        raise error
    while error.__cause__ and isinstance(error.__cause__, Exception):
        error = error.__cause__
    place = "".join(traceback.format_tb(error.__traceback__))
    current_app.logger.error("%s in %s:\n%s", type(error).__name__, request.url_rule, place)
    return jsonify(error="epiheed failed on this. The server's log says where."), 500


def _too_large(_: Exception) -> tuple[Response, int]:
    most = (request.max_content_length or 0) // 2**20
    return jsonify(error=f"That is too large to send to the server; the limit is {most} MiB."), 413


def _refuse_callbacks() -> None:
    """Dash serves this route whether or not there are callbacks on the server. There are none."""
    if request.path.endswith("/_dash-update-component"):
        abort(404)


def _request() -> screen.Request:
    try:
        return screen.Request.model_validate_json(request.get_data())
    except ValidationError:
        raise InputError(_NOT_UNDERSTOOD) from None


def _screen() -> Response:
    asked = _request()
    return Response(
        wire.encode(screen.respond(asked), Window(asked.open, asked.unseen), asked.kept), mimetype="application/json"
    )


def _download(name: str) -> Response:
    file = downloads.download(screen.respond(_request()), name)
    return send_file(io.BytesIO(file.content), as_attachment=True, download_name=downloads.file_name(file))


def _read() -> Response:
    """The body is a line of JSON and then the file, which stays in memory and goes with the request."""
    if not _reading.acquire(timeout=60):
        raise InputError("The server is busy reading other files. Try again in a minute.")
    try:
        return _read_alone()
    finally:
        _reading.release()


def _read_alone() -> Response:
    request.max_content_length = limits.DATA_FILE_BYTES + _LARGEST_HEAD
    head, _, content = request.get_data(cache=False).partition(b"\n")
    try:
        source = Source.model_validate_json(head[:_LARGEST_HEAD])
    except ValidationError:
        raise InputError(_NOT_UNDERSTOOD) from None
    from model_core.data.reader import read

    source.reading = read(data_folder.content(source.name) if source.folder else content, source.given)
    return Response(source.model_dump_json(), mimetype="application/json")


def _health() -> Response:
    """The pages work without the store, so its loss is reported but is no reason to restart the server."""
    return jsonify(status="ok", jobs="ok" if jobs.available() else "unavailable")
