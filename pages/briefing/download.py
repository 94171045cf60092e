"""The briefing as a file of either kind, for the page and for `epiheed report`."""

from importlib.metadata import PackageNotFoundError, version

from components.state import Download, State, one_of
from components.words import sentences
from pages.briefing import printed

FORMATS = ("html", "xlsx")


def _version() -> str:
    try:
        return version("epiheed")
    except PackageNotFoundError:
        return "(run from its source, with no installed version)"


def download(state: State, extension: str) -> Download:
    if one_of(extension, FORMATS, "a kind of briefing") == "html":
        content = printed.report(state, _version())
    else:
        from pages.briefing.sheets import sheets  # XlsxWriter would slow the server's start

        content = sheets(state, _version())
    return Download(f"{sentences.name_of(state.scenario)[:50]} briefing", extension, content)
