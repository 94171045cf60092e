"""The files that a screen offers."""

import re

from components.state import Download
from components.ui import blocks
from components.words import sentences
from model_core import deadline, limits
from model_core.data import spreadsheets
from model_core.errors import InputError
from model_core.scenario import files
from pages import PAGES
from pages.site.screen import Screen


@deadline.within(limits.PAGE_SECONDS)
def download(screen: Screen, wanted: str) -> Download:
    """`wanted` is `scenario.json`, a card's id and `.csv`, or one of a page's own downloads."""
    state, (kind, _, argument) = screen.state, wanted.partition(".")
    name = sentences.name_of(state.scenario)[:50]
    if wanted == "scenario.json":
        return Download(name, "json", files.to_json(state.scenario).encode())
    for page in PAGES.values():
        if kind in page.downloads:
            return page.downloads[kind](state, argument)
    for card in blocks.descendants(screen.main):
        if isinstance(card, blocks.Card) and wanted == f"{card.key}.csv":
            # Without the byte-order mark, Excel misreads letters beyond ASCII.
            text = spreadsheets.to_csv(card.data())
            return Download(f"{name} {card.name}", "csv", text.encode("ascii" if text.isascii() else "utf-8-sig"))
    raise InputError("That download is no longer on the page. Try again.")


def file_name(file: Download) -> str:
    """Letters and digits of any script, and nothing that a file system or a header could misread."""
    words = re.findall(r"[^\x00-/:-@\[-`{-\xbf\u2000-\u206f]+", file.subject[:110])
    return f"{'-'.join(words).lower() or 'epiheed'}.{file.extension}"
