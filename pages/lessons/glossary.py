"""Terms in plain words."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from components.ui.text import rich
from pages.lessons.course import GLOSSARY


def terms(keys: Iterable[str] = GLOSSARY) -> Component:
    entries = (GLOSSARY[key] for key in keys)
    return html.Dl(
        [html.Div([html.Dt(rich(term.name)), html.Dd(rich(term.meaning))]) for term in entries], className="terms"
    )
