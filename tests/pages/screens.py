"""Screens as the browser gets them, without a browser."""

import json
import zlib
from base64 import urlsafe_b64decode
from itertools import groupby

import dash_mantine_components as dmc
import numpy as np
from dash import dcc, html
from plotly.io.json import to_json_plotly

import app  # noqa: F401  (which registers the pages)
from epiheed.dashboard.pages.site import downloads, frames, registry, screen
from epiheed.dashboard.pages.site.visit import Visit
from epiheed.dashboard.views import address as addresses

LIBRARIES = {"dash_html_components": html, "dash_core_components": dcc, "dash_mantine_components": dmc}


class EveryFold:
    def __contains__(self, _):
        return True

    def __iter__(self):
        yield "every fold"


def _parts(address):
    """With no query it is on the US setting, whose published figures many tests use. `?` alone is a first visit."""
    page, mark, query = address.partition("?")
    return page, query if mark else "v=1"


class Shown:
    """The page at an address after some edits. The edit `("page", path)` follows a link of the header."""

    def __init__(self, address="", *edits, folds=False, kept=None, notes=()):
        page, query = _parts(address)
        self._folds, self._kept, self.refusals = folds, dict(kept or {}), ""
        self.answer = {"page": page, "query": query, "notes": notes, "store": {}}
        for is_turn, some in groupby(edits, lambda edit: edit[0] == "page"):
            if is_turn:
                for _, path in some:
                    self._ask(page=path, origin=self.answer["page"], notes=())
            else:
                self._ask(edits=[{"key": key, "value": value} for key, value in some])
        if not (edits and self._screen.main):
            self._ask()
        self.state, self.query = self._screen.state, self.answer["query"]
        self.scenario = self.state.scenario
        self._drawn = json.loads(to_json_plotly([screen.panel(self.state), self._screen.main, self._screen.below]))
        for node in self.components:  # whose class refuses a property that it does not have
            getattr(LIBRARIES[node["namespace"]], node["type"])(**node["props"])

    def _ask(self, **question):
        addresses.LINKS.clear()  # so that every link is really read, as it is by another worker
        at = {name: self.answer[name] for name in ("page", "query", "notes")}
        visit = Visit.read({**at, "base": "http://host/", "kept": self._kept, **question})
        visit = visit.model_copy(update={"open": EveryFold()}) if self._folds else visit
        self._screen = screen.respond(registry.page_at(visit.page), visit)
        stored = self.answer["store"] | self._screen.answer["store"]
        self.answer = self._screen.answer | {"store": stored}
        self._kept = {key: text for key, text in (self._kept | stored).items() if text is not None}
        self.refusals += " ".join(self.answer["refusals"])

    @property
    def results(self):
        return registry.page_at(self.state.page).results(self.state)

    def download(self, name):
        return downloads.download(self.state, name)

    @property
    def components(self):
        return list(walk(self._drawn))

    @property
    def figures(self):
        return [node["props"]["figure"] for node in self.components if node["type"] == "Graph"]

    @property
    def live(self):
        """The texts that a frame may replace, by name."""
        named = (node for node in self.components if "data-live" in node["props"])
        return {node["props"]["data-live"]: node["props"].get("value", words(node).strip()) for node in named}

    def text(self, id=None):
        return words(self._drawn if id is None else self._with_id(id))

    def control(self, key, kind):
        return self._with_id({"slide": key} if kind == "slider" else {"edit": key, "as": kind})["props"]

    def _with_id(self, id):
        return next(node for node in self.components if node["props"].get("id") == id)


def frame(address, *edits, charts=()):
    """What is shown while sliders are held at these values."""
    return frames.single(_drag(address, charts, edits=[{"key": key, "value": value} for key, value in edits]))


def track(address, slider, charts=()):
    return frames.track(_drag(address, charts, slider=slider))


def entry(column, stop):
    """Of a track's column, in which a missing entry stands for the one before."""
    return next(item for item in column[stop::-1] if item is not None)


def levels(part):
    """Of a track's line or map, in one row, with NaN for a gap."""
    low, high = np.frombuffer(zlib.decompress(urlsafe_b64decode(part["packed"])), np.uint8).reshape(2, -1).astype(int)
    whole = (low + 256 * high - 128).cumsum().cumsum().astype(np.int16)
    return np.where(whole == -32768, np.nan, whole)


def _drag(address, charts, **more):
    page, query = _parts(address)
    return frames.Drag.read({"page": page, "query": query, "charts": charts, **more})


def walk(node):
    if isinstance(node, list):
        for child in node:
            yield from walk(child)
    elif isinstance(node, dict):
        yield node
        yield from walk(node["props"].get("children"))


def words(node):
    if isinstance(node, list):
        return "".join(map(words, node))
    if isinstance(node, dict):
        return words(node["props"].get("children")) + ("" if node["type"] in ("Sub", "Span") else " ")
    return node or ""


def two_digits(number):
    """1,328 as "1,300"."""
    return f"{float(f'{number:.2g}'):,.0f}"
