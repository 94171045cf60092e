"""Screens as the browser gets them, without a browser."""

import json

from components.elements import Window

from pages.site import address as addresses
from pages.site import wire
from pages.site.screen import Edit, Request, respond


class EveryFold:
    def __contains__(self, _):
        return True


class Shown:
    def __init__(self, address="", *edits, folds=False, **request):
        page, _, query = address.partition("?")
        addresses._written.clear()  # so that every link is really parsed, as by a restarted server
        edits = [Edit(key=key, value=value) for key, value in edits]
        self.screen = respond(Request(page=page, query=query, edits=edits, base="http://host/", **request))
        self.reply = json.loads(
            wire.encode(
                self.screen, Window(EveryFold() if folds else (), request.get("unseen", ())), request.get("kept", {})
            )
        )
        self.query, self.refusals = self.reply["query"], " ".join(self.reply["refusals"])
        self.scenario = self.screen.state.scenario

    @property
    def components(self):
        return list(_walk(list(self.reply["regions"].values())))

    @property
    def figures(self):
        return [node["props"]["figure"] for node in self.components if node["type"] == "Graph"]

    def text(self, id=None):
        if id is None:
            return _text(list(self.reply["regions"].values()))
        return _text(next(node for node in self.components if node["props"].get("id") == id))

    def control(self, key, kind):
        return next(n["props"] for n in self.components if n["props"].get("id") == {"edit": key, "as": kind})


def _walk(node):
    if isinstance(node, list):
        for child in node:
            yield from _walk(child)
    elif isinstance(node, dict):
        yield node
        yield from _walk(node["props"].get("children"))


def _text(node):
    if isinstance(node, list):
        return "".join(map(_text, node))
    if isinstance(node, dict):
        return _text(node["props"].get("children")) + ("" if node["type"] in ("Sub", "Span") else " ")
    return node or ""
