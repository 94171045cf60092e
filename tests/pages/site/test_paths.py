"""Dash's own settings for a proxy. One real server has them in tests/epiheed/server/test_server.py."""

import os
import re

import pytest
from dash import Dash, html

from pages.site import paths

BASE, ROUTES, REQUESTS = "DASH_URL_BASE_PATHNAME", "DASH_ROUTES_PATHNAME_PREFIX", "DASH_REQUESTS_PATHNAME_PREFIX"


@pytest.mark.parametrize(
    ("variables", "in_the_browser", "from_the_proxy"),
    [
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
    ],
)
def test_the_page_finds_its_scripts_with_the_proxy_and_without(monkeypatch, variables, in_the_browser, from_the_proxy):
    monkeypatch.setattr(os, "environ", os.environ | variables)
    app = Dash(__name__, **paths.for_dash())
    app.layout = html.Div()
    app.server.wsgi_app = paths.also_without_a_proxy(app.server.wsgi_app)
    client = app.server.test_client()
    script = re.search(r'src="([^"]+)"', client.get(from_the_proxy).text)[1]
    assert script.startswith(f"{in_the_browser}_dash-component-suites/")
    for path in (script, from_the_proxy + script.removeprefix(in_the_browser)):
        assert "javascript" in client.get(path).mimetype
