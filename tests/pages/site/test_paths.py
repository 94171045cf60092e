"""Dash's own settings for a proxy. One real server has them in tests/epiheed/server/test_server.py."""

import json
import subprocess
import sys

from tests.servers import ROOT

BASE, ROUTES, REQUESTS = "DASH_URL_BASE_PATHNAME", "DASH_ROUTES_PATHNAME_PREFIX", "DASH_REQUESTS_PATHNAME_PREFIX"

# The variables, the path in the browser, and the path that comes from the proxy.
CASES = [
    ({}, "/", "/"),
    ({REQUESTS: "/tools/epi/"}, "/tools/epi/", "/"),
    ({REQUESTS: "/user/a@b.org/proxy/8050"}, "/user/a@b.org/proxy/8050/", "/"),
    ({ROUTES: "/epi/"}, "/epi/", "/epi/"),
    ({BASE: "/epi/"}, "/epi/", "/epi/"),
    ({BASE: "", ROUTES: "", REQUESTS: ""}, "/", "/"),
    ({BASE: "/epi/", REQUESTS: "/tools/epi/"}, "/tools/epi/", "/epi/"),
    ({ROUTES: "/epi/", REQUESTS: "/"}, "/", "/epi/"),
    ({"EPIHEED_URL_PREFIX": "epi", BASE: "/other/"}, "/epi/", "/epi/"),
    ({"EPIHEED_URL_PREFIX": "epi", REQUESTS: "/tools/epi/"}, "/tools/epi/", "/epi/"),
]

# In a process of its own, since a second Dash app takes the first one's callbacks and paths.
PROGRAM = """
import json, os, re, sys
from unittest import mock
from dash import Dash, html
from epiheed.dashboard.pages.site import routes

for variables, in_the_browser, from_the_proxy in json.load(sys.stdin):
    with mock.patch.dict(os.environ, variables):
        app = Dash(__name__, **routes.prefixes_for_dash())
        app.server.wsgi_app = routes.also_without_a_proxy(app.server.wsgi_app)
    app.layout = html.Div()
    client = app.server.test_client()
    script = re.search('src="([^"]+)"', client.get(from_the_proxy).text)[1]
    types = [client.get(path).mimetype for path in (script, from_the_proxy + script.removeprefix(in_the_browser))]
    print(script.partition("_dash-component-suites")[0], all("javascript" in kind for kind in types))
"""


def test_the_page_finds_its_scripts_with_the_proxy_and_without():
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], input=json.dumps(CASES), cwd=ROOT, text=True)
    assert printed.splitlines() == [f"{in_the_browser} True" for _, in_the_browser, _ in CASES]
