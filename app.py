"""Builds the Dash app. `python app.py` and `gunicorn app:server` both serve it."""

from pathlib import Path

from dash import Dash, _dash_renderer

from epiheed.runtime import settings
from epiheed.runtime.lending import equip_core
from model_core.solver import warm_up
from pages import PAGES
from pages.site import headers, routes, shell

settings.check()
equip_core()
_dash_renderer._set_react_version("19.2.4")  # type: ignore[no-untyped-call]  # as Mantine requires

app = Dash(
    __name__,
    title="epiheed",
    update_title="",
    assets_folder=str(Path(__file__).with_name("assets")),
    url_base_pathname=settings.url_prefix(),
    index_string=shell.INDEX,
    meta_tags=shell.META,
    suppress_callback_exceptions=True,
    enable_mcp=False,
    shared_storage=None,
)
app.layout = shell.layout(PAGES.values())
routes.connect(app)
headers.install(app)
server = app.server
server.static_folder = None  # Flask would serve any folder called static beside this file
warm_up()

if __name__ == "__main__":
    import sys

    from epiheed.cli import main

    sys.argv.insert(1, "serve")
    main()
