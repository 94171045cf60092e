"""What every response carries: the security policy, how long to keep it, and compression."""

import gzip
import mimetypes
from functools import lru_cache

from dash import Dash
from flask import Response, request

from epiheed.dashboard.pages.site.roles import client_role
from epiheed.runtime import settings
from epiheed.runtime.sharing import door_for

_TEXT = ("text/", "application/json", "application/javascript")
_NOTHING_RUNS = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
"""The policy of an answer that is only data."""
_A_YEAR = "public, max-age=31536000, immutable"
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".ico": "image/vnd.microsoft.icon"}


def install(app: Dash) -> None:
    # Python takes these from the Windows registry, where they may be wrong, and a browser then refuses the files.
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    policy = {
        "default-src": "'none'",
        "style-src": "'self' 'unsafe-inline'",  # Plotly and Mantine write styles as they draw
        "img-src": "'self' data: blob:",
        "connect-src": "'self'",
        "frame-src": "'self'",
        "base-uri": "'none'",
        "form-action": "'none'",
        "frame-ancestors": " ".join(["'self'", *settings.embed_origins()]),
    }
    headers = {
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",  # an address holds a scenario
        "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
        **({} if settings.embed_origins() else {"X-Frame-Options": "SAMEORIGIN"}),
    }

    def for_a_page() -> str:
        # Dash Pages adds an inline script at the first request, so the hashes cannot be taken before it.
        whole = policy | {"script-src": " ".join(["'self'", *app.csp_hashes()])}
        if door := door_for(client_role()):
            whole["connect-src"] += f" http://127.0.0.1:{door.key_port} http://localhost:{door.key_port}"
        return "; ".join(f"{name} {sources}" for name, sources in whole.items())

    def finish(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _NOTHING_RUNS if request.method == "POST" else for_a_page()
        response.headers.update(headers)
        if request.method == "POST":
            response.headers["Cache-Control"] = "no-store"
        elif "/assets/" in request.path and "m" in request.args:  # Dash adds the file's time to its address
            response.headers["Cache-Control"] = _A_YEAR
        response.vary.update(["Accept-Encoding"] if _is_for_a_file() else ["Accept-Language", "Accept-Encoding"])
        return _compressed(response)

    app.server.after_request(finish)


def _is_for_a_file() -> bool:
    """Which is the same for everyone."""
    return "/_dash-component-suites/" in request.path or "/assets/" in request.path


def _compressed(response: Response) -> Response:
    wanted = request.accept_encodings["gzip"] and (response.mimetype or "").startswith(_TEXT)
    if response.status_code != 200 or not wanted or "Content-Disposition" in response.headers:
        return response
    response.direct_passthrough = False
    content = response.get_data()
    response.set_data(_file_compressed(content) if _is_for_a_file() else gzip.compress(content, 1))
    response.content_encoding = "gzip"
    return response


@lru_cache(maxsize=64)
def _file_compressed(content: bytes) -> bytes:
    """Once for all users: Plotly's script takes longer to compress than a hundred pages take to draw."""
    return gzip.compress(content, 6)
