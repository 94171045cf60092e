import socket
import ssl
import threading
import urllib.request
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from epiheed.dashboard.components.charts.reported import as_series
from epiheed.runtime import data_folder, download
from epiheed.runtime.published import PUBLISHED
from model_core.analysis.runs import Run
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.fitting.practice import practice_outbreak
from model_core.fitting.records import Observed
from model_core.scenario.sources import load
from tests.servers import free_port

JHU = (
    "CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_deaths_global.csv"
)
NCDC = "Kamparia/nigeria-covid19-data/master/data/csv/ncdc-covid19-states-daily-{}.csv"
MADE_UP = {
    JHU: "Province/State,Country/Region,Lat,Long,3/12/20,3/13/20,3/14/20\n,US,40,-100,1,2,4\n,Uganda,1,32,0,0,7\n",
    NCDC.format("cases"): "Date,Lagos,Rivers\n2020-04-13,5,10\n2020-04-14,6,20\n",
    NCDC.format("deaths"): "Date,Lagos,Rivers\n2020-04-13,0,1\n2020-04-14,0,2\n",
    NCDC.format("recovered"): "Date,Lagos,Rivers\n4/13/2020,0,3\n4/14/2020,1,5\n",
}


@pytest.fixture
def publisher(tmp_path, monkeypatch):
    for name, text in MADE_UP.items():
        (path := tmp_path / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path / "site"))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("EPIHEED_DATA_MIRROR", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("EPIHEED_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    yield
    server.shutdown()
    server.server_close()


def test_published_series_are_downloaded_once_and_then_work_offline(publisher, monkeypatch):
    assert PUBLISHED["us-deaths"].series().values == (1, 2, 4)
    assert PUBLISHED["rivers-active"].series().values == (10 - 1 - 3, 20 - 2 - 5)
    with pytest.raises(InputError, match="status 404"):
        PUBLISHED["us-cases"].series()

    monkeypatch.setenv("EPIHEED_DATA_MIRROR", f"http://127.0.0.1:{free_port()}")
    assert PUBLISHED["uganda-deaths"].series().values == (0, 0, 7)
    with pytest.raises(InputError, match="offline"):
        PUBLISHED["uganda-cases"].series()


@pytest.mark.parametrize("cut", [1, 12, 40])
def test_a_kept_file_that_was_cut_short_is_downloaded_again(publisher, tmp_path, cut):
    PUBLISHED["rivers-cases"].series()
    (kept,) = (tmp_path / "cache/downloads").iterdir()
    kept.write_bytes(kept.read_bytes()[:-cut])
    assert PUBLISHED["rivers-cases"].series().values == (10, 20)


def test_the_servers_own_process_looks_up_no_proxy_and_no_host(publisher, monkeypatch):
    """On macOS, either can crash one that was forked."""
    monkeypatch.delattr(socket, "getaddrinfo")
    monkeypatch.delattr(urllib.request, "getproxies")
    assert PUBLISHED["us-deaths"].series().values == (1, 2, 4)


def test_a_python_with_no_certificates_of_its_own_has_some_and_an_untrusted_site_is_not_called_offline(monkeypatch):
    def refuse(url, timeout, context):
        assert context.cert_store_stats()["x509_ca"] > 50
        raise urllib.error.URLError(ssl.SSLCertVerificationError())

    monkeypatch.setenv("SSL_CERT_FILE", "none")
    monkeypatch.setenv("SSL_CERT_DIR", "none")
    monkeypatch.setattr(download, "urlopen", refuse)
    with pytest.raises(InputError, match="certificate"):
        download._fetch("https://127.0.0.1/")


def test_a_mirror_that_is_no_address_is_named(publisher, monkeypatch):
    monkeypatch.setenv("EPIHEED_DATA_MIRROR", "my mirror")
    with pytest.raises(InputError, match="EPIHEED_DATA_MIRROR"):
        PUBLISHED["us-deaths"].series()


def test_the_data_folder_offers_its_own_data_files_and_nothing_else(tmp_path, monkeypatch):
    (data := tmp_path / "data").mkdir()
    (outside := tmp_path / "outside.csv").write_text("private")
    (data / "cases.csv").write_text("date,cases")
    (data / "keys.pem").write_text("private")
    (data / "way-out.csv").symlink_to(outside)
    monkeypatch.setenv("EPIHEED_DATA_DIR", str(data))
    assert list(data_folder.offered()) == ["cases.csv"]
    assert data_folder.content("cases.csv") == b"date,cases"
    for name in ("../outside.csv", str(outside), "way-out.csv", "keys.pem"):
        with pytest.raises(InputError, match="not in this server's data folder"):
            data_folder.content(name)


def test_the_practice_outbreak_is_labelled_repeatable_and_near_its_model():
    scenario = load("rivers-2020")
    practice = practice_outbreak(scenario)
    assert practice == practice_outbreak(scenario)
    assert "simulated" in practice.series.label
    expected = Run(scenario.scale(alpha_1=0.85)).outcome("cumulative_admissions")
    assert sum(practice.series.values) == pytest.approx(expected, rel=0.05)


def test_weekly_totals_are_overlaid_as_daily_counts_scaled_up_from_the_reported_share():
    series = Series(label="", kind="cumulative", dates=("2020-04-01", "2020-04-08", "2020-04-15"), values=(0, 70, 210))
    observed = Observed(series=series, output="cumulative_deaths", fraction=0.5)
    assert np.array_equal(as_series(observed, "daily_deaths")[1], [20, 40])
    assert as_series(observed, "daily_infections") is None
