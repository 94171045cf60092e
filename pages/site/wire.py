"""A screen as the JSON that Dash's renderer draws."""

from collections.abc import Mapping

import orjson

from components.elements import Window
from components.ui import background
from model_core import deadline, limits
from pages import PAGES
from pages.site.screen import Screen


@deadline.within(limits.PAGE_SECONDS)
def encode(screen: Screen, window: Window, kept: Mapping[str, str]) -> bytes:
    """`kept` is what the browser said that it stores; it is told only what to change."""
    now, page = screen.state.kept, PAGES.get(screen.state.page)
    reply = {
        "page": screen.state.page,
        "query": screen.query,
        "link": screen.link,
        "title": screen.title,
        "notes": screen.state.notes,
        "refusals": screen.refusals,
        "poll": background.under_way(screen.state),
        "answered": background.answered(kept, now),
        "bare": bool(page and page.bare),
        "keeps": page.keeps if page else (),
        "store": {key: now.get(key) for key in {*now, *kept} if now.get(key) != kept.get(key)},
        "regions": {"controls": screen.controls, "main": screen.main},
    }
    options = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_PASSTHROUGH_DATACLASS
    return orjson.dumps(reply, default=lambda deferred: deferred.built(window), option=options)
