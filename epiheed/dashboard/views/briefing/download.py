"""The briefing as a file of either kind, for the page and for `epiheed report`."""

from importlib.metadata import PackageNotFoundError, version

from epiheed.dashboard.components.state import Download, State, one_of
from epiheed.dashboard.views.briefing import printed
from epiheed.words import sentences
from epiheed.words.templates import say

FORMATS = ("html", "xlsx")


def _version() -> str:
    try:
        return version("epiheed")
    except PackageNotFoundError:
        return say("(run from its source, with no installed version)")


def download(state: State, extension: str) -> Download:
    if one_of(extension, FORMATS, say("a kind of briefing")) == "html":
        content = printed.report(state, _version())
    else:
        from epiheed.dashboard.views.briefing.sheets import sheets

        content = sheets(state, _version())
    return Download(say("{name} briefing", name=sentences.name_of(state.scenario)[:50]), extension, content)
