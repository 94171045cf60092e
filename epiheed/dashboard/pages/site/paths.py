"""Serving under a path, by epiheed's setting or by Dash's own, whether or not a proxy rewrites it."""

import os
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from epiheed.runtime import settings


def for_dash() -> dict[str, Any]:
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
