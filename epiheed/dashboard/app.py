"""Builds the Dash app."""

from pathlib import Path

from dash import Input, _dash_renderer

from epiheed.dashboard.pages.site import (
    callbacks,  # noqa: F401  (which registers them)
    faults,
    headers,
    intake,
    languages,
    mailboxes,
    routes,
    shell,
)
from epiheed.runtime import settings
from epiheed.runtime.cache import equip_core
from epiheed.words import language
from model_core.scenario import folder
from model_core.solver import warm_up

settings.check()
equip_core()
folder.add_from(settings.library_directory())
language.add_from(settings.library_directory())
_dash_renderer._set_react_version("19.2.4")  # as Mantine requires

app = shell.Site(
    "epiheed.dashboard",  # by which Dash names the pages' modules
    title="epiheed",
    update_title="",
    use_pages=True,
    pages_folder=str(Path(__file__).with_name("pages")),
    include_pages_meta=False,
    routing_callback_inputs={"question": Input(mailboxes.PAGE.question, "data")},
    assets_folder=str(Path(__file__).with_name("assets")),
    assets_path_ignore=["^js$"],  # main.mjs imports these
    meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
    on_error=faults.callback_failed,
    suppress_callback_exceptions=True,
    enable_mcp=False,
    shared_storage=None,
    compress=False,  # `headers` does it
    **routes.prefixes_for_dash(),
)
app.renderer = shell.RENDERER
app.layout = shell.layout  # for each visitor, in their language
server = app.server
intake.install(server)
languages.install(server)
routes.connect(server)
headers.install(app)
warm_up()
