"""Dash's callbacks over HTTP, as a browser calls them, for tests and benchmarks that have no browser."""

import json
from dataclasses import dataclass, replace

ROUTE = "_dash-update-component"


@dataclass(frozen=True)
class Reply:
    answer: object
    fault: dict | None
    outputs: dict
    """The new properties of each component, by its id."""

    @property
    def regions(self):
        """The components that were drawn."""
        below = self.answer.get("below") if isinstance(self.answer, dict) else None
        return [*(props["children"] for props in self.outputs.values() if "children" in props), below]


class Callbacks:
    def __init__(self, dependencies, post=None):
        """`dependencies` is what the server gives at `_dash-dependencies`. `post` sends a body to `ROUTE`."""
        self._post = post
        self._on_the_server = [callback for callback in dependencies if not callback["clientside_function"]]

    def ask(self, mailbox, question):
        return read(mailbox, self._post(self.body(mailbox, question)))

    def edit(self, question):
        """As the browser does, it goes on to the other page if an edit leads to one."""
        reply = self.ask("edit", question)
        if reply.answer and reply.answer["page"] != question["page"]:
            kept = {key: text for key, text in (question["kept"] | reply.answer["store"]).items() if text is not None}
            there = {name: reply.answer[name] for name in ("page", "query", "notes")}
            return replace(reply, outputs=self.ask("page", question | there | {"kept": kept, "edits": []}).outputs)
        return reply

    def body(self, mailbox, question):
        """Of the request that a question on one of the mailboxes of pages/site/mailboxes.py leads to."""
        store = f"{mailbox}-question"
        callback = next(one for one in self._on_the_server if one["inputs"][-1]["id"] == store)
        path = f"/{question.get('page', '')}" if isinstance(question, dict) else "/"
        values = {"data": question, "pathname": path, "search": ""}
        outputs = (output.rsplit(".", 1) for output in callback["output"].strip(".").split("..."))
        request = {
            "output": callback["output"],
            "outputs": [{"id": id, "property": name} for id, name in outputs],
            "inputs": [given | {"value": values[given["property"]]} for given in callback["inputs"]],
            "changedPropIds": [f"{store}.data"],
        }
        return json.dumps(request).encode()


def through(client):
    """For Flask's test client."""

    def post(body):
        response = client.post(f"/{ROUTE}", data=body, content_type="application/json")
        assert response.status_code == 200, response.text
        return response.data

    return Callbacks(client.get("/_dash-dependencies").json, post)


def read(mailbox, content):
    response = json.loads(content)
    outputs = response.get("response", {})
    if fault := response.get("sideUpdate", {}).get("fault"):
        return Reply(None, fault["data"]["fault"], outputs)
    if mailbox == "page":  # whose answer is inside the page
        page = next(props["children"] for props in outputs.values() if "children" in props)
        return Reply(page[-1]["props"]["data"]["answer"], None, outputs)
    return Reply(outputs[f"{mailbox}-answer"]["data"]["answer"], None, outputs)
