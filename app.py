"""Builds the Dash app. `python app.py` and `gunicorn app:server` both serve it."""

import mimetypes
from pathlib import Path

from dash import Dash, Input, _dash_renderer

from epiheed.runtime import settings
from epiheed.runtime.lending import equip_core
from model_core.solver import warm_up
from pages.site import callbacks, channels, faults, headers, routes, shell  # noqa: F401  (callbacks register themselves)

settings.check()
equip_core()
_dash_renderer._set_react_version("19.2.4")  # as Mantine requires
mimetypes.add_type("text/javascript", ".mjs")  # whatever the system says, or a browser would refuse the modules

app = Dash(
    __name__,
    title="epiheed",
    update_title="",
    use_pages=True,
    pages_folder=str(Path(__file__).with_name("pages")),
    include_pages_meta=False,
    routing_callback_inputs={"question": Input(channels.PAGE.question, "data")},
    assets_folder=str(Path(__file__).with_name("assets")),
    assets_path_ignore=["^js$"],  # main.mjs imports these
    url_base_pathname=settings.url_prefix(),
    index_string=shell.INDEX,
    meta_tags=shell.META,
    on_error=faults.callback_failed,
    suppress_callback_exceptions=True,
    enable_mcp=False,
    shared_storage=None,
)
app.renderer = shell.RENDERER
app.layout = shell.layout()
server = app.server
routes.connect(server)
headers.install(app)
warm_up()

if __name__ == "__main__":
    import sys

    from epiheed.cli import main

    sys.argv.insert(1, "serve")
    main()
