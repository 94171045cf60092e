"""Dash's callbacks over HTTP, as a browser calls them, for tests and benchmarks that have no browser."""

import json
from dataclasses import dataclass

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
    def __init__(self, dependencies):
        """`dependencies` is what the server gives at `_dash-dependencies`."""
        self._on_the_server = [callback for callback in dependencies if not callback["clientside_function"]]

    def body(self, channel, question):
        """Of the request that a question on one of the channels of pages/site/channels.py leads to."""
        store = f"{channel}-question"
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


def read(channel, content):
    response = json.loads(content)
    outputs = response.get("response", {})
    if fault := response.get("sideUpdate", {}).get("fault"):
        return Reply(None, fault["data"]["fault"], outputs)
    if channel == "page":  # whose answer is inside the page
        page = next(props["children"] for props in outputs.values() if "children" in props)
        return Reply(page[-1]["props"]["data"]["answer"], None, outputs)
    return Reply(outputs[f"{channel}-answer"]["data"]["answer"], None, outputs)
