"""A browser tab in the hands of someone who tries everything. Every answer that it gets is checked."""

import json
import re
from base64 import b64encode
from urllib.parse import parse_qsl, urlencode

from epiheed.dashboard.pages.site import registry
from model_core.library.presets import PRESETS
from tests import callbacks
from tests.fuzz import junk
from tests.pages.screens import walk

NOT_A_NUMBER = re.compile(r"\b(nan|NaN|inf|Infinity)\b")
SCENARIO_KEYS = (
    "v preset model name start end population initial phase initial.I_us initial.I_1 parameters.beta parameters.psi "
    "parameters.theta parameters.beta_c set.omega set.nu scale.psi scale.alpha_1 phase.2.start phase.2.restart "
    "phase.3.restart.S_e phase.4.start change.1.start change.1.end change.1.scale.psi change.2.set.nu omitted"
)
FILE = json.dumps({"version": 1, "preset": "us-2020", "changes": [{"start": "2020-04-01", "scale": {"psi": 2}}]})
FORM = json.dumps({"name": "A town", "population": "50000", "start": "2021-03-01", "infected": "10"})


def words(props):
    for name in ("children", "aria-label", "value"):
        content = props.get(name)
        yield from (piece for piece in (content if isinstance(content, list) else [content]) if isinstance(piece, str))


class Tab:
    def __init__(self, client, random, page, query=None, kept=None):
        self.server, self.random, self.props = callbacks.through(client), random, []
        query = f"preset={random.choice(list(PRESETS))}" if query is None else query
        self.body = {"page": page, "query": query, "kept": dict(kept or {}), "open": [], "base": "http://localhost/"}

    def send(self, *edits):
        self.sent = self.body | {"edits": [{"key": key, "value": value} for key, value in edits]}
        answered = self.server.edit(self.sent)
        assert not answered.fault
        reply = answered.answer | {"regions": answered.regions}
        self.props = [node["props"] for node in walk(answered.regions)]
        assert not [text for props in self.props for text in words(props) if NOT_A_NUMBER.search(text)]
        assert not NOT_A_NUMBER.search(" ".join(reply["refusals"]))
        if len(edits) == 1 and reply["refusals"]:
            assert reply["query"] == self.server.edit(self.body | {"open": []}).answer["query"]
        kept = {key: text for key, text in (self.body["kept"] | reply["store"]).items() if text is not None}
        folds = [props["id"] for props in self.props if props.get("className", "").startswith("fold ")]
        self.body |= {"page": reply["page"], "query": reply["query"], "kept": kept}
        self.body["open"] = [fold for fold in folds if self.random.random() < 0.5]
        return reply

    def controls(self):
        """The key of each control on the screen, with values that it could send."""
        for props in self.props:
            id = props["id"] if isinstance(props.get("id"), dict) else {}
            if "data-edit" in props:
                yield props["data-edit"], [props.get("data-value", "")]
            elif "data-submit" in props:
                yield props["data-submit"], [FORM, junk.document(self.random, FORM)]
            elif "flip" in id:
                yield id["flip"], ["0", "1"]
            elif props.get("id") == "map-graph":
                yield "point", ["0.01 0.5"]
            elif "slide" in id:
                yield id["slide"], [str(props["min"]), str(props["max"])]
            elif "edit" in id:
                choices = [one["value"] for group in props.get("data", []) for one in group.get("items", [group])]
                yield id["edit"], choices or [str(props.get("value", ""))]

    def use_a_control(self):
        """Kinds of control are equally likely, or the panel's many sliders would crowd out the rest."""
        kinds = {}
        for key, values in self.controls():
            kinds.setdefault(key if key.startswith("view.") else key.partition(".")[0], []).append((key, values))
        key, values = self.random.choice(self.random.choice(list(kinds.values()) or [[("reset", [""])]]))
        value = self.random.choice(values)
        self.send((key, junk.text(self.random, value) if self.random.random() < 0.4 else value))

    def misuse(self, action=None):
        action = action or self.random.choice(list(registry.actions()))
        keys = [key for key, _ in self.controls() if key.partition(".")[0] == action]
        key = self.random.choice([*keys[:2], action, f"{action}.{junk.text(self.random)}"])
        is_file = action in ("file", "saved-import", "model-file", "lesson-file")
        self.send(
            (key, b64encode(junk.document(self.random, FILE).encode()).decode() if is_file else junk.text(self.random))
        )

    def edit_the_address(self, key=None):
        keys = dict(parse_qsl(self.body["query"]))
        own = [view_key.name for view_key in registry.page_at(self.body["page"]).view_keys]
        key = key or self.random.choice(self.random.choice([SCENARIO_KEYS.split(), own or list(registry.view_keys())]))
        self.body["query"] = urlencode(keys | {key: junk.text(self.random, keys.get(key, ""))})
        self.send()

    def damage_the_storage(self):
        if kept := self.body["kept"]:
            key = self.random.choice(sorted(kept))
            kept[key] = junk.document(self.random, kept[key])
        self.send()

    def download(self):
        offered = [props["data-value"] for props in self.props if props.get("data-do") == "download"]
        name = self.random.choice([*offered, "scenario.json", "saved.0", "nothing.csv"])
        self.sent = self.body | {"name": name}
        reply = self.server.ask("file", self.sent)
        assert reply.fault["refused"] if reply.fault else reply.outputs["download"]["data"]["content"]

    def drag(self):
        sliders = [props["data-slider"] for props in self.props if "data-slider" in props]
        key = self.random.choice([*sliders, junk.text(self.random, "factor.psi")])
        charts = [props["data-chart"] for props in self.props if "data-chart" in props]
        edits = [{"key": key, "value": junk.text(self.random, "0.5")}]
        for mailbox, question in (("track", {"slider": key}), ("frame", {"edits": edits})):
            self.sent = self.body | question | {"charts": charts}
            reply = self.server.ask(mailbox, self.sent)
            assert not reply.fault or reply.fault["refused"]
            assert not NOT_A_NUMBER.search(json.dumps((reply.answer or {}).get("texts")))

    def wander(self, steps):
        self.send()
        moves = {self.use_a_control: 8, self.misuse: 2, self.edit_the_address: 3, self.drag: 2}
        moves |= {self.damage_the_storage: 1, self.download: 1}
        for move in self.random.choices(list(moves), list(moves.values()), k=steps):
            move()
