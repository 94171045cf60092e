"""Terms in plain words."""

from collections.abc import Iterable

from components.elements import Component, html
from components.words.text import rich
from pages.lessons.course import GLOSSARY


def terms(keys: Iterable[str] = GLOSSARY) -> Component:
    entries = (GLOSSARY[key] for key in keys)
    return html.Dl(
        [html.Div([html.Dt(rich(term.name)), html.Dd(rich(term.meaning))]) for term in entries], className="terms"
    )
