"""The frame around every page."""

import json
from html import escape
from typing import Any

import dash
import dash_mantine_components as dmc

from epiheed.dashboard.components import kept_reports, staleness
from epiheed.dashboard.components.charts.base import FONT
from epiheed.dashboard.components.elements import UPDATED, Component, dcc, html
from epiheed.dashboard.components.ui.inputs import attributes, browser_button, page_link
from epiheed.dashboard.pages.site import languages, registry
from epiheed.dashboard.pages.site.mailboxes import EDIT, FAULT, FILE, FRAME, PAGE, PANEL, TRACK
from epiheed.words import language
from epiheed.words.templates import say

SITE, DOWNLOAD, CONTROLS = "site", "download", "controls"

RENDERER = 'addEventListener("DOMContentLoaded", () => new DashRenderer(epiheed.hooks));'
"""Dash starts once the modules of assets/main.mjs have run, which hold its hooks and clientside callbacks."""

OLDEST_BROWSERS = {"chrome": "108", "firefox": "101", "safari": "15.4"}
"""As in package.json. These versions brought the unit dvh, so a rule that tests for that hides the notice."""

_INDEX = """<!DOCTYPE html>
<html lang="{language}">
<head>
{metas}
<meta name="description" content="{description}">
<title>{title}</title>
{favicon}
{css}
<style>@supports (height: 1dvh) {{ #too-old {{ display: none; }} }}</style>
</head>
<body>
<p id="too-old" class="notice caution">{too_old}</p>
<noscript>{no_script}</noscript>
{app_entry}
<div id="messages" role="alert"></div>
<script id="words" type="application/json">{words}</script>
{config}
{scripts}
{renderer}
</body>
</html>"""

_THEME: Any = {
    "fontFamily": FONT,
    "primaryColor": "blue",
    "primaryShade": 8,
    "defaultRadius": "md",
    "cursorType": "pointer",
    "components": {"Combobox": {"defaultProps": {"keepMounted": False}}},  # a closed list costs nothing to draw
}


class Site(dash.Dash):
    def interpolate_index(self, *_: str, **parts: str) -> str:
        """The document in the reader's language, with the words that assets/js/words.mjs needs."""
        spoken = language.current()
        too_old = say(
            "This browser is too old for epiheed, so pages may be wrong or stay empty. Update it, or open this link in "
            "Chrome or Edge {chrome}, Firefox {firefox}, Safari {safari}, or a later version. "
            "An iPhone or iPad needs iOS {safari} or later.",
            **OLDEST_BROWSERS,
        )
        return _INDEX.format(
            **parts,
            language=spoken.code,
            description=escape(say("What public education, awareness and fatigue do to an outbreak.")),
            no_script=escape(say("epiheed needs JavaScript to draw its charts.")),
            too_old=escape(too_old),
            words=json.dumps(spoken.for_scripts).replace("<", "\\u003c"),
        )


def layout() -> dmc.MantineProvider:
    pages = registry.pages()

    def links(place: str) -> list[Component]:
        return [page_link(page.name(), path) for path, page in pages.items() if page.place == place]

    menu = html.Details([html.Summary(say("More")), html.Div(links("menu"))], className="menu")

    header = html.Header(
        [
            html.Span(["epi", html.B("heed")], className="brand"),
            html.Nav([*links("tab"), menu], **attributes(aria_label=say("Pages"))),
            languages.switch(),
            dmc.ColorSchemeToggle(
                lightIcon="☀",
                darkIcon="☾",
                variant="default",
                size="lg",
                **attributes(aria_label=say("Switch between light and dark")),
            ),
            browser_button(say("Copy link"), "copy", kind="primary"),
        ],
        className="top",
    )
    known = {
        path: {
            "keeps": (*page.keeps, staleness.PREFIX, kept_reports.KEY),
            "plays": bool(page.track),
            "panel": page.sidebar,
            "bare": page.bare,
        }
        for path, page in pages.items()
    }
    unseen = [
        dcc.Download(id=DOWNLOAD),
        dcc.Store(id=SITE, data={"prefix": dash.get_relative_path("/"), "pages": known}),
        dcc.Store(id=FAULT),
        dcc.Store(id=PAGE.question),
        *(component for mailbox in (PANEL, EDIT, TRACK, FRAME, FILE) for component in mailbox.components()),
    ]
    skip = browser_button(say("Skip to the results"), "skip", kind="skip")
    handle = html.Button(
        say("Scenario controls"),
        className="button handle",
        **attributes(data_do="panel", data_hide=say("Hide"), data_show=say("Show")),
    )
    controls = html.Div(id=CONTROLS, className="stack", **UPDATED)
    frame = html.Div(
        [html.Aside([handle, controls], **attributes(aria_label=say("Scenario"))), dash.page_container],
        className="frame",
        **attributes(data_loading=say("Loading the scenario…")),
    )
    parts: list[Any] = [skip, header, frame, *unseen]
    return dmc.MantineProvider(parts, theme=_THEME, defaultColorScheme="auto")
