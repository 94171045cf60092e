"""The Flask server under Dash: the path that it serves under, its health check, and how it refuses a request."""

import os
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash.exceptions import DependencyException
from flask import Flask, Response, abort, current_app, jsonify, request
from werkzeug.exceptions import HTTPException

from epiheed.dashboard.pages.site import faults, roles
from epiheed.dashboard.pages.site.visit import NOT_UNDERSTOOD
from epiheed.runtime import jobs, settings
from epiheed.words.templates import say
from model_core.errors import InputError

_LARGEST_REQUEST = 16 * 2**20


def connect(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    for path in {"/healthz", f"{settings.routes_prefix()}healthz"}:
        server.add_url_rule(path, view_func=_health)
    server.add_url_rule("/_key", view_func=roles.hand_over_key)
    server.wsgi_app = also_without_a_proxy(server.wsgi_app)  # type: ignore[method-assign, assignment]
    server.static_folder = None  # Flask would serve any folder called static beside the app
    server.view_functions["static"] = lambda filename: abort(404)
    server.register_error_handler(DependencyException, lambda _: (say("There is no such file."), 404))
    server.register_error_handler(Exception, _failed)
    server.register_error_handler(InputError, lambda error: (jsonify(error=str(error)), 400))
    server.register_error_handler(413, _too_large)


def prefixes_for_dash() -> dict[str, Any]:
    """Dash's two prefixes. It refuses them while its variable for both is set, so that one's value is moved."""
    if "DASH_URL_BASE_PATHNAME" in os.environ:
        os.environ["EPIHEED_URL_PREFIX"] = settings.routes_prefix()
        del os.environ["DASH_URL_BASE_PATHNAME"]
    return {"routes_pathname_prefix": settings.routes_prefix(), "requests_pathname_prefix": settings.url_prefix()}


def also_without_a_proxy(application: WSGIApplication) -> WSGIApplication:
    """Rewrites a path as the proxy would have. Opened directly, the page could otherwise not find its scripts."""
    asked, answered = settings.url_prefix(), settings.routes_prefix()

    def rewriting(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        is_rewritten = path.startswith(answered) and len(answered) > len(asked)
        if path.startswith(asked) and not is_rewritten:
            environ["PATH_INFO"] = answered + path.removeprefix(asked)
        return application(environ, start_response)

    return application if asked == answered else rewriting


def _failed(error: Exception) -> HTTPException | tuple[Response, int]:
    if isinstance(error, HTTPException):
        return error
    faults.log(error)
    own = current_app.view_functions[request.endpoint or ""].__module__.startswith("epiheed.")
    # A callback's own faults never get this far, so what fails in one of Dash's routes is a malformed request.
    return (jsonify(error=faults.FAILED()), 500) if own else (jsonify(error=NOT_UNDERSTOOD()), 400)


def _too_large(_: Exception) -> tuple[Response, int]:
    most = (request.max_content_length or 0) // 2**20
    return jsonify(error=say("That is too large to send to the server; the limit is {most} MiB.", most=most)), 413


def _health() -> Response:
    """The pages work without the store, so its loss is reported but is no reason to restart the server."""
    return jsonify(status="ok", jobs="ok" if jobs.available() else "unavailable")
