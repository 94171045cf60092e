"""The store and Celery, given one address, at a real Redis with a password and a certificate of the test's own."""

import sys
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace
from urllib.parse import quote

import pytest
import redis
from kombu import pools

from epiheed.runtime import jobs, settings
from epiheed.runtime.jobs import cluster
from epiheed.runtime.stores import StoreError, store
from model_core.errors import InputError
from model_core.scenario.sources import load
from model_core.sensitivity.request import ask, usual_name
from tests.faults.services import KEY_PASSWORD, Redis, certificates, process
from tests.jobs import eventually
from tests.servers import free_port

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Neither Redis nor Celery runs on Windows")

PASSWORD = "SECRET/?#@:%41;SECRET"
TYPED_AS_IT_IS = "SECRET@:%zz;[+ é"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    certificates(folder)
    with ExitStack() as stack:
        server = Redis(stack, folder)
        files = "--tls-cert-file server.pem --tls-key-file server.key --tls-ca-cert-file ca.pem"
        server.start("--tls-port", str(port), *files.split())
        server.client.execute_command(
            "ACL", "SETUSER", "SECRET", "on", f">{PASSWORD}", f">{TYPED_AS_IT_IS}", "~*", "+@all"
        )
        login = f"SECRET:{quote(PASSWORD, safe='')}"
        blanks = {
            "plain": server.url.removeprefix("redis://").removesuffix("/0"),
            "tls": f"rediss://{login}@127.0.0.1:{port}",
            "misnamed": f"rediss://{login}@localhost:{port}",
            "ca": f"ssl_ca_certs={folder}/ca.pem",
            "ca_text": quote((folder / "ca.pem").read_text()),
            "client": f"ssl_certfile={folder}/client.pem&ssl_keyfile={folder}/client.key",
            "folder": folder,
        }
        yield SimpleNamespace(client=server.client, url=server.url, blanks=blanks)


@pytest.fixture
def shared(running):
    running.client.flushall()
    running.client.config_set("tls-auth-clients", "no")
    pools.reset()  # or Celery would reuse a connection that was made with another test's certificates
    return running


@pytest.fixture
def start(shared, monkeypatch):
    def with_address(address):
        monkeypatch.setenv("EPIHEED_REDIS_URL", text := address.format(**shared.blanks))
        settings.check()
        return text

    return with_address


@contextmanager
def worker(address, folder):
    log = folder / "worker.log"
    with process([sys.executable, "-m", "epiheed", "worker"], log, {"EPIHEED_REDIS_URL": address}) as started:
        yield SimpleNamespace(log=log.read_text, has_ended=lambda: started.poll() is not None)


def send():
    cluster.send(settings.redis_url(), "a", "sensitivity", {})


@pytest.mark.parametrize(
    ("address", "db"),
    [
        ("redis://{plain}", 0),
        ("REDIS://{plain}/2", 2),
        ("redis://{plain}?db=1", 1),
        ("redis://{plain}/2?db=0", 0),
        ("redis://{plain}/?health_check_interval=30", 0),
        ("redis://{plain}/0?ssl_ca_certs=#a-remark", 0),
        ("redis://default@{plain}", 0),
        ("redis://SECRET:" + TYPED_AS_IT_IS + "@{plain}", 0),
        ("{tls}?{ca}", 0),
        ("{tls}?ssl_ca_data={ca_text}", 0),
        ("{tls}?{ca}&ssl_cert_reqs=CERT_REQUIRED", 0),
        ("{tls}?{ca}&ssl_cert_reqs=optional&ssl_ciphers=HIGH&ssl_validate_ocsp=true&ssl_ca_path={folder}", 0),
        ("{misnamed}?ssl_cert_reqs=none", 0),
        ("{misnamed}?{ca}&ssl_check_hostname=False", 0),
    ],
)
def test_the_store_and_celery_write_to_the_database_that_the_address_names(shared, start, monkeypatch, address, db):
    monkeypatch.setenv("CELERY_BROKER_URL", "memory://")  # another program's
    start(address)
    store("jobs").set("a", b"")
    send()
    with redis.Redis.from_url(f"{shared.url}?db={db}") as database:
        assert database.exists("epiheed:jobs:a", "epiheed") == 2


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("{tls}", "self-signed"),
        ("{tls}?ssl_ca_certs={folder}/other-ca.pem", "self-signed"),
        ("{tls}?ssl_cert_reqs=optional", "self-signed"),
        ("{misnamed}?{ca}", "Hostname mismatch"),
    ],
)
def test_nothing_is_sent_to_a_redis_whose_certificate_fails_and_the_log_says_why(shared, start, caplog, address, cause):
    start(address)
    with pytest.raises(StoreError, match=cause) as refusal:
        send()
    assert not jobs.available()
    with pytest.raises(InputError):
        jobs.start("sensitivity", {}, "someone")
    assert cause in caplog.messages[-1]
    assert "ssl_ca_certs" in caplog.messages[-1]
    assert "SECRET" not in caplog.text + str(refusal.value)
    assert shared.client.keys() == []


def test_a_health_check_that_fails_logs_the_cause_once(start, caplog):
    start("redis://{plain}/99")
    assert [jobs.available(), jobs.available()] == [False, False]
    (warning,) = caplog.messages
    assert "DB index is out of range" in warning


@pytest.mark.parametrize("password", ["", "&ssl_password=wrong"])
def test_a_key_that_cannot_be_unlocked_is_refused_at_the_start(start, password):
    with pytest.raises(InputError, match="ssl_password"):
        start("{tls}?{ca}&{client}" + password)


def test_a_worker_with_a_private_authority_a_client_certificate_and_options_does_a_job(shared, start, tmp_path):
    shared.client.config_set("tls-auth-clients", "yes")
    options = f"db=1&health_check_interval=30&ssl_cert_reqs=CERT_REQUIRED&ssl_password={KEY_PASSWORD}"
    us = load("us-2020")
    task = ask(us, vary=[usual_name(us, name) for name in ("psi", "nu")], samples=50).to_dict()
    with worker(start("{tls}?{ca}&{client}&" + options), tmp_path) as started:
        job = jobs.start("sensitivity", task, "someone")
        eventually(lambda: jobs.status(job).state in ("done", "failed") or started.has_ended())
    assert jobs.status(job).state == "done", started.log()
    assert list(shared.client.info("keyspace")) == ["db1"]
    assert "SECRET" not in started.log()


@pytest.mark.parametrize(("address", "cause"), [("{tls}", "self-signed"), ("{misnamed}?{ca}", "Hostname mismatch")])
def test_a_worker_does_not_connect_to_a_redis_whose_certificate_fails_and_says_why(
    shared, start, tmp_path, address, cause
):
    with worker(start(address), tmp_path) as started:
        eventually(lambda: "Trying again" in started.log() or shared.client.keys() or started.has_ended())
    assert shared.client.keys() == []  # a worker that connects declares its queue
    assert f"failed verification: {cause}" in started.log()
    assert f"certificate verify failed: {cause}" in started.log()  # Celery's own, at each try
    assert "SECRET" not in started.log()
