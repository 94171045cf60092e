"""The frame around every page."""

from collections.abc import Collection

import dash_mantine_components as dmc

from components.charts.base import FONT
from components.elements import Component, html
from components.state import Page
from components.ui.inputs import attributes, browser_button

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

_THEME = {"fontFamily": FONT, "primaryColor": "blue", "primaryShade": 8, "defaultRadius": "md", "cursorType": "pointer"}


def layout(pages: Collection[Page]) -> dmc.MantineProvider:
    def links(place: str, kind: str) -> list[Component]:
        placed = (page for page in pages if page.place == place)
        return [html.A(p.title, href=f"./{p.path}", className=kind, **attributes(data_page=p.path)) for p in placed]

    header = html.Header(
        [
            html.Span(["epi", html.B("heed")], className="brand"),
            html.Nav(links("tab", ""), **attributes(aria_label="Pages")),
            dmc.ColorSchemeToggle(
                lightIcon="☀",
                darkIcon="☾",
                variant="default",
                size="lg",
                **attributes(aria_label="Switch between light and dark"),
            ),
            *links("button", "button"),
            browser_button("Copy link", "copy", kind="primary"),
        ],
        className="top",
    )
    panel = html.Aside(
        [browser_button("Scenario controls", "panel", kind="handle"), html.Div(id="controls", className="stack")],
        **attributes(aria_label="Scenario"),
    )
    main = html.Main(html.P("Loading the scenario…", className="note"), id="main", tabIndex=-1, disable_n_clicks=True)
    skip = browser_button("Skip to the results", "skip", kind="skip")
    return dmc.MantineProvider(
        [skip, header, html.Div([panel, main], className="frame")], theme=_THEME, defaultColorScheme="auto"
    )
