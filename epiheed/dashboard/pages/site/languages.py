"""The language in which each request is answered, and the switch in the header."""

from contextlib import ExitStack

from flask import Flask, g, request

from epiheed.dashboard.components.elements import Component, html
from epiheed.dashboard.components.ui.inputs import attributes
from epiheed.dashboard.views import address
from epiheed.words import language
from epiheed.words.language import ENGLISH, LANGUAGES, Language
from epiheed.words.templates import say


def install(server: Flask) -> None:
    @server.before_request
    def begin() -> None:
        g.spoken = ExitStack()
        g.spoken.enter_context(language.speaking(of_the_browser()))  # in case the request cannot be read
        if named := address.language_in(_query()):
            g.spoken.enter_context(language.speaking(named))

    @server.teardown_request
    def end(_: BaseException | None) -> None:
        g.pop("spoken", ExitStack()).close()


def of_the_browser() -> Language:
    """The first that it asks for and that there is."""
    wanted = (language.closest(code) for code, quality in request.accept_languages if quality)
    return next(filter(None, wanted), ENGLISH)


def _query() -> str:
    """Of the address that the request is about. A callback has that in its question, which is its last input."""
    match request.get_json(silent=True):
        case {"inputs": [*_, {"value": {"query": str(query)}}]}:
            return query
    return request.query_string.decode(errors="replace")


def switch() -> Component:
    """assets/js/commands.mjs acts on a choice."""
    spoken = language.current()
    choices = [
        html.Button(
            one.name,
            lang=code,
            **attributes(data_do="language", data_value=code, aria_current="true" if one is spoken else None),
        )
        for code, one in LANGUAGES.items()
    ]
    note = say(
        "The translations are model-made. To correct one, edit its file in epiheed/locales, as “Translating” in the "
        "manual explains."
    )
    name = say("Language: {code}", code=spoken.code.upper())
    summary = html.Summary(spoken.code.upper(), title=name, **attributes(aria_label=name))
    return html.Details([summary, html.Div([*choices, html.P(note)])], className="menu languages")
