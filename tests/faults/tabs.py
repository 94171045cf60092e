"""A browser's tab without the browser: it calls the callbacks, and keeps what it is told to."""

import json
from functools import cache, partial
from itertools import cycle
from urllib.request import ProxyHandler, Request, build_opener

from model_core.facts import Fact
from model_core.scenario.sources import load
from model_core.sensitivity.analysis import analyse
from model_core.sensitivity.request import ask, usual_name
from tests import callbacks
from tests.jobs import PATIENCE, eventually
from tests.servers import fetch

US = "v=1&preset=us-2020"
LONG = f"{US}&sens.outcome=cumulative_deaths&sens.samples=200000"
_VARIED = ["psi", "omega", "nu"]


def light(seed):
    """The query of an analysis that takes milliseconds, and whose answer depends on the seed."""
    return f"{US}&sens.vary={','.join(_VARIED)}&sens.samples=50&sens.seed={seed}"


def influences(seed):
    """What `light` must give, computed with no server, queue or job."""
    us = load("us-2020")
    question = ask(us, vary=[usual_name(us, name) for name in _VARIED], samples=50, seed=seed)
    return analyse(question, over_time=True).model_dump(mode="json")["influences"]


def health(server):
    return json.loads(fetch(server.url + "healthz"))


@cache
def _dependencies(url):
    return json.loads(fetch(url + "_dash-dependencies"))


def message_of(record):
    """As the page words it."""
    return str(Fact.of(record["status"]["message"]))


class Tab:
    """With several servers, its requests go to each in turn."""

    def __init__(self, *servers, client="someone"):
        self._servers = cycle(servers)
        self.client = client
        self.kept = {}
        self.server = callbacks.Callbacks(_dependencies(servers[0].url), partial(self.post, callbacks.ROUTE))

    def post(self, route, body):
        request = Request(next(self._servers).url + route, body, {"Content-Type": "application/json"})
        with build_opener(ProxyHandler({})).open(request, None, PATIENCE) as got:
            return got.read().decode()

    def show(self, query=US, *edits, page="", **more):
        """An edit is a key, or a key and a value."""
        edits = [{"key": edit} if isinstance(edit, str) else {"key": edit[0], "value": edit[1]} for edit in edits]
        request = {"page": page, "query": query, "edits": edits, "kept": self.kept, "client": self.client, **more}
        answered = self.server.edit(request)
        reply = answered.answer | {"regions": answered.regions}
        self.kept = {key: text for key, text in (self.kept | reply["store"]).items() if text is not None}
        return reply

    def text(self, query=US, *edits, **more):
        return json.dumps(self.show(query, *edits, **more)["regions"], ensure_ascii=False, sort_keys=True)

    def record(self, kind="sensitivity"):
        return json.loads(self.kept[f"job.{kind}"])

    def poll(self, query=US, *edits):
        """Jobs go on whatever page is open, and one that does not exist is the cheapest to draw."""
        return self.show(query, *edits, page="nowhere")

    def start(self, query):
        assert self.poll(query, "sensitivity-start")["refusals"] == []
        return self

    def working(self):
        def progressed():
            assert self.poll()["poll"], self.record()["status"]
            return message_of(self.record()).endswith("runs")

        eventually(progressed)
        return self

    def ended(self, kind="sensitivity"):
        eventually(lambda: not self.poll()["poll"])
        return self.record(kind)

    def finishes(self, seed):
        record = self.ended()
        assert record["status"] is None
        assert record["result"]["influences"] == influences(seed)

    def runs_a_job(self, seed):
        self.start(light(seed)).finishes(seed)
