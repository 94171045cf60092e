"""What the server gives out, and what it keeps to itself."""

import ast
import json
import logging
from base64 import b64encode
from pathlib import Path

import pytest
from dash import Dash, html

from app import app
from epiheed.dashboard.pages.site import faults, headers, screen
from model_core.errors import InputError
from tests import callbacks

ROOT = Path(__file__).parents[3]
PRIVATE = "Zebediah"
COUNTS = f"date,{PRIVATE}\n2020-03-01,4\n2020-03-02,6\n2020-03-03,9\n"


@pytest.fixture
def client():
    return app.server.test_client()


def policy(response):
    return dict(part.split(" ", 1) for part in response.headers["Content-Security-Policy"].split("; "))


def read(client, content="", **source):
    return client.post("/_read", data=f"{json.dumps(source)}\n{content}")


@pytest.mark.parametrize("path", ["/", "/maps", "/healthz", "/_dash-layout", "/assets/js/session.mjs", "/assets/none"])
def test_every_response_allows_only_the_servers_own_scripts_and_connections(client, path):
    with client.get(path) as response:
        found = policy(response)
    assert (found["default-src"], found["connect-src"], found["frame-ancestors"]) == ("'none'", "'self'", "'self'")
    assert all(source == "'self'" or source.startswith("'sha256-") for source in found["script-src"].split())
    assert response.headers["X-Content-Type-Options"] == "nosniff"
    assert response.headers["Referrer-Policy"] == "no-referrer"
    assert response.headers["X-Frame-Options"] == "SAMEORIGIN"
    assert not {"Set-Cookie", "Access-Control-Allow-Origin"} & set(response.headers.keys())


def test_an_answer_with_a_users_data_is_never_stored_on_the_way(client):
    assert read(client, COUNTS, name="a.csv").headers["Cache-Control"] == "no-store"


def test_the_operator_chooses_which_sites_may_embed(monkeypatch):
    monkeypatch.setenv("EPIHEED_EMBED_ORIGINS", "https://health.example/, https://*.school.example")
    other = Dash(__name__)
    other.layout = html.Div()
    headers.install(other)
    response = other.server.test_client().get("/_dash-layout")
    assert policy(response)["frame-ancestors"] == "'self' https://health.example https://*.school.example"
    assert "X-Frame-Options" not in response.headers


def test_an_origin_cannot_add_to_the_policy(monkeypatch):
    monkeypatch.setenv("EPIHEED_EMBED_ORIGINS", "https://health.example;script-src *")
    with pytest.raises(InputError, match="EPIHEED_EMBED_ORIGINS"):
        headers.install(Dash(__name__))


def test_the_page_is_not_in_debug_mode_and_loads_nothing_from_another_host(client):
    page = client.get("/").text
    config = json.loads(page.partition('id="_dash-config" type="application/json">')[2].partition("</script>")[0])
    assert not any((app.server.debug, config["ui"], config["props_check"], config.get("hot_reload")))
    assert not any(f'{name}="{start}' in page for name in ("src", "href") for start in ("http", "//"))


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_no_route_fails_on_junk(client, method):
    paths = {rule.rule.partition("<")[0] for rule in app.server.url_map.iter_rules()}
    ends = [
        "",
        "x",
        "x/y.js",
        "%00",
        "dash/x.v1m1.js",
        "dash/deps/none.js.map",
        "dash/dcc/x.v",
        "plotly/%ff",
        "x" * 300,
    ]
    for address in sorted(path + end for path in paths for end in ends):
        with client.open(address, method=method, json={"output": 1}) as response:
            assert response.status_code < 500, address


@pytest.mark.parametrize("folder", ["/", "/assets/", "/static/", "/_dash-component-suites/dash/", "/_dash_assets/"])
def test_no_file_outside_the_assets_is_served(client, folder):
    for name in ("app.py", "../app.py", "..%2fapp.py", "%2e%2e/app.py", ROOT / "app.py", "__init__.py"):
        response = client.get(f"{folder}{name}", follow_redirects=True)
        assert response.status_code < 500
        assert "import " not in response.text


def test_the_cells_of_a_large_file_come_back_and_give_what_the_file_does(client):
    rows = (f"2024-03-{1 + k % 20:02},Région {k // 20},{k % 7}" for k in range(8000))
    file = "\n".join(["date,region,new cases", *rows]).encode("cp1252")

    def sent(content, **given):
        body = json.dumps({"name": "a.csv", "given": given}).encode() + b"\n" + content
        return client.post("/_read", data=body, headers={"Accept": "application/octet-stream"})

    cells = sent(file).data.partition(b"\n")[2]
    from_file, from_cells = (json.loads(sent(one, region="Région 0").data.partition(b"\n")[0]) for one in (file, cells))
    assert from_cells == from_file
    assert from_cells["reading"]["series"]["values"] == [k % 7 for k in range(20)]
    for damaged in (
        cells[:-4],
        cells[:-1],
        cells[:40],
        cells[:-4] + b"\xff" * 4,
        cells.replace(b'"width":3', b'"width":0'),
    ):
        assert sent(damaged).status_code == 400


def test_only_files_in_the_data_folder_can_be_read(client, tmp_path, monkeypatch):
    (folder := tmp_path / "data").mkdir()
    for path in (folder / "offered.csv", folder / ".hidden.csv", outside := tmp_path / "outside.csv"):
        path.write_text(COUNTS)
    (folder / "link.csv").symlink_to(outside)
    monkeypatch.setenv("EPIHEED_DATA_DIR", str(folder))
    assert read(client, name="offered.csv", folder=True).json["reading"]["series"]["values"] == [4, 6, 9]
    assert read(client, name="offered.csv", folder=True).json["reading"]["first_rows"] is None
    for name in ("../outside.csv", str(outside), "link.csv", ".hidden.csv", "offered.csv\0"):
        assert "not in this server's data folder" in read(client, name=name, folder=True).json["error"]
    assert PRIVATE not in read(client, name=str(outside)).text


def test_a_scenario_sent_to_the_server_is_never_taken_as_a_path(client, tmp_path):
    (path := tmp_path / "private.json").write_text(json.dumps({"preset": "us-2020", "name": PRIVATE}))
    values = (str(path), b64encode(bytes(path)).decode(), b64encode(json.dumps(str(path)).encode()).decode())
    edits = [{"key": key, "value": value} for key in ("file", "preset", "saved-import") for value in values]
    queries = (str(path), f"preset={path}", f"compare.1={path}", f"compare.1=preset:{path}", f"lesson={path}")
    for body in [{"edits": edits}, {"kept": {"saved.1": str(path)}}, *({"query": query} for query in queries)]:
        reply = callbacks.through(client).ask("edit", {"page": "compare", **body})
        assert reply.answer
        assert PRIVATE not in str(reply)


def test_the_log_holds_nothing_that_was_uploaded(client, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    for content in (COUNTS, COUNTS.replace("6", PRIVATE), f"PK\3\4{PRIVATE}", f"{PRIVATE}é;\0"):
        read(client, content, name=f"{PRIVATE}.csv")
    server = callbacks.through(client)
    server.ask("edit", {"edits": [{"key": "file", "value": b64encode(PRIVATE.encode()).decode()}]})
    server.ask("edit", {"kept": PRIVATE})
    client.post(f"/{callbacks.ROUTE}", json={"output": PRIVATE})
    assert PRIVATE not in caplog.text + "".join(capfd.readouterr())


@pytest.mark.parametrize("mailbox", ["page", "edit"])
def test_a_failure_is_logged_by_its_place_and_kind_without_the_users_text(client, caplog, monkeypatch, mailbox):
    monkeypatch.setattr(screen, "respond", lambda page, visit: float(visit.query))
    reply = callbacks.through(client).ask(mailbox, {"query": PRIVATE})
    assert reply.fault == {"message": faults.FAILED(), "refused": False}
    assert "ValueError" in caplog.text
    assert "test_routes.py" in caplog.text
    assert PRIVATE not in caplog.text + str(reply)


def test_the_source_never_unpickles_or_evaluates_text():
    folders = ("epiheed", "model_core")
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = {getattr(node, "module", None), *(alias.name for alias in node.names)}
                assert not names & {"pickle", "cloudpickle", "dill", "marshal", "shelve", "joblib"}, path
            elif isinstance(node, ast.Call):
                assert getattr(node.func, "id", None) not in ("eval", "exec"), path
                assert getattr(node.func, "attr", None) != "read_pickle", path
                assert "allow_pickle=True" not in map(ast.unparse, node.keywords), path
