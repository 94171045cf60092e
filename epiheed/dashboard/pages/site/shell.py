"""The frame around every page."""

from typing import Any

import dash
import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from epiheed.dashboard.components import kept_reports, staleness
from epiheed.dashboard.components.charts.base import FONT
from epiheed.dashboard.components.ui.inputs import attributes, browser_button, page_link
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.mailboxes import EDIT, FAULT, FILE, FRAME, PAGE, PANEL, TRACK

SITE, DOWNLOAD, CONTROLS = "site", "download", "controls"

RENDERER = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'
"""Dash starts once the modules of assets/main.mjs have run, which hold its clientside callbacks."""

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
{%favicon%}
{%css%}
</head>
<body>
<noscript>epiheed needs JavaScript to draw its charts.</noscript>
{%app_entry%}
<div id="messages" role="alert"></div>
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""

META = [
    {"name": "viewport", "content": "width=device-width, initial-scale=1"},
    {"name": "description", "content": "What public education, awareness and fatigue do to an outbreak."},
]

_THEME: Any = {
    "fontFamily": FONT,
    "primaryColor": "blue",
    "primaryShade": 8,
    "defaultRadius": "md",
    "cursorType": "pointer",
    "components": {"Combobox": {"defaultProps": {"keepMounted": False}}},  # a closed list costs nothing to draw
}


def layout() -> dmc.MantineProvider:
    pages = registry.pages()

    def links(place: str) -> list[Component]:
        return [page_link(page.name(), path) for path, page in pages.items() if page.place == place]

    menu = html.Details([html.Summary("More"), html.Div(links("menu"))], className="menu")

    header = html.Header(
        [
            html.Span(["epi", html.B("heed")], className="brand"),
            html.Nav([*links("tab"), menu], **attributes(aria_label="Pages")),
            dmc.ColorSchemeToggle(
                lightIcon="☀",
                darkIcon="☾",
                variant="default",
                size="lg",
                **attributes(aria_label="Switch between light and dark"),
            ),
            browser_button("Copy link", "copy", kind="primary"),
        ],
        className="top",
    )
    known = {
        path: {
            "keeps": (*page.keeps, staleness.PREFIX, kept_reports.KEY),
            "plays": bool(page.frames),
            "panel": page.sidebar,
            "bare": page.bare,
        }
        for path, page in pages.items()
    }
    unseen = [
        dcc.Location(id="location", refresh="callback-nav"),
        dcc.Download(id=DOWNLOAD),
        dcc.Store(id=SITE, data={"prefix": dash.get_relative_path("/"), "pages": known}),
        dcc.Store(id=FAULT),
        dcc.Store(id=PAGE.question),
        *(component for mailbox in (PANEL, EDIT, TRACK, FRAME, FILE) for component in mailbox.components()),
    ]
    skip = browser_button("Skip to the results", "skip", kind="skip")
    handle = browser_button("Scenario controls", "panel", kind="handle")
    controls = html.Div(id=CONTROLS, className="stack", disable_n_clicks=True)
    frame = html.Div(
        [html.Aside([handle, controls], **attributes(aria_label="Scenario")), dash.page_container], className="frame"
    )
    return dmc.MantineProvider([skip, header, frame, *unseen], theme=_THEME, defaultColorScheme="auto")
