"""One module a page. Each exposes `PAGE`, whose `render` is a pure function of the state."""

from collections.abc import Mapping
from importlib import import_module

from components.state import Page

_IN_ORDER = "explore maps tables compare fit sensitivity plan model evidence lessons present briefing embed"
_pages: list[Page] = [import_module(f"{__name__}.{name}.page").PAGE for name in _IN_ORDER.split()]

PAGES: Mapping[str, Page] = {page.path: page for page in _pages}
