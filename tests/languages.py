"""A made-up language that marks every string, so that any which escapes translation shows.

It writes English in Cyrillic letters, and has Bulgarian's months and number marks. So what is left in Latin letters
did not go through the catalogue.
"""

import re
import string
from functools import cache

from babel.messages import Catalog

from epiheed.words.language import Language
from epiheed.words.text import plain
from model_core.library.models import MODELS
from scripts import catalogues

CODE = "bg"
_SYMBOLS = (
    name for model in MODELS.values() for name in (*model.names, *(p.symbol for p in model.parameters.values()))
)
CITED = (
    *(text for model in MODELS.values() if model.paper for text in (model.paper.authors, model.paper.title)),
    *(plain(symbol) for symbol in (*_SYMBOLS, "R_c", "R_t") if "_" in symbol),
)
"""The papers' authors and titles, and symbols as a list of choices shows them, which no language changes."""
_LETTERS = "абцдефгхижклмнопярстувшщюз"
_MARKED = str.maketrans(string.ascii_letters, _LETTERS + _LETTERS.upper())
_KEPT = re.compile(r"(\{\w*\}|(?<!\w)\w_\w{1,2}\b)")
_SPOKEN = ("aria-label", "alt", "data-confirm", "description", "error", "label", "placeholder", "thumbLabel", "title")
_IN_FIGURES = ("hovertemplate", "hovertext", "label", "name", "text", "ticktext")


def marked(text):
    """Blanks and symbols stay as they are."""
    return "".join(part if i % 2 else part.translate(_MARKED) for i, part in enumerate(_KEPT.split(text)))


@cache
def made_up_catalogue():
    catalogue = Catalog(CODE, fuzzy=False)
    for entry in catalogues.template():
        if entry.id:
            text = tuple(map(marked, entry.id)) if entry.pluralizable else marked(entry.id)
            catalogue.add(entry.id, text, locations=entry.locations, context=entry.context)
    return catalogue


@cache
def made_up():
    language = Language(CODE, catalogues.TEMPLATE)
    vars(language)["catalogue"] = made_up_catalogue()
    return language


def texts_of(shown):
    """All that a `Shown` page says: its text, its controls' labels and choices, and its charts' words."""
    yield shown.refusals
    for node in shown.components:
        props = node["props"]
        children = props.get("children")
        if node["type"] not in ("Code", "Pre", "Sub"):
            yield from _strings(children if isinstance(children, list) else [children])
        yield from _strings([props.get(name) for name in (*_SPOKEN, "rightSection")])
        if node["type"] != "Store":
            yield from _under(props.get("data"), ("label", "group"))
        yield from _under([props.get("marks"), props.get("thumbProps")], ("label", "thumbValueText"))
        yield from _under(props.get("figure"), _IN_FIGURES)


def _strings(items):
    return [item for item in items if isinstance(item, str)]


def _under(node, keys):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node if isinstance(node, list) else ()):
        if key in keys:
            yield from _strings(value if isinstance(value, list) else [value])
        yield from _under(value, keys)


def escaped(texts, allowed=()):
    """The texts that have a word in Latin letters, apart from markup, symbols and these names."""
    names = sorted((*allowed, "epiheed", "CSV", "PNG", "SVG", "Python"), key=len, reverse=True)
    named = [f"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])" for name in names]
    passed = re.compile(
        "|".join([r"<sub>\w+</sub>", r"<[^<>]*>", r"%\{[^}]*\}", r"&\w+;", r"\w+_\w+", r"https?://\S+", *named])
    )
    return list(dict.fromkeys(text for text in texts if re.search("[A-Za-z]{2,}", passed.sub(" ", text))))
