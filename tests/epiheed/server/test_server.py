import errno
import os
import signal
import socket
import subprocess
import sys
from types import SimpleNamespace
from urllib.error import HTTPError

import psutil
import pytest

from epiheed.server import greeting, listening, serve
from model_core.errors import InputError
from tests.faults.tabs import Tab
from tests.servers import PATIENCE, ROOT, environment, fetch, free_port, running_server

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has neither gunicorn nor these signals")

SERVE = [sys.executable, "-m", "epiheed", "serve", "--port", "{port}"]
GUNICORN = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", "app:server"]
WITHOUT_GUNICORN = [
    sys.executable,
    "-c",
    "import sys; sys.modules['gunicorn'] = None; from epiheed.cli import main; main()",
    *SERVE[3:],
]


@pytest.fixture(autouse=True)
def default_settings(monkeypatch):
    for name in ("EPIHEED_PUBLIC_URL", "EPIHEED_URL_PREFIX"):
        monkeypatch.delenv(name, raising=False)


def is_the_dashboard(page):
    return b"_dash-config" in page


def is_free(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


@pytest.mark.parametrize(
    "command",
    [
        pytest.param(SERVE, id="epiheed serve"),
        pytest.param([sys.executable, "app.py", "--port", "{port}"], id="python app.py"),
        pytest.param(GUNICORN, id="gunicorn app:server", marks=posix_only),
        pytest.param(WITHOUT_GUNICORN, id="waitress"),
    ],
)
def test_a_link_of_8000_characters_opens_and_may_come_again_as_the_referrer(command):
    with running_server(command=command) as server:
        link = f"{server.url}?v=1&name=".ljust(8000, "x")
        assert is_the_dashboard(fetch(link))
        assert fetch(server.url + "_dash-layout", {"Referer": link})


@posix_only
def test_plain_gunicorn_takes_its_workers_from_the_settings():
    shown = subprocess.run(
        [*GUNICORN[:3], "--print-config", "wsgiref.simple_server:demo_app"],
        cwd=ROOT,
        env=environment({"EPIHEED_WORKERS": "3"}),
        capture_output=True,
        text=True,
        check=True,
    )
    config = {name.strip(): value.strip() for name, _, value in (x.partition("=") for x in shown.stdout.splitlines())}
    assert (config["workers"], config["worker_class"], config["preload_app"]) == ("3", "gthread", "True")


def test_python_app_py_serves_the_app_that_it_has_built_and_builds_no_second_one():
    script = """
import runpy, dash

build = dash.Dash.__init__
dash.Dash.__init__ = lambda *args, **options: print("building an app", flush=True) or build(*args, **options)
runpy.run_path("app.py", run_name="__main__")
"""
    with running_server(command=[sys.executable, "-c", script, "--port", "{port}"]) as server:
        assert is_the_dashboard(fetch(server.url))
        assert server.log.count("building an app") == 1


def test_under_a_prefix_the_printed_address_has_it_and_health_answers_at_the_root_too():
    with running_server({"EPIHEED_URL_PREFIX": "tools/epiheed"}) as server:
        root = f"http://127.0.0.1:{server.port}/"
        assert f"epiheed is at {root}tools/epiheed/" in server.log.splitlines()
        assert is_the_dashboard(fetch(root + "tools/epiheed/"))
        assert fetch(root + "healthz") == fetch(root + "tools/epiheed/healthz")
        with pytest.raises(HTTPError, match="404"):
            fetch(root + "_dash-layout")


def test_dashs_own_settings_do_not_stop_the_start_and_uploads_work_under_its_prefix():
    variables = {"DASH_REQUESTS_PATHNAME_PREFIX": "/tools/epi/", "DASH_COMPRESS": "true", "DASH_DEBUG": "true"}
    with running_server(variables) as server:
        assert f"epiheed is at {server.url}tools/epi/" in server.log.splitlines()
        assert b'src="/tools/epi/assets/main.mjs' in fetch(server.url)
        for route in ("_read", "tools/epi/_read"):
            assert '"values":[4.0,6.0]' in Tab(server).post(route, b'{"name":"a"}\nday,n\n2020-03-01,4\n2020-03-02,6')


def test_the_current_folder_is_neither_imported_from_nor_written_to(tmp_path):
    own_files = {"app.py", "components.py", "pages.py"}
    for name in own_files:
        (tmp_path / name).write_text("raise SystemExit('a file of the user was imported')")
    with running_server(cwd=tmp_path) as server:
        assert is_the_dashboard(fetch(server.url))
        assert {path.name for path in tmp_path.iterdir()} == own_files


@posix_only
@pytest.mark.parametrize("command", [SERVE, WITHOUT_GUNICORN], ids=["gunicorn", "waitress"])
def test_ctrl_c_stops_the_server_without_a_word_and_frees_the_port(command):
    with running_server(command=command) as server:
        before = server.log
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
        assert server.log == before
        assert is_free(server.port)


@posix_only
def test_closing_the_terminal_stops_the_server():
    script = "import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL); from epiheed.cli import main; main()"
    with running_server(command=[sys.executable, "-c", script, *SERVE[3:]]) as server:
        os.killpg(server.process.pid, signal.SIGHUP)
        assert server.process.wait(PATIENCE) == 0
        assert server.log.endswith("Press Ctrl-C to stop.\n")
        assert is_free(server.port)


def test_a_port_in_use_exits_2_with_advice_and_no_traceback():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        ended = subprocess.run([*SERVE[:-1], str(port)], cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE)
    assert ended.returncode == 2
    assert ended.stderr.startswith(f"Error: Port {port} is in use.")
    assert "--port" in ended.stderr


def test_a_port_in_use_is_refused_where_the_system_would_let_two_servers_share_it(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        monkeypatch.setattr(listening, "sys", SimpleNamespace(platform="darwin"))
        monkeypatch.setattr(socket, "create_server", lambda *_, **__: "shared")
        with pytest.raises(InputError, match="is in use"):
            listening.listen("127.0.0.1", port := holder.getsockname()[1])
    assert listening.listen("127.0.0.1", port) == "shared"


def test_a_malformed_host_is_refused_by_name():
    with pytest.raises(InputError, match=r"“127\.\.1” is neither an IP address nor a known name"):
        serve("127..1", free_port())


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("getaddrinfo", socket.gaierror(socket.EAI_NONAME, "unknown"), "nor a known name"),
        ("create_server", OSError(errno.EADDRNOTAVAIL, "unavailable"), "not an address of this computer"),
        ("create_server", OSError(errno.EACCES, "denied"), "may not open port"),
        ("create_server", OSError(errno.EMFILE, "Too many open files"), "Too many open files"),
    ],
)
def test_an_address_that_the_system_refuses_is_explained(monkeypatch, call, error, message):
    def refuse(*args, **options):
        raise error

    monkeypatch.setattr(socket, call, refuse)
    with pytest.raises(InputError, match=message):
        serve()


@pytest.mark.parametrize("port", [0, -1, 65536])
def test_a_port_out_of_range_is_refused(port):
    with pytest.raises(InputError, match="between 1 and 65535"):
        serve(port=port)


@pytest.mark.parametrize("name", ["CACHE_MB", "PUBLIC_URL", "THREADS", "URL_PREFIX", "WORKERS"])
def test_a_bad_setting_is_refused_by_name_before_the_server_starts(monkeypatch, name):
    monkeypatch.setenv(f"EPIHEED_{name}", "two words")
    with pytest.raises(InputError, match=f"EPIHEED_{name}"):
        serve(port=free_port())


@pytest.fixture
def interfaces(monkeypatch):
    """A laptop on Wi-Fi with its cable pulled out."""
    addresses = {
        "lo": [(socket.AF_INET, "127.0.0.1"), (socket.AF_INET6, "::1")],
        "wifi": [(socket.AF_INET, "192.0.2.7"), (socket.AF_INET6, "fe80::7%wifi"), (socket.AF_INET6, "2001:db8::7")],
        "cable": [(socket.AF_INET, "192.0.2.8")],
    }
    entries = {name: [SimpleNamespace(family=f, address=a) for f, a in pairs] for name, pairs in addresses.items()}
    states = {name: SimpleNamespace(isup=name != "cable") for name in addresses}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    return states


@pytest.mark.parametrize(
    ("host", "own", "others"), [("0.0.0.0", "127.0.0.1", "192.0.2.7"), ("::", "[::1]", "[2001:db8::7]")]
)
def test_serving_a_room_prints_the_address_for_the_others(interfaces, host, own, others):
    assert greeting(host, 8050).splitlines()[:2] == [
        f"epiheed is at http://{own}:8050/",
        f"Others on your network open http://{others}:8050/",
    ]


def test_serving_this_computer_alone_offers_no_address_to_others(interfaces):
    assert "Others" not in greeting("127.0.0.1", 8050)


def test_serving_a_room_without_a_network_says_so(interfaces):
    interfaces["wifi"].isup = False
    assert "on no network" in greeting("0.0.0.0", 8050)


def test_the_public_address_is_the_one_offered_to_others(interfaces, monkeypatch):
    monkeypatch.setenv("EPIHEED_PUBLIC_URL", "https://example.org/epiheed")
    assert greeting("0.0.0.0", 8050).splitlines()[1] == "Others open https://example.org/epiheed/"


def test_importing_the_server_loads_no_heavy_library():
    script = "import sys, epiheed.server; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    heavy = {"celery", "dash", "flask", "gunicorn", "llvmlite", "numpy", "pandas", "redis", "waitress"}
    assert not heavy & set(loaded.stdout.split())
