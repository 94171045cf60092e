"""The files that a page offers."""

import re
from dataclasses import replace

from pydantic import Field

from epiheed.dashboard.components.state import Download, State
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.visit import Visit
from epiheed.use_cases.answer import sbml_file
from epiheed.words import sentences
from epiheed.words.language import ENGLISH, speaking
from epiheed.words.templates import say
from epiheed.words.text import plain
from model_core import deadline, limits, spreadsheets
from model_core.errors import InputError
from model_core.scenario import files


class Wanted(Visit):
    name: str = Field(max_length=500)


@deadline.within(limits.PAGE_SECONDS)
def download(state: State, wanted: str) -> Download:
    """`wanted` is `scenario.json` or `.xml`, a card's id and `.csv`, or one of the page's own downloads."""
    page, (kind, _, argument) = registry.page_at(state.page), wanted.partition(".")
    name = sentences.name_of(state.scenario, most=50)
    if wanted == "scenario.json":
        return Download(name, "json", files.to_json(state.whole_scenario).encode())
    if wanted == "scenario.xml":
        return Download(name, "xml", sbml_file(state.scenario))
    if kind in page.downloads:
        return page.downloads[kind](state, argument)
    with speaking(ENGLISH):  # as programs read CSV files
        english = replace(state, language="")
        if page.results and (card := page.results(english).card(wanted.removesuffix(".csv"))):
            # Without the byte-order mark, Excel misreads letters beyond ASCII.
            text = spreadsheets.to_csv(card.data())
            subject = f"{sentences.name_of(state.scenario, most=50)} {plain(card.title)}"
            return Download(subject, "csv", text.encode("ascii" if text.isascii() else "utf-8-sig"))
    raise InputError(say("That download is no longer on the page. Try again."))


def file_name(file: Download) -> str:
    """Letters and digits of any script, and nothing that a file system or a header could misread."""
    words = re.findall(r"[^\x00-/:-@\[-`{-\xbf\u2000-\u206f]+", file.subject[:110])
    return f"{'-'.join(words).lower() or 'epiheed'}.{file.extension}"
