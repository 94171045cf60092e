"""Clients of a server that can be opened to the room."""

import json
import socket
from contextlib import closing
from http.client import HTTPConnection

from tests import callbacks
from tests.servers import PATIENCE

CODE = "v=1&preset=us-2020&present.show=qr"


class Client:
    """It sends what a browser on the server's computer would, wherever it really is."""

    def __init__(self, port, to="127.0.0.1", source="127.0.0.1", **headers):
        self.port, self.to, self.source = port, to, source
        self.headers = {"Host": f"127.0.0.1:{port}", "Content-Type": "application/json"}
        self.headers |= {name.replace("_", "-"): value for name, value in headers.items()}
        dependencies = json.loads(self.request("GET", "/_dash-dependencies")[1])
        self._server = callbacks.Callbacks(dependencies, self._post)

    def request(self, method, path, body=None, port=None):
        with closing(HTTPConnection(self.to, port or self.port, PATIENCE, (self.source, 0))) as connection:
            connection.request(method, path, body, self.headers)
            response = connection.getresponse()
            return response, response.read().decode()

    def _post(self, body):
        self.received = self.request("POST", f"/{callbacks.ROUTE}", body)[1]
        return self.received

    def look(self, *edit):
        """At the QR code's panel, after an edit if one is given. All that came is then in `received`."""
        edits = [dict(zip(("key", "value"), edit, strict=False))] if edit else []
        base = f"http://127.0.0.1:{self.port}/"
        return self._server.edit({"page": "present", "query": CODE, "base": base, "edits": edits}).answer

    def fetch_key(self, port):
        """Whether it was given."""
        cookie = self.request("GET", "/_key", port=port)[0].headers["Set-Cookie"]
        if cookie:
            self.headers["Cookie"] = cookie.partition(";")[0]
        return bool(cookie)


def owner_of(port):
    owner = Client(port)
    assert owner.fetch_key(owner.look()["keyPort"])
    return owner


def listens(address, port):
    with socket.socket() as probe:
        return probe.connect_ex((address, port)) == 0
